// The layout that a cube opens with where neither the address nor the publisher has said.
import { measuresOf, readRoles, treeSoFar, type CubeView } from '../../catalogue/view.js';
import { MEASURE, type Dimension, type Node } from '../../model/dataset.js';
import { required } from '../../model/errors.js';
import { together } from '../../model/restart.js';
import type { Selection } from '../../model/selection.js';
import { isTime } from '../../model/time/is-time.js';
import { timeDimensions } from '../../model/time/main-time.js';
import { entryOf } from '../../model/tree.js';
import { selectNodes } from '../cardinality.js';
import { countChildren, sizeOfLevel } from '../live/members.js';
import { hasFigures, layerOf, placeOf } from './layer.js';
import { isOn, leftOut, type Layout } from './layout.js';
import { choiceAt, listOf, type Choice } from './pick.js';

type Side = 'rows' | 'columns';

/**
 * Of more nodes than `most`, a side opens with `some`. One of its first `seen` is in sight on a
 * phone without scrolling.
 */
export const SIZES = {
  rows: { most: 1000, some: 100, seen: 8 },
  columns: { most: 30, some: 12, seen: 2 },
};

/** Time across and the first other breakdown down, leaving the filtered dimensions alone. */
export function openingLayout(view: CubeView, filters: readonly Choice[]): Layout {
  readRoles(view);
  const free = leftOut(view, { rows: [], columns: [], filters });
  const varied = together(free, (one) => (sizeOf(view, one) > 1 ? [one] : [])).flat();
  const time = timeDimensions(varied)[0] ?? varied.find(isTime);
  const breakdowns = varied.filter((one) => one !== time).slice(0, 2);
  const [, isWide] = breakdowns.map((one) => !time && topSize(view, one) > SIZES.columns.most);
  const [first, second] = isWide ? breakdowns.toReversed() : breakdowns;
  const across = time ?? second;
  // Time that is alone still goes across, where the latest periods can be kept in view.
  const down = first ?? free.findLast((one) => one !== time);
  if (!down && !across) {
    return { rows: [topOf(view, required(view.dimensions[0]), 'rows')], columns: [], filters };
  }
  const [rows = [], columns = []] = together([down, across], (dimension, at) =>
    dimension ? [topOf(view, dimension, at === 0 ? 'rows' : 'columns')] : [],
  );
  return { rows, columns, filters };
}

function sizeOf(view: CubeView, { hierarchies: [main] }: Dimension): number {
  const { levels } = treeSoFar(view, main);
  return together(levels, (level) => sizeOfLevel(view, main, level)).reduce((a, b) => a + b, 0);
}

function topSize(view: CubeView, { hierarchies: [main] }: Dimension): number {
  return countChildren({ view, node: main.root });
}

/** The nodes at the top of a dimension. Measures are listed without their folders. */
function topOf(view: CubeView, dimension: Dimension, side: Side): Choice {
  const { root } = dimension.hierarchies[0];
  const measures = dimension.key === MEASURE ? measuresOf(view).map(({ node }) => node) : [];
  const hasFolders = measures.some((node) => parentOf(view, node) !== root);
  return hasFolders ? listOf(measures.slice(0, SIZES[side].some)) : under(view, root, side);
}

/** A node's children, or some of them if they are many. */
export function under(view: CubeView, node: Node, side: Side): Choice {
  const { dimension } = node.hierarchy;
  const count = countChildren({ view, node });
  if (count > SIZES[side].most) return listOf(childrenAtEnd(view, node, SIZES[side].some));
  const [only] = count === 1 ? childrenAtEnd(view, node, 1) : [];
  // The months of the only year tell more than that year does.
  const descends = only && (isTime(dimension) || !hasFigures(view, node));
  return descends ? under(view, only, side) : choiceAt(node);
}

function childrenAtEnd(view: CubeView, { hierarchy, key }: Node, count: number): Node[] {
  const end = endOf(hierarchy.dimension, count);
  return selectNodes(view, { ...placeOf(hierarchy), keys: [key], children: true, ...end });
}

/** The latest periods of time, and the first nodes of any other dimension. */
export function endOf(dimension: Dimension, count: number): Pick<Selection, 'first' | 'last'> {
  return isTime(dimension) ? { last: count } : { first: count };
}

export function parentOf(view: CubeView, node: Node): Node | null {
  return entryOf(treeSoFar(view, node.hierarchy), node).parent;
}

/** A period and those before it on its level. */
export function periodsUpTo(view: CubeView, node: Node, count: number): Node[] {
  const place = { ...placeOf(node.hierarchy), level: node.level.key };
  const nodes = node.period ? selectNodes(view, { ...place, to: node.key, last: count }) : [];
  return nodes.includes(node) ? nodes : [node];
}

/** The layout with some nodes of one dimension in sight, wherever that dimension stands. */
export function withInSight(view: CubeView, layout: Layout, wanted: Choice): Layout {
  const { dimension } = wanted.hierarchy;
  const isOwn = isOn(dimension);
  const filters = layout.filters.filter((one) => !isOwn(one));
  const [node, second] = [required(wanted.picked[0]), wanted.picked[1]];
  const shownOn = (['rows', 'columns'] as const).find((one) => layout[one].some(isOwn));
  if (!shownOn && !second && hasFigures(view, node))
    return { ...layout, filters: [...filters, choiceAt(node)] };

  const side = shownOn ?? 'rows';
  const choice = second ? wanted : around(view, node, side);
  const others = layout[side].filter((one) => !isOwn(one));
  const at = shownOn ? layout[side].findIndex(isOwn) : others.length;
  return { ...layout, filters, [side]: others.toSpliced(at, 0, choice) };
}

/** A node among its siblings if it would be seen there, a period after those before it, else alone. */
function around(view: CubeView, node: Node, side: Side): Choice {
  const parent = parentOf(view, node);
  if (!parent || !hasFigures(view, node)) return under(view, node, side);
  const { some, seen } = SIZES[side];
  if (node.period) return listOf(periodsUpTo(view, node, side === 'rows' ? seen : some));
  if (countChildren({ view, node: parent }) > some) return listOf([node]);
  const { nodes } = layerOf(view, choiceAt(parent), false);
  return nodes.slice(0, seen).includes(node) ? choiceAt(parent) : listOf([node]);
}

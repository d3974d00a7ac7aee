import { findDimension, selectionsOn } from '../catalogue/find-dimension.js';
import { hasProperties } from '../catalogue/properties.js';
import { logUse, MAX_LOGGED_NODES } from '../catalogue/usage.js';
import { mainTree, type CubeView } from '../catalogue/view.js';
import { membersOf, type Position } from '../model/box.js';
import { MEASURE, type Dimension, type Node } from '../model/dataset.js';
import { KuutioError } from '../model/errors.js';
import { defaultNodeOf } from '../model/find-nodes.js';
import { fold, nameOf } from '../model/language.js';
import { firstPicks, select, type Selection } from '../model/selection.js';
import { badSelection, byKey, quote } from '../model/suggest.js';
import { entryOf, type Tree } from '../model/tree.js';

/** Where a cell stands on each of the cube's dimensions. Null where no selection has said. */
export type Coordinate = readonly (Position | null)[];

export function emptyCoordinate(view: CubeView): Coordinate {
  return view.dimensions.map(() => null);
}

export function dimensionIndex(view: CubeView, key: string): number {
  return view.dimensions.indexOf(findDimension(view, key));
}

/** The tree that a selection works in, and the nodes that it starts from unless it picks its own. */
export function startOf(
  view: CubeView,
  selection: Selection,
  enclosing: readonly Node[] = [],
): { tree: Tree; start: readonly Node[] } {
  const { key, hierarchies } = findDimension(view, selection.dimension);
  const picked = key === MEASURE ? (selection.keys ?? selection.codes) : null;
  const broken = view.broken?.find((part) => part.kind === MEASURE && picked?.includes(part.key));
  if (broken) throw broken.error;
  const hierarchy =
    selection.hierarchy == null
      ? (enclosing[0]?.hierarchy ?? hierarchies[0])
      : byKey(hierarchies, selection.hierarchy, `Dimension ${quote(key)} has no hierarchy`);
  const tree = view.tree(hierarchy);
  return { tree, start: enclosing[0]?.hierarchy === hierarchy ? enclosing : [tree.root] };
}

/** The nodes that a selection stands for, seen from a coordinate. */
export function selectFrom(view: CubeView, coordinate: Coordinate, selection: Selection): Node[] {
  const position = coordinate[dimensionIndex(view, selection.dimension)];
  const { tree, start } = startOf(view, selection, position ? membersOf(position) : []);
  return select(
    tree,
    selection,
    start,
    selection.having ? hasProperties(view, selection.having) : undefined,
  );
}

/** The nodes that a `where` selection stands for, which the usage log keeps as a filter. */
function selectFilter(view: CubeView, from: Coordinate, selection: Selection): Node[] {
  const filters = selectFrom(view, from, selection);
  logUse(view, { filters });
  return filters;
}

/**
 * The nodes of an axis, of which the usage log keeps those picked by name. A `where` on the axis's
 * own dimension encloses it: the axis starts there, and stays under it.
 */
export function selectAxis(
  view: CubeView,
  from: Coordinate,
  by: Selection,
  where?: Selection,
): Node[] {
  const nodes = where
    ? selectWithin(view, by, selectFilter(view, from, where))
    : selectFrom(view, from, by);
  logUse(view, { picks: firstPicks(startOf(view, by).tree, by, MAX_LOGGED_NODES) });
  return nodes;
}

function selectWithin(view: CubeView, by: Selection, within: readonly Node[]): Node[] {
  const { tree } = startOf(view, by, within);
  if (within.some((node) => node.hierarchy !== tree.hierarchy)) {
    throw badSelection(by.dimension, 'uses one hierarchy in `by` and another in `where`.');
  }
  const inside = new Uint8Array(tree.entries.size);
  for (const node of within) inside.fill(1, entryOf(tree, node).start, entryOf(tree, node).end + 1);
  const has = by.having ? hasProperties(view, by.having) : () => true;
  return select(tree, by, within, (node) => inside[entryOf(tree, node).start] === 1 && has(node));
}

/** A coordinate with the selected dimensions moved. */
export function moveTo(
  view: CubeView,
  coordinate: Coordinate,
  where: readonly Selection[],
): Coordinate {
  const moved = [...coordinate];
  for (const [dimension, selection] of selectionsOn(view, where)) {
    const nodes = selectFilter(view, coordinate, selection);
    moved[view.dimensions.indexOf(dimension)] = positionOf(view, dimension.key, nodes);
  }
  return moved;
}

/** Several nodes make one position only in a cube that can aggregate them. */
export function positionOf(view: CubeView, dimension: string, nodes: readonly Node[]): Position {
  const [node, second] = nodes;
  if (!node) throw badSelection(dimension, 'stands for no node, and a cell needs one.');
  if (!second) return node;
  if (dimension !== MEASURE && view.cube.features.includes('SET_FILTERS'))
    return { members: nodes };
  const why =
    dimension === MEASURE
      ? 'a cell has one measure'
      : "this cube's totals are stored, not added up";
  throw badSelection(
    dimension,
    `stands for ${nodes.length} nodes, but ${why}. Pick one, or move the selection to \`by\`.`,
  );
}

export function defaultPosition(view: CubeView, dimension: Dimension): Node | null {
  return defaultNodeOf(mainTree(view, dimension));
}

/** What totals are called, without case or accents. It only ever makes a suggestion. */
const TOTAL_NAME =
  /^_?t$|^sss$|\b(tot|totals?|total[etk]|totaal|all|alla|alle|both|world|whole|yhteensa|kaikki|koko|samtliga|riket|hela|hele|i alt|insgesamt|gesamt|ensemble|ambos|ogolem|kokku)\b/;
const MAX_TOTALS_OFFERED = 5;

export function noDefault(view: CubeView, dimension: Dimension): KuutioError {
  const totals = mainTree(view, dimension)
    .listed.filter((node) => node.holdsValues)
    .map((node) => ({ key: node.key, name: nameOf(node, view.language), code: node.code ?? '' }))
    .filter(({ name, code }) => TOTAL_NAME.test(fold(name)) || TOTAL_NAME.test(fold(code)))
    .slice(0, MAX_TOTALS_OFFERED)
    .map(({ key, name }) => `${quote(name)} (key ${quote(key)})`);
  return new KuutioError(
    'BAD_SELECTION',
    `Dimension ${quote(dimension.key)} has no total or default node, so a value needs a ` +
      'selection on it. Add one to `where`, `at` or `by`.' +
      (totals.length > 0 ? ` What looks like a total: ${totals.join(', ')}.` : ''),
  );
}

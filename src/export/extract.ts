import { readRoles, treeSoFar } from '../catalogue/view.js';
import type { CubeView, DimensionView, NodeView } from '../catalogue/view.js';

import { depthOf } from '../model/condition.js';
import { MEASURE, type Node } from '../model/dataset.js';
import { required } from '../model/errors.js';
import { matchNodes } from '../model/find-nodes.js';
import { nameOf } from '../model/language.js';
import { groupBy } from '../model/maps.js';
import { tabulate, type Work } from '../model/work.js';
import { defaultPosition } from '../query/coordinate.js';
import type { Slice } from '../query/slice.js';
import type { Table } from '../query/table.js';
import { cutsIn, joined } from './cuts.js';
import { byDimension, cellsOfTable, identityOf, type Cells } from './table-cells.js';

/** A place on an axis: one node, or a set of them that is aggregated. */
export interface ExtractCategory {
  readonly id: string;
  readonly label: string;
  readonly members: readonly NodeView[];
}

export interface ExtractAxis extends DimensionView {
  readonly id: string;
  readonly label: string;
  readonly categories: readonly ExtractCategory[];
  /** Whether the dimension was held in place, and so has one category. */
  readonly isFixed: boolean;
  /** Whether a file is to name each category's level. */
  readonly showsLevels?: boolean;
}

/** What a file says around its cells. */
export interface ExtractFrame {
  readonly title: string;
  /** The cubes that the cells come from. */
  readonly views: readonly CubeView[];
  readonly axes: readonly ExtractAxis[];
  readonly labelOf: (node: NodeView) => string;
}

/** A slice or a table as the files need it: every dimension an axis, the last varying fastest. */
export interface Extract extends ExtractFrame, Pick<Cells, 'size' | 'cell' | 'read'> {}

export function isTable(source: Slice | Table): source is Table {
  return 'rows' in source;
}

export function* extractOf(source: Slice | Table): Work<Extract> {
  const cells: Cells = isTable(source) ? yield* cellsOfTable(source) : source;
  const held = byDimension(cells.fixed);
  const all = [...cells.axes, ...held];
  const measures = all.find(({ dimension }) => dimension.key === MEASURE)?.nodes ?? [];
  const owners: readonly { view: CubeView }[] = measures.length > 0 ? measures : all;
  const views = [...new Map(owners.map(({ view }) => [view.path, view])).values()];
  for (const view of views) readRoles(view);
  const labelOf = labeller(measures);
  const ids = distinct(all.map(({ dimension }) => dimension.key));
  const axes: ExtractAxis[] = [];
  for (const [at, axis] of all.entries()) {
    const { view, dimension, nodes } = axis;
    const isFixed = held.includes(axis);
    const categories = yield* isFixed
      ? categoriesOf([nodes], (one) => labelOf(one) + whoseDefault(one, views))
      : categoriesOf(
          nodes.map((node) => [node]),
          labelOf,
        );
    const label = nameOf(dimension, view.language);
    axes.push({ view, dimension, id: required(ids[at]), label, categories, isFixed });
  }
  return {
    title:
      views.map(({ cube, language }) => nameOf(cube, language)).join(', ') + cutsIn(source.grids),
    views,
    axes,
    labelOf,
    size: cells.size,
    cell: (index) => cells.cell(index),
    read: () => cells.read(),
  };
}

/** Beside other cubes, a default node says which cube it is of, unless all of them stand there. */
function whoseDefault({ view, node, sharedAs }: NodeView, views: readonly CubeView[]): string {
  const standsThere = (other: CubeView): boolean =>
    other.dimensions.some((one) => defaultPosition(other, one)?.ref === node.ref);
  const isOfAll = views.length === 1 || !!sharedAs || views.every(standsThere);
  return isOfAll ? '' : ` (${nameOf(view.cube, view.language)})`;
}

/** The categories that a cell stands at, one for each axis. */
export function categoriesAt({ axes }: Extract, index: number): ExtractCategory[] {
  const found = new Array<ExtractCategory>(axes.length);
  for (let at = axes.length - 1, rest = index; at >= 0; at--) {
    const { categories } = required(axes[at]);
    found[at] = required(categories[rest % categories.length]);
    rest = Math.floor(rest / categories.length);
  }
  return found;
}

export function nameIn({ view, node }: NodeView): string {
  return nameOf(node, view.language);
}

/** A measure named like another cube's gets its own cube's name after it, or failing that its path. */
function labeller(measures: readonly NodeView[]): Extract['labelOf'] {
  const cubeName = (view: CubeView): string => nameOf(view.cube, view.language);
  const endings = new Map<string, string>();
  for (const named of groupBy(measures, nameIn).values()) {
    const cubes = [...new Map(named.map(({ view }) => [view.path, view])).values()];
    if (cubes.length === 1) continue;
    for (const one of named) {
      const name = cubeName(one.view);
      const isOwn = cubes.filter((cube) => cubeName(cube) === name).length === 1;
      endings.set(identityOf(one), ` (${isOwn ? name : one.view.path})`);
    }
  }
  if (endings.size === 0) return nameIn;
  return (one) => nameIn(one) + (endings.get(identityOf(one)) ?? '');
}

/** Appends 1, 2 and so on to the names that have come before. */
export function distinct(names: readonly string[]): string[] {
  const taken = new Set(names);
  const seen = new Set<string>();
  return names.map((name) => {
    let free = name;
    if (seen.has(name)) for (let count = 1; taken.has(free); count++) free = name + count;
    seen.add(free);
    taken.add(free);
    return free;
  });
}

function* categoriesOf(
  sets: readonly (readonly NodeView[])[],
  labelOf: Extract['labelOf'],
): Work<ExtractCategory[]> {
  const ids = distinct(
    yield* tabulate(sets.length, (at) => joined(required(sets[at]).map(idOf), '+')),
  );
  return yield* tabulate(sets.length, (at) => {
    const members = required(sets[at]);
    return {
      id: required(ids[at]),
      label: joined([...new Set(members.map(labelOf))], ', '),
      members,
    };
  });
}

/** A code joins with other people's data, so it is preferred wherever it names the node alone. */
export function idOf({ view, node }: NodeView): string {
  const { code, key, hierarchy } = node;
  if (code === null) return key;
  // Whether a code is in a large level too would take a statement to tell, so the key is used there.
  const known = view.live?.membersOf(hierarchy)?.readSmallLevels();
  const isKnown = (one: Node): boolean => known === undefined || depthOf(one) <= known;
  const tree = treeSoFar(view, hierarchy);
  const named = [...matchNodes(tree, 'code', code), ...matchNodes(tree, 'key', code)];
  // A root that only holds the nodes together has its dimension's key, which a code may equal.
  return isKnown(node) && named.filter(isKnown).every((one) => one === node || !one.holdsValues)
    ? code
    : key;
}

import { membersOf, volumeOf } from '../model/box.js';
import { MEASURE } from '../model/dataset.js';
import { present } from '../model/errors.js';
import { matchNodes } from '../model/find-nodes.js';
import { groupBy } from '../model/group.js';
import { nameOf } from '../model/language.js';
import { positionIn, type Cell } from '../query/cell.js';
import type { Axis, DimensionView, Slice } from '../query/slice.js';
import type { Table } from '../query/table.js';
import { nodeView, type CubeView, type NodeView } from '../query/view.js';

/** A place on an axis: one node, or a set of them that is aggregated. */
export interface Category {
  readonly id: string;
  readonly label: string;
  readonly members: readonly NodeView[];
}

export interface ExtractAxis extends DimensionView {
  readonly id: string;
  readonly label: string;
  readonly categories: readonly Category[];
  /** Whether the dimension was held in place, and so has one category. */
  readonly isFixed: boolean;
}

/** A slice or a table as the files need it: every dimension an axis, the last varying fastest. */
export interface Extract {
  readonly title: string;
  /** The cubes that the cells come from. */
  readonly views: readonly CubeView[];
  readonly axes: readonly ExtractAxis[];
  readonly size: number;
  /** Undefined where a table has no such row or column. */
  cell(index: number): Cell | undefined;
  read(): Promise<unknown>;
}

type Cells = Omit<Slice, 'cell'> & Pick<Extract, 'cell'>;

export function isTable(source: Slice | Table): source is Table {
  return 'rows' in source;
}

export function extractOf(source: Slice | Table): Extract {
  const cells: Cells = isTable(source) ? cellsOf(source) : source;
  const held = axesOf(cells.fixed);
  const all = [...cells.axes, ...held];
  const ids = distinct(all.map(({ dimension }) => dimension.key));
  const axes = all.map((axis, at): ExtractAxis => {
    const { view, dimension, nodes } = axis;
    const isFixed = held.includes(axis);
    const categories = categoriesOf(isFixed ? [nodes] : nodes.map((node) => [node]));
    const label = nameOf(dimension, view.language);
    return { view, dimension, id: present(ids[at]), label, categories, isFixed };
  });
  const measures = all.find(({ dimension }) => dimension.key === MEASURE)?.nodes ?? [];
  const owners: readonly { view: CubeView }[] = measures.length > 0 ? measures : all;
  const byPath = groupBy(owners, ({ view }) => view.path);
  const views = [...byPath.values()].map(([first]) => present(first).view);
  return {
    title: views.map(({ cube, language }) => nameOf(cube, language)).join(', '),
    views,
    axes,
    size: cells.size,
    cell: (index) => cells.cell(index),
    read: () => cells.read(),
  };
}

/** The categories that a cell stands at, one for each axis. */
export function categoriesAt({ axes }: Extract, index: number): Category[] {
  const found = new Array<Category>(axes.length);
  for (let at = axes.length - 1, rest = index; at >= 0; at--) {
    const { categories } = present(axes[at]);
    found[at] = present(categories[rest % categories.length]);
    rest = Math.floor(rest / categories.length);
  }
  return found;
}

export function labelOf({ view, node }: NodeView): string {
  return nameOf(node, view.language);
}

/** `labelOf`, but with its cube's name where another cube's measure has the same label. */
export function labelAmong(nodes: readonly NodeView[]): (one: NodeView) => string {
  const namesakes = groupBy(
    nodes.filter(({ node }) => node.measure),
    labelOf,
  );
  return (one) => {
    const { view, node } = one;
    const label = labelOf(one);
    const isShared =
      node.measure && namesakes.get(label)?.some((other) => other.view.path !== view.path);
    return isShared ? `${label} (${nameOf(view.cube, view.language)})` : label;
  };
}

/** Two cubes of a dataset may share a measure's node, and have different values for it. */
function identityOf({ view, node }: NodeView): unknown {
  return node.measure ? JSON.stringify([view.path, node.key]) : node;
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

function categoriesOf(sets: readonly (readonly NodeView[])[]): Category[] {
  const ids = distinct(sets.map((members) => members.map(idOf).join('+')));
  const label = labelAmong(sets.flat());
  return sets.map((members, at) => ({
    id: present(ids[at]),
    label: [...new Set(members.map(label))].join(', '),
    members,
  }));
}

/** A code joins with other people's data, so it is preferred wherever it names the node alone. */
function idOf({ view, node }: NodeView): string {
  const { code, key, hierarchy } = node;
  if (code === null) return key;
  const tree = view.tree(hierarchy);
  const named = [...matchNodes(tree, 'code', code), ...matchNodes(tree, 'key', code)];
  return named.every((one) => one === node) ? code : key;
}

function keyOf({ node }: NodeView): string {
  return node.hierarchy.dimension.key;
}

/** Groups nodes by dimension, each node once. */
function axesOf(nodes: readonly NodeView[]): Axis[] {
  const unique = new Map(nodes.map((one) => [identityOf(one), one]));
  return [...groupBy(unique.values(), keyOf).values()].map((group) => {
    const { view, node } = present(group[0]);
    return { view, dimension: node.hierarchy.dimension, nodes: group };
  });
}

/** The axes that the rows or the columns run along, and which line is at each place on them. */
function sideOf(lines: readonly (readonly NodeView[])[]): {
  axes: Axis[];
  size: number;
  lineAt: Map<number, number>;
} {
  // Where a dimension's levels are nested, the cells stand at the innermost node.
  const places = lines.map((nodes) => [...new Map(nodes.map((n) => [keyOf(n), n])).values()]);
  const axes = axesOf(places.flat());
  const offsets = new Map(
    axes.flatMap(({ nodes }, axis) => {
      const stride = volumeOf(axes.slice(axis + 1).map((inner) => inner.nodes));
      return nodes.map((one, at) => [identityOf(one), at * stride] as const);
    }),
  );
  const offsetOf = (place: readonly NodeView[]): number =>
    place.reduce((sum, one) => sum + present(offsets.get(identityOf(one))), 0);
  return {
    axes,
    size: lines.length > 0 ? volumeOf(axes.map(({ nodes }) => nodes)) : 0,
    lineAt: new Map(places.map((place, line) => [offsetOf(place), line])),
  };
}

function cellsOf({ rows, columns }: Table): Cells {
  const [down, across] = [sideOf(rows.map(({ nodes }) => nodes)), sideOf(columns)];
  const axes = [...down.axes, ...across.axes];
  const shown = new Set(axes.map(({ dimension }) => dimension.key));
  // A grid belongs to a row or to a column of measures, if not to the whole table.
  const edge = [...(rows[0]?.cells ?? []), ...rows.flatMap(({ cells }) => cells.slice(0, 1))];
  const fixed = [...new Map(edge.map((cell) => [cell.grid, cell])).values()].flatMap((cell) => {
    const { view } = cell.grid;
    return view.dimensions
      .flatMap(({ key }, at) => (shown.has(key) ? [] : membersOf(positionIn(cell, at))))
      .map((node) => nodeView(view, node));
  });
  return {
    axes,
    fixed,
    size: down.size * across.size,
    cell(index) {
      const row = rows[down.lineAt.get(Math.floor(index / across.size)) ?? -1];
      return row?.cells[across.lineAt.get(index % across.size) ?? -1];
    },
    read() {
      const grids = new Set(rows.flatMap(({ cells }) => cells.map((cell) => cell.grid)));
      return Promise.all([...grids].map((grid) => grid.read()));
    },
  };
}

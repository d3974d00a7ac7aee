import { nodeView, type NodeView } from '../catalogue/view.js';
import { membersOf, volumeOf } from '../model/box.js';
import { required } from '../model/errors.js';
import { groupBy } from '../model/maps.js';
import type { Axis } from '../query/axis.js';
import { positionIn, type Cell } from '../query/cell.js';
import type { Slice } from '../query/slice.js';
import type { Table } from '../query/table.js';

/** A slice that may have gaps. */
export interface Cells extends Omit<Slice, 'cell' | 'grids'> {
  /** Undefined where a table has no such row or column. */
  cell(index: number): Cell | undefined;
}

type Lines = readonly (readonly NodeView[])[];

/** A table's cells laid out along axes. */
export function cellsOfTable({ rows, columns }: Table): Cells {
  const [down, across] = [sideOf(rows.map(({ nodes }) => nodes)), sideOf(columns)];
  const axes = [...down.axes, ...across.axes];
  return {
    axes,
    fixed: fixedOf({ rows, columns }, axes),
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

function dimensionOf({ node, sharedAs }: NodeView): string {
  return (sharedAs ?? node.hierarchy).dimension.key;
}

/** Two cubes of a dataset have the same node for a measure, and different figures at it. */
export function identityOf(one: NodeView): string {
  return JSON.stringify([one.view.path, dimensionOf(one), one.node.key]);
}

export function byDimension(nodes: Iterable<NodeView>): Axis[] {
  return [...groupBy(nodes, dimensionOf).values()].map((group) => {
    const { view, node, sharedAs } = required(group[0]);
    return { view, dimension: node.hierarchy.dimension, ...sharedAs, nodes: group };
  });
}

/** The last of the items with each key, in the order of the first. */
function lastOfEach<T>(items: readonly T[], keyOf: (item: T) => unknown): T[] {
  return [...new Map(items.map((item) => [keyOf(item), item])).values()];
}

/** The axes that the rows or the columns run along, and which line is at each place on them. */
function sideOf(lines: Lines): { axes: Axis[]; size: number; lineAt: Map<number, number> } {
  // Where a dimension's levels are nested, the cells stand at the innermost node.
  const places = lines.map((nodes) => lastOfEach(nodes, dimensionOf));
  const axes = byDimension(lastOfEach(places.flat(), identityOf));
  const offsets = new Map(
    axes.flatMap(({ nodes }, axis) => {
      const stride = volumeOf(axes.slice(axis + 1).map((inner) => inner.nodes));
      return nodes.map((node, at) => [identityOf(node), at * stride] as const);
    }),
  );
  const offsetOf = (place: readonly NodeView[]): number =>
    place.reduce((sum, node) => sum + required(offsets.get(identityOf(node))), 0);
  return {
    axes,
    size: lines.length > 0 ? volumeOf(axes.map(({ nodes }) => nodes)) : 0,
    lineAt: new Map(places.map((place, line) => [offsetOf(place), line])),
  };
}

function fixedOf({ rows }: Table, axes: readonly Axis[]): NodeView[] {
  const shown = new Set(axes.map(({ dimension }) => dimension.key));
  // A grid belongs to a row or to a column of measures, if not to the whole table.
  const edge = [...(rows[0]?.cells ?? []), ...rows.flatMap(({ cells }) => cells.slice(0, 1))];
  const nodes = lastOfEach(edge, ({ grid }) => grid).flatMap((cell) => {
    const { view } = cell.grid;
    return view.dimensions
      .flatMap((_, at) => membersOf(positionIn(cell, at)))
      .map((node) => nodeView(view, node))
      .filter((one) => !shown.has(dimensionOf(one)));
  });
  return lastOfEach(nodes, (one) => `${dimensionOf(one)} ${one.node.ref}`);
}

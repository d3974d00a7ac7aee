import { nodeView, type NodeView } from '../catalogue/view.js';
import { membersOf, stridesOf, volumeOf } from '../model/box.js';
import { required } from '../model/errors.js';
import { getOrCreate, groupBy } from '../model/maps.js';
import { repeat, type Work } from '../model/work.js';
import type { Axis } from '../query/axis.js';
import { positionIn, type Cell } from '../query/cell.js';
import type { Slice } from '../query/slice.js';
import type { Lines, Table } from '../query/table.js';

/** A slice that may have gaps. */
export interface Cells extends Omit<Slice, 'cell' | 'grids'> {
  /** Undefined where a table has no such row or column. */
  cell(index: number): Cell | undefined;
}

/** A table's cells laid out along axes. */
export function* cellsOfTable(table: Table): Work<Cells> {
  // A table of a star's groups may have few lines, and far more places on their axes.
  const limit = (size: number): void => {
    const requestContext = table.grids[0]?.view.requestContext;
    if (requestContext && size > requestContext.limits.maxCells) requestContext.spend(size);
  };
  const [down, across] = [yield* sideOf(table.rows, limit), yield* sideOf(table.columns, limit)];
  limit(down.size * across.size);
  const axes = [...down.axes, ...across.axes];
  return {
    axes,
    fixed: fixedOf(table, axes),
    size: down.size * across.size,
    cell(index) {
      const row = (down.lineAt[Math.floor(index / across.size)] ?? 0) - 1;
      const column = (across.lineAt[index % across.size] ?? 0) - 1;
      return row < 0 || column < 0 ? undefined : table.cellAt(row, column);
    },
    read: () => Promise.all(table.grids.map((grid) => grid.read())),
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

/** The axes that the rows or the columns run along, and for each place on them, its line from 1. */
function* sideOf(
  lines: Lines,
  limit: (size: number) => void,
): Work<{ axes: Axis[]; size: number; lineAt: Uint32Array }> {
  // Where a dimension's levels are nested, the cells stand at the innermost node.
  const first = lines.length > 0 ? lines.nodesAt(0) : [];
  const headers = lastOfEach(first, dimensionOf).map((node) => first.lastIndexOf(node));
  const lists = headers.map(() => ({
    nodes: new Array<NodeView>(),
    places: new Map<string, number>(),
  }));
  // Lines share their nodes, so each is identified only once.
  const known = new WeakMap<NodeView, number>();
  const placesOn = (line: number): number[] => {
    const shown = lines.nodesAt(line);
    return lists.map(({ nodes, places }, axis) => {
      const node = required(shown[required(headers[axis])]);
      return getOrCreate(known, node, () =>
        getOrCreate(places, identityOf(node), () => nodes.push(node) - 1),
      );
    });
  };
  yield* repeat(lines.length, placesOn);

  const lengths = lists.map(({ nodes }) => nodes);
  const [size, strides] = [lines.length > 0 ? volumeOf(lengths) : 0, stridesOf(lengths)];
  limit(size);
  const lineAt = new Uint32Array(size);
  yield* repeat(lines.length, (line) => {
    const offset = placesOn(line).reduce(
      (sum, place, axis) => sum + place * required(strides[axis]),
      0,
    );
    lineAt[offset] = line + 1;
  });
  return { axes: lengths.flatMap(byDimension), size, lineAt };
}

function fixedOf({ rows, columns, grids }: Table, axes: readonly Axis[]): NodeView[] {
  const shown = new Set(axes.map(({ dimension }) => dimension.key));
  const nodes = (rows.length * columns.length > 0 ? grids : []).flatMap((grid) => {
    const { view } = grid;
    return view.dimensions
      .flatMap((_, at) => (grid.size > 0 ? membersOf(positionIn({ grid, index: 0 }, at)) : []))
      .map((node) => nodeView(view, node))
      .filter((one) => !shown.has(dimensionOf(one)));
  });
  return lastOfEach(nodes, (one) => `${dimensionOf(one)} ${one.node.ref}`);
}

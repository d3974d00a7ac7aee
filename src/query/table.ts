import type { NodeView } from '../catalogue/view.js';
import { isOmitted, sortByValue, type Direction, type Omit } from '../model/arrange.js';
import { stridesOf, sumsOf, volumeOf } from '../model/box.js';
import { KuutioError, required } from '../model/errors.js';
import type { Stored } from '../model/number.js';
import { andThen, filtered, repeat, tabulate, type Work } from '../model/work.js';
import { findAxis, type Axis } from './axis.js';
import { storedIn, type Cell } from './cell.js';
import type { Grid } from './grid.js';
import { sparseTable } from './live/sparse-table.js';
import { readSparse } from './live/sparse.js';
import { EMPTY } from './read-stored.js';
import { outlineOf, type SlicePlan } from './slice-plan.js';
import { contextOf, logLayout, type Slice } from './slice.js';
import { inSublist, sublistOf } from './sublist.js';

/** The rows or the columns of a table. They may be a million, so their headers are made when asked for. */
export interface Lines {
  readonly length: number;
  nodesAt(line: number): readonly NodeView[];
}

export interface Table {
  readonly rows: Lines;
  readonly columns: Lines;
  /** The grids that its cells belong to. */
  readonly grids: readonly Grid[];
  cellAt(row: number, column: number): Cell;
}

export interface TableRow {
  readonly table: Table;
  readonly row: number;
}

export interface TableOptions {
  readonly columns?: readonly string[] | null;
  readonly omit?: Omit | null;
  readonly sortByColumn?: number | null;
  readonly order?: Direction | null;
}

/** Waits for values only where the layout depends on them. */
export function tableOf(slice: Slice, options: TableOptions): Table | Promise<Table> {
  const { sortByColumn } = options;
  const [omit, columns] = [options.omit ?? 'NONE', options.columns ?? []];
  logLayout(
    slice,
    omit,
    columns.map((name) => findAxis(slice.plan ? outlineOf(slice.plan) : slice, name).dimension.key),
  );
  const requestContext = contextOf(slice);
  function* sorted(table: Table): Work<Table> {
    return sortByColumn == null
      ? table
      : yield* sortRows(table, sortByColumn, options.order ?? 'DESC');
  }
  function dense(): Table | Promise<Table> {
    const whole = pivot(slice, columns);
    if (omit === 'NONE' && sortByColumn == null) return whole;
    function* arranged(): Work<Table> {
      return yield* sorted(omit === 'NONE' ? whole : asPart(yield* omitLines(whole, omit)));
    }
    return slice.read().then(() => requestContext.inTurns(arranged()));
  }
  function* sparse(plan: SlicePlan): Work<Table | undefined> {
    const groups = yield* readSparse(plan, 'EMPTY');
    return groups && (yield* sorted(asPart(yield* sparseTable(groups, columns, omit))));
  }
  if (!slice.plan || !isOmitted(EMPTY, omit)) return dense();
  return andThen(requestContext.inTurns(sparse(slice.plan)), (table) => table ?? dense());
}

/** Lays a slice out with the named dimensions across, in that order, and the other axes down. */
export function pivot(slice: Slice, columnKeys: readonly string[]): Table {
  for (const grid of slice.grids) grid.count();
  const strides = stridesOf(slice.axes.map((axis) => axis.nodes));
  const across = [...new Set(columnKeys.map((key) => findAxis(slice, key)))];
  const down = slice.axes.filter((axis) => !across.includes(axis));

  function linesOf(side: readonly Axis[]): [Lines, offsets: Float64Array] {
    const lists = side.map(({ nodes }) => nodes);
    const [length, steps] = [volumeOf(lists), stridesOf(lists)];
    // With an empty axis there are no cells to count, but the other side's headers may be many.
    if (slice.size === 0) contextOf(slice).spend(length);
    const nodesAt = (line: number): NodeView[] =>
      lists.map((nodes, at) =>
        required(nodes[Math.floor(line / required(steps[at])) % nodes.length]),
      );
    const offsets = side.map((axis) => {
      const stride = required(strides[slice.axes.indexOf(axis)]);
      return axis.nodes.map((_, at) => at * stride);
    });
    return [{ length, nodesAt }, sumsOf(offsets)];
  }
  const [[rows, rowOffsets], [columns, columnOffsets]] = [linesOf(down), linesOf(across)];
  const cellAt = (row: number, column: number): Cell =>
    slice.cell(required(rowOffsets[row]) + required(columnOffsets[column]));
  return { rows, columns, grids: slice.grids, cellAt };
}

/** A table with only some of its rows or columns, in the order given. */
export function rearranged(
  table: Table,
  order: { readonly rows?: readonly number[]; readonly columns?: readonly number[] },
): Table {
  const placeIn = (places: readonly number[] | undefined, line: number): number =>
    places ? required(places[line]) : line;
  const picked = (lines: Lines, places: readonly number[] | undefined): Lines => ({
    length: (places ?? lines).length,
    nodesAt: (line) => lines.nodesAt(placeIn(places, line)),
  });
  return {
    rows: picked(table.rows, order.rows),
    columns: picked(table.columns, order.columns),
    grids: table.grids,
    cellAt: (row, column) => table.cellAt(placeIn(order.rows, row), placeIn(order.columns, column)),
  };
}

export function placesOf({ length }: Lines): Work<number[]> {
  return tabulate(length, (line) => line);
}

/** Marks a table's cells as only some of their grids'. */
function asPart(table: Table): Table {
  const { length } = table.columns;
  const sublist = sublistOf(table.rows.length * length, (at) =>
    table.cellAt(Math.floor(at / length), at % length),
  );
  return {
    ...table,
    cellAt: (row, column) => inSublist(table.cellAt(row, column), sublist),
  };
}

/** Drops the rows and columns whose cells are all to be omitted. The cells must have been read. */
export function* omitLines(table: Table, omit: Omit, isBlank = isOmitted): Work<Table> {
  if (omit === 'NONE') return table;
  const { rows, columns } = table;
  const [shownRows, shownColumns] = [new Uint8Array(rows.length), new Uint8Array(columns.length)];
  yield* repeat(rows.length * columns.length, (index) => {
    const [row, column] = [Math.floor(index / columns.length), index % columns.length];
    if (!isBlank(storedIn(table.cellAt(row, column)), omit))
      shownRows[row] = shownColumns[column] = 1;
  });
  return rearranged(table, {
    rows: yield* filtered(yield* placesOf(rows), (row) => shownRows[row] === 1),
    columns: yield* filtered(yield* placesOf(columns), (column) => shownColumns[column] === 1),
  });
}

/** The cells must have been read. */
export function* sortRows(table: Table, column: number, order: Direction): Work<Table> {
  const { rows, columns } = table;
  if (rows.length > 0 && (column < 0 || column >= columns.length)) {
    const message = `\`sortByColumn\` is ${column}, but the columns are 0 to ${columns.length - 1}.`;
    throw new KuutioError('BAD_SELECTION', message);
  }
  const storedAt = (row: number): Stored => storedIn(table.cellAt(row, column));
  return rearranged(table, { rows: yield* sortByValue(yield* placesOf(rows), storedAt, order) });
}

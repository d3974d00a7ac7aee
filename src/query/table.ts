import type { NodeView } from '../catalogue/view.js';
import { isOmitted, sortByValue, type Direction, type Omit } from '../model/arrange.js';
import { stridesOf, sumsOf, volumeOf } from '../model/box.js';
import { KuutioError, required } from '../model/errors.js';
import { repeat, tabulate, type Work } from '../model/turns.js';
import { findAxis } from './axis.js';
import { storedIn, type Cell } from './cell.js';
import { contextOf, logLayout, type Slice } from './slice.js';
import { asSublist } from './sublist.js';

export interface Table {
  readonly columns: readonly (readonly NodeView[])[];
  readonly rows: readonly TableRow[];
}

export interface TableRow {
  readonly nodes: readonly NodeView[];
  readonly cells: readonly Cell[];
}

const ROWS_PER_YIELD = 16;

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
    columns.map((name) => findAxis(slice, name).dimension.key),
  );
  function* arranged(): Work<Table> {
    const kept = yield* omitLines(yield* pivot(slice, columns), omit);
    if (omit !== 'NONE') {
      const {
        rows,
        columns: { length },
      } = kept;
      asSublist(
        yield* tabulate(rows.length * length, (at) =>
          required(rows[Math.floor(at / length)]?.cells[at % length]),
        ),
      );
    }
    return sortByColumn == null
      ? kept
      : yield* sortRows(kept, sortByColumn, options.order ?? 'DESC');
  }
  const run = (): Table | Promise<Table> => contextOf(slice).inTurns(arranged());
  return omit === 'NONE' && sortByColumn == null ? run() : slice.read().then(run);
}

/** Lays a slice out with the named dimensions across, in that order, and the other axes down. */
export function* pivot(slice: Slice, columnKeys: readonly string[]): Work<Table> {
  for (const grid of slice.grids) grid.count();
  const strides = stridesOf(slice.axes.map((axis) => axis.nodes));
  const axes = slice.axes.map(({ nodes }, index) => ({
    nodes,
    offsets: nodes.map((_, at) => at * required(strides[index])),
  }));
  const across = [...new Set(columnKeys.map((key) => findAxis(slice, key)))].map((axis) =>
    required(axes[slice.axes.indexOf(axis)]),
  );
  const down = axes.filter((axis) => !across.includes(axis));

  // With an empty axis there are no cells to count, but the other side's headers may be many.
  if (slice.size === 0) {
    for (const side of [across, down])
      contextOf(slice).spend(volumeOf(side.map(({ nodes }) => nodes)));
  }
  const headersOf = (side: typeof axes): ((line: number) => NodeView[]) => {
    const steps = stridesOf(side.map((axis) => axis.nodes));
    return (line) =>
      side.map(({ nodes }, at) =>
        required(nodes[Math.floor(line / required(steps[at])) % nodes.length]),
      );
  };
  const offsetsOf = (side: typeof axes): Float64Array => sumsOf(side.map((axis) => axis.offsets));
  const [columnOffsets, rowHeaders] = [offsetsOf(across), headersOf(down)];
  const rows: TableRow[] = [];
  for (const offset of offsetsOf(down)) {
    const cells = yield* tabulate(columnOffsets.length, (at) =>
      slice.cell(offset + required(columnOffsets[at])),
    );
    if (rows.push({ nodes: rowHeaders(rows.length), cells }) % ROWS_PER_YIELD === 0) yield;
  }
  return { columns: yield* tabulate(columnOffsets.length, headersOf(across)), rows };
}

/** Drops the rows and columns whose cells are all to be omitted. The cells must have been read. */
export function* omitLines({ columns, rows }: Table, omit: Omit, isBlank = isOmitted): Work<Table> {
  if (omit === 'NONE') return { columns, rows };
  const [shownRows, shownColumns] = [new Uint8Array(rows.length), new Uint8Array(columns.length)];
  yield* repeat(rows.length * columns.length, (index) => {
    const [row, column] = [Math.floor(index / columns.length), index % columns.length];
    if (isBlank(storedIn(required(rows[row]?.cells[column])), omit)) return;
    shownRows[row] = shownColumns[column] = 1;
  });
  const kept = { columns, rows: rows.filter((_, at) => shownRows[at]) };
  if (!shownColumns.includes(0)) return kept;
  return yield* withColumns(
    kept,
    [...columns.keys()].filter((at) => shownColumns[at]),
  );
}

/** A table with some of its columns, in a new order. */
export function* withColumns(table: Table, places: readonly number[]): Work<Table> {
  const picked = <T>(line: readonly T[]): Work<T[]> =>
    tabulate(places.length, (at) => required(line[required(places[at])]));
  const rows: TableRow[] = [];
  for (const { nodes, cells } of table.rows) {
    if (rows.push({ nodes, cells: yield* picked(cells) }) % ROWS_PER_YIELD === 0) yield;
  }
  return { columns: yield* picked(table.columns), rows };
}

/** The cells must have been read. */
export function* sortRows({ columns, rows }: Table, column: number, order: Direction): Work<Table> {
  if (rows.length > 0 && !columns[column]) {
    const message = `\`sortByColumn\` is ${column}, but the columns are 0 to ${columns.length - 1}.`;
    throw new KuutioError('BAD_SELECTION', message);
  }
  return {
    columns,
    rows: yield* sortByValue(rows, (row) => storedIn(required(row.cells[column])), order),
  };
}

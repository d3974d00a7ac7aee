import type { NodeView } from '../catalogue/view.js';
import { isOmitted, sortByValue, type Direction, type Omit } from '../model/arrange.js';
import { stridesOf, sumsOf, volumeOf } from '../model/box.js';
import { KuutioError, required } from '../model/errors.js';
import { findAxis } from './axis.js';
import { storedIn, type Cell } from './cell.js';
import { logLayout, type Slice } from './slice.js';

export interface Table {
  readonly columns: readonly (readonly NodeView[])[];
  readonly rows: readonly TableRow[];
}

export interface TableRow {
  readonly nodes: readonly NodeView[];
  readonly cells: readonly Cell[];
}

export interface TableOptions {
  readonly columns?: readonly string[] | null;
  readonly omit?: Omit | null;
  readonly sortByColumn?: number | null;
  readonly order?: Direction | null;
}

/** Waits for values only where the layout depends on them. */
export function tableOf(slice: Slice, options: TableOptions): Table | Promise<Table> {
  const table = pivot(slice, options.columns ?? []);
  const { sortByColumn } = options;
  const omit = options.omit ?? 'NONE';
  logLayout(
    slice,
    omit,
    (options.columns ?? []).map((name) => findAxis(slice, name).dimension.key),
  );
  if (omit === 'NONE' && sortByColumn == null) return table;
  return slice.read().then(() => {
    const kept = omitLines(table, omit);
    return sortByColumn == null ? kept : sortRows(kept, sortByColumn, options.order ?? 'DESC');
  });
}

/** Lays a slice out with the named dimensions across, in that order, and the other axes down. */
export function pivot(slice: Slice, columnKeys: readonly string[]): Table {
  const strides = stridesOf(slice.axes.map((axis) => axis.nodes));
  const axes = slice.axes.map(({ nodes }, index) => ({
    nodes,
    offsets: nodes.map((_, at) => at * required(strides[index])),
  }));
  const across = [...new Set(columnKeys.map((key) => findAxis(slice, key)))].map((axis) =>
    required(axes[slice.axes.indexOf(axis)]),
  );
  const down = axes.filter((axis) => !across.includes(axis));

  const linesOf = (side: typeof axes): { offset: number; nodes: NodeView[] }[] => {
    const steps = stridesOf(side.map((axis) => axis.nodes));
    return sumsOf(side.map((axis) => axis.offsets)).map((offset, line) => ({
      offset,
      nodes: side.map(({ nodes }, at) =>
        required(nodes[Math.floor(line / required(steps[at])) % nodes.length]),
      ),
    }));
  };
  // With an empty axis there are no cells to count, but the other side's headers may be many.
  if (slice.size === 0) {
    for (const side of [across, down])
      slice.axes[0]?.view.requestContext.spend(volumeOf(side.map((axis) => axis.nodes)));
  }
  const columns = linesOf(across);
  return {
    columns: columns.map(({ nodes }) => nodes),
    rows: linesOf(down).map(({ offset, nodes }) => ({
      nodes,
      cells: columns.map((column) => slice.cell(offset + column.offset)),
    })),
  };
}

/** Drops the rows and columns whose cells are all to be omitted. The cells must have been read. */
export function omitLines({ columns, rows }: Table, omit: Omit, isBlank = isOmitted): Table {
  if (omit === 'NONE') return { columns, rows };
  const shows = (cell: Cell): boolean => !isBlank(storedIn(cell), omit);
  const keptColumns = columns.map((_, at) => rows.some((row) => shows(required(row.cells[at]))));
  return {
    columns: columns.filter((_, at) => keptColumns[at]),
    rows: rows
      .filter((row) => row.cells.some(shows))
      .map(({ nodes, cells }) => ({ nodes, cells: cells.filter((_, at) => keptColumns[at]) })),
  };
}

/** The cells must have been read. */
export function sortRows({ columns, rows }: Table, column: number, order: Direction): Table {
  if (rows.length > 0 && !columns[column]) {
    const message = `\`sortByColumn\` is ${column}, but the columns are 0 to ${columns.length - 1}.`;
    throw new KuutioError('BAD_SELECTION', message);
  }
  return {
    columns,
    rows: sortByValue(rows, (row) => storedIn(required(row.cells[column])), order),
  };
}

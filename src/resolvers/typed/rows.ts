import { measuresOf, type CubeView } from '../../catalogue/view.js';
import { isOmitted, page, pageBounds, sortByValue } from '../../model/arrange.js';
import type { Direction, Omit, Paging } from '../../model/arrange.js';
import { MEASURE } from '../../model/dataset.js';
import { required } from '../../model/errors.js';
import type { Selection } from '../../model/selection.js';
import { filtered, tabulate, type Work } from '../../model/work.js';
import { guardSlice } from '../../query/cardinality.js';
import { storedIn, type Cell } from '../../query/cell.js';
import { readSparse, sparseCells } from '../../query/live/sparse.js';
import { EMPTY } from '../../query/read-stored.js';
import { listedAxis } from '../../query/select-axis.js';
import { drill } from '../../query/select-from-cell.js';
import { denseSlice, selectSlice, type SlicePlan } from '../../query/slice-plan.js';
import type { Slice } from '../../query/slice.js';
import { asSublist } from '../../query/sublist.js';

/** The cells of one combination of nodes, which have been read. */
export interface CubeRow {
  /** One for each measure that is asked for, and at least one. */
  readonly cells: readonly Cell[];
  /** Where each measure's cell is in `cells`, by the measure's key. */
  readonly columns: ReadonlyMap<string, number>;
}

export interface RowOptions extends Paging {
  readonly omit?: Omit | null;
  /** A measure's key. */
  readonly orderBy?: string | null;
  readonly order?: Direction | null;
}

export function cellOf({ cells, columns }: CubeRow, measure: string): Cell {
  return required(cells[required(columns.get(measure))]);
}

/** A slice with a row for each combination of `by`, and the measures across. */
export async function readCubeRows(
  view: CubeView,
  by: readonly Selection[],
  measures: readonly string[],
  options: RowOptions,
): Promise<CubeRow[]> {
  const { orderBy } = options;
  const omit = options.omit ?? 'NONE';
  const asked = [...new Set(orderBy == null ? measures : [...measures, orderBy])];
  const keys = asked.length > 0 ? asked : [required(measuresOf(view)[0]).node.key];
  const slice = selectSlice(view, [...by, { dimension: MEASURE, keys }], []);
  const refusal = options.first == null && guardSlice(slice, by).paged?.refusal;
  if (refusal) throw refusal;
  const lines =
    (slice.plan && (await sparseLines(slice.plan, keys, options))) ??
    (await denseLines(slice, keys.length, asked.length > 0 || omit !== 'NONE'));

  const columns = new Map(keys.map((key, at) => [key, at]));
  const shows = ({ cells }: CubeRow): boolean =>
    cells.some((cell) => !isOmitted(storedIn(cell), omit));
  function* arranged(): Work<CubeRow[]> {
    const rows = yield* tabulate(lines.length, (row) => ({ cells: lines.cellsAt(row), columns }));
    const kept = omit === 'NONE' ? rows : yield* filtered(rows, shows);
    if (orderBy == null) return kept;
    return yield* sortByValue(
      kept,
      (row) => storedIn(cellOf(row, orderBy)),
      options.order ?? 'DESC',
    );
  }
  return page(await view.requestContext.inTurns(arranged()), options);
}

/** The cells of some rows, a measure each. */
interface CellLines {
  readonly length: number;
  cellsAt(row: number): Cell[];
}

async function denseLines(slice: Slice, width: number, needsValues: boolean): Promise<CellLines> {
  slice.grid?.count();
  if (needsValues) await slice.read();
  const places = [...new Array<never>(width).keys()];
  return {
    length: slice.size / width,
    cellsAt: (row) => places.map((at) => slice.cell(row * width + at)),
  };
}

/** Only the rows that have facts, or the best of them, where no other can be shown. */
async function sparseLines(
  plan: SlicePlan,
  keys: readonly string[],
  options: RowOptions,
): Promise<CellLines | undefined> {
  const { orderBy, first, offset } = options;
  const omit = options.omit ?? 'NONE';
  const { requestContext } = plan.view;
  const measures = required(plan.axes.at(-1));
  const [, end] = pageBounds(Infinity, options);
  if (orderBy != null && first != null) {
    const own = listedAxis(measures.dimension, [
      required(measures.positions()[keys.indexOf(orderBy)]),
    ]);
    const order = options.order ?? 'DESC';
    const ranked = { ...plan, axes: plan.axes.with(-1, own) };
    const best = await requestContext.inTurns(sparseCells(ranked, { order, first, offset }));
    if (best?.every((cell) => !isOmitted(storedIn(cell), omit))) {
      const listed = await requestContext.inTurns(asSublist(best));
      const rows: Cell[][] = [];
      const pick = { dimension: MEASURE, keys };
      for (const cell of listed) rows.push(keys.length === 1 ? [cell] : await drill(cell, pick));
      await Promise.all(
        [...new Set(rows.flat().map(({ grid }) => grid))].map((grid) => grid.read()),
      );
      return { length: rows.length, cellsAt: (row) => required(rows[row]) };
    }
  }
  if (omit === 'NONE' && orderBy == null && end < Infinity) {
    return denseLines(denseSlice(plan, Math.max(end, 1) * keys.length), keys.length, true);
  }
  const sparse = isOmitted(EMPTY, omit)
    ? await requestContext.inTurns(readSparse(plan, 'EMPTY'))
    : undefined;
  if (!sparse) return undefined;
  const starts = [...new Set(sparse.indexes.map((index) => index - (index % keys.length)))];
  const cellsAt = (row: number): Cell[] =>
    keys.map((_, at) => ({ grid: sparse.grid, index: required(starts[row]) + at }));
  return { length: starts.length, cellsAt };
}

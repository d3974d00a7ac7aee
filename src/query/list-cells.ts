import { isOmitted, page, pageBounds, sortByValue } from '../model/arrange.js';
import type { Direction, Omit, Paging } from '../model/arrange.js';
import { andThen, filtered, tabulate, type Work } from '../model/work.js';
import { storedIn, type Cell } from './cell.js';
import { sparseCells } from './live/sparse.js';
import { readRanked } from './ranked.js';
import { denseSlice, type SlicePlan } from './slice-plan.js';
import { contextOf, logLayout, type Slice } from './slice.js';
import { asSublist } from './sublist.js';

export interface CellOptions extends Paging {
  readonly omit?: Omit | null;
  readonly order?: Direction | null;
}

/** Only a list that depends on values waits for them, so that moves below others share their statement. */
function needsValues({ omit, order }: CellOptions): boolean {
  return (omit ?? 'NONE') !== 'NONE' || order != null;
}

export function listCells(slice: Slice, options: CellOptions): Cell[] | Promise<Cell[]> {
  if (slice.paged && options.first != null) return listCells(slice.paged.slice, options);
  logLayout(slice, options.omit ?? 'NONE');
  const { plan } = slice;
  if (!plan) return listDense(slice, options);
  const [, end] = pageBounds(Infinity, options);
  if (!needsValues(options))
    return listDense(end < Infinity ? denseSlice(plan, end) : slice, options);
  function* list(own: SlicePlan): Work<Cell[] | undefined> {
    const cells = yield* sparseCells(own, options);
    return cells && (yield* arrangedSublist(cells, options));
  }
  return andThen(
    contextOf(slice).inTurns(list(plan)),
    (cells) => cells ?? listDense(slice, options),
  );
}

function listDense(slice: Slice, options: CellOptions): Cell[] | Promise<Cell[]> {
  const requestContext = contextOf(slice);
  for (const grid of slice.grids) grid.count();
  const [start, end] = pageBounds(slice.size, options);
  function* list(): Work<Cell[]> {
    const cells = needsValues(options)
      ? yield* arrange(yield* tabulate(slice.size, (index) => slice.cell(index)), options)
      : yield* tabulate(end - start, (at) => slice.cell(start + at));
    return cells.length < slice.size ? yield* asSublist(cells) : cells;
  }
  if (!needsValues(options)) return requestContext.inTurns(list());
  return readRanked(slice, options).then(async (ranked) => {
    if (ranked) return requestContext.inTurns(asSublist(ranked));
    await slice.read();
    return requestContext.inTurns(list());
  });
}

/** Filters, sorts and pages the cells of one grid. */
export function listSome(cells: Cell[], options: CellOptions): Cell[] | Promise<Cell[]> {
  const grid = cells[0]?.grid;
  if (!grid || (!needsValues(options) && options.first == null)) return page(cells, options);
  const run = (): Cell[] | Promise<Cell[]> =>
    grid.view.requestContext.inTurns(
      needsValues(options) ? arrangedSublist(cells, options) : asSublist(page(cells, options)),
    );
  return needsValues(options) && !grid.isRead ? grid.read().then(run) : run();
}

function* arrangedSublist(cells: readonly Cell[], options: CellOptions): Work<Cell[]> {
  return yield* asSublist(yield* arrange(cells, options));
}

/** The cells must have been read. */
function* arrange(cells: readonly Cell[], options: CellOptions): Work<Cell[]> {
  const { omit, order } = options;
  const kept = yield* filtered(cells, (cell) => !isOmitted(storedIn(cell), omit ?? 'NONE'));
  return page(order ? yield* sortByValue(kept, storedIn, order) : kept, options);
}

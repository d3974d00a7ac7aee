import { isOmitted, page, pageBounds, sortByValue } from '../model/arrange.js';
import type { Direction, Omit, Paging } from '../model/arrange.js';
import { filtered, tabulate, type Work } from '../model/work.js';
import { storedIn, type Cell } from './cell.js';
import { readRanked } from './ranked.js';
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
  for (const grid of slice.grids) grid.count();
  const requestContext = contextOf(slice);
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
  function* list(): Work<Cell[]> {
    return yield* asSublist(
      needsValues(options) ? yield* arrange(cells, options) : page(cells, options),
    );
  }
  const run = (): Cell[] | Promise<Cell[]> => grid.view.requestContext.inTurns(list());
  return needsValues(options) && !grid.isRead ? grid.read().then(run) : run();
}

/** The cells must have been read. */
function* arrange(cells: readonly Cell[], options: CellOptions): Work<Cell[]> {
  const { omit, order } = options;
  const kept = yield* filtered(cells, (cell) => !isOmitted(storedIn(cell), omit ?? 'NONE'));
  return page(order ? yield* sortByValue(kept, storedIn, order) : kept, options);
}

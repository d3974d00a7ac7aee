// The first few of many cells by value, found by the database where the backend can do that.
import { isOmitted, page, sortByValue } from '../model/arrange.js';
import { stridesOf, volumeOf } from '../model/box.js';
import { required } from '../model/errors.js';
import { valueOf, type Stored } from '../model/number.js';
import { storedIn, type Cell } from './cell.js';
import { plansOf } from './computed/evaluate.js';
import type { CellOptions } from './list-cells.js';
import { boxOf } from './read-stored.js';
import type { Slice } from './slice.js';

/** Fewer cells are read about as quickly as they are ranked. */
const MIN_CELLS = 5000;
const MAX_RANKED = 1000;
/** More than the page is asked for, to see all the cells that tie with its last. */
const SPARE = 500;

/** The page of a sorted list, or undefined if it takes reading the whole slice to be sure of it. */
export async function readRanked(
  { grid }: Slice,
  options: CellOptions,
): Promise<Cell[] | undefined> {
  const { order, omit, first, offset } = options;
  const count = (first ?? Infinity) + (offset ?? 0);
  if (!grid || !order || count > MAX_RANKED || grid.size < MIN_CELLS) return undefined;
  const { requestContext, backend } = grid.view;
  const extremes = backend.extremes?.bind(backend);
  // The other fields of the operation may yet ask for all the cells.
  if (extremes) await requestContext.idle();
  if (!extremes || grid.isAsked || plansOf(grid).size > 0) return undefined;
  const { box, own } = boxOf(grid);
  if (volumeOf(box) === 0) return undefined;

  const found = await requestContext.statement((signal) =>
    extremes(box, order, count + SPARE, signal),
  );
  const boxStrides = stridesOf(box);
  const places = own.map((positions) => new Map(positions.map((one, at) => [one, at])));
  const indexOf = (offset: number): number =>
    grid.axes.reduce((index, { dimension }, axis) => {
      const list = required(box[dimension]);
      const position = list[Math.floor(offset / required(boxStrides[dimension])) % list.length];
      return index + required(places[dimension]?.get(position)) * required(grid.strides[axis]);
    }, 0);
  const values = new Map<number, Stored>([...(found ?? [])].map(([at, one]) => [indexOf(at), one]));
  const filled = grid.filledWith((index) => required(values.get(index)));
  const cells = [...values.keys()].sort((a, b) => a - b).map((index) => ({ grid: filled, index }));
  const sorted = await requestContext.inTurns(sortByValue(cells, storedIn, order));
  const kept = sorted.filter((cell) => !isOmitted(storedIn(cell), omit ?? 'NONE'));

  const [last, edge] = [kept[count - 1], sorted[count + SPARE - 1]].map(
    (cell) => cell && valueOf(storedIn(cell).raw),
  );
  return last != null && last !== edge ? page(kept, options) : undefined;
}

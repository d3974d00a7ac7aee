import { page, sortByValue } from '../model/arrange.js';
import { required } from '../model/errors.js';
import type { Stored } from '../model/number.js';
import { tabulate } from '../model/work.js';
import { findAxis } from './axis.js';
import { storedIn, type Cell } from './cell.js';
import { isInRange, judgedCells, type Top, type TopOptions } from './judge.js';
import { topOfPlan } from './live/top.js';
import { narrowed, othersOf } from './narrow-slice.js';
import { moveCell } from './select-from-cell.js';
import { contextOf, type Slice } from './slice.js';

/** Narrows and sorts one axis by its values. Only the cells that it is judged by are read for that. */
export async function topOf(whole: Slice, options: TopOptions): Promise<Top> {
  const { first } = options;
  const slice = whole.paged && first != null ? whole.paged.slice : whole;
  page([], options);
  if (slice.plan) return topOfPlan(slice.plan, options);
  const axis = findAxis(slice, options.dimension);
  const requestContext = contextOf(slice);
  if (slice.size === 0) return { slice, others: () => null };

  const judge = judgedCells(slice, axis, options.at ?? []);
  const starts = await requestContext.inTurns(tabulate(axis.nodes.length, judge));
  const judged: Cell[] = [];
  for (const start of starts) {
    const moved = moveCell(start, options.at ?? []);
    judged.push(moved instanceof Promise ? await moved : moved);
  }
  await Promise.all([...new Set(judged.map(({ grid }) => grid))].map((grid) => grid.read()));
  const storedAt = (place: number): Stored => storedIn(required(judged[place]));
  const within = [...judged.keys()].filter((place) => isInRange(storedAt(place), options));
  const sorted = await requestContext.inTurns(
    sortByValue(within, storedAt, options.order ?? 'DESC'),
  );
  const kept = page(sorted, options);
  return { slice: narrowed(slice, axis, kept), others: () => othersOf(slice, axis, kept) };
}

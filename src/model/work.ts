// Loops that can be paused, for `Turns` to run.
import { required } from './errors.js';

/** Work that yields wherever it may be paused. */
export type Work<T> = Generator<void, T, void>;

/** A step is taken to be short, so that the clock need be read only after this many. */
const STEPS_PER_YIELD = 256;

export function* repeat(count: number, step: (index: number) => void): Work<void> {
  for (let start = 0; start < count; start += STEPS_PER_YIELD) {
    if (start > 0) yield;
    const end = Math.min(count, start + STEPS_PER_YIELD);
    for (let index = start; index < end; index++) step(index);
  }
}

export function each<T>(items: readonly T[], step: (item: T) => void): Work<void> {
  return repeat(items.length, (at) => step(required(items[at])));
}

export function* tabulate<T>(count: number, itemAt: (index: number) => T): Work<T[]> {
  // An array that grows is copied again and again, and a short one gets room that it never uses.
  const items = new Array<T>(count);
  yield* repeat(count, (index) => (items[index] = itemAt(index)));
  return items;
}

export function* filtered<T>(items: readonly T[], passes: (item: T) => boolean): Work<T[]> {
  const kept: T[] = [];
  yield* each(items, (item) => passes(item) && kept.push(item));
  return kept;
}

/** So many items are sorted at once, and the sorted runs are then merged. */
const RUN_LENGTH = 4096;

/** Ties keep their order. */
export function* sorted<T>(items: readonly T[], compare: (a: T, b: T) => number): Work<T[]> {
  if (items.length <= RUN_LENGTH) return items.toSorted(compare);
  yield;
  const left = yield* sorted(items.slice(0, items.length >> 1), compare);
  const right = yield* sorted(items.slice(items.length >> 1), compare);
  let [i, j] = [0, 0];
  return yield* tabulate(items.length, () => {
    const [a, b] = [left[i], right[j]];
    const isLeft = b === undefined || (a !== undefined && compare(a, b) <= 0);
    return required(isLeft ? left[i++] : right[j++]);
  });
}

/** Does work without a pause. */
export function atOnce<T>(work: Work<T>): T {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** Goes on from a result, at once unless it has to be waited for. */
export function andThen<T, U>(
  result: T | Promise<T>,
  use: (value: T) => U | Promise<U>,
): U | Promise<U> {
  return result instanceof Promise ? result.then(use) : use(result);
}

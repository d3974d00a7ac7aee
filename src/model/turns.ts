// Long work in short turns, so that the one thread can answer other requests in between.
import { required } from './errors.js';

/** Work that yields wherever it may be paused. */
export type Work<T> = Generator<void, T, void>;

const TURN_MS = 5;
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

/** Those who wait for a turn. One goes on in each round of the event loop, after any new requests. */
const waiting: (() => void)[] = [];

/** After a step that could not be split, or a long collection of garbage, the thread is left free a while. */
const [STALL_MS, REST_MS] = [60, 40];
let isWaking = false;

function wakeNext(since = performance.now()): void {
  isWaking = true;
  setImmediate(() => {
    const now = performance.now();
    if (now - since > STALL_MS) return void setTimeout(() => wakeNext(), REST_MS);
    const wake = waiting.shift();
    isWaking = wake !== undefined;
    if (wake) wakeNext(now);
    wake?.();
  });
}

/** One request's share of the thread. Its work runs at once, until it has had a turn's worth. */
export class Turns {
  #endsAt: number | undefined;
  #next: Promise<void> | undefined;

  /** `betweenTurns` may hold the next turn back, or end the work by throwing. */
  constructor(readonly betweenTurns?: () => Promise<void> | undefined) {}

  /** Whether the turn is used up. It begins with the first call in a round of the event loop. */
  isOver(): boolean {
    if (this.#next) return true;
    if (this.#endsAt !== undefined) return performance.now() > this.#endsAt;
    this.#endsAt = performance.now() + TURN_MS;
    setImmediate(() => (this.#endsAt = undefined));
    return false;
  }

  /** Resolves when the next turn begins. */
  next(): Promise<void> {
    return (this.#next ??= this.#wait().finally(() => (this.#next = this.#endsAt = undefined)));
  }

  async #wait(): Promise<void> {
    await new Promise<void>((wake) => {
      waiting.push(wake);
      if (!isWaking) wakeNext(this.#endsAt);
    });
    await this.betweenTurns?.();
  }

  /** Gives a promise only if the work had to be paused. */
  run<T>(work: Work<T>): T | Promise<T> {
    const goOn = (): IteratorResult<void, T> => {
      while (!this.isOver()) {
        const step = work.next();
        if (step.done) return step;
      }
      return { value: undefined };
    };
    const finish = async (): Promise<T> => {
      for (;;) {
        await this.next();
        const step = goOn();
        if (step.done) return step.value;
      }
    };
    // Work that never yields is short, and is not worth a promise even after the turn.
    let step = work.next();
    if (!step.done) step = goOn();
    return step.done ? step.value : finish();
  }
}

/** Goes on from a result, at once unless it has to be waited for. */
export function andThen<T, U>(
  result: T | Promise<T>,
  use: (value: T) => U | Promise<U>,
): U | Promise<U> {
  return result instanceof Promise ? result.then(use) : use(result);
}

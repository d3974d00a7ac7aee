// Long work in short turns, so that the one thread can answer other requests in between.
import type { Work } from './work.js';

const TURN_MS = 5;

/** Those who wait for a turn. One goes on in each round of the event loop, after any new requests. */
const waiting: (() => void)[] = [];
/** A small request may need a turn or two more, and gets them ahead of those who have had many. */
const [newcomers, EARLY_TURNS] = [new Array<() => void>(), 2];

/**
 * After a step that could not be split, or a long collection of garbage, the thread is left free for
 * half as long. A small request can then finish, and need not wait for such a step at each of its own.
 */
const [STALL_MS, LONGEST_REST_MS] = [20, 40];
let isWaking = false;

function wakeNext(since = performance.now()): void {
  isWaking = true;
  setImmediate(() => {
    const now = performance.now();
    const rest = Math.min(LONGEST_REST_MS, (now - since) / 2);
    if (now - since > STALL_MS) return void setTimeout(() => wakeNext(), rest);
    const wake = newcomers.shift() ?? waiting.shift();
    isWaking = wake !== undefined;
    if (wake) wakeNext(now);
    wake?.();
  });
}

function turnIn(queue: (() => void)[], since?: number): Promise<void> {
  return new Promise((wake) => {
    queue.push(wake);
    if (!isWaking) wakeNext(since);
  });
}

/**
 * Waits for a turn, for work that comes in short steps of its own. With `setImmediate`, all such
 * work would run in every round, and a small request would wait for all of it at each of its steps.
 */
export function nextTurn(): Promise<void> {
  return turnIn(waiting);
}

/** One request's share of the thread. Its work runs at once, until it has had a turn's worth. */
export class Turns {
  #endsAt: number | undefined;
  #next: Promise<void> | undefined;
  #taken = 0;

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
    await turnIn(this.#taken++ < EARLY_TURNS ? newcomers : waiting, this.#endsAt);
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

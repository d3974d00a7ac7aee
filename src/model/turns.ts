// Long work in short turns, so that the one thread can answer other requests in between.
import type { Work } from './work.js';

const TURN_MS = 5;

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

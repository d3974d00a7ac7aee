type Entries = Record<string, unknown>;

/** Sets one field of an object of the answer. */
export type Fill = (object: Entries, source: unknown, building: Building) => void;

interface Wait {
  readonly fill: Fill;
  readonly object: Entries;
  /** By default, what the promise gives. */
  readonly source?: unknown;
}

/** The building of one list's part of an answer, and what it is waiting for. */
export class Building {
  /** Set once something is waited for. It is rejected at the first error. */
  done: Promise<void> | undefined;
  readonly #waiting = new Map<Promise<unknown>, Wait[]>();
  #settle: { resolve: () => void; reject: () => void } | undefined;

  constructor(readonly context: unknown) {}

  /** Holds the list back until a promise has settled and a field has been filled. */
  after(promise: Promise<unknown>, wait: Wait): void {
    const waits = this.#waiting.get(promise);
    if (waits) return void waits.push(wait);
    this.#waiting.set(promise, [wait]);
    this.done ??= new Promise((resolve, reject) => (this.#settle = { resolve, reject }));
    promise.then(
      (value) => this.#resume(promise, value),
      () => this.abandon(),
    );
  }

  /** Drops all that is waiting. */
  abandon(): void {
    this.#waiting.clear();
    this.done?.catch(() => {});
    this.#settle?.reject();
  }

  #resume(promise: Promise<unknown>, value: unknown): void {
    const waits = this.#waiting.get(promise) ?? [];
    this.#waiting.delete(promise);
    try {
      for (const { fill, object, source = value } of waits) fill(object, source, this);
    } catch {
      // At once, or another promise could find nothing waiting and call the list complete.
      return this.abandon();
    }
    if (this.#waiting.size === 0) this.#settle?.resolve();
  }
}

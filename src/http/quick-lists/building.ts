type Use = (value: unknown) => void;

/** The building of one list's part of an answer, and what it is waiting for. */
export class Building {
  /** Set once something is waited for. It is rejected at the first error. */
  done: Promise<void> | undefined;
  readonly #waiting = new Map<Promise<unknown>, Use[]>();
  #settle: { resolve: () => void; reject: () => void } | undefined;

  constructor(readonly context: unknown) {}

  /** Holds the list back until `use` has had what a promise gives. */
  after(promise: Promise<unknown>, use: Use): void {
    const uses = this.#waiting.get(promise);
    if (uses) return void uses.push(use);
    this.#waiting.set(promise, [use]);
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
    const uses = this.#waiting.get(promise) ?? [];
    this.#waiting.delete(promise);
    try {
      for (const use of uses) use(value);
    } catch {
      // At once, or another promise could find nothing waiting and call the list complete.
      return this.abandon();
    }
    if (this.#waiting.size === 0) this.#settle?.resolve();
  }
}

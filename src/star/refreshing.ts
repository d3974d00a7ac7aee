/** A failure is remembered this long, so that a dead database does not hold every request up. */
const FAILURE_MS = 2000;
/** What is slow to read is kept longer, so that reading it takes at most this share of the time. */
const BUSY_SHARE = 0.05;
/** For how many of its lifetimes a value may stand in while the next one is being read. */
const GRACE = 2;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

interface Attempt<T> {
  readonly value: Promise<T>;
  readonly startedAt: number;
  until: number;
}

/** A value that is read on first use, and again on the first use after it has grown old. */
export class Refreshing<T> {
  #kept: { value: T; startedAt: number; freshUntil: number; usableUntil: number } | undefined;
  #next: Attempt<T> | undefined;
  #expiry: NodeJS.Timeout | undefined;

  constructor(
    readonly read: () => Promise<T>,
    readonly lifetimeMs: number,
  ) {}

  /** The value, if there is one to be had without waiting. */
  get kept(): T | undefined {
    return this.#kept && performance.now() < this.#kept.usableUntil ? this.#kept.value : undefined;
  }

  /** With `since`, a value whose reading began at that time or later. */
  get(since = -Infinity): Promise<T> {
    const now = performance.now();
    const kept = this.#kept && this.#kept.startedAt >= since ? this.#kept : undefined;
    if (kept && now < kept.freshUntil) return Promise.resolve(kept.value);
    if (!this.#next || this.#next.until <= now) this.#next = this.#start();
    if (this.#next.startedAt < since) {
      // One reading at a time: all who come meanwhile share the next.
      const { value } = this.#next;
      const again = (): Promise<T> => {
        if (this.#next?.value === value) this.#next = undefined;
        return this.get(since);
      };
      return value.then(again, again);
    }
    return kept && now < kept.usableUntil ? Promise.resolve(kept.value) : this.#next.value;
  }

  #start(): Attempt<T> {
    const startedAt = performance.now();
    const attempt = { value: this.read(), startedAt, until: Infinity };
    attempt.value.then(
      (value) => {
        if (this.#next === attempt) this.#next = undefined;
        this.#keep(value, startedAt);
      },
      () => (attempt.until = performance.now() + Math.min(FAILURE_MS, this.lifetimeMs)),
    );
    return attempt;
  }

  #keep(value: T, startedAt: number): void {
    const now = performance.now();
    const lifetime = this.lifetimeMs && Math.max(this.lifetimeMs, (now - startedAt) / BUSY_SHARE);
    const usableUntil = now + GRACE * lifetime;
    this.#kept = { value, startedAt, freshUntil: now + lifetime, usableUntil };
    clearTimeout(this.#expiry);
    const delay = Math.min(GRACE * lifetime, LONGEST_TIMER_MS);
    this.#expiry = setTimeout(() => (this.#kept = undefined), delay).unref();
  }
}

// Selections are worked out in memory, without waiting. Where one needs something that has to be
// fetched, the request is given up, the thing is fetched, and the request starts again.
import { getOrCreate } from './maps.js';

/** Ends an attempt at a request. Nothing may take it for an answer, and no caller sees it. */
export class Restart extends Error {}

/** Runs a statement within the request's limits. */
export type RunStatement = <T>(run: (signal: AbortSignal) => Promise<T>) => Promise<T>;

/** Counts memory that the request keeps from now on, and waits until the server has room for it. */
export type Hold = (bytes: number) => Promise<void>;

type Fetch = (statement: RunStatement, hold: Hold) => Promise<unknown>;

/** What lasts over the attempts at one request. */
export class Restarts {
  readonly startedAt = performance.now();
  readonly #pending = new Map<string, Fetch>();
  readonly #failures = new Map<string, { readonly error: unknown }>();
  #restart: Restart | undefined;

  get isDue(): boolean {
    return this.#pending.size > 0;
  }

  /** Asks for something to be fetched. `key` tells what. If that has failed, its error is thrown. */
  after(key: string, fetch: Fetch): never {
    const failure = this.#failures.get(key);
    if (failure) throw failure.error;
    getOrCreate(this.#pending, key, () => fetch);
    throw (this.#restart ??= new Restart());
  }

  /** Saves work whose result would be thrown away. */
  throwIfDue(): void {
    if (this.isDue) throw (this.#restart ??= new Restart());
  }

  async fetchPending(statement: RunStatement, hold: Hold): Promise<void> {
    const pending = [...this.#pending];
    this.#pending.clear();
    for (const [key, fetch] of pending) {
      await fetch(statement, hold).catch((error: unknown) => this.#failures.set(key, { error }));
    }
  }
}

/** Maps items, going on past those that lack something, so that one restart fetches it for all. */
export function together<T, U>(items: readonly T[], work: (item: T, at: number) => U): U[] {
  const results: U[] = [];
  let restart: Restart | undefined;
  for (const [at, item] of items.entries()) {
    try {
      results.push(work(item, at));
    } catch (error) {
      if (!(error instanceof Restart)) throw error;
      restart = error;
    }
  }
  if (restart) throw restart;
  return results;
}

/** The same for work that has started. Unlike `Promise.all`, it waits until all of it has ended. */
export async function allTogether<T>(work: readonly Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(work);
  return Promise.all(work);
}

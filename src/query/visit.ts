import { setImmediate } from 'node:timers/promises';
import { KuutioError } from '../model/errors.js';
import { remember } from '../model/group.js';
import type { Caller, Service } from './service.js';

/** One request: who asks, what they have opened so far, and how many cells they have used. */
export class Visit {
  readonly #pending = new Set<Promise<unknown>>();
  #cells = 0;

  constructor(
    readonly service: Service,
    readonly caller: Caller,
  ) {}

  /**
   * Holds reading of cells back until a promise settles, since what waits for it may ask for more
   * of them. The promise itself must not wait for cells.
   */
  track<T>(promise: Promise<T>): Promise<T> {
    const forget = (): boolean => this.#pending.delete(settled);
    const settled: Promise<unknown> = promise.then(forget, forget);
    this.#pending.add(settled);
    return promise;
  }

  /** Resolves when the request can get no further without reading cells. */
  async idle(): Promise<void> {
    do {
      await Promise.all(this.#pending);
      await setImmediate();
    } while (this.#pending.size > 0);
  }

  /** Counts cells against the request's limit, before any work is done on them. */
  spend(cells: number): void {
    const { maxCells } = this.service;
    this.#cells += cells;
    if (this.#cells <= maxCells) return;
    throw new KuutioError(
      'LIMIT_EXCEEDED',
      `One request may ask for ${maxCells.toLocaleString('en')} cells, and this one asks for ` +
        'more. Select fewer nodes, or page an axis with `from` and `first`.',
    );
  }
}

/** Makes a function work its result out once for each visit and key. */
export function oncePerVisit<K, V>(make: (visit: Visit, key: K) => V): (visit: Visit, key: K) => V {
  const results = new WeakMap<Visit, Map<K, V>>();
  return (visit, key) =>
    remember(
      remember(results, visit, () => new Map<K, V>()),
      key,
      () => make(visit, key),
    );
}

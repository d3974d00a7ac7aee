import { setImmediate } from 'node:timers/promises';
import type { Log } from '../model/log.js';
import { getOrCreate } from '../model/maps.js';
import { overLimit, type Limits } from './limits.js';
import type { Caller, Service } from './service.js';

/** One request: who asks, what they have opened so far, and how much they have used. */
export class RequestContext {
  readonly limits: Limits;
  readonly used = {
    cells: 0,
    objects: 0,
    cpuMs: 0,
    statements: 0,
    statementMs: 0,
    errors: 0,
    /** Lists that the fast path wrote, and those that it gave back to the executor. */
    fastLists: 0,
    fallbackLists: 0,
  };
  /** The codes of the errors that the request was answered with. */
  readonly errorCodes = new Set<string>();
  /** Whether it has opened a dataset that has no runs, and so may change at any time. */
  readsLive = false;
  /**
   * What `oncePerVisit` has worked out. In a WeakMap of that function's, results that lead back to
   * the request would keep the whole request alive until a full garbage collection.
   */
  readonly results = new Map<object, unknown>();
  readonly #pending = new Set<Promise<unknown>>();
  readonly #onHalt = new Set<(error: Error) => void>();
  #halted: Error | undefined;

  constructor(
    readonly service: Service,
    readonly caller: Caller,
    readonly log: Log = service.log,
  ) {
    this.limits = service.limits;
  }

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
    const { maxCells } = this.limits;
    if ((this.used.cells += cells) <= maxCells) return;
    const way = 'Select fewer nodes, or page an axis with `from` and `first`.';
    throw this.halt(overLimit('One request may ask for', maxCells, 'cells', way));
  }

  /** Counts time in which no other request could run. Too much of it halts the request. */
  spendTime(ms: number): void {
    const { maxCpuTime } = this.limits;
    if ((this.used.cpuMs += ms) <= maxCpuTime * 1000) return;
    const way = 'Ask for one `slice` in place of a selection under each of many nodes.';
    this.halt(overLimit('Working out the selections may take', maxCpuTime, 's', way));
  }

  /** Counts work that a resolver does after waiting, which is not timed for it. */
  timed<T>(work: () => T): T {
    if (this.#halted) throw this.#halted;
    const start = performance.now();
    try {
      return work();
    } finally {
      this.spendTime(performance.now() - start);
    }
  }

  /** Ends the request with one error, or with the one that has ended it already. */
  halt(error: Error): Error {
    if (this.#halted) return this.#halted;
    this.#halted = error;
    for (const listener of this.#onHalt) listener(error);
    return error;
  }

  get halted(): Error | undefined {
    return this.#halted;
  }

  /** Returns a way to stop listening. */
  onHalt(listener: (error: Error) => void): () => void {
    this.#onHalt.add(listener);
    return () => this.#onHalt.delete(listener);
  }

  /** Runs a statement, which is to be cancelled if it takes too long or the request is halted. */
  async statement<T>(run: (signal: AbortSignal) => Promise<T>): Promise<T> {
    if (this.#halted) throw this.#halted;
    const { statementTimeout } = this.limits;
    const way = 'Select fewer nodes, or narrow the other dimensions with `where`.';
    const timer = setTimeout(
      () => this.halt(overLimit('Reading the cells may take', statementTimeout, 's', way)),
      statementTimeout * 1000,
    );
    const controller = new AbortController();
    const stopListening = this.onHalt((error) => controller.abort(error));
    const start = performance.now();
    try {
      return await run(controller.signal);
    } catch (error) {
      throw this.#halted ?? error;
    } finally {
      clearTimeout(timer);
      stopListening();
      this.used.statements++;
      this.used.statementMs += performance.now() - start;
    }
  }
}

/** Makes a function work its result out once for each request and key. */
export function oncePerRequest<K, V>(
  make: (requestContext: RequestContext, key: K) => V,
): (requestContext: RequestContext, key: K) => V {
  const create = (): Map<K, V> => new Map();
  return (requestContext, key) =>
    // oxlint-disable-next-line typescript/consistent-type-assertions -- Only `create` fills its entry.
    getOrCreate(getOrCreate(requestContext.results, create, create) as Map<K, V>, key, () =>
      make(requestContext, key),
    );
}

import { setImmediate } from 'node:timers/promises';
import type { Log } from '../model/log.js';
import { getOrCreate } from '../model/maps.js';
import type { Restarts } from '../model/restart.js';
import { Turns } from '../model/turns.js';
import type { Work } from '../model/work.js';
import { overLimit, type Limits } from './limits.js';
import type { Caller, Service } from './service.js';
import { startStopwatch } from './stopwatch.js';

const LONG_WORK_MS = 30;

/** One request: who asks, what they have opened so far, and how much they have used. */
export class RequestContext {
  readonly limits: Limits;
  readonly used = {
    cells: 0,
    /** The figures that formulas have worked out, those of their parts too. */
    figures: 0,
    objects: 0,
    /** Of the answer: what its field names will take, and what has been written. */
    expectedBytes: 0,
    bytes: 0,
    /** What a download keeps in memory until it is sent. */
    heldBytes: 0,
    turns: 0,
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
  /** Whether it goes on reading cells while its answer is sent, within what it has claimed by then. */
  readsWhileSent = false;
  /** Whether it is known to show none of the remarks that are stored with cells. */
  skipsRemarks = false;
  /**
   * What `oncePerRequest` has worked out. In a WeakMap of that function's, results that lead back to
   * the request would keep the whole request alive until a full garbage collection.
   */
  readonly results = new Map<object, unknown>();
  readonly turns = new Turns(() => {
    this.used.turns++;
    return this.admitted();
  });
  /** Those that are running. */
  readonly statements = new Set<Promise<unknown>>();
  readonly #pending = new Set<Promise<unknown>>();
  readonly #onHalt = new Set<(error: Error) => void>();
  #isTiming = false;
  #halted: Error | undefined;

  constructor(
    readonly service: Service,
    readonly caller: Caller,
    readonly log: Log = service.log,
    /** Given where the request will be run again if it turns out to lack members. */
    readonly restarts?: Restarts,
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

  /** Does long work in turns with other requests. Cells that it asks for share one statement. */
  inTurns<T>(work: Work<T>): T | Promise<T> {
    const result = this.turns.run(work);
    return result instanceof Promise ? this.track(result) : result;
  }

  /**
   * Whether its selections have taken so long that the rest are to take turns. Until then it runs
   * straight through, so that the errors of a small request never depend on the clock.
   */
  get hasWorkedLong(): boolean {
    return this.used.cpuMs > LONG_WORK_MS;
  }

  /** Waits, if need be, until the server has room for all that the request has asked for so far. */
  admitted(): Promise<void> | undefined {
    if (this.#halted) throw this.#halted;
    return this.service.admission.admit(this);
  }

  spendObjects(objects: number): void {
    const { maxObjects } = this.limits;
    if ((this.used.objects += objects) <= maxObjects && !this.#halted) return;
    const way = "Nest lists less, page them with `first`, or read a slice's `values`.";
    throw this.halt(overLimit('One answer may hold', maxObjects, 'objects', way));
  }

  /** Counts bytes of the answer. `expected` ones are yet to be written, and will be counted again. */
  spendBytes(bytes: number, kind: 'bytes' | 'expectedBytes' = 'bytes'): void {
    const { maxAnswer } = this.limits;
    if ((this.used[kind] += bytes) <= maxAnswer) return;
    const way = 'Use shorter aliases, ask for labels once in `axes`, or use `download`.';
    throw this.halt(overLimit('One answer may take', maxAnswer, 'bytes', way));
  }

  /** Counts cells against the request's limit, before they are read. */
  spend(cells: number): void {
    const { maxCells } = this.limits;
    if ((this.used.cells += cells) <= maxCells) return;
    const way = 'Select fewer nodes, or page an axis with `from` and `first`.';
    throw this.halt(overLimit('One request may ask for', maxCells, 'cells', way));
  }

  /** Works on selections or metadata, and counts the time. Too much of it halts the request. */
  timed<T>(work: () => T): T {
    if (this.#halted) throw this.#halted;
    if (this.#isTiming) return work();
    this.#isTiming = true;
    const stop = startStopwatch();
    try {
      return work();
    } finally {
      this.#isTiming = false;
      const { maxCpuTime } = this.limits;
      if ((this.used.cpuMs += stop()) > maxCpuTime * 1000) {
        const way = 'Ask for one `slice` in place of a selection under each of many nodes.';
        this.halt(overLimit('Working out the selections may take', maxCpuTime, 's', way));
      }
    }
  }

  /** The same, for work that a resolver does after waiting. Thousands may be ready at once. */
  async timedInTurn<T>(work: () => T): Promise<T> {
    while (this.hasWorkedLong && this.turns.isOver()) await this.track(this.turns.next());
    return this.timed(work);
  }

  async timedInTurns<T>(work: Work<T>): Promise<T> {
    const step = (): IteratorResult<void, T> => this.timed(() => work.next());
    function* steps(): Work<T> {
      for (let next = step(); ; next = step()) {
        if (next.done) return next.value;
        yield;
      }
    }
    return await this.timedInTurn(() => this.inTurns(steps()));
  }

  /** Leaves out of the count what is built once for all requests, and happens to fall to this one. */
  untimed<T>(work: () => T): T {
    const stop = startStopwatch();
    try {
      return work();
    } finally {
      if (this.#isTiming) this.used.cpuMs -= stop();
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
    const admitted = this.admitted();
    if (admitted) await admitted;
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
      const running = run(controller.signal);
      this.statements.add(running);
      return await running.finally(() => this.statements.delete(running));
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

import { Socket } from 'node:net';
import type pg from 'pg';
import { KuutioError, messageOf } from '../model/errors.js';
import type { Log } from '../model/log.js';
import { Database } from './database.js';
import { listRuns } from './runs.js';
import type { Sql } from './sql.js';
import { resolveConnection } from './tls/settings.js';

const PROBE_EVERY_MS = 1000;
const PROBE_PATIENCE_MS = 2000;
/** For a statement that is stuck, as behind a lock, on a server that still answers probes. */
const READ_PATIENCE_MS = 10_000;
/** Doubles with each failure in a row. */
const FIRST_REST_MS = 1000;
const LONGEST_REST_MS = 60_000;

/**
 * A replica, watched in the background. Requests thus never wait to learn that it is down or behind,
 * and none has to be risked to learn that it is back.
 */
export class Replica {
  readonly #address: string;
  readonly #log: Log;
  readonly #reads: Database;
  /** Apart from the reads, so that a busy replica is not taken for a hung one. */
  readonly #probes: Database;
  readonly #sockets = new Set<Socket>();
  /** For each statement under way, a way to stop waiting for it. */
  readonly #waits = new Set<(reason: unknown) => void>();
  #runs: ReadonlySet<string> = new Set();
  #state: 'up' | 'down' | 'closed' = 'up';
  #nextProbe: NodeJS.Timeout | undefined;
  #load = 0;
  #failures = 0;
  #restsUntil = 0;

  constructor(connection: pg.PoolConfig, schema: string, log: Log) {
    const { host, port } = resolveConnection(connection);
    this.#address = `${host}:${port}`;
    this.#log = log;
    const watched = { ...connection, stream: () => this.#newSocket() };
    this.#reads = new Database(watched, schema);
    this.#probes = new Database({ ...watched, max: 1 }, schema);
    void this.#probe();
  }

  /** How many reads are under way. */
  get load(): number {
    return this.#load;
  }

  canRead(runId: string): boolean {
    if (!this.#runs.has(runId) || performance.now() < this.#restsUntil) return false;
    // After a failure, only one read at a time is sent, until one succeeds.
    return this.#failures === 0 || this.#load === 0;
  }

  async query<Row extends pg.QueryResultRow>(statement: Sql, signal?: AbortSignal): Promise<Row[]> {
    const own = new AbortController();
    const cancel = (): void => own.abort(signal?.reason);
    signal?.throwIfAborted();
    signal?.addEventListener('abort', cancel);
    this.#load++;
    try {
      const rows = await this.#within(
        READ_PATIENCE_MS,
        this.#reads.query<Row>(statement, own.signal),
      );
      this.#failures = 0;
      return rows;
    } finally {
      this.#load--;
      signal?.removeEventListener('abort', cancel);
      // A statement that is no longer waited for must not go on running.
      cancel();
    }
  }

  /** Leaves it out for a while, after it failed a statement that the primary could run. */
  rest(error: unknown): void {
    if (this.#state !== 'up' || performance.now() < this.#restsUntil) return;
    const ms = Math.min(FIRST_REST_MS * 2 ** this.#failures++, LONGEST_REST_MS);
    this.#restsUntil = performance.now() + ms;
    this.#warn('A replica failed a read, and is left out for a while', error);
  }

  async close(): Promise<void> {
    this.#state = 'closed';
    clearTimeout(this.#nextProbe);
    const closed = Promise.all([this.#reads.close(), this.#probes.close()]);
    this.#cutOff(new Error('The gateway is closing.'));
    await closed;
  }

  async #probe(): Promise<void> {
    try {
      const runs = await this.#within(PROBE_PATIENCE_MS, listRuns(this.#probes));
      // Another loader than ours may list a run before it has filled its tables and given it a state.
      this.#runs = new Set(runs.filter((run) => run.states.length > 0).map((run) => run.runId));
      if (this.#state === 'down') {
        this.#state = 'up';
        this.#warn('A replica is back');
      }
    } catch (error) {
      this.#cutOff(error);
      if (this.#state === 'up') {
        this.#state = 'down';
        this.#warn('A replica does not answer, and is left out', error);
      }
    }
    if (this.#state === 'closed') return;
    this.#nextProbe = setTimeout(() => void this.#probe(), PROBE_EVERY_MS).unref();
  }

  /** A hung server would never acknowledge a close, so its sockets are destroyed. */
  #cutOff(reason: unknown): void {
    this.#runs = new Set();
    for (const giveUp of this.#waits) giveUp(reason);
    for (const socket of this.#sockets) socket.destroy();
  }

  #within<T>(ms: number, work: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(new Error(`No answer in ${ms / 1000} s.`)), ms).unref();
      this.#waits.add(reject);
      void work.then(resolve, reject).finally(() => {
        clearTimeout(timer);
        this.#waits.delete(reject);
      });
    });
  }

  #newSocket(): Socket {
    const socket = new Socket();
    this.#sockets.add(socket);
    return socket.once('close', () => this.#sockets.delete(socket));
  }

  #warn(message: string, error?: unknown): void {
    const cause = error instanceof KuutioError ? (error.cause ?? error) : error;
    this.#log.warn({ replica: this.#address, cause: cause && messageOf(cause) }, message);
  }
}

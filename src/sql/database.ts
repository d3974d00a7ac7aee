import pg from 'pg';
import { codeOf, KuutioError } from '../model/errors.js';
import { requestCancel } from './cancel.js';
import { diskFull, isDiskFull, isDiskFullError, watchDisk } from './disk.js';
import { withLocalSettings, type Settings } from './local-settings.js';
import { Prepared } from './prepared.js';
import { compile, identifier, type Sql } from './sql.js';
import { createPool } from './tls/connect.js';

/** The pool, or one transaction on it. */
export interface Queryable {
  readonly schema: string;
  /** `signal` cancels the statement. */
  query<Row extends pg.QueryResultRow>(statement: Sql, signal?: AbortSignal): Promise<Row[]>;
}

export interface Transaction extends Queryable {
  readonly client: pg.PoolClient;
}

export const DEFAULT_SCHEMA = 'amor_prod';

const CONNECT_TIMEOUT_MS = 10_000;

/** A table of the schema that holds the datasets. */
export function table({ schema }: Queryable, name: string): Sql {
  return identifier(schema, name);
}

/** A pool of connections, and the schema that holds the datasets. */
export class Database implements Queryable {
  readonly connection: pg.ClientConfig;
  readonly #pool: pg.Pool;
  readonly #connect: () => Promise<pg.PoolClient>;
  readonly #busy = new Set<pg.PoolClient>();
  readonly #prepared = new Prepared();

  constructor(
    connection: pg.PoolConfig,
    readonly schema: string = DEFAULT_SCHEMA,
    /** A folder on the server's disk, where the server is on this machine. */
    readonly folder?: string,
  ) {
    this.connection = {
      application_name: 'kuutio',
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
      keepAlive: true,
      ...connection,
    };
    ({ pool: this.#pool, connect: this.#connect } = createPool(this.connection));
    // A lost connection fails its statement. Without a listener, it would end the process too.
    this.#pool.on('error', () => {});
    this.#pool.on('connect', (client) => client.on('error', () => {}));
  }

  query<Row extends pg.QueryResultRow>(statement: Sql, signal?: AbortSignal): Promise<Row[]> {
    const attempt = (): Promise<Row[]> =>
      this.#withClient((client) => run(client, this.#prepared.queryFor(client, statement), signal));
    return attempt().catch((error: unknown) =>
      statement.recurs && this.#prepared.givesUpAt(error) ? attempt() : Promise.reject(error),
    );
  }

  /** The same pool, with settings that hold for each statement and for nothing after it. */
  withSettings(settings: Settings): Queryable {
    return {
      schema: this.schema,
      query: (statement, signal) =>
        this.#withClient((client) => run(client, compile(statement), signal, settings)),
    };
  }

  /** Commits if `work` succeeds. Otherwise nothing of it remains. */
  transaction<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    return this.#withClient(async (client) => {
      await client.query('BEGIN');
      const result = await work({
        client,
        schema: this.schema,
        query: (statement, signal) => run(client, compile(statement), signal),
      });
      await client.query('COMMIT');
      return result;
    });
  }

  /** A transaction that loads data. It is given up before it fills the disk, where that is known. */
  bulkTransaction<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    const { folder } = this;
    return this.transaction(async (tx) => {
      if (folder !== undefined && isDiskFull(folder)) throw diskFull(folder);
      let isFull = false;
      const giveUp = (): void => {
        isFull = true;
        requestCancel(tx.client);
        void tx.client.end();
      };
      const stopWatching = folder === undefined ? undefined : watchDisk(folder, giveUp);
      try {
        const result = await work(tx);
        if (!isFull) return result;
      } catch (error) {
        if (isDiskFullError(error)) throw diskFull(folder, error);
        if (!isFull) throw isConnectionLost(error) ? lostWhileLoading(error) : error;
      } finally {
        stopWatching?.();
      }
      throw diskFull(folder);
    });
  }

  /** Closes the connections, those in use too: their statements fail and their transactions end. */
  async close(): Promise<void> {
    await Promise.all([this.#pool.end(), ...[...this.#busy].map((client) => client.end())]);
  }

  async #withClient<T>(work: (client: pg.PoolClient) => Promise<T>): Promise<T> {
    const client = await this.#connect().catch((error: unknown) => {
      throw unavailable(error);
    });
    this.#busy.add(client);
    try {
      const result = await work(client);
      client.release(this.#prepared.isFull(client));
      return result;
    } catch (error) {
      // Closing the connection ends its transaction, even in the middle of a COPY.
      client.release(true);
      throw isConnectionLost(error) ? unavailable(error) : error;
    } finally {
      this.#busy.delete(client);
    }
  }
}

/** A cancelled statement fails at once, so its connection is closed before another can use it. */
function run<Row extends pg.QueryResultRow>(
  client: pg.PoolClient,
  query: pg.QueryConfig,
  signal?: AbortSignal,
  settings?: Settings,
): Promise<Row[]> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const cancel = (): void => {
      requestCancel(client);
      reject(signal?.reason);
    };
    signal?.addEventListener('abort', cancel);
    const settle = (error: Error | null | undefined, result: pg.QueryResult<Row>): void => {
      signal?.removeEventListener('abort', cancel);
      if (error) reject(error);
      else resolve(result.rows);
    };
    if (settings) client.query(withLocalSettings(query, settings, settle));
    else client.query<Row>(query, settle);
  });
}

function unavailable(cause: unknown): KuutioError {
  return new KuutioError('UNAVAILABLE', 'The database does not answer.', { cause });
}

/** A server whose write-ahead log cannot grow stops at once, and its last message is lost. */
function lostWhileLoading(cause: unknown): KuutioError {
  const why = "See the database's log: its disk may be full.";
  return new KuutioError('UNAVAILABLE', `The connection was lost, so nothing was stored. ${why}`, {
    cause,
  });
}

function isConnectionLost(error: unknown): boolean {
  // SQLSTATE class 08 is a connection exception, and 57P a server that is going down.
  if (error instanceof pg.DatabaseError) return /^(08|57P)/.test(error.code ?? '');
  return (
    /^(ECONNRESET|EPIPE|ETIMEDOUT)$/.test(codeOf(error) ?? '') ||
    (error instanceof Error && /^Connection terminated|is not queryable$/.test(error.message))
  );
}

import pg from 'pg';
import { codeOf, KuutioError } from '../model/errors.js';
import { requestCancel } from './cancel.js';
import { compile, identifier, type Sql } from './sql.js';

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
  readonly #busy = new Set<pg.PoolClient>();

  constructor(
    connection: pg.PoolConfig,
    readonly schema: string = DEFAULT_SCHEMA,
  ) {
    this.connection = {
      application_name: 'kuutio',
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
      keepAlive: true,
      ...connection,
    };
    this.#pool = new pg.Pool(this.connection);
    // A lost connection fails the statement that uses it. Unheard, it would end the process too.
    this.#pool.on('error', () => {});
    this.#pool.on('connect', (client) => client.on('error', () => {}));
  }

  query<Row extends pg.QueryResultRow>(statement: Sql, signal?: AbortSignal): Promise<Row[]> {
    return this.#withClient((client) => run<Row>(client, statement, signal));
  }

  /** Commits if `work` succeeds. Otherwise nothing of it remains. */
  transaction<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    return this.#withClient(async (client) => {
      await client.query('BEGIN');
      const result = await work({
        client,
        schema: this.schema,
        query: (statement, signal) => run(client, statement, signal),
      });
      await client.query('COMMIT');
      return result;
    });
  }

  /** Closes the connections, those in use too: their statements fail and their transactions end. */
  async close(): Promise<void> {
    await Promise.all([this.#pool.end(), ...[...this.#busy].map((client) => client.end())]);
  }

  async #withClient<T>(work: (client: pg.PoolClient) => Promise<T>): Promise<T> {
    const client = await this.#pool.connect().catch((error: unknown) => {
      throw unavailable(error);
    });
    this.#busy.add(client);
    try {
      const result = await work(client);
      client.release();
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
  statement: Sql,
  signal?: AbortSignal,
): Promise<Row[]> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const cancel = (): void => {
      requestCancel(client);
      reject(signal?.reason);
    };
    signal?.addEventListener('abort', cancel);
    client
      .query<Row>(compile(statement))
      .finally(() => signal?.removeEventListener('abort', cancel))
      .then(({ rows }) => resolve(rows), reject);
  });
}

function unavailable(cause: unknown): KuutioError {
  return new KuutioError('UNAVAILABLE', 'The database does not answer.', { cause });
}

function isConnectionLost(error: unknown): boolean {
  // SQLSTATE class 08 is a connection exception, and 57P a server that is going down.
  if (error instanceof pg.DatabaseError) return /^(08|57P)/.test(error.code ?? '');
  return (
    /^(ECONNRESET|EPIPE|ETIMEDOUT)$/.test(codeOf(error) ?? '') ||
    (error instanceof Error && /^Connection terminated|is not queryable$/.test(error.message))
  );
}

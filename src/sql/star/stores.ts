import pg from 'pg';
import { getOrCreate } from '../../model/maps.js';
import type { Store } from '../../model/star.js';
import { Database, type Queryable } from '../database.js';
import { compile, sql } from '../sql.js';

export interface StoreOptions {
  /** The database of the models that name none. */
  readonly connection?: pg.ClientConfig;
  /** The most connections to each database. By default 10. */
  readonly poolSize?: number;
  /** The schemas to look for tables in, for the models that name none. */
  readonly searchPath?: readonly string[];
}

/** Read-only pools, one for each database and search path that some model uses. */
export class Stores {
  readonly #open = new Map<string, Database>();

  constructor(readonly options: StoreOptions) {}

  /** Undefined where neither the model nor the operator has named a database. */
  open({ url, searchPath: named }: Store): Queryable | undefined {
    const { connection: own, searchPath: usual = [], poolSize: max } = this.options;
    const searchPath = named.length > 0 ? named : usual;
    const connection = url === null ? own : { connectionString: url };
    if (!connection) return undefined;
    const settings = {
      default_transaction_read_only: 'on',
      // Members are matched by their text, which must not vary with the server's settings.
      DateStyle: 'ISO',
      extra_float_digits: '1',
      // Compiling is paid for each branch of a statement, and takes longer than it saves.
      jit: 'off',
      ...(searchPath.length > 0 && { search_path: searchPath.map(pg.escapeIdentifier).join() }),
    };
    const setUp = compile(
      sql`SELECT set_config(key, value, false) FROM json_each_text(${settings})`,
    );
    // The pool waits for this promise before it hands the connection out, whatever its types say.
    const onConnect = (client: pg.ClientBase): unknown => client.query(setUp);
    return getOrCreate(
      this.#open,
      JSON.stringify([url, searchPath]),
      () => new Database({ ...connection, ...(max && { max }), onConnect }),
    );
  }

  async close(): Promise<void> {
    await Promise.all([...this.#open.values()].map((database) => database.close()));
  }
}

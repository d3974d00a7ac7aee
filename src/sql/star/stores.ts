import pg from 'pg';
import { remember } from '../../model/group.js';
import type { Store } from '../../model/star.js';
import { Database, type Queryable } from '../database.js';
import { compile, sql } from '../sql.js';

/** Read-only pools, one for each database and search path that some model uses. */
export class Stores {
  readonly #open = new Map<string, Database>();

  /** Takes the database and the search path for the models that name none. */
  constructor(
    readonly own: pg.ClientConfig | undefined,
    readonly searchPath: readonly string[] = [],
  ) {}

  /** Undefined where neither the model nor the operator has named a database. */
  open({ url, searchPath: named }: Store): Queryable | undefined {
    const searchPath = named.length > 0 ? named : this.searchPath;
    const connection = url === null ? this.own : { connectionString: url };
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
    return remember(
      this.#open,
      JSON.stringify([url, searchPath]),
      () => new Database({ ...connection, onConnect: (client) => client.query(setUp) }),
    );
  }

  async close(): Promise<void> {
    await Promise.all([...this.#open.values()].map((database) => database.close()));
  }
}

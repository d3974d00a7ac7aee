import pg from 'pg';
import { InputError } from '../../model/errors.js';
import { getOrCreate } from '../../model/maps.js';
import type { Store } from '../../model/star.js';
import { quote } from '../../model/suggest.js';
import { isTimeZone, TIME_ZONE_EXAMPLE } from '../../model/time/zone.js';
import { Database, type Queryable } from '../database.js';

export interface StoreOptions {
  /** The database of the models that name none. */
  readonly connection?: pg.ClientConfig;
  /** The most connections to each database. By default 10. */
  readonly poolSize?: number;
  /** The schemas to look for tables in, for the models that name none. */
  readonly searchPath?: readonly string[];
  /** Such as `Europe/Helsinki`, for the models that name none. By default the database's own. */
  readonly timeZone?: string;
  /** How many more processes `connection`'s server may give a statement. By default as it is set. */
  readonly parallelWorkers?: number;
}

/** A pool for each database that some model uses. */
export class Stores {
  readonly #pools = new Map<string | null, Database>();

  constructor(readonly options: StoreOptions) {
    const { timeZone } = options;
    if (timeZone !== undefined && !isTimeZone(timeZone))
      throw new InputError(`timeZone should be ${TIME_ZONE_EXAMPLE}, and not ${quote(timeZone)}.`);
  }

  /** Read-only. Undefined where neither the model nor the operator has named a database. */
  open({ url, searchPath: named, timeZone = this.options.timeZone }: Store): Queryable | undefined {
    const {
      connection: own,
      searchPath: usual = [],
      poolSize: max,
      parallelWorkers,
    } = this.options;
    const searchPath = named.length > 0 ? named : usual;
    const connection = url === null ? own : { connectionString: url };
    if (!connection) return undefined;
    const workers = url === null ? parallelWorkers?.toString() : undefined;
    const pool = getOrCreate(
      this.#pools,
      url,
      () => new Database({ ...connection, ...(max && { max }) }),
    );
    return pool.withSettings({
      transaction_read_only: 'on',
      // Members are matched by their text, which must not vary with the server's settings.
      DateStyle: 'ISO',
      extra_float_digits: '1',
      // Compiling is paid for each branch of a statement, and takes longer than it saves.
      jit: 'off',
      ...(searchPath.length > 0 && { search_path: searchPath.map(pg.escapeIdentifier).join() }),
      ...(timeZone && { TimeZone: timeZone }),
      ...(workers && { max_parallel_workers_per_gather: workers }),
    });
  }

  async close(): Promise<void> {
    await Promise.all([...this.#pools.values()].map((database) => database.close()));
  }
}

import type pg from 'pg';
import { required } from '../model/errors.js';
import type { Log } from '../model/log.js';
import type { Database, Queryable } from './database.js';
import { Replica } from './replica.js';
import type { Sql } from './sql.js';

/** Spreads the reading of runs' facts over replicas. What is served is asked of the primary alone. */
export class Replicas {
  readonly #primary: Database;
  readonly #replicas: readonly Replica[];
  #turn = 0;

  constructor(primary: Database, connections: readonly pg.PoolConfig[], log: Log) {
    this.#primary = primary;
    this.#replicas = connections.map((connection) => new Replica(connection, primary.schema, log));
  }

  /** For statements that read the tables of one run. Those never change, so any copy will do. */
  holding(runId: string): Queryable {
    return {
      schema: this.#primary.schema,
      query: (statement, signal) => this.#query(runId, statement, signal),
    };
  }

  async close(): Promise<void> {
    await Promise.all(this.#replicas.map((replica) => replica.close()));
  }

  async #query<Row extends pg.QueryResultRow>(
    runId: string,
    statement: Sql,
    signal?: AbortSignal,
  ): Promise<Row[]> {
    const replica = this.#choose(runId);
    if (!replica) return this.#primary.query<Row>(statement, signal);
    try {
      return await replica.query<Row>(statement, signal);
    } catch (error) {
      signal?.throwIfAborted();
      const rows = await this.#primary.query<Row>(statement, signal);
      // Only now is it known that the fault was the replica's, and not the statement's or a shard's.
      replica.rest(error);
      return rows;
    }
  }

  /** The least busy, so that a slow replica gets less. Equals take turns. */
  #choose(runId: string): Replica | undefined {
    const able = this.#replicas.filter((replica) => replica.canRead(runId));
    if (able.length === 0) return undefined;
    const least = Math.min(...able.map(({ load }) => load));
    const idlest = able.filter(({ load }) => load === least);
    return required(idlest[this.#turn++ % idlest.length]);
  }
}

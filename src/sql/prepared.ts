import { hash } from 'node:crypto';
import type pg from 'pg';
import { codeOf } from '../model/errors.js';
import { getOrCreate } from '../model/maps.js';
import { compile, type Sql } from './sql.js';

/** The server holds a plan for each until the connection ends. */
const MAX_PER_CONNECTION = 100;
/** SQLSTATEs of a prepared statement that is missing, and of one that is there already. */
const MIXED_UP = new Set(['26000', '42P05']);

/** The statements that the connections of one pool have prepared. */
export class Prepared {
  readonly #names = new WeakMap<pg.PoolClient, Map<string, string>>();
  #isOn = true;

  /**
   * A statement is named by a hash of its text, so a pooler's other clients cannot reuse the name
   * for another.
   */
  queryFor(client: pg.PoolClient, statement: Sql): pg.QueryConfig {
    const { text, values } = compile(statement);
    if (!statement.recurs || !this.#isOn) return { text, values };
    const names = getOrCreate(this.#names, client, () => new Map<string, string>());
    return {
      text,
      values,
      name: getOrCreate(names, text, () => hash('sha256', text, 'base64url')),
    };
  }

  /** Whether a connection should be replaced with a new one. */
  isFull(client: pg.PoolClient): boolean {
    return (this.#names.get(client)?.size ?? 0) >= MAX_PER_CONNECTION;
  }

  /** Stops preparing, if an error tells of a pooler that moves clients between sessions. */
  givesUpAt(error: unknown): boolean {
    const isMixedUp = MIXED_UP.has(codeOf(error) ?? '');
    if (isMixedUp) this.#isOn = false;
    return isMixedUp;
  }
}

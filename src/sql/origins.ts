// What `kuutio sync` notes of the file that each of its runs came from. It is never served.
import type pg from 'pg';
import { readColumns } from './columns.js';
import { table, type Database, type Queryable, type Transaction } from './database.js';
import { BEGIN_HOLDING_LOCKS, openSession } from './session.js';
import { compile, literal, sql } from './sql.js';

/** The notes by run id. Their shape is for the caller to know. */
export async function readOrigins(db: Queryable): Promise<Map<string, unknown>> {
  if ((await readColumns(db, ['kuutio_origin'])).size === 0) return new Map();
  const rows = await db.query<{ runId: string; origin: unknown }>(
    sql`SELECT run_id::text AS "runId", origin FROM ${table(db, 'kuutio_origin')}`,
  );
  return new Map(rows.map(({ runId, origin }) => [runId, origin]));
}

export async function storeOrigins(
  tx: Transaction,
  origins: ReadonlyMap<string, unknown>,
): Promise<void> {
  await tx.query(sql`
    INSERT INTO ${table(tx, 'kuutio_origin')} (run_id, origin)
    SELECT key::bigint, value FROM jsonb_each(${JSON.stringify(Object.fromEntries(origins))}::jsonb)
    ON CONFLICT (run_id) DO UPDATE SET origin = excluded.origin`);
}

/** Forgets the runs that have been dropped, whether by Kuutio or by tiku's own tools. */
export async function removeStaleOrigins(tx: Transaction): Promise<void> {
  await tx.query(sql`
    DELETE FROM ${table(tx, 'kuutio_origin')} o
    WHERE NOT EXISTS (SELECT FROM ${table(tx, 'meta_hydra')} h WHERE h.run_id = o.run_id)`);
}

/** Makes the syncs of a schema take turns. The lock lasts until the session that is given ends. */
export async function lockSync(database: Database, onWait: () => void): Promise<pg.Client> {
  const lock = sql`hashtext('kuutio sync'), hashtext(${literal(database.schema)})`;
  const session = await openSession(database.connection, BEGIN_HOLDING_LOCKS);
  try {
    const tried = await session.query<{ isTaken: boolean }>(
      compile(sql`SELECT pg_try_advisory_xact_lock(${lock}) AS "isTaken"`),
    );
    if (tried.rows[0]?.isTaken) return session;
    onWait();
    await session.query(compile(sql`SELECT pg_advisory_xact_lock(${lock})`));
    return session;
  } catch (error) {
    await session.end();
    throw error;
  }
}

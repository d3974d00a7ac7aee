import type { State } from '../model/state.js';
import { table, type Database, type Transaction } from './database.js';
import { spellings, tableNamesOf } from './read-run.js';
import { announceChange, listRuns, type StoredRun } from './runs.js';
import { identifier, sql } from './sql.js';
import { lockCatalogue } from './storage.js';
import { dropIndex } from './write-index.js';

/** Changes the catalogue in one transaction. It is locked, so `runs` cannot go stale meanwhile. */
export function changeRuns<T>(
  database: Database,
  change: (tx: Transaction, runs: readonly StoredRun[]) => Promise<T>,
): Promise<T> {
  return database.transaction(async (tx) => {
    await lockCatalogue(tx);
    const result = await change(tx, await listRuns(tx));
    await announceChange(tx);
    return result;
  });
}

export async function addState(
  tx: Transaction,
  runIds: string | readonly string[],
  state: State,
): Promise<void> {
  await tx.query(sql`
    INSERT INTO ${table(tx, 'meta_state')} (run_id, state)
    SELECT run_id, ${state} FROM unnest(${[runIds].flat()}::bigint[]) AS given(run_id)`);
}

export async function removeState(
  tx: Transaction,
  runs: readonly StoredRun[],
  state: State,
): Promise<void> {
  await tx.query(sql`
    DELETE FROM ${table(tx, 'meta_state')}
    WHERE run_id = ANY(${runs.map((run) => run.runId)}) AND lower(btrim(state::text)) = ${state}`);
}

/** Drops a run's tables and its rows in the catalogue. Its surrogate ids stay, for later runs. */
export async function dropRun(tx: Transaction, runId: string): Promise<void> {
  const names = [...(await tableNamesOf(tx, runId)).values()].flatMap(spellings);
  // In a tiku database, a run may list a view, or a table that another run lists too.
  const own = await tx.query<{ name: string; isView: boolean }>(sql`
    SELECT c.relname AS name, c.relkind = 'v' AS "isView"
    FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
    WHERE n.nspname = ${tx.schema} AND c.relname = ANY(${names}::name[])
      AND NOT EXISTS (
        SELECT FROM ${table(tx, 'meta_table')} t
        WHERE t.run_id <> ${runId} AND lower(c.relname) IN (
          lower(replace(to_jsonb(t) ->> 'physical_name', ${`${tx.schema}.`}, '')),
          lower('x' || t.run_id || '_' || t.logical_name)))
    ORDER BY 2 DESC`);
  for (const { name, isView } of own) {
    await tx.query(sql`DROP ${isView ? sql`VIEW` : sql`TABLE`} ${identifier(tx.schema, name)}`);
  }
  await dropIndex(tx, runId);
  for (const catalogue of ['meta_table', 'meta_state', 'meta_hydra']) {
    await tx.query(sql`DELETE FROM ${table(tx, catalogue)} WHERE run_id = ${runId}`);
  }
}

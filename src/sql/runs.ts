import { groupBy } from '../model/maps.js';
import { parseState, STATES, type State } from '../model/state.js';
import { readColumns } from './columns.js';
import { table, type Queryable, type Transaction } from './database.js';
import { join, sql } from './sql.js';

/** The channel on which a change to the catalogue is announced, with the schema as the payload. */
export const CATALOGUE_CHANNEL = 'kuutio_catalogue';

export interface StoredRun {
  readonly runId: string;
  readonly subject: string;
  readonly key: string;
  readonly states: readonly State[];
  readonly addedAt: Date;
  readonly addedLocally: string | null;
}

/** Every run, or those of one dataset, newest first. A schema that nothing was imported to has none. */
export async function listRuns(
  db: Queryable,
  of?: Pick<StoredRun, 'subject' | 'key'>,
): Promise<StoredRun[]> {
  if ((await readColumns(db, ['meta_hydra', 'meta_state'])).size < 2) return [];
  const rows = await db.query<
    Omit<StoredRun, 'states' | 'addedAt'> & { states: (string | null)[]; addedAt: Date | null }
  >(sql`
    SELECT h.run_id::text AS "runId", h.subject, h.hydra AS key,
           h.added_meta_hydra::timestamptz AS "addedAt",
           to_char(h.added_meta_hydra::timestamp, 'YYYY-MM-DD HH24:MI:SS') AS "addedLocally",
           array_agg(s.state::text) AS states
    FROM ${table(db, 'meta_hydra')} h
    LEFT JOIN ${table(db, 'meta_state')} s ON s.run_id = h.run_id
    WHERE ${of ? sql`h.subject = ${of.subject} AND h.hydra = ${of.key}` : sql`h.subject IS NOT NULL AND h.hydra IS NOT NULL`}
    GROUP BY h.run_id, h.subject, h.hydra, h.added_meta_hydra
    ORDER BY h.run_id DESC`);
  return rows.map((row) => ({
    ...row,
    addedAt: row.addedAt ?? timeOfRun(row.runId),
    states: STATES.filter((state) => row.states.some((held) => parseState(held ?? '') === state)),
  }));
}

/** A short text that changes with the runs, their states or the table of contents. */
export async function readFingerprint(db: Queryable): Promise<string> {
  // The settings hold the edition of the table of contents.
  const tables = await readColumns(db, ['meta_hydra', 'meta_state', 'kuutio_setting']);
  const sums = [...tables.keys()]
    .sort()
    .map(
      (name) =>
        sql`(SELECT coalesce(sum(hashtextextended(t::text, 0)), 0) FROM ${table(db, name)} t)`,
    );
  const [row] = await db.query<{ sums: string }>(
    sql`SELECT ARRAY[${join(sums)}]::numeric[]::text AS sums`,
  );
  return row?.sums ?? '';
}

/** The run that a state serves of a dataset, among runs that are listed newest first. */
export function currentRun(
  runs: readonly StoredRun[],
  { subject, key }: Pick<StoredRun, 'subject' | 'key'>,
  state: State,
): StoredRun | undefined {
  return runs.find(
    (run) => run.subject === subject && run.key === key && run.states.includes(state),
  );
}

/** The same for every dataset. */
export function currentRuns(runs: readonly StoredRun[], state: State): StoredRun[] {
  const inState = runs.filter(({ states }) => states.includes(state));
  const byPath = groupBy(inState, ({ subject, key }) => `${subject}/${key}`);
  return [...byPath.values()].flatMap(([newest]) => newest ?? []);
}

/** The states in which a run is the current one. */
export function servedStates(runs: readonly StoredRun[], run: StoredRun): State[] {
  return run.states.filter((state) => currentRun(runs, run, state) === run);
}

/** A run id is a time, written yyyyMMddHHmmssSSS. */
export function runIdAt(time: Date): string {
  return time.toISOString().replace(/\D/g, '');
}

function timeOfRun(runId: string): Date {
  const iso = runId.replace(/^(....)(..)(..)(..)(..)(..)(...)$/, '$1-$2-$3T$4:$5:$6.$7Z');
  return new Date(iso === runId ? 0 : Date.parse(iso) || 0);
}

/** Tells running gateways, when the transaction commits, that the catalogue has changed. */
export async function announceChange(tx: Transaction): Promise<void> {
  await tx.query(sql`SELECT pg_notify(${CATALOGUE_CHANNEL}, ${tx.schema})`);
}

import { randomBytes, randomUUID } from 'node:crypto';
import type { Use } from '../model/usage.js';
import { readColumns, type CatalogColumn } from './columns.js';
import { table, type Queryable } from './database.js';
import { identifier, join, sql, type Sql } from './sql.js';

const LOG = 'user_log';
const SELECTION = 'user_log_selection';

export interface UsageEntry {
  readonly run: { readonly subject: string; readonly key: string; readonly runId: string | null };
  readonly use: Use;
}

export async function hasUsageLog(db: Queryable): Promise<boolean> {
  return (await readColumns(db, [LOG, SELECTION])).size === 2;
}

/** Writes entries with one statement, in the columns and types that this database's tables have. */
export async function writeUsage(db: Queryable, entries: readonly UsageEntry[]): Promise<void> {
  const tables = await readColumns(db, [LOG, SELECTION]);
  const [log, selection] = [tables.get(LOG), tables.get(SELECTION)];
  if (!log) return;
  const isNumbered = log.some(({ name, type }) => name === 'log_id' && /int|numeric/.test(type));
  const newId = (): string =>
    isNumbered ? String(randomBytes(8).readBigUInt64BE() >> 1n) : randomUUID();
  const flag = (isSet: boolean): string => (isSet ? 't' : 'f');

  const rows = entries.map(({ run, use }) => ({
    log_id: newId(),
    subject: run.subject,
    hydra: run.key,
    // A table of tiku's own may not take a null.
    run_id: run.runId ?? '0',
    fact: use.fact,
    host: use.host,
    ip_addr: use.address || null,
    session_id: use.requestId,
    view: use.route,
    filter_zero: flag(use.omitsZero),
    filter_empty: flag(use.omitsEmpty),
    show_codes: flag(use.showsCodes),
    ts: use.at,
  }));
  const picks = entries.flatMap(({ use }, at) =>
    use.nodes.map((node) => ({ log_id: rows[at]?.log_id, ...node })),
  );
  const main = insert(db, LOG, log, rows);
  await db.query(
    selection && picks.length > 0
      ? sql`WITH entries AS (${main}) ${insert(db, SELECTION, selection, picks)}`
      : main,
  );
}

function insert(
  db: Queryable,
  name: string,
  columns: CatalogColumn[],
  rows: readonly object[],
): Sql {
  const given = Object.keys(rows[0] ?? {});
  const names = columns.map((one) => one.name).filter((one) => given.includes(one));
  // Read straight into tiku's `timestamp`, a time would lose its zone and stay in UTC.
  const values = names.map((one) =>
    one === 'ts' ? sql`(entry ->> 'ts')::timestamptz` : identifier('typed', one),
  );
  return sql`INSERT INTO ${table(db, name)} (${join(names.map((one) => identifier(one)))})
    SELECT ${join(values)} FROM json_array_elements(${JSON.stringify(rows)}::json) entry,
      json_populate_record(NULL::${table(db, name)}, entry) typed`;
}

export interface UsageQuery {
  readonly days: number;
  readonly top: number;
  /** A dataset's path, or null for all. */
  readonly path: string | null;
}

export interface UsageCount {
  readonly path: string;
  readonly fact: string;
  readonly reads: number;
}

function recent({ days, path }: UsageQuery): Sql {
  return sql`l.ts >= now() - make_interval(days => ${days})
    AND (${path}::text IS NULL OR l.subject || '/' || l.hydra = ${path})`;
}

export function mostRead(db: Queryable, query: UsageQuery): Promise<UsageCount[]> {
  return db.query(sql`
    SELECT l.subject || '/' || l.hydra AS path, l.fact, count(*)::float8 AS reads
    FROM ${table(db, LOG)} l WHERE ${recent(query)}
    GROUP BY 1, 2 ORDER BY 3 DESC, 1, 2 LIMIT ${query.top}`);
}

export function mostPicked(
  db: Queryable,
  query: UsageQuery,
): Promise<(UsageCount & { readonly dimension: string; readonly node: string })[]> {
  return db.query(sql`
    SELECT l.subject || '/' || l.hydra AS path, l.fact, s.dimension, s.node::text,
           count(DISTINCT log_id)::float8 AS reads
    FROM ${table(db, LOG)} l JOIN ${table(db, SELECTION)} s USING (log_id) WHERE ${recent(query)}
    GROUP BY 1, 2, 3, 4 ORDER BY 5 DESC, 1, 2, 3, 4 LIMIT ${query.top}`);
}

export async function countUsageBefore(db: Queryable, time: Date): Promise<number> {
  if (!(await hasUsageLog(db))) return 0;
  const [row] = await db.query<{ count: string }>(
    sql`SELECT count(*) FROM ${table(db, LOG)} WHERE ts < ${time}::timestamptz`,
  );
  return Number(row?.count);
}

export async function dropUsageBefore(db: Queryable, time: Date): Promise<void> {
  await db.query(sql`
    WITH dropped AS (DELETE FROM ${table(db, LOG)} WHERE ts < ${time}::timestamptz RETURNING log_id)
    DELETE FROM ${table(db, SELECTION)} WHERE log_id IN (SELECT log_id FROM dropped)`);
}

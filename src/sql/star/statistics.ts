import type { Queryable } from '../database.js';
import { identifier, join, sql } from '../sql.js';
import type { Relation } from './catalogue.js';
import { isRefusal } from './inspect.js';

export interface ColumnStatistics {
  /** How many rows the table has, and how many values and bytes the column. All are estimates. */
  readonly rows: number;
  readonly distinct: number;
  readonly width: number;
}

/** As many rows as `ANALYZE` reads by default. */
const SAMPLE_ROWS = 30_000;
const SAMPLE_MS = 10_000;

type Row = ColumnStatistics & { readonly name: string };

/**
 * The planner's statistics of some columns. A view or a new table has none, so its first rows are
 * counted. Empty where those cannot be read, or not soon enough.
 */
export async function readStatistics(
  db: Queryable,
  relation: Relation,
  columns: readonly string[],
): Promise<Map<string, ColumnStatistics>> {
  const planned = await db.query<Row>(sql`
    SELECT DISTINCT ON (attname) attname AS name, reltuples AS rows, avg_width AS width,
      CASE WHEN n_distinct < 0 THEN -n_distinct * reltuples ELSE n_distinct END AS distinct
    FROM pg_stats, pg_class
    WHERE oid = ${relation.oid} AND reltuples > 0 AND attname = ANY (${columns})
      AND schemaname = ${relation.schema} AND tablename = ${relation.name}
    ORDER BY attname, inherited DESC`);
  const rows = planned.length === columns.length ? planned : await sample(db, relation, columns);
  return new Map([...rows, ...planned].map((row) => [row.name, row]));
}

async function sample(
  db: Queryable,
  { schema, name }: Relation,
  columns: readonly string[],
): Promise<Row[]> {
  const values = columns.map((column) => sql`(${column}::text, ${identifier('s', column)}::text)`);
  const signal = AbortSignal.timeout(SAMPLE_MS);
  const statement = sql`
    SELECT v.name, count(*)::int AS rows, count(DISTINCT v.value COLLATE "C")::int AS distinct,
      coalesce(avg(octet_length(v.value)), 0)::int AS width
    FROM (
      SELECT ${join(columns.map((column) => identifier(column)))}
      FROM ${identifier(schema, name)} LIMIT ${SAMPLE_ROWS}) s,
    LATERAL (VALUES ${join(values)}) v (name, value)
    GROUP BY v.name`;
  return db.query<Row>(statement, signal).catch((error: unknown) => {
    if (error === signal.reason || isRefusal(error)) return [];
    throw error;
  });
}

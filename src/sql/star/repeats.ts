// Most joins find one row for a fact, though few warehouses declare that with a unique index. So a
// statement is written as if they did, and checks it on the very rows that it reads.
import { required } from '../../model/errors.js';
import type { Join } from '../../model/star.js';
import type { Queryable } from '../database.js';
import { join, sql, trusted, type Sql } from '../sql.js';
import type { Star, TableInfo } from './terms.js';

/** Enough rows to know most bridge tables by, which saves their first statement a second run. */
const SAMPLE_ROWS = 10_000;

/** The keys that several rows of a join's table have, in all of it or in its first rows. */
function repeatedKeys({ table, columns }: Join, sample?: number): Sql {
  const values = join(columns.map(trusted));
  const names = join(columns.map((_, at) => trusted(`k${at}`)));
  const limit = sample === undefined ? sql`` : sql`LIMIT ${sample}`;
  return sql`
    SELECT FROM (SELECT ${values} FROM ${trusted(table)} ${limit}) kuutio_keys (${names})
    GROUP BY ${names} HAVING count(*) > 1 AND num_nulls(${names}) = 0`;
}

/** Whether a table's first rows repeat a key. A view is not read, as it may first read all the facts. */
export async function showsRepeats(db: Queryable, one: Join, table: TableInfo): Promise<boolean> {
  const sample = repeatedKeys(one, table.isStored ? SAMPLE_ROWS : 0);
  return (await db.query(sql`${sample} LIMIT 1`)).length > 0;
}

/** All the joins that find several rows for a fact now. It reads their tables whole. */
export async function findMultiplying(star: Star): Promise<ReadonlySet<Join>> {
  const joins = [...star.tables.keys()].filter((table) => table !== null);
  await queryCheckingJoins(star, joins, () => sql`SELECT`);
  return star.multiplying;
}

/**
 * Runs a statement that relies on `star.multiplying` for some joins. If another of them turns out
 * to multiply, it is added there, and the statement is written and run again. The rows must keep
 * their values through JSON.
 */
export async function queryCheckingJoins<Row extends object>(
  star: Star,
  joins: readonly Join[],
  write: () => Sql,
  signal?: AbortSignal,
): Promise<Row[]> {
  const doubtful = joins.filter((one) => !star.unique.has(one) && !star.multiplying.has(one));
  if (doubtful.length === 0) return star.db.query<Row>(write(), signal);
  const checks = doubtful.map((one) => sql`EXISTS (${repeatedKeys(one)})`);
  const found = await star.db.query<{ repeats: boolean[]; rows: Row[] | null }>(
    sql`
    SELECT repeats, CASE WHEN true <> ALL (repeats)
      THEN (SELECT json_agg(kuutio_answer) FROM (${write()}) kuutio_answer) END AS rows
    FROM (SELECT ARRAY[${join(checks)}] OFFSET 0) kuutio_checks (repeats)`,
    signal,
  );
  const { repeats, rows } = required(found[0]);
  if (!repeats.includes(true)) return rows ?? [];
  for (const one of doubtful.filter((_, at) => repeats[at])) star.multiplying.add(one);
  return queryCheckingJoins(star, joins, write, signal);
}

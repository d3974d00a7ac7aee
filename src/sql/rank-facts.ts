import type { Direction } from '../model/arrange.js';
import { stridesOf } from '../model/box.js';
import { required } from '../model/errors.js';
import type { Stored } from '../model/number.js';
import { table, type Queryable } from './database.js';
import type { KeyBox } from './fact-branches.js';
import type { FactTable } from './read-run.js';
import { identifier, join, sql, trusted } from './sql.js';

interface Ranked {
  readonly keys: readonly string[];
  readonly raw: string;
  readonly status: string | null;
  readonly isOdd: boolean;
}

/**
 * The cells of a box with the highest or lowest values, by their index in it. Values are text, and
 * only plain numbers are ranked here. If any other value has a digit, it gives undefined.
 */
export async function rankFacts(
  db: Queryable,
  facts: FactTable,
  box: KeyBox,
  { order, count }: { readonly order: Direction; readonly count: number },
  signal?: AbortSignal,
): Promise<Map<number, Stored> | undefined> {
  const columns = facts.keyColumns.map(({ name }) => identifier('f', name));
  const conditions = columns.map((column, at) => sql`${column} = ANY(${box[at]})`);
  const [best, worst] = order === 'DESC' ? ['Infinity', '-Infinity'] : ['-Infinity', 'Infinity'];
  // Trimming is several times as quick as a pattern, so the commonest forms are told by that.
  const number = sql`CASE
    WHEN octet_length(f.val::text) > 300 THEN ${best}::float8
    WHEN btrim(f.val::text, '0123456789') IN ('', '.') AND f.val::text NOT IN ('', '.') THEN f.val::text::float8
    WHEN f.val::text ~ '^-?[0-9]+([.,][0-9]+)?$' THEN replace(f.val::text, ',', '.')::float8
    WHEN f.val::text ~ '[0-9]' THEN ${best}::float8
    ELSE ${worst}::float8 END`;
  const rows = await db.query<Ranked>(
    sql`SELECT ARRAY[${join(columns.map((column) => sql`${column}::text`))}] AS keys,
      f.val::text AS raw, ${facts.hasStatus ? sql`f.status` : sql`NULL`} AS status,
      ranked_by = ${best}::float8 AS "isOdd"
    FROM (
      SELECT f.*, ${number} AS ranked_by FROM ${table(db, facts.name)} f WHERE ${join(conditions, ' AND ')}
      ORDER BY ranked_by ${trusted(order)} LIMIT ${count}
    ) f WHERE ranked_by <> ${worst}::float8`,
    signal,
  );
  const strides = stridesOf(box);
  const steps = box.map(
    (keys, at) => new Map(keys.map((key, place) => [key, place * required(strides[at])])),
  );
  const found = new Map<number, Stored>();
  for (const { keys, raw, status } of rows) {
    found.set(
      keys.reduce((index, key, at) => index + required(steps[at]?.get(key)), 0),
      { raw, status },
    );
  }
  // Two rows for one cell are for a full read to report.
  return found.size < rows.length || rows.some(({ isOdd }) => isOdd) ? undefined : found;
}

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
  readonly note: string | null;
  readonly isOdd: boolean;
}

const SAMPLE = 20_000;

/**
 * The cells of a box with the highest or lowest values, by their index in it. Values are text, and
 * only plain numbers are ranked here. If any other value has a digit, it gives undefined.
 */
export async function rankFacts(
  db: Queryable,
  facts: FactTable,
  box: KeyBox,
  /** For each column, its other keys, where those are known. */
  others: readonly (readonly string[] | undefined)[],
  { order, count }: { readonly order: Direction; readonly count: number },
  signal?: AbortSignal,
): Promise<Map<number, Stored> | undefined> {
  const columns = facts.keyColumns.map(({ name }) => identifier('f', name));
  const conditions = columns.flatMap((column, at) => {
    const [keys, rest] = [required(box[at]), others[at]];
    const isInverse = rest !== undefined && rest.length < keys.length;
    const listed = isInverse ? rest : keys;
    if (listed.length === 0) return [];
    if (listed.length === 1) return sql`${column} ${trusted(isInverse ? '<>' : '=')} ${listed[0]}`;
    return isInverse ? sql`${column} <> ALL(${listed})` : sql`${column} = ANY(${listed})`;
  });
  const [best, worst] = order === 'DESC' ? ['Infinity', '-Infinity'] : ['-Infinity', 'Infinity'];
  // Trimming bytes is several times as quick as a pattern, so the commonest forms are told by that.
  const number = sql`CASE WHEN octet_length(f.val::text) > 300 THEN ${best}::float8
    ELSE CASE btrim(textsend(f.val::text), '0123456789'::bytea)
    WHEN '.' THEN nullif(f.val::text, '.')::float8
    WHEN '' THEN nullif(f.val::text, '')::float8
    ELSE CASE
    WHEN f.val::text ~ '^-?[0-9]+([.,][0-9]+)?$' THEN replace(f.val::text, ',', '.')::float8
    WHEN f.val::text ~ '[0-9]' THEN ${best}::float8
    END END END`;
  const inBox = sql`FROM ${table(db, facts.name)} f WHERE ${join([sql`true`, ...conditions], ' AND ')}`;
  // Handing a row to the sort costs as much as reading its number, so the first rows set a bar for it.
  const bar = sql`coalesce((
    SELECT ranked_by FROM (SELECT ${number} AS ranked_by ${inBox} LIMIT ${SAMPLE}) sample
    ORDER BY ranked_by ${trusted(order)} NULLS LAST OFFSET ${count - 1} LIMIT 1), ${worst}::float8)`;
  const rows = await db.query<Ranked>(
    sql`SELECT ARRAY[${join(columns.map((column) => sql`${column}::text`))}] AS keys,
      f.val::text AS raw, ${facts.hasStatus ? sql`f.status` : sql`NULL`} AS status,
      ${facts.hasNotes ? sql`f.cell_note` : sql`NULL`} AS note,
      ranked_by = ${best}::float8 AS "isOdd"
    FROM (
      SELECT f.*, ${number} AS ranked_by ${inBox} AND ${number} ${trusted(order === 'DESC' ? '>=' : '<=')} ${bar}
      
      ORDER BY ranked_by ${trusted(order)} NULLS LAST LIMIT ${count}
    ) f`,
    signal,
  );
  const strides = stridesOf(box);
  const steps = box.map(
    (keys, at) => new Map(keys.map((key, place) => [key, place * required(strides[at])])),
  );
  const found = new Map<number, Stored>();
  for (const { keys, raw, status, note } of rows) {
    found.set(
      keys.reduce((index, key, at) => index + (steps[at]?.get(key) ?? NaN), 0),
      note === null ? { raw, status } : { raw, status, note },
    );
  }
  // Two rows for one cell, or a key that is in no tree, are for a full read to deal with.
  return found.size < rows.length || found.has(NaN) || rows.some(({ isOdd }) => isOdd)
    ? undefined
    : found;
}

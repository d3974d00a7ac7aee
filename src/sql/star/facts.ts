import { required } from '../../model/errors.js';
import { joinsOf, type Term } from '../../model/star.js';
import { join, sql, trusted } from '../sql.js';
import type { Cut } from './conditions.js';
import { compileScope } from './scope.js';
import { groupable, enclosed, type Star } from './terms.js';

export interface FactSelection {
  readonly terms: readonly Term[];
  readonly cuts: readonly Cut[];
  /** Keeps only the facts where a term has a value. */
  readonly match?: { readonly term: Term; readonly value: string };
  readonly order: readonly Term[];
  readonly descending: boolean;
  readonly limit: number | null;
  readonly offset: number;
}

export async function countFacts(
  star: Star,
  cuts: readonly Cut[],
  signal?: AbortSignal,
): Promise<number> {
  const { from, where } = compileScope(star, { groups: [], cuts, reads: [] });
  const [row] = await star.db.query<{ count: string }>(
    sql`SELECT count(*) FROM ${from} WHERE ${where}`,
    signal,
  );
  return Number(required(row).count);
}

/** For each fact, the terms' values as JSON text, which keeps all the digits of a number. */
export async function selectFacts(
  star: Star,
  { terms, cuts, match, order, descending, limit, offset }: FactSelection,
  signal?: AbortSignal,
): Promise<(string | null)[][]> {
  const reads = joinsOf([...terms, ...order, ...(match ? [match.term] : [])]);
  const { from, where } = compileScope(star, { groups: [], cuts, reads });
  const values = terms.map((term) => sql`to_json(${enclosed(term.sql)})::text`);
  const matches = match ? sql`${groupable(star, match.term)} = ${match.value}` : sql`true`;
  const direction = trusted(descending ? 'DESC NULLS LAST' : 'ASC');
  const sorts = order.map((term, at) => sql`${groupable(star, term)} ${at ? sql`ASC` : direction}`);
  const statement = sql`
    SELECT to_json(ARRAY[${join(values)}]::text[]) AS kuutio_fact
    FROM ${from} WHERE ${where} AND ${matches}
    ${sorts.length > 0 ? sql`ORDER BY ${join(sorts)}` : sql``} LIMIT ${limit} OFFSET ${offset}`;
  const rows = await star.db.query<{ kuutio_fact: (string | null)[] }>(statement, signal);
  return rows.map((row) => row.kuutio_fact);
}

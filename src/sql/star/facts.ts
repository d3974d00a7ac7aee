import { required } from '../../model/errors.js';
import { joinsOf, type Join, type Term } from '../../model/star.js';
import { join, sql, trusted, type Sql } from '../sql.js';
import type { StarCut } from './conditions.js';
import { countedOnce, repeats } from './once.js';
import { queryCheckingJoins } from './repeats.js';
import { compileScope, joinsIn, type Rows } from './scope.js';
import { groupable, enclosed, joined, type Star } from './terms.js';

export interface FactSelection {
  readonly terms: readonly Term[];
  readonly cuts: readonly StarCut[];
  /** Keeps only the facts where a term has a value. */
  readonly match?: { readonly term: Term; readonly value: string };
  readonly order: readonly { readonly term: Term; readonly descending: boolean }[];
  readonly limit: number | null;
  readonly offset: number;
}

export async function countFacts(
  star: Star,
  cuts: readonly StarCut[],
  signal?: AbortSignal,
): Promise<number> {
  const scope = { groups: [], cuts };
  const write = (): Sql => {
    const { from, where } = countedOnce(star, scope, { counts: [null] });
    return sql`SELECT count(*)::text FROM ${from} WHERE ${where}`;
  };
  const [row] = await queryCheckingJoins<{ count: string }>(star, joinsIn(scope), write, signal);
  return Number(required(row).count);
}

/** For each fact, the terms' values as JSON text, which keeps all the digits of a number. */
export async function selectFacts(
  star: Star,
  { terms, cuts, match, order, limit, offset }: FactSelection,
  signal?: AbortSignal,
): Promise<(string | null)[][]> {
  const reads = joinsOf([
    ...terms,
    ...order.map(({ term }) => term),
    ...(match ? [match.term] : []),
  ]);
  const isSingle = ({ joins }: Term): boolean => !joins.some((one) => star.multiplying.has(one));
  const write = (): Sql => {
    // A term may turn out to have several values for one fact, and so none in its row.
    const [shown, sorted] = [terms.filter(isSingle), order.filter(({ term }) => isSingle(term))];
    const { from, where } = factsWith(
      star,
      cuts,
      joinsOf([...shown, ...sorted.map(({ term }) => term), ...(match ? [match.term] : [])]),
    );
    const values = terms.map((term) =>
      isSingle(term) ? sql`to_json(${enclosed(term.sql)})::text` : sql`NULL`,
    );
    const matches = match ? sql`${groupable(star, match.term)} = ${match.value}` : sql`true`;
    const sorts = sorted.map(
      ({ term, descending }) =>
        sql`${groupable(star, term)} ${trusted(descending ? 'DESC NULLS LAST' : 'ASC')}`,
    );
    return sql`
      SELECT to_json(ARRAY[${join(values)}]::text[]) AS kuutio_fact
      FROM ${from} WHERE ${where} AND ${matches}
      ${sorts.length > 0 ? sql`ORDER BY ${join(sorts)}` : sql``} LIMIT ${limit} OFFSET ${offset}`;
  };
  const joins = joinsIn({ groups: [], cuts, reads });
  const rows = await queryCheckingJoins<{ kuutio_fact: (string | null)[] }>(
    star,
    joins,
    write,
    signal,
  );
  return rows.map((row) => row.kuutio_fact);
}

/** The facts within some cuts, each once, with the columns of some joins. */
function factsWith(star: Star, cuts: readonly StarCut[], reads: readonly Join[]): Rows {
  const scope = { groups: [], cuts };
  if (!repeats(star, scope, [null])) return compileScope(star, { ...scope, reads });
  const rows = countedOnce(star, scope, { counts: [null] });
  return { ...rows, from: joined(rows.from, reads, () => 'LEFT JOIN') };
}

import { required } from '../../model/errors.js';
import { joinsOf } from '../../model/star.js';
import { join, sql, trusted, type Sql } from '../sql.js';
import { callsOf, compileFigures, type Aggregation } from './figures.js';
import { queryCheckingJoins } from './repeats.js';
import { planRollups } from './rollup.js';
import type { Star } from './terms.js';
import { compileTotals, joinsForCalls } from './totals.js';

export type { Aggregation, Keep } from './figures.js';

/**
 * The codes of a row's members, group after group, and then its value of each measure. A stock that
 * cannot be added up there has the marker `NOT_ADDITIVE`.
 */
export type AggregateRow = readonly (string | null)[];

/** Runs any number of aggregations as one statement, and gives the rows of each that have facts. */
export async function aggregate(
  star: Star,
  aggregations: readonly Aggregation[],
  signal?: AbortSignal,
): Promise<AggregateRow[][]> {
  const found = aggregations.map((): AggregateRow[] => []);
  if (aggregations.length === 0) return found;
  const calls = aggregations.map((one) => callsOf(star, one));
  const joins = joinsOf(
    aggregations.map((one, at) => ({ joins: joinsForCalls(star, one, required(calls[at])) })),
  );
  const write = (): Sql => {
    const { passes, totals: shared } = planRollups(star, aggregations);
    const branches = aggregations.map((one, at) => {
      const own = required(calls[at]);
      const totals = shared.get(one) ?? compileTotals(star, one, own);
      return sql`SELECT ${trusted(String(at))} AS branch, json_agg(found) AS rows
        FROM (${compileFigures(star, one, totals, own)}) figures (found)`;
    });
    const all = join(branches, '\nUNION ALL\n');
    return passes.length > 0 ? sql`WITH ${join(passes)} ${all}` : all;
  };
  type Answer = { branch: number; rows: AggregateRow[] | null };
  for (const { branch, rows } of await queryCheckingJoins<Answer>(star, joins, write, signal))
    found[branch] = rows ?? [];
  return found;
}

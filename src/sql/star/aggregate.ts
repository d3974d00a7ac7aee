import { required } from '../../model/errors.js';
import type { StarMeasure } from '../../model/star.js';
import { join, sql, trusted, type Sql } from '../sql.js';
import { compileScope, type FactScope } from './scope.js';
import { codeFrom, measureText, type Star } from './terms.js';

export interface Aggregation extends FactScope {
  readonly measures: readonly StarMeasure[];
}

/** The codes of a row's members, group after group, and then its value of each measure. */
export type AggregateRow = readonly (string | null)[];

/**
 * Runs any number of aggregations as one statement, and gives the rows of each that have facts.
 *
 * Each is a branch of a UNION ALL. GROUPING SETS would share one FROM, so one cell's inner join
 * would drop another's facts, and PostgreSQL does not run them in parallel.
 */
export async function aggregate(
  star: Star,
  aggregations: readonly Aggregation[],
  signal?: AbortSignal,
): Promise<AggregateRow[][]> {
  const found = aggregations.map((): AggregateRow[] => []);
  if (aggregations.length === 0) return found;
  const branches = aggregations.map(
    (one, index) => sql`SELECT ${trusted(String(index))} AS branch, json_agg(found) AS rows
      FROM (${compileAggregation(star, one)}) grouped (found)`,
  );
  const answers = await star.db.query<{ branch: number; rows: AggregateRow[] | null }>(
    join(branches, '\nUNION ALL\n'),
    signal,
  );
  for (const { branch, rows } of answers) found[branch] = rows ?? [];
  return found;
}

function compileAggregation(star: Star, aggregation: Aggregation): Sql {
  const { from, where, keys } = compileScope(star, aggregation);
  const codes = aggregation.groups
    .flatMap(({ hierarchy, codes: { length } }) => hierarchy.levels.slice(0, length))
    .map(({ term }, at) => codeFrom(star, term, required(keys[at])));
  const values = aggregation.measures.map((measure) => measureText(star, measure));
  const grouping = keys.length > 0 ? sql`GROUP BY ${join(keys)}` : sql`HAVING count(*) > 0`;
  return sql`SELECT ARRAY[${join([...codes, ...values])}] FROM ${from} WHERE ${where} ${grouping}`;
}

import { required } from '../../model/errors.js';
import type { GroupBy } from '../../model/group-by.js';
import { join, sql, trusted, type Sql } from '../sql.js';
import type { AggregateRow } from './aggregate.js';
import { callsOf, compileFigures, rankOf, type Aggregation } from './figures.js';
import { queryCheckingJoins } from './repeats.js';
import type { Star } from './terms.js';
import { compileTotals, joinsForCalls, keyColumn, keyColumns } from './totals.js';

export interface GroupPage {
  readonly total: number;
  readonly rows: readonly AggregateRow[];
}

/** A page of an aggregation's groups, and the count of all of them, from one pass over the facts. */
export async function readGroupPage(
  star: Star,
  aggregation: Aggregation,
  { order, first, offset }: Pick<GroupBy, 'order' | 'first' | 'offset'>,
  signal: AbortSignal,
): Promise<GroupPage> {
  const calls = callsOf(star, aggregation);
  const write = (): Sql => {
    const asked = order?.map(({ by, index, descending }) => {
      const value =
        by === 'key'
          ? keyColumn(index)
          : rankOf(star, required(aggregation.measures[index]), calls);
      return sql`${value} ${trusted(descending ? 'DESC' : 'ASC')} NULLS LAST`;
    });
    const sorts = asked ? [...asked, ...keyColumns(aggregation)] : [];
    const page = sql`SELECT * FROM kuutio_groups
      ${sorts.length > 0 ? sql`ORDER BY ${join(sorts)}` : sql``} LIMIT ${first} OFFSET ${offset}`;
    return sql`
      WITH kuutio_groups AS (${compileTotals(star, aggregation, calls)})
      SELECT (SELECT count(*)::int FROM kuutio_groups) AS total, coalesce(json_agg(found), '[]') AS rows
      FROM (${compileFigures(star, aggregation, page, calls)}) figures (found)`;
  };
  const joins = joinsForCalls(star, aggregation, calls);
  return required((await queryCheckingJoins<GroupPage>(star, joins, write, signal))[0]);
}

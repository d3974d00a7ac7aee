import { joinsOf, type Join } from '../../model/star.js';
import { sql, trusted, type Sql } from '../sql.js';
import type { Table } from './calls.js';
import { allOf, cutCondition, groupConditions, valuesOf } from './conditions.js';
import type { StarCut, Group } from './conditions.js';
import { kindForFacts, type Star } from './terms.js';

/** Which facts a statement reads. */
export interface FactScope {
  readonly groups: readonly Group[];
  readonly cuts: readonly StarCut[];
  /** Leaves out the facts that are within all of these. */
  readonly outside?: readonly StarCut[];
  /** Joins that only bring columns, and so drop no fact. */
  readonly reads?: readonly Join[];
}

export interface Rows {
  readonly from: Sql;
  readonly where: Sql;
  /** The values that tell the groups apart. */
  readonly keys: readonly Sql[];
}

export function joinsIn({ groups, cuts, outside = [], reads = [] }: FactScope): Join[] {
  return joinsOf([
    ...[...cuts, ...groups, ...outside].map((one) => one.hierarchy),
    { joins: reads },
  ]);
}

/**
 * The rows of a scope's joins, in which a fact comes once for each row that a join finds for it.
 * Whatever counts or lists facts needs `countedOnce` instead. `tableOf` may give a table more columns.
 */
export function compileScope(
  star: Star,
  scope: FactScope,
  tableOf = (table: Table): Sql => trusted(table?.table ?? star.cube.table.sql),
): Rows {
  const { groups, cuts, outside } = scope;
  const inner = new Set(joinsIn({ groups, cuts }));
  const from = joinsIn(scope).reduce((tables, one) => {
    const kind = trusted(inner.has(one) ? kindForFacts(one) : 'LEFT JOIN');
    return sql`${tables}\n  ${kind} ${tableOf(one)} ON ${trusted(one.on)}`;
  }, tableOf(null));
  const where = allOf([
    ...cuts.map((cut) => cutCondition(star, cut)),
    ...groups.flatMap((group) => groupConditions(star, group)),
    ...(outside ? [sql`NOT ${isWithin(star, outside)}`] : []),
  ]);
  const keys = groups.flatMap(({ hierarchy, depth }) => valuesOf(star, hierarchy, depth));
  return { from, where, keys };
}

/** Whether a row is within some cuts, though their joins have been made as left joins. */
export function isWithin(star: Star, cuts: readonly StarCut[]): Sql {
  const matches = matchesOf(joinsIn({ groups: [], cuts }));
  return sql`(${allOf([...cuts.map((cut) => cutCondition(star, cut)), ...matches])} IS TRUE)`;
}

/** The conditions that keep only the rows of left joins that the model's own joins would have kept. */
export function matchesOf(joins: readonly Join[]): Sql[] {
  return joins.filter((one) => !one.keepsFacts).map((one) => trusted(one.on));
}

import type { Join, StarHierarchy } from '../../model/star.js';
import { identifier, join, sql, trusted, type Sql } from '../sql.js';
import {
  allOf,
  cutCondition,
  groupConditions,
  valuesOf,
  type Cut,
  type Group,
} from './conditions.js';
import { joined, kindForFacts, type Star } from './terms.js';

/** Which facts a statement reads. */
export interface FactScope {
  readonly groups: readonly Group[];
  readonly cuts: readonly Cut[];
  /** Leaves out the facts that are within all of these. */
  readonly outside?: readonly Cut[];
  /** Joins that only bring columns, and so drop no fact. */
  readonly reads: readonly Join[];
}

/** The FROM and WHERE of a scope, and the values that tell its groups apart. */
export function compileScope(star: Star, scope: FactScope): { from: Sql; where: Sql; keys: Sql[] } {
  const innerJoins = new Set<Join>();
  const optional = new Set<Join>(scope.reads);
  // Such joins are made in a subquery, where a fact that matches many rows is still one fact.
  const multiplies = ({ joins }: StarHierarchy): boolean =>
    joins.some((one) => star.multiplying.has(one) && !scope.reads.includes(one));
  const rowsOfFact = ({ joins }: StarHierarchy, condition: Sql): Sql =>
    sql`FROM ${joined(sql`(SELECT) kuutio_fact`, joins, kindForFacts)} WHERE ${condition}`;

  const within = (cut: Cut, joins: Set<Join>): Sql => {
    const { hierarchy } = cut;
    const condition = cutCondition(star, cut);
    if (multiplies(hierarchy)) return sql`EXISTS (SELECT ${rowsOfFact(hierarchy, condition)})`;
    for (const one of hierarchy.joins) joins.add(one);
    const inner = joins === optional ? hierarchy.joins.filter((one) => !one.keepsFacts) : [];
    return allOf([condition, ...inner.map((one) => trusted(one.on))]);
  };
  const conditions = scope.cuts.map((cut) => within(cut, innerJoins));
  if (scope.outside) {
    conditions.push(sql`${allOf(scope.outside.map((cut) => within(cut, optional)))} IS NOT TRUE`);
  }

  const laterals: Sql[] = [];
  const keys = scope.groups.flatMap((group, index) => {
    const { hierarchy, codes } = group;
    const values = valuesOf(star, hierarchy, codes.length);
    const wanted = groupConditions(star, group);
    if (!multiplies(hierarchy)) {
      for (const one of hierarchy.joins) innerJoins.add(one);
      conditions.push(...wanted);
      return values;
    }
    const names = values.map((_, at) => identifier(`kuutio_${index}_${at}`));
    laterals.push(sql`
      CROSS JOIN LATERAL (SELECT DISTINCT ${join(values)} ${rowsOfFact(hierarchy, allOf(wanted))})
        ${identifier(`kuutio_${index}`)} (${join(names)})`);
    return names;
  });

  const tables = joined(
    trusted(star.cube.table.sql),
    new Set([...innerJoins, ...optional]),
    (one) => (innerJoins.has(one) ? kindForFacts(one) : 'LEFT JOIN'),
  );
  return { from: join([tables, ...laterals], ''), where: allOf(conditions), keys };
}

import { required } from '../../model/errors.js';
import { groupBy } from '../../model/maps.js';
import { keyOfPath, type Join, type Path, type StarHierarchy } from '../../model/star.js';
import { identifier, join, sql, trusted, type Sql } from '../sql.js';
import { codeFrom, groupable, joined, kindForFacts, type Star } from './terms.js';

/** The facts under any of some members, which may be on different levels and overlap. */
export interface Cut {
  readonly hierarchy: StarHierarchy;
  readonly paths: readonly Path[];
}

/** The members on one level, each by itself. */
export interface Group {
  readonly hierarchy: StarHierarchy;
  /** For that level and each above it, from the top: the codes that are wanted, or null for all. */
  readonly codes: readonly (Path | null)[];
}

/** Which facts a statement reads. */
export interface FactScope {
  readonly groups: readonly Group[];
  readonly cuts: readonly Cut[];
  /** Leaves out the facts that are within all of these. */
  readonly outside?: readonly Cut[];
  /** Joins that only bring columns, and so drop no fact. */
  readonly reads: readonly Join[];
}

/** With more parents than this, testing each in turn is slower than looking the whole path up. */
const MAX_ALTERNATIVES = 24;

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
  const keys = scope.groups.flatMap(({ hierarchy, codes }, index) => {
    const values = valuesOf(star, hierarchy, codes.length);
    const wanted = codes.flatMap((list, at) => (list ? [among(required(values[at]), list)] : []));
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

function valuesOf(star: Star, { levels }: StarHierarchy, depth: number): Sql[] {
  return levels.slice(0, depth).map(({ term }) => groupable(star, term));
}

function cutCondition(star: Star, { hierarchy, paths }: Cut): Sql {
  const alternatives = [...groupBy(paths, (path) => path.length)].flatMap(([depth, level]) => {
    const values = valuesOf(star, hierarchy, depth);
    const eachAmong = (some: readonly Path[]): Sql =>
      allOf(
        values.map((value, at) => among(value, [...new Set(some.map((path) => path[at] ?? null))])),
      );
    const families = [...groupBy(level, (path) => keyOfPath(path.slice(0, -1))).values()];
    if (families.length <= MAX_ALTERNATIVES) return families.map(eachAmong);
    const codes = values.map((value, at) =>
      codeFrom(star, required(hierarchy.levels[at]).term, value),
    );
    const listed = level.map((path) => JSON.stringify(path));
    return allOf([eachAmong(level), sql`jsonb_build_array(${join(codes)}) = ANY(${listed})`]);
  });
  return anyOf(alternatives);
}

function among(value: Sql, codes: Path): Sql {
  const known = codes.filter((code) => code !== null);
  const tests = known.length < codes.length ? [sql`${value} IS NULL`] : [];
  if (known.length === 1) tests.push(sql`${value} = ${known[0]}`);
  if (known.length > 1) tests.push(sql`${value} = ANY(${known})`);
  return anyOf(tests);
}

function allOf(conditions: readonly Sql[]): Sql {
  return conditions.length === 0 ? sql`true` : sql`(${join(conditions, ' AND ')})`;
}

function anyOf(conditions: readonly Sql[]): Sql {
  return sql`(${join(conditions, ' OR ')})`;
}

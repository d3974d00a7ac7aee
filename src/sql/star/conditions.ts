// Conditions on a hierarchy's members, as SQL. What a caller has sent is always a parameter.
import { ALWAYS, type Condition, type KeyBound, type Under } from '../../model/condition.js';
import { KuutioError, required } from '../../model/errors.js';
import { groupBy } from '../../model/maps.js';
import { keyOfPath, type Path, type StarHierarchy, type StarLevel } from '../../model/star.js';
import { quote } from '../../model/suggest.js';
import { join, sql, Sql, trusted } from '../sql.js';
import { isValueOf } from './key-types.js';
import { hasValue, holdsWordsSql } from './labels.js';
import { codeFrom, groupable, type Star } from './terms.js';

export interface StarCut {
  /** The key of the dimension that the hierarchy is of. */
  readonly dimension: string;
  readonly hierarchy: StarHierarchy;
  readonly condition: Condition;
}

/** The members on one level that meet a condition, each by itself. */
export interface Group extends StarCut {
  readonly depth: number;
}

/** With more parents than this, testing each in turn is slower than looking the whole path up. */
const MAX_ALTERNATIVES = 24;

export function valuesOf(star: Star, { levels }: StarHierarchy, depth: number): Sql[] {
  return levels.slice(0, depth).map(({ term }) => groupable(star, term));
}

export function groupConditions(star: Star, group: Group): Sql[] {
  return group.condition === ALWAYS ? [] : [cutCondition(star, group)];
}

export function cutCondition(star: Star, { dimension, hierarchy, condition }: StarCut): Sql {
  const compile = (one: Condition): Sql =>
    cutCondition(star, { dimension, hierarchy, condition: one });
  const levelAt = (depth: number): StarLevel => required(hierarchy.levels[depth - 1]);
  switch (condition.kind) {
    case 'under':
      return isUnder(star, hierarchy, condition);
    case 'from':
    case 'to':
      return isInBound(star, hierarchy, condition);
    case 'words':
      return holdsWordsSql(star, levelAt(condition.depth), condition);
    case 'having':
      return hasValue(star, dimension, levelAt(condition.depth), condition);
    case 'not':
      return sql`(${compile(condition.of)} IS ${trusted(condition.dropsUnknown ? 'FALSE' : 'NOT TRUE')})`;
    default:
      return (condition.kind === 'all' ? allOf : anyOf)(condition.of.map(compile));
  }
}

function isUnder(star: Star, hierarchy: StarHierarchy, { paths, isLoose }: Under): Sql {
  const terms = hierarchy.levels.map(({ term }) => term);
  const possible = paths.filter((path) =>
    path.every((code, at) => code === null || (terms[at] && isValueOf(star, terms[at], code))),
  );
  const alternatives = [...groupBy(possible, (path) => path.length)].flatMap(([depth, level]) => {
    const values = valuesOf(star, hierarchy, depth);
    const eachAmong = (some: readonly Path[]): Sql =>
      allOf(
        values.map((value, at) => among(value, [...new Set(some.map((path) => path[at] ?? null))])),
      );
    if (isLoose) return eachAmong(level);
    const families = [...groupBy(level, (path) => keyOfPath(path.slice(0, -1))).values()];
    if (families.length <= MAX_ALTERNATIVES) return families.map(eachAmong);
    const codes = values.map((value, at) => codeFrom(star, required(terms[at]), value));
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

/** Level by level, as `a >= 1 AND (a > 1 OR b >= 2)`, so that an index on the first one serves. */
function isInBound(star: Star, { levels }: StarHierarchy, bound: KeyBound): Sql {
  const { kind, path, isExclusive, nullsLastFrom = Infinity } = bound;
  return path.reduceRight(
    (below, code, at) => {
      const { key, term } = required(levels[at]);
      const value = groupable(star, term);
      if (code !== null && !isValueOf(star, term, code)) {
        const message = `A range cannot end at ${quote(code)}, which is no key of level ${quote(key)}.`;
        throw new KuutioError('BAD_SELECTION', message);
      }
      const isNull = sql`${value} IS NULL`;
      if (code === null)
        return kind === 'from' ? allOf([isNull, below]) : sql`(NOT ${isNull} OR ${below})`;
      const beyond = trusted(kind === 'from' ? '>' : '<');
      const test = sql`(${value} ${beyond}= ${code} AND (${value} ${beyond} ${code} OR ${below}))`;
      return kind === 'from' && at + 1 >= nullsLastFrom ? anyOf([test, isNull]) : test;
    },
    trusted(isExclusive ? 'false' : 'true'),
  );
}

export function allOf(conditions: readonly Sql[]): Sql {
  return conditions.length === 0 ? sql`true` : sql`(${join(conditions, ' AND ')})`;
}

export function anyOf(conditions: readonly Sql[]): Sql {
  return conditions.length === 0 ? sql`false` : sql`(${join(conditions, ' OR ')})`;
}

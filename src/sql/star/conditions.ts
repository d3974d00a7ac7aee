import { required } from '../../model/errors.js';
import { groupBy } from '../../model/maps.js';
import { keyOfPath, type Path, type StarHierarchy } from '../../model/star.js';
import { join, sql, type Sql } from '../sql.js';
import { codeFrom, groupable, type Star } from './terms.js';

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

/** With more parents than this, testing each in turn is slower than looking the whole path up. */
const MAX_ALTERNATIVES = 24;

export function groupConditions(star: Star, { hierarchy, codes }: Group): Sql[] {
  const values = valuesOf(star, hierarchy, codes.length);
  return codes.flatMap((list, at) => (list ? [among(required(values[at]), list)] : []));
}

export function valuesOf(star: Star, { levels }: StarHierarchy, depth: number): Sql[] {
  return levels.slice(0, depth).map(({ term }) => groupable(star, term));
}

export function cutCondition(star: Star, { hierarchy, paths }: Cut): Sql {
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

export function allOf(conditions: readonly Sql[]): Sql {
  return conditions.length === 0 ? sql`true` : sql`(${join(conditions, ' AND ')})`;
}

function anyOf(conditions: readonly Sql[]): Sql {
  return sql`(${join(conditions, ' OR ')})`;
}

// From the totals of each group to its row of text, for the groups that are wanted.
import type { Direction, Omit } from '../../model/arrange.js';
import { required } from '../../model/errors.js';
import { NOT_ADDITIVE, type StarMeasure } from '../../model/star.js';
import { join, literal, sql, trusted, type Sql } from '../sql.js';
import type { Call } from './calls.js';
import type { FactScope } from './scope.js';
import { codeFrom, measureText, type Star } from './terms.js';
import { flagColumn, keyColumn, valueColumn } from './totals.js';

export interface Aggregation extends FactScope {
  readonly measures: readonly StarMeasure[];
  readonly keep?: Keep;
}

/** Which groups are wanted, by one measure, which need not be among those that are given. */
export interface Keep {
  readonly measure: StarMeasure;
  readonly omit: Omit;
  /** Groups without a number come last. */
  readonly order: Direction | null;
  /** Groups with equal values go by their keys, so that pages do not overlap. */
  readonly first: number | null;
}

/** The calls that an aggregation's measures make, equal ones once. */
export function callsOf(star: Star, { measures, keep }: Aggregation): Call[] {
  const pieces = [...measures, ...(keep ? [keep.measure] : [])].flatMap((measure) =>
    required(star.pieces.get(measure)),
  );
  return [...new Set(pieces.filter((piece) => typeof piece !== 'string'))];
}

/** Gives one array for each group. `totals` has a column for each of `calls`. */
export function compileFigures(
  star: Star,
  { groups, measures, keep }: Aggregation,
  totals: Sql,
  calls: readonly Call[],
): Sql {
  const codes = groups
    .flatMap(({ hierarchy, depth }) => hierarchy.levels.slice(0, depth))
    .map(({ term }, at) => codeFrom(star, term, keyColumn(at)));
  const texts = measures.map((measure) => {
    const { value, isBarred } = figureOf(star, measure, calls);
    const text = measureText(star, measure, value);
    return isBarred
      ? sql`CASE WHEN ${isBarred} THEN ${literal(NOT_ADDITIVE)} ELSE ${text} END`
      : text;
  });
  const row = sql`ARRAY[${join([...codes, ...texts])}]::text[]`;
  if (!keep) return sql`SELECT ${row} FROM (${totals}) totals`;

  const { value, isBarred } = figureOf(star, keep.measure, calls);
  const rank = rankOf(star, keep.measure, calls);
  const isEmpty = sql`${value} IS NULL`;
  const isZero = sql`(${rank} = '0') IS TRUE`;
  const omitted = {
    NONE: sql`false`,
    EMPTY: isEmpty,
    ZERO: isZero,
    EMPTY_AND_ZERO: sql`(${isEmpty} OR ${isZero})`,
  }[keep.omit];
  const isKept = isBarred
    ? sql`CASE WHEN ${isBarred} THEN true ELSE NOT ${omitted} END`
    : sql`NOT ${omitted}`;
  const kept = sql`FROM (${totals}) totals WHERE ${isKept}`;
  if (!keep.order) return sql`SELECT ${row} FROM (SELECT * ${kept} LIMIT ${keep.first}) kept`;

  const keys = codes.map((_, at) => keyColumn(at));
  const order = sql`ORDER BY ${join([sql`rank ${trusted(keep.order)} NULLS LAST`, ...keys])}`;
  return sql`SELECT ${row} FROM (SELECT *, ${rank} AS rank ${kept} ${order} LIMIT ${keep.first}) best ${order}`;
}

/** What groups are sorted by, to be in the order of a measure. */
export function rankOf(star: Star, measure: StarMeasure, calls: readonly Call[]): Sql {
  const { value, isBarred } = figureOf(star, measure, calls);
  const number = numberOf(star.types.get(measure.term), value);
  return isBarred ? sql`CASE WHEN NOT (${isBarred}) THEN ${number} END` : number;
}

function figureOf(
  star: Star,
  measure: StarMeasure,
  calls: readonly Call[],
): { value: Sql; isBarred?: Sql } {
  const flags: Sql[] = [];
  const pieces = required(star.pieces.get(measure)).map((piece) => {
    if (typeof piece === 'string') return trusted(piece);
    if (piece.nonadditive.length > 0) flags.push(flagColumn(calls.indexOf(piece)));
    return valueColumn(calls.indexOf(piece));
  });
  const value = sql`(${join(pieces, '')}\n)`;
  return flags.length > 0 ? { value, isBarred: join(flags, ' OR ') } : { value };
}

/** A value in its own type, which sorts quickest, or null where it is served as a marker. */
function numberOf(type: string | undefined, value: Sql): Sql {
  if (type === 'boolean') return sql`${value}::int`;
  if (type === 'interval') return sql`extract(epoch FROM ${value})`;
  if (type === 'numeric') return sql`nullif(${value}, 'NaN')`;
  if (type !== 'real' && type !== 'double precision') return value;
  return sql`nullif(nullif(nullif(${value}, 'NaN'), 'Infinity'), '-Infinity')`;
}

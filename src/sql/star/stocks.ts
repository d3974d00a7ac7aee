// A stock, such as a balance, is first added up for each member that it cannot be added across.
// A cell then has the value of its only such member, or that of its earliest or latest.
import { required } from '../../model/errors.js';
import { joinsOf, type Join, type StarDimension, type StarLevel } from '../../model/star.js';
import { join, sql, trusted, type Sql } from '../sql.js';
import type { Call } from './calls.js';
import type { Group } from './conditions.js';
import { enclosed, groupable, type Star } from './terms.js';

/** The values that tell apart the members in a cell, beyond those that it is grouped by. */
export interface Members {
  readonly values: readonly Sql[];
  /** How many of the first values give the order in time. */
  readonly ordering: number;
  readonly joins: readonly Join[];
  /** Set where one of the dimensions is broken, so that nothing can be told. */
  readonly isUnknown: boolean;
}

const UNORDERED = /^(text|character|character varying|name|citext|uuid)$/;
/** Text whose numbers give its place in time: a single one, or several from the year or hour down. */
const NUMBERED = String.raw`^(\D*\d+|(\d{4}\D+|\d\d:)\d\d?(\D+\d\d?)*)\D*$`;

export function membersWithin(star: Star, groups: readonly Group[], call: Call): Members {
  const grouped = groups.flatMap(({ hierarchy, depth }) => hierarchy.levels.slice(0, depth));
  const dimensions = star.cube.dimensions.filter(({ key }) => call.nonadditive.includes(key));
  const levels = dimensions.flatMap(levelsOf).filter((level) => !grouped.includes(level));
  const ofTime = dimensions.filter(({ key }) => key === call.takes?.dimension).flatMap(levelsOf);
  // A level that the cell stands on gives no order, but there is none under its unknown member.
  const places = ofTime.map((level) =>
    grouped.includes(level)
      ? sql`CASE WHEN ${enclosed(level.term.sql)} IS NOT NULL THEN 0 END`
      : placeInTime(star, level),
  );
  return {
    values: [...places, ...levels.map(({ term }) => groupable(star, term))],
    ordering: places.length,
    joins: joinsOf([...levels, ...ofTime.flatMap(({ order }) => order)].map(({ term }) => term)),
    isUnknown: dimensions.length < call.nonadditive.length,
  };
}

/** From the top down, first those of a hierarchy that goes all the way to the finest members. */
function levelsOf({ hierarchies }: StarDimension): StarLevel[] {
  const upper = hierarchies.flatMap(({ levels }) => levels.slice(0, -1));
  const finest = hierarchies.filter(({ levels }) => !upper.includes(required(levels.at(-1))));
  return [...new Set([...finest, ...hierarchies].flatMap(({ levels }) => levels))];
}

/** Null for text such as the name of a month, whose order the database cannot tell. */
function placeInTime(star: Star, { term, order }: StarLevel): Sql {
  const terms = [...order.map((by) => by.term), term];
  const ordered = terms.find((one) => !UNORDERED.test(star.types.get(one) ?? 'text'));
  if (ordered) return enclosed(ordered.sql);
  const places = terms.map(({ sql: text }) => {
    const value = sql`${enclosed(text)}::text`;
    const numbers = sql`trim(regexp_replace(${value}, '[^0-9]+', ' ', 'g'))`;
    return sql`CASE WHEN ${value} ~ ${NUMBERED} THEN string_to_array(${numbers}, ' ')::numeric[] END`;
  });
  return sql`coalesce(${join(places)})`;
}

/**
 * From rows that have a value of each call for each member, to a value and a flag for each cell.
 * The flag is set where several members are left to choose from.
 */
export function pickMembers(
  byMember: Sql,
  cell: readonly Sql[],
  places: readonly Sql[],
  calls: readonly { readonly call: Call; readonly value: Sql; readonly flag: Sql }[],
  { isUnknown }: Members,
): { from: Sql; columns: Sql[] } {
  const partition = cell.length > 0 ? sql`PARTITION BY ${join(cell)}` : sql``;
  const ranks: Sql[] = [];
  const columns = calls.flatMap(({ call: { takes }, value, flag }) => {
    let filter = sql``;
    if (takes && places.length > 0) {
      const direction = trusted(takes.end === 'last' ? 'DESC' : 'ASC');
      const isPlaced = sql`num_nulls(${join(places)}) = 0`;
      const order = places.map(
        (place) => sql`CASE WHEN ${isPlaced} THEN ${place} END ${direction} NULLS LAST`,
      );
      const rank = trusted(`rank${ranks.length}`);
      ranks.push(
        sql`rank() OVER (${partition} ORDER BY ${value} IS NULL, ${join(order)}) AS ${rank}`,
      );
      filter = sql`FILTER (WHERE ${rank} = 1)`;
    }
    return [
      sql`max(${value}) ${filter} AS ${value}`,
      sql`count(${value}) ${filter} > ${trusted(isUnknown ? '0' : '1')} AS ${flag}`,
    ];
  });
  const from = sql`(SELECT ${join([sql`*`, ...ranks])} FROM (${byMember}) by_member) ranked`;
  return { from, columns };
}

// What a level's `role` says of its nodes. The roles are those of Cubes.
import type { CalendarUnit } from './words.js';

/** Null is for the parts of a day and the days of a week, whose numbers would pass for dates. */
const UNITS = new Map<string, CalendarUnit | null>([
  ['year', 'YEAR'],
  ['isoyear', 'YEAR'],
  ['half', 'HALF'],
  ['quarter', 'QUARTER'],
  ['month', 'MONTH'],
  ['week', 'WEEK'],
  ['weeknum', 'WEEK'],
  ['isoweek', 'WEEK'],
  ['day', 'DAY'],
  ['dow', null],
  ['weekday', null],
  ['isoweekday', null],
  ['hour', null],
  ['minute', null],
  ['second', null],
]);

/** Null where the level's nodes are no periods, and undefined for a role that is not of time. */
export function unitOfRole(role: string | undefined): CalendarUnit | null | undefined {
  return role === undefined ? undefined : UNITS.get(role.toLowerCase());
}

import {
  calendarOfDate,
  calendarOfParts,
  calendarOfTable,
  datesIn,
  type DateParts,
} from './calendar.js';
import { levelOfColumn, type DimensionDraft } from './dimension.js';
import type { FactColumns } from './fact-columns.js';
import { joinedDimension } from './joined-dimension.js';
import type { Joins, Route } from './joins.js';
import { labelOf, Names, plainName, prefixed, subjectOfKey } from './names.js';

export interface DimensionSources {
  readonly routes: readonly Route[];
  readonly columns: FactColumns;
  readonly dateParts: { readonly prefix: string; readonly parts: DateParts } | undefined;
}

/** A cube's dimensions: those of time, those of other tables, and those of its own columns. */
export function draftDimensions(
  { routes, columns, dateParts }: DimensionSources,
  joins: Joins,
  names: Names,
): DimensionDraft[] {
  const times: DimensionDraft[] = [];
  function addTime(
    wanted: string,
    description: string | null | undefined,
    hierarchies: DimensionDraft['hierarchies'],
  ): void {
    const name = names.claim(wanted);
    times.push({ name, label: labelOf(wanted), description, role: 'time', hierarchies });
  }
  function addTableOfDates(route: Route, name: string): void {
    const calendar = calendarOfTable(route);
    if (calendar) addTime(name, route.columns[0]?.comment, calendar(joins));
  }

  for (const route of routes) addTableOfDates(route, route.role);
  for (const date of columns.dates)
    addTime(date.name, date.comment, calendarOfDate(joins, null, date));
  if (dateParts)
    addTime(dateParts.prefix || 'date', null, calendarOfParts(joins, null, dateParts.parts));

  const others = routes.filter((route) => !calendarOfTable(route));
  const joined = others.map((route) => joinedDimension(names.claim(route.role), route, joins));
  // The lines of an order have no date but the order's.
  for (const route of times.length === 0 ? others : []) {
    const { role, target, onward } = route;
    const dates = datesIn(target).filter(
      (one) => !onward.some((next) => next.columns.includes(one)),
    );
    for (const next of onward) addTableOfDates(next, prefixed(role, next.role));
    for (const date of target.columns.filter((one) => dates.includes(one)))
      addTime(
        prefixed(role, plainName(date.name)),
        date.comment,
        calendarOfDate(joins, route, date),
      );
  }

  const flat = columns.dimensions.map((pair) => {
    const [column, caption] = pair;
    const name = names.claim(caption ? subjectOfKey(column.name) : column.name);
    const level = levelOfColumn(name, pair, (one) => joins.place(null, [one]), new Names());
    const { label, description } = level;
    return { name, label, description, hierarchies: [{ name: 'default', levels: [level] }] };
  });
  return [...times, ...joined, ...flat];
}

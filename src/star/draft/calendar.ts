import { isAuditDate, type Column } from './columns.js';
import type { DimensionDraft, LevelDraft } from './dimension.js';
import type { Joins, Place, Route } from './joins.js';
import { labelOf, plainName, subjectOfTable } from './names.js';
import type { Table } from './tables.js';

type Hierarchies = DimensionDraft['hierarchies'];

/** The columns of a table that hold the numbers of a year and its parts. */
export type DateParts = ReadonlyMap<string, Column>;

/** A calendar year would mix its first week with the next year's, which may start in December. */
const HIERARCHIES = {
  default: ['year', 'month', 'day'],
  quarterly: ['year', 'quarter', 'month'],
  weekly: ['isoyear', 'week'],
};

const DAY_NAME = /^(full|calendar|the|d|sql)?_?(date|day)(_(actual|value|alternate_key))?$/;

function levelOf(part: string, place: Place): LevelDraft {
  const label = part === 'isoyear' ? 'ISO year' : labelOf(part);
  return { name: part, label, role: part, attributes: [{ name: part, place }] };
}

function hierarchiesOf(places: ReadonlyMap<string, Place>): Hierarchies {
  const levels = new Map([...places].map(([part, place]) => [part, levelOf(part, place)]));
  return Object.entries(HIERARCHIES)
    .filter(([, [top = '', second = '']]) => levels.has(top) && levels.has(second))
    .map(([name, parts]) => ({ name, levels: parts.flatMap((part) => levels.get(part) ?? []) }));
}

export function calendarOfDate(joins: Joins, route: Route | null, date: Column): Hierarchies {
  const parts = Object.values(HIERARCHIES).flat();
  return hierarchiesOf(
    new Map(parts.map((extract) => [extract, joins.place(route, [date], { extract })])),
  );
}

export function calendarOfParts(joins: Joins, route: Route | null, parts: DateParts): Hierarchies {
  return hierarchiesOf(new Map([...parts].map(([part, one]) => [part, joins.place(route, [one])])));
}

/** Finds `year` with `month` or `quarter`, or `order_year` with `order_month`, but no fiscal year. */
export function datePartsIn(
  columns: readonly Column[],
): { prefix: string; parts: DateParts } | undefined {
  const numbers = new Map(
    columns.filter(({ kind }) => kind === 'number').map((one) => [plainName(one.name), one]),
  );
  for (const name of numbers.keys()) {
    const prefix = /^(|.+_)year$/.exec(name)?.[1];
    if (prefix === undefined || /fiscal|fy|financial|iso|per_/.test(prefix)) continue;
    const has = (part: string): boolean => numbers.has(prefix + part);
    const wanted = ['year', 'quarter', 'month', ...(has('month') ? ['day'] : [])];
    const parts = new Map(
      wanted.flatMap((part) => {
        const column = numbers.get(prefix + part);
        return column ? [[part, column] as const] : [];
      }),
    );
    if (parts.size > 1) return { prefix: prefix.slice(0, -1), parts };
  }
  return undefined;
}

/** How to make the calendar of a table of dates, such as `dim_date`. Undefined for any other table. */
export function calendarOfTable(route: Route): ((joins: Joins) => Hierarchies) | undefined {
  const { target, targetColumns } = route;
  const [key, second] = targetColumns;
  if (key?.kind === 'date' && !second) return (joins) => calendarOfDate(joins, route, key);
  if (!/(^|_)(dim)?(date|day|calendar|time|period)$/.test(subjectOfTable(target.name)))
    return undefined;
  const date = dayIn(target);
  if (date) return (joins) => calendarOfDate(joins, route, date);
  const found = datePartsIn(target.columns);
  return found && ((joins) => calendarOfParts(joins, route, found.parts));
}

export function datesIn({ columns }: Table): Column[] {
  return columns.filter((one) => one.kind === 'date' && !isAuditDate(one));
}

/** The day that a row of a table of dates stands for, among such as `month_start` and `next_day`. */
function dayIn(table: Table): Column | undefined {
  const dates = datesIn(table).filter(
    ({ name }) => !/created|inserted|valid|effective|expir/i.test(name),
  );
  const distinct = ({ statistics }: Column): number => Math.round(statistics?.distinct ?? 0);
  return (
    dates.find(({ name }) => DAY_NAME.test(plainName(name))) ??
    dates.sort((a, b) => distinct(b) - distinct(a))[0]
  );
}

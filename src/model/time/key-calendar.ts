// How the keys of a star's levels spell periods, so that a range of days can be a range of keys.
import { pathOf, type KeyBound } from '../condition.js';
import { required } from '../errors.js';
import { plainValue } from '../language.js';
import type { LevelKeys } from '../live.js';
import { getOrCreate } from '../maps.js';
import type { Path } from '../star.js';
import type { Tree } from '../tree.js';
import { parsePeriod } from './parse-period.js';
import {
  civilDate,
  dayPeriod,
  isoDate,
  isoOf,
  numberInYear,
  partOfYear,
  yearOf,
} from './period.js';
import type { Period, PeriodUnit } from './period.js';
import { startOfUnit } from './windows.js';

type Unit = Exclude<PeriodUnit, 'OTHER'>;

interface CalendarLevel {
  readonly unit: Unit;
  /** Undefined where its keys do not follow the calendar. */
  readonly spell: ((period: Period) => string) | undefined;
}

/** The levels of a hierarchy from the top, for as long as each is of one unit. */
export type KeyCalendar = readonly CalendarLevel[];

const twoDigits = (number: number): string => String(number).padStart(2, '0');

function numberWithin(period: Period): number {
  const { unit, start } = period;
  if (unit === 'YEAR') return yearOf(period);
  return unit === 'DAY' || unit === 'OTHER' ? civilDate(start).day : numberInYear(period, unit);
}

/** For each type of key, the spellings that sort as their periods do. */
const SPELLINGS: Record<LevelKeys['type'], readonly ((period: Period) => string)[]> = {
  number: [
    (period) => String(numberWithin(period)),
    (period) => isoOf(period).replace(/\D/g, ''),
    (period) => isoDate(period.start).replaceAll('-', ''),
  ],
  date: [({ start }) => isoDate(start)],
  other: [isoOf, ({ start }) => isoDate(start), (period) => twoDigits(numberWithin(period))],
};

/** The period of a unit that a day is in. */
export function periodAt(unit: Unit, day: number): Period {
  const own: Period = { start: day, end: day, unit: 'DAY' };
  if (unit === 'DAY') return own;
  const start = startOfUnit(own, unit);
  if (unit === 'WEEK') return { start, end: start + 6, unit };
  return required(partOfYear(yearOf(own), unit, numberInYear(own, unit)));
}

/**
 * The top members' codes that are no period, such as the year 9999 for "not yet" or -1 for "unknown".
 * As numbers and dates they lie beyond the real periods, so no range with two ends meets them.
 */
export function placeholdersOf(tree: Tree, [keys]: readonly LevelKeys[]): ReadonlySet<unknown> {
  const [top] = tree.hierarchy.levels;
  const nodes = top && keys?.type !== 'other' ? (tree.onLevel.get(top) ?? []) : [];
  return new Set(nodes.flatMap(({ code, period }) => (period ? [] : (code ?? []))));
}

const calendars = new WeakMap<Tree, KeyCalendar>();

/** A spelling counts only if every member that has been read down to `known` has it. */
export function keyCalendar(tree: Tree, keys: readonly LevelKeys[], known: number): KeyCalendar {
  return getOrCreate(calendars, tree, () => {
    const calendar: CalendarLevel[] = [];
    const placeholders = placeholdersOf(tree, keys);
    for (const [at, level] of tree.hierarchy.levels.entries()) {
      const { type } = required(keys[at]);
      const above = calendar.at(-1)?.unit;
      const nodes = (tree.onLevel.get(level) ?? []).filter((node) => {
        const path = pathOf(node);
        return !path.includes(null) && !placeholders.has(path[0]);
      });
      const isDays =
        type === 'date' ||
        (above === 'MONTH' && (plainValue(level.about, 'role') ?? level.key) === 'day');
      const unit = at < known ? nodes[0]?.period?.unit : isDays ? 'DAY' : undefined;
      if (!unit || unit === 'OTHER' || nodes.some(({ period }) => period?.unit !== unit)) break;
      const fits = (spell: (period: Period) => string): boolean =>
        nodes.every(({ code, period }) => spell(required(period)) === code);
      // A week may lie in two months, and a day's number means nothing but under its month.
      const nests =
        above !== 'WEEK' && (unit !== 'WEEK' || above === undefined || above === 'YEAR');
      const spell =
        nests && (at < known || type !== 'other') ? SPELLINGS[type].find(fits) : undefined;
      const isUnderMonth =
        unit !== 'DAY' || above === 'MONTH' || (nodes[0]?.code ?? '').length > 2 || type === 'date';
      calendar.push({ unit, spell: isUnderMonth ? spell : undefined });
    }
    return calendar;
  });
}

/** Keeps the periods at a depth that lie wholly from or to a day. Undefined if keys cannot tell. */
export function boundAt(
  calendar: KeyCalendar,
  depth: number,
  kind: KeyBound['kind'],
  day: number,
): KeyBound | undefined {
  const levels = calendar.slice(0, depth);
  const lowest = levels[depth - 1];
  if (!lowest || levels.some(({ spell }) => !spell)) return undefined;
  const own = periodAt(lowest.unit, day);
  // A week is filed under the year of its Thursday.
  const anchor = lowest.unit === 'WEEK' ? own.start + 3 : own.start;
  const path = levels.map(({ unit, spell }) => required(spell)(periodAt(unit, anchor)));
  return { kind, path, isExclusive: (kind === 'from' ? own.start : own.end) !== day };
}

/** Whether a period starts and ends where those of a unit do. */
export function isMadeOf({ start, end }: Period, unit: PeriodUnit): boolean {
  return (
    unit !== 'OTHER' && periodAt(unit, start).start === start && periodAt(unit, end).end === end
  );
}

/** The depth of the first level whose periods a period is made of, or else of the last. */
export function depthFor(levels: readonly { readonly unit: PeriodUnit }[], period: Period): number {
  return levels.findIndex(({ unit }) => isMadeOf(period, unit)) + 1 || levels.length;
}

/** The period that some keys would stand for, such as `2024,11,1`, though it has no member. */
export function periodOfPath(calendar: KeyCalendar, path: Path): Period | undefined {
  const unit = calendar[path.length - 1]?.unit;
  const numberOf = (wanted: Unit): number => {
    const code = path[calendar.findIndex((level) => level.unit === wanted)];
    return code != null && /^\d{1,4}$/.test(code) ? Number(code) : NaN;
  };
  if (!unit) return undefined;
  const spelt = parsePeriod(path.at(-1) ?? '', { languages: [] })?.period;
  if (spelt?.unit === unit) return spelt;
  const [year, number] = [numberOf('YEAR'), numberOf(unit)];
  if (Number.isNaN(year + number) || unit === 'YEAR') return undefined;
  return (
    (unit === 'DAY'
      ? dayPeriod(year, numberOf('MONTH'), number)
      : partOfYear(year, unit, number)) ?? undefined
  );
}

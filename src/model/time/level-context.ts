// What the labels of one level settle together, and none of them could alone.
import {
  DAY_AND_MONTH,
  NUMBER_AND_YEAR,
  SHORT_DATE,
  SHORT_YEAR,
  YEAR_AND_NUMBER,
} from './label.js';
import { tidyLabel, yearsUntil, type PeriodContext } from './label.js';
import { USUAL_FIRST_YEAR } from './parse-words.js';
import type { CalendarUnit } from './words.js';

/** A label that is a year and a number, such as `2024-01` or `2024T1`. */
interface Numbered {
  readonly year: number;
  readonly number: number;
  readonly digits: string;
  /** What stands between the two. */
  readonly separator: string;
}

/** What numbers count under an ancestor, by the highest of them, where their level does not say. */
const UNITS_BY_COUNT = new Map<number, CalendarUnit>([
  [4, 'QUARTER'],
  [12, 'MONTH'],
  [31, 'DAY'],
  [52, 'WEEK'],
  [53, 'WEEK'],
]);
const LONGEST_SPAN = 30;

/** `named` is the unit that the level is called by. */
export function contextOf(
  labels: readonly string[],
  named: CalendarUnit | undefined,
  languages: readonly string[],
): PeriodContext {
  const texts = labels.filter((label) => /\d/.test(label)).map(tidyLabel);
  const matches = (pattern: RegExp): string[][] =>
    texts.map((text) => pattern.exec(text)?.slice(1)).filter((found) => found !== undefined);
  const numbers = (pattern: RegExp, group = 0): number[] =>
    matches(pattern).map((groups) => Number(groups[group]));

  const [dayFirst, monthFirst] = [0, 2].map((at) => highest(numbers(DAY_AND_MONTH, at)) > 12);
  const yearFirst = matches(YEAR_AND_NUMBER).map(numberedOf);
  const yearLast = matches(NUMBER_AND_YEAR).map((groups) => numberedOf(groups.toReversed()));
  const pairs = [...yearFirst, ...yearLast];
  // A column of months or weeks is often called the date or the year.
  const part = named === 'DAY' || named === 'YEAR' ? undefined : named;
  return {
    languages,
    dayFirst: dayFirst === monthFirst ? undefined : dayFirst,
    shortDayFirst: isDayFirst(matches(SHORT_DATE)),
    endsInYear: part ? false : endsInYear(yearFirst, named),
    unit:
      pairs.length > 0 ? (part ?? unitAfterYear(pairs)) : unitAlone(numbers(/^(\d\d?)\.?$/), named),
    letters: lettersOf(matches(/^(\d{4})[- ]?(t|s|kw) ?(\d\d?)$/).map(numberedOf), part),
    firstYear: firstYearOf(new Set([...numbers(SHORT_YEAR), ...numbers(SHORT_DATE, 2)])),
  };
}

function numberedOf([year = '', separator = '', digits = '']: readonly string[]): Numbered {
  return { year: Number(year), number: Number(digits), digits, separator };
}

function highest(numbers: readonly number[]): number {
  return numbers.reduce((most, one) => Math.max(most, one), 0);
}

/** `13/01/24` may be a day of 2013, unless some date starts with one digit or ends past 31. */
function isDayFirst(dates: readonly string[][]): boolean | undefined {
  const [first = 0, second = 0, third = 0] = [0, 1, 2].map((at) =>
    highest(dates.map((parts) => Number(parts[at]))),
  );
  if (first <= 12) return second > 12 ? false : undefined;
  const endsWithYear = third > 31 || dates.some(([day = '']) => day.length === 1);
  return second <= 12 && endsWithYear ? true : undefined;
}

/** The highest number, and whether the count has started again from it in a later year. */
function countOf(all: readonly Numbered[]): { top: number; restarts: boolean } {
  // 99 stands for an unknown part of the year.
  const top = highest(all.map(({ number }) => (number > 53 ? 0 : number)));
  const latest = highest(all.map(({ year }) => year));
  return { top, restarts: all.some(({ year, number }) => number === top && year < latest) };
}

/** Whether some year has two numbers in a row past the months, and past the 13 of a year's total. */
function hasWeeks(pairs: readonly Numbered[]): boolean {
  const all = new Set(pairs.map(({ year, number }) => year * 100 + number));
  return pairs.some(({ year, number }) => number > 12 && all.has(year * 100 + number + 1));
}

/** `2010-11` and `2011-12` are seasons, and `2005-09` and `2010-14` are five years each. */
function endsInYear(pairs: readonly Numbered[], named?: CalendarUnit): boolean | undefined {
  if (pairs.length === 0) return undefined;
  const lengths = new Set(pairs.map(({ year, number }) => yearsUntil(year, number)));
  if (lengths.has(0) || highest([...lengths]) > LONGEST_SPAN || hasWeeks(pairs)) return false;
  if (new Set(pairs.map(({ year }) => year)).size > 1)
    return lengths.size === 1 || pairs.some(({ number }) => number > 13);
  if (lengths.size > 1) return false;
  return named === 'YEAR' && lengths.has(1) ? true : undefined;
}

/** What the number of `2024-01`, `2024.1` or `1/2024` counts. */
function unitAfterYear(pairs: readonly Numbered[]): CalendarUnit | null {
  const { top, restarts } = countOf(pairs);
  if (hasWeeks(pairs)) return 'WEEK';
  if (top > 13) return null;
  if (pairs.every(({ digits }) => digits.length === 2)) {
    const isIso = pairs.every(({ separator }) => separator === '-');
    return !isIso && restarts && top >= 2 && top <= 4 ? null : 'MONTH';
  }
  if (top === 4 && restarts) return 'QUARTER';
  // `1950.5` is the middle of a year.
  const mayBeDecimal = pairs.some(({ separator }) => separator === '.');
  return top > (mayBeDecimal ? 9 : 4) ? 'MONTH' : null;
}

/** What `1` counts under an ancestor. Months and weeks that count from 0 are not the calendar's. */
function unitAlone(numbers: readonly number[], named?: CalendarUnit): CalendarUnit | null {
  const top = highest(numbers);
  const unit = named ?? UNITS_BY_COUNT.get(top) ?? null;
  return numbers.includes(0) && (unit === 'WEEK' || !UNITS_BY_COUNT.has(top)) ? null : unit;
}

function lettersOf(all: readonly Numbered[], named?: CalendarUnit): PeriodContext['letters'] {
  const letters = new Map<string, CalendarUnit | null>();
  for (const letter of new Set(all.map(({ separator }) => separator))) {
    const own = all.filter(({ separator }) => separator === letter);
    const { top, restarts } = countOf(own);
    // A Spanish trimestre, unless it is one of a Nordic year's three or six terms.
    if (letter === 't' && (top > 4 || (top === 3 && restarts && named !== 'QUARTER')))
      letters.set(letter, null);
    // A semester or a week, but not one of four seasons.
    if (letter === 's') letters.set(letter, named ?? (top > 4 ? 'WEEK' : top > 2 ? null : 'HALF'));
    // A German Kalenderwoche, or a Dutch kwartaal.
    if (letter === 'kw' && top <= 4) letters.set(letter, named ?? (restarts ? 'QUARTER' : null));
  }
  return letters;
}

/** A series that runs from `Jan-47` past `Dec-99` starts in 1947. `Jan-01` to `Jan-31` are days. */
function firstYearOf(years: ReadonlySet<number>): number | null {
  const top = highest([...years]);
  if (top >= 28 && top <= 31 && years.size === top && !years.has(0)) return null;
  let first = USUAL_FIRST_YEAR;
  while (first > 1900 && years.has(first % 100) && years.has((first - 1) % 100)) first--;
  return first === USUAL_FIRST_YEAR || (years.has(99) && first > 1900) ? first : null;
}

// One label as a period. What its neighbours tell of it comes in the context.
import { fold } from '../language.js';
import { civilDate, dayNumber, dayPeriod, partOfYear, spanOf, type Period } from './period.js';
import { timeWord, type CalendarUnit } from './words.js';

export interface PeriodContext {
  readonly languages: readonly string[];
  /** The period of the nearest ancestor that has one. It gives `1` or `January` a year. */
  readonly above?: Period | null;
  /** What a number that has no word beside it counts. */
  readonly unit?: CalendarUnit;
  /** How to read `01/02/2024`. Without this, such a date is read only if one way is possible. */
  readonly dayFirst?: boolean;
  /** Whether `2011-12` is two years, and not a December. */
  readonly splitYears?: boolean;
  /** Set where `2000-05` ends this many years after it starts, as `1995-00` beside it does. */
  readonly yearsApart?: number;
}

export interface ParsedPeriod {
  readonly period: Period;
  /** How sure the label alone is: 0 for digits that could be any code, 1 for `2024-01`, 2 with a word. */
  readonly certainty: 0 | 1 | 2;
}

/** Three numbers with the year last, where day and month may come in either order. */
export const DAY_AND_MONTH = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4})$/;
export const YEAR_AND_NUMBER = /^([12]\d{3})[-/. _]?(\d\d?)$/;

const MAX_LENGTH = 60;
/** A year of two digits from this on is in the 1900s. */
const CENTURY_PIVOT = 50;

/** Without case, accents, the star or the bracketed flag of a provisional period, or a time of midnight. */
export function tidyLabel(label: string): string {
  return fold(label)
    .replace(/[‐-―−]/g, '-')
    .replace(/\s+/g, ' ')
    .replace(/[t ]0?0[:.]00([:.]00(\.0+)?)?( ?z|[+-]\d\d(:?\d\d)?)? ?$|\*+ ?$|\([a-z]\) ?$/, '')
    .trim();
}

/** @example parsePeriod('2024K1', { languages: ['sv'] }) is the first quarter of 2024. */
export function parsePeriod(label: string, context: PeriodContext): ParsedPeriod | null {
  if (label.length > MAX_LENGTH || !(context.above || /\d\d/.test(label))) return null;
  const text = tidyLabel(label);
  return parseSingle(text, context) ?? parseSpan(text, context);
}

function parseSingle(text: string, context: PeriodContext): ParsedPeriod | null {
  if (!/\p{L}/u.test(text)) return parseNumbers(text, context);
  return withCertainty(2, parseWords(text, context));
}

function withCertainty(
  certainty: ParsedPeriod['certainty'],
  period: Period | null,
): ParsedPeriod | null {
  return period && { period, certainty };
}

/** `1999-2001`, `2024M01-2024M03`, or `2024-01-01/2024-06-30`. */
function parseSpan(text: string, context: PeriodContext): ParsedPeriod | null {
  const alone = { ...context, above: null, splitYears: false };
  for (const { index } of text.matchAll(/[-/]/g)) {
    const first = parseSingle(text.slice(0, index).trim(), alone);
    const last = first && parseSingle(text.slice(index + 1).trim(), alone);
    if (first && last) return withCertainty(first.certainty, spanOf(first.period, last.period));
  }
  return null;
}

function parseNumbers(text: string, context: PeriodContext): ParsedPeriod | null {
  const numbers = (text.match(/\d+/g) ?? []).map(Number);
  const [first = 0, second = 0, third = 0] = numbers;
  if (/^[12]\d{3}$/.test(text)) return withCertainty(0, partOfYear(first, 'YEAR'));
  if (/^\d\d?\.?$/.test(text)) return withCertainty(0, inAncestor(context, context.unit, first));
  if (/^[12]\d{3}([-/.])\d\d?\1\d\d?$/.test(text))
    return withCertainty(2, dayPeriod(first, second, third));
  if (/^[12]\d{7}$/.test(text)) {
    return withCertainty(
      0,
      dayPeriod(Math.floor(first / 1e4), Math.floor(first / 100) % 100, first % 100),
    );
  }
  if (DAY_AND_MONTH.test(text)) {
    const [dayFirst, monthFirst] = [
      dayPeriod(third, second, first),
      dayPeriod(third, first, second),
    ];
    // Nobody writes the month first between dots.
    const order = context.dayFirst ?? (text.includes('.') || undefined);
    if (order !== undefined) return withCertainty(2, order ? dayFirst : monthFirst);
    return withCertainty(
      2,
      dayFirst && monthFirst && first !== second ? null : (dayFirst ?? monthFirst),
    );
  }
  if (/^\d\d?[-/.][12]\d{3}$/.test(text)) return withCertainty(1, numbered(second, first, context));

  const [, year = '', number = ''] = YEAR_AND_NUMBER.exec(text) ?? [];
  if (year === '') return null;
  const certainty = numbers.length > 1 ? 1 : 0;
  const lastYear = Number(year) + (context.yearsApart ?? 1);
  const isLastYear = number.length === 2 && Number(number) === lastYear % 100;
  if (
    isLastYear &&
    (context.splitYears ?? (text.includes('/') || Number(number) > 12 || number === '00'))
  ) {
    const [start, end] = [dayNumber(Number(year), 1, 1), dayNumber(lastYear, 12, 31)];
    return { period: { start, end, unit: 'OTHER' }, certainty };
  }
  // `20241` could be a half, a quarter or a month, and `1950.5` the middle of a year.
  const isBare = certainty === 0 || text.includes('.');
  if (number.length === 1 && isBare && (context.unit ?? 'YEAR') === 'YEAR') return null;
  return withCertainty(certainty, numbered(Number(year), Number(number), context));
}

function numbered(year: number, number: number, { unit = 'MONTH' }: PeriodContext): Period | null {
  return partOfYear(year, unit === 'DAY' || unit === 'YEAR' ? 'MONTH' : unit, number);
}

function parseWords(text: string, context: PeriodContext): Period | null {
  const tokens = text.match(/\d+|\p{L}+|[^\s.,\-/_:()']/gu) ?? [];
  const units: CalendarUnit[] = [];
  const numbers: number[] = [];
  let year: number | undefined;
  let month: number | undefined;
  for (const [at, token] of tokens.entries()) {
    if (/^[12]\d{3}$/.test(token) && year === undefined) year = Number(token);
    else if (/^\d\d?$/.test(token)) numbers.push(Number(token));
    else {
      const word = timeWord(token, context.languages);
      if (word === undefined || (typeof word === 'number' && month !== undefined)) return null;
      // `S1` is a semester, and `S01` a week: semana, semaine.
      if (token === 's' && tokens[at + 1]?.length === 2) units.push('WEEK');
      else if (typeof word === 'number') month = word;
      else if (word !== 'filler') units.push(word);
    }
  }
  const parts = units.filter((unit) => unit !== 'YEAR');
  if (month !== undefined)
    return parts.length > 0 ? null : parseNamedMonth(text, { year, month, numbers }, context);

  const [number = 0, day = 0] = numbers;
  const [unit] = parts;
  if (parts.length !== numbers.length) return null;
  if (!unit) return year !== undefined && units.length > 0 ? partOfYear(year, 'YEAR') : null;
  if (parts.join() === 'MONTH,DAY' && year !== undefined) return dayPeriod(year, number, day);
  if (parts.length > 1) return null;
  if (year === undefined) return inAncestor(context, unit, number);
  return unit === 'DAY' ? null : partOfYear(year, unit, number);
}

/** `April`, `April 2005`, `Apr-05`, `1 April 2005` or `01-Apr-05`. */
function parseNamedMonth(
  text: string,
  { year, month, numbers }: { year: number | undefined; month: number; numbers: readonly number[] },
  context: PeriodContext,
): Period | null {
  const short =
    year === undefined && /\p{L}\.?[-'] ?\d\d$/u.test(text) ? numbers.at(-1) : undefined;
  const full = short === undefined ? year : short + (short < CENTURY_PIVOT ? 2000 : 1900);
  const [day, extra] = short === undefined ? numbers : numbers.slice(0, -1);
  if (extra !== undefined) return null;
  if (full === undefined) return day === undefined ? inAncestor(context, 'MONTH', month) : null;
  return day === undefined ? partOfYear(full, 'MONTH', month) : dayPeriod(full, month, day);
}

/** The part of an ancestor's period that has a number. Week 53 may start in the year before. */
function inAncestor(
  { above }: PeriodContext,
  unit: CalendarUnit | undefined,
  number: number,
): Period | null {
  if (!above || !unit || unit === 'YEAR' || unit === above.unit || above.unit === 'OTHER')
    return null;
  const { year, month } = civilDate(above.start);
  if (unit === 'DAY') return above.unit === 'MONTH' ? dayPeriod(year, month, number) : null;
  const years = unit === 'WEEK' ? [year, year - 1, year + 1] : [year];
  const overlaps = (part: Period | null): boolean =>
    !!part && part.start <= above.end && part.end >= above.start;
  return years.map((one) => partOfYear(one, unit, number)).find(overlaps) ?? null;
}

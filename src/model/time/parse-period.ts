// One label as a period. What its neighbours tell of it comes in the context.
import { DAY_AND_MONTH, NUMBER_AND_YEAR, SHORT_DATE, YEAR_AND_NUMBER } from './label.js';
import { inAncestor, tidyLabel, yearsUntil, type PeriodContext } from './label.js';
import { parseWords } from './parse-words.js';
import { dayNumber, dayPeriod, partOfYear, spanOf, type Period } from './period.js';

export interface ParsedPeriod {
  readonly period: Period;
  /** How sure the label alone is: 0 for digits that could be any code, 1 for `2024-01`, 2 with a word. */
  readonly certainty: 0 | 1 | 2;
}

const MAX_LENGTH = 60;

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

/** `1999-2001`, `2024M01 to 2024M03`, or `2024-01-01/2024-06-30`. `2019/2020 Q1` is none. */
function parseSpan(text: string, context: PeriodContext): ParsedPeriod | null {
  const alone = { ...context, above: null, endsInYear: false };
  for (const { index, 0: separator } of text.matchAll(/[-/:_]| to /g)) {
    const first = parseSingle(text.slice(0, index).trim(), alone);
    const last = first && parseSingle(text.slice(index + separator.length).trim(), alone);
    if (first && first.period.unit === last?.period.unit)
      return withCertainty(first.certainty, spanOf(first.period, last.period));
  }
  return null;
}

function parseNumbers(text: string, context: PeriodContext): ParsedPeriod | null {
  const [first = 0, second = 0, third = 0] = (text.match(/\d+/g) ?? []).map(Number);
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
  const { shortDayFirst, firstYear } = context;
  if (shortDayFirst !== undefined && firstYear && SHORT_DATE.test(text)) {
    const [month, day] = shortDayFirst ? [second, first] : [first, second];
    return withCertainty(2, dayPeriod(firstYear + yearsUntil(firstYear, third), month, day));
  }
  if (NUMBER_AND_YEAR.test(text)) return withCertainty(1, numbered(second, first, context));
  return parseYearAndNumber(text, context);
}

/** `2024-01`, `202401` or `2023/24`. */
function parseYearAndNumber(text: string, context: PeriodContext): ParsedPeriod | null {
  const [, yearDigits, separator, digits = ''] = YEAR_AND_NUMBER.exec(text) ?? [];
  if (yearDigits === undefined) return null;
  const [year, number] = [Number(yearDigits), Number(digits)];
  const certainty = separator ? 1 : 0;
  const years = digits.length === 2 ? yearsUntil(year, number) : 0;
  const isNoMonth = separator === '/' || number > 12 || number === 0;
  if (years > 0 && (context.endsInYear ?? (years === 1 && isNoMonth))) {
    const [start, end] = [dayNumber(year, 1, 1), dayNumber(year + years, 12, 31)];
    return { period: { start, end, unit: 'OTHER' }, certainty };
  }
  // `20241` could be a half, a quarter or a month.
  if (digits.length === 1 && !separator && !context.unit) return null;
  return withCertainty(certainty, numbered(year, number, context));
}

function numbered(year: number, number: number, { unit = 'MONTH' }: PeriodContext): Period | null {
  return unit && partOfYear(year, unit === 'DAY' || unit === 'YEAR' ? 'MONTH' : unit, number);
}

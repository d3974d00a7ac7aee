// The calendar: Gregorian, with the weeks of ISO 8601. A day is a count from 1 January 1970.

export const PERIOD_UNITS = ['YEAR', 'HALF', 'QUARTER', 'MONTH', 'WEEK', 'DAY', 'OTHER'] as const;

export type PeriodUnit = (typeof PERIOD_UNITS)[number];

/** A stretch of the calendar. `end` is its last day. */
export interface Period {
  readonly start: number;
  readonly end: number;
  readonly unit: PeriodUnit;
}

export interface CivilDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

export const MONTHS_IN = { YEAR: 12, HALF: 6, QUARTER: 3, MONTH: 1 } as const;

const DAY_MS = 86_400_000;

/** Months and days past their range carry over, so month 13 is next January. */
export function dayNumber(year: number, month: number, day: number): number {
  return new Date(0).setUTCFullYear(year, month - 1, day) / DAY_MS;
}

export function civilDate(day: number): CivilDate {
  const date = new Date(day * DAY_MS);
  return { year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate() };
}

export function isoDate(day: number): string {
  return new Date(day * DAY_MS).toISOString().slice(0, 10);
}

/** Null for a date that the calendar lacks, such as 29 February 2023. */
export function dayPeriod(year: number, month: number, day: number): Period | null {
  const start = dayNumber(year, month, day);
  const found = civilDate(start);
  return found.month === month && found.day === day ? { start, end: start, unit: 'DAY' } : null;
}

/** A year's half, quarter, month or week by its number from 1. Null if the year has no such part. */
export function partOfYear(
  year: number,
  unit: keyof typeof MONTHS_IN | 'WEEK',
  number = 1,
): Period | null {
  if (unit === 'WEEK') {
    const start = firstMonday(year) + 7 * (number - 1);
    return number >= 1 && start < firstMonday(year + 1) ? { start, end: start + 6, unit } : null;
  }
  const months = MONTHS_IN[unit];
  if (number < 1 || number * months > 12) return null;
  const first = (number - 1) * months + 1;
  return { start: dayNumber(year, first, 1), end: dayNumber(year, first + months, 0), unit };
}

/** The start of week 1, which is the week of 4 January. */
function firstMonday(year: number): number {
  const fourth = dayNumber(year, 1, 4);
  // Day 0 was a Thursday.
  return fourth - ((((fourth + 3) % 7) + 7) % 7);
}

/** The year that a period starts in. A week belongs to the year of its Thursday. */
export function yearOf({ start, unit }: Period): number {
  return civilDate(unit === 'WEEK' ? start + 3 : start).year;
}

/** Which half, quarter, month or week of its year a period is, from 1. */
export function numberInYear(period: Period, unit: keyof typeof MONTHS_IN | 'WEEK'): number {
  return unit === 'WEEK'
    ? (period.start - firstMonday(yearOf(period))) / 7 + 1
    : Math.ceil(civilDate(period.start).month / MONTHS_IN[unit]);
}

/** From the start of one period to the end of another. It has a unit if it is exactly one such. */
export function spanOf({ start }: Period, { end }: Period): Period | null {
  if (start > end) return null;
  const span: Period = { start, end, unit: 'OTHER' };
  for (const unit of ['YEAR', 'HALF', 'QUARTER', 'MONTH', 'WEEK'] as const) {
    const guess = { ...span, unit };
    const whole = partOfYear(yearOf(guess), unit, Math.floor(numberInYear(guess, unit)));
    if (whole?.start === start && whole.end === end) return whole;
  }
  return start === end ? { ...span, unit: 'DAY' } : span;
}

/** One spelling for each period, which is SDMX's: `2024`, `2024-S1`, `2024-Q1`, `2024-W01` and so on. */
export function isoOf(period: Period): string {
  const { start, end, unit } = period;
  if (unit === 'OTHER') return `${isoDate(start)}/${isoDate(end)}`;
  if (unit === 'DAY') return isoDate(start);
  const year = String(yearOf(period)).padStart(4, '0');
  const number = String(numberInYear(period, unit));
  const two = number.padStart(2, '0');
  return (
    year +
    { YEAR: '', HALF: `-S${number}`, QUARTER: `-Q${number}`, MONTH: `-${two}`, WEEK: `-W${two}` }[
      unit
    ]
  );
}

/** Earliest first, by the last day. Of two that end together, the longer comes last. */
export function comparePeriods(a: Period, b: Period): number {
  return a.end - b.end || b.start - a.start;
}

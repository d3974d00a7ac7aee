// Cubes' words for an instant that depends on the present, such as `yesterday` or `last3months`.
import { civilDate, dayNumber } from './period.js';

export interface Calendar {
  /** By default the host's. */
  readonly timeZone?: string | undefined;
  /** From 0 for Monday. */
  readonly firstWeekday: number;
}

/** What a clock and a calendar show. `weekday` counts from 0 at the first day of the week. */
export type InstantParts = Readonly<
  Record<'year' | 'quarter' | 'month' | 'day' | 'hour' | 'minute' | 'weekday', number>
>;

const DAYS = new Map([
  ['yesterday', '1dayago'],
  ['today', '0dayago'],
  ['tomorrow', '1dayforward'],
]);
const STEP = '(?<count>\\d{0,4})(?<unit>hour|day|week|month|quarter|year)s?';
const MOVED = new RegExp(`^${STEP}(?<way>ago|forward)$`);
const START = new RegExp(`^(?<way>last|next)${STEP}$`);
const MONTHS_IN: Readonly<Record<string, number>> = { month: 1, quarter: 3, year: 12 };
const HOUR_MS = 3_600_000;

/** Undefined for any other word. `now` is in milliseconds, as `Date.now` gives it. */
export function relativeInstant(
  word: string,
  { timeZone, firstWeekday }: Calendar,
  now: number,
): InstantParts | undefined {
  const found = MOVED.exec(DAYS.get(word) ?? word) ?? START.exec(word);
  if (!found?.groups) return undefined;
  const { count, unit = '', way } = found.groups;
  const steps = (way === 'ago' || way === 'last' ? -1 : 1) * Number(count || 1);
  const isStart = way === 'last' || way === 'next';
  // Day 0 was a Thursday.
  const weekdayOf = (day: number): number => (((day + 3 - firstWeekday) % 7) + 7) % 7;

  const clock = clockAt(unit === 'hour' ? now + steps * HOUR_MS : now, timeZone);
  let { day } = clock;
  const months = MONTHS_IN[unit];
  if (months) day = movedByMonths(day, months, steps, isStart);
  else if (unit === 'week') day += 7 * steps - (isStart ? weekdayOf(day) : 0);
  else if (unit === 'day') day += steps;

  const date = civilDate(day);
  return {
    ...date,
    quarter: Math.ceil(date.month / 3),
    hour: isStart && unit !== 'hour' ? 0 : clock.hour,
    minute: isStart ? 0 : clock.minute,
    weekday: weekdayOf(day),
  };
}

/** Keeps the day of the month, or takes the last where the month is too short. */
function movedByMonths(from: number, months: number, steps: number, isStart: boolean): number {
  const { year, month, day } = civilDate(from);
  const moved = month + steps * months;
  if (isStart) return dayNumber(year, moved - ((month - 1) % months), 1);
  return Math.min(dayNumber(year, moved, day), dayNumber(year, moved + 1, 0));
}

function clockAt(
  instant: number,
  timeZone: string | undefined,
): Record<'day' | 'hour' | 'minute', number> {
  const parts = new Intl.DateTimeFormat('en', {
    timeZone,
    hourCycle: 'h23',
    year: 'numeric',
    month: 'numeric',
    day: 'numeric',
    hour: 'numeric',
    minute: 'numeric',
  }).formatToParts(instant);
  const part = (name: string): number => Number(parts.find(({ type }) => type === name)?.value);
  const day = dayNumber(part('year'), part('month'), part('day'));
  return { day, hour: part('hour'), minute: part('minute') };
}

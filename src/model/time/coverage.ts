// Which periods a cube has, in few numbers.
import type { Period } from './period.js';
import { startOfUnit } from './windows.js';

/** Periods of one unit that follow each other without a gap, from `start` to `end`. */
export type PeriodRange = Period;

export function rangesOf(periods: readonly Period[]): PeriodRange[] {
  const ranges: PeriodRange[] = [];
  const inOrder = periods.toSorted((a, b) => a.unit.localeCompare(b.unit) || a.start - b.start);
  for (const { start, end, unit } of inOrder) {
    const last = ranges.at(-1);
    if (last?.unit === unit && unit !== 'OTHER' && start <= last.end + 1)
      ranges[ranges.length - 1] = { start: last.start, end, unit };
    else ranges.push({ start, end, unit });
  }
  return ranges;
}

const MOST_DAYS = { YEAR: 366, HALF: 184, QUARTER: 92, MONTH: 31, WEEK: 7, DAY: 1 } as const;

/** Whether one of a range's periods lies wholly between two days. */
export function hasPeriodBetween(
  { start, end, unit }: PeriodRange,
  from: number,
  to: number,
): boolean {
  if (from <= start && end <= to) return true;
  if (unit === 'OTHER' || end < from || to < start) return false;
  const startAround = (day: number): number =>
    startOfUnit({ start: day, end: day, unit: 'DAY' }, unit);
  const startAfter = (day: number): number => startAround(startAround(day) + MOST_DAYS[unit]);
  const first = from <= start ? start : startAfter(from - 1);
  return startAfter(first) - 1 <= Math.min(end, to);
}

// Which periods a cube has, in few numbers.
import { comparePeriods, type Period } from './period.js';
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
  const first = from <= start ? start : periodAround(from - 1, unit).end + 1;
  return periodAround(first, unit).end <= Math.min(end, to);
}

function periodAround(day: number, unit: keyof typeof MOST_DAYS): Period {
  const startAround = (one: number): number =>
    startOfUnit({ start: one, end: one, unit: 'DAY' }, unit);
  const start = startAround(day);
  return { start, end: startAround(start + MOST_DAYS[unit]) - 1, unit };
}

/** The period that ends first and the one that starts last, so months win over their years. */
export function outermostOf(
  ranges: readonly PeriodRange[],
): { first: Period; last: Period } | null {
  const periods = ranges.flatMap(({ start, end, unit }) =>
    unit === 'OTHER' ? { start, end, unit } : [periodAround(start, unit), periodAround(end, unit)],
  );
  const [first] = periods.toSorted(comparePeriods);
  const [last] = periods.toSorted((a, b) => b.start - a.start || a.end - b.end);
  return first && last ? { first, last } : null;
}

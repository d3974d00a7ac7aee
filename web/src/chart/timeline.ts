// Where periods stand on an axis of time.
import { groupBy } from '../../../src/model/maps.js';
import type { Line, Member } from '../table/table.js';

export type Period = NonNullable<Member['period']>;

/** The places of a chart's categories, which are periods of one length, oldest first. */
export interface Timeline {
  readonly unit: Period['unit'];
  /** In days from 1970. */
  readonly days: readonly number[];
  /** The shortest distance between two of them. */
  readonly step: number;
  /** For each, whether periods are missing just before it. */
  readonly followsGap: readonly boolean[];
}

export const DAY_MS = 86_400_000;
const DAYS_IN = { YEAR: 365.25, HALF: 182.6, QUARTER: 91.3, MONTH: 30.44, WEEK: 7, DAY: 1 };

export function periodOf(line: Line): Period | null {
  return (line.length === 1 && line[0]?.node.period) || null;
}

/** A period stands at its first day. Spans may share that, so they stand at their middle. */
export function dayOf({ start, end, unit }: Period): number {
  const [first, last] = [Date.parse(start) / DAY_MS, Date.parse(end) / DAY_MS];
  return unit === 'OTHER' ? (first + last) / 2 : first;
}

export function timelineOf(periods: readonly Period[]): Timeline {
  const unit = periods[0]?.unit ?? 'OTHER';
  const days = periods.map(dayOf);
  const distances = stepsOf(days).filter((distance) => distance > 0);
  const lengths = periods.map(({ start, end }) => (Date.parse(end) - Date.parse(start)) / DAY_MS);
  const length = unit === 'OTHER' ? Math.min(...lengths) + 1 : DAYS_IN[unit];
  // A weekend is not missing from the days of an exchange.
  const isOfWeekdays = unit === 'DAY' && days.length > 5 && days.every((day) => weekday(day) < 5);
  const counted = isOfWeekdays ? days.map((day) => day - 2 * Math.floor((day + 3) / 7)) : days;
  return {
    unit,
    days,
    step: distances.length > 0 ? Math.min(...distances) : length,
    followsGap: [false, ...gapsIn(stepsOf(counted).map((step) => Math.round(step / length)))],
  };
}

/** From 0 for Monday. Day 0 was a Thursday. */
function weekday(day: number): number {
  return (((day + 3) % 7) + 7) % 7;
}

function stepsOf(places: readonly number[]): number[] {
  return places.slice(1).map((place, at) => place - (places[at] ?? place));
}

/**
 * Which steps, counted in periods, pass over some that are missing. A step longer than the usual one
 * does, unless it is a rhythm of its own: three in a row, as censuses before yearly figures.
 */
function gapsIn(steps: readonly number[]): boolean[] {
  const kinds = [...groupBy(steps.filter(Boolean), (step) => step)];
  const [usual = 1, times = []] =
    kinds.sort(([a, ofA], [b, ofB]) => ofB.length - ofA.length || a - b)[0] ?? [];
  const hasRhythm = usual === 1 || times.length > 1;
  const isInRun = (step: number, at: number): boolean =>
    [at - 2, at - 1, at].some((from) => [0, 1, 2].every((next) => steps[from + next] === step));
  return steps.map((step, at) => hasRhythm && step > usual && !isInRun(step, at));
}

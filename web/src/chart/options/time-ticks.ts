import { civilDate, dayNumber, MONTHS_IN } from '../../../../src/model/time/period.js';
import { labelOf } from '../../table/table.js';
import { periodWriter } from '../period-label.js';
import type { Timeline } from '../timeline.js';
import type { Scene } from './scene.js';

type Tick = readonly [day: number, label: string];

/** The width of a character of an axis's labels, in pixels. */
export const CHARACTER = 6.5;
const SPACE = 14;
const MONTH_STEPS = [
  1,
  2,
  3,
  6,
  ...[1, 2, 5, 10, 20, 50, 100, 200, 500].map((years) => years * 12),
];

/** Labels by day: of every period if they fit, else of round months or years. `scale` is a day's pixels. */
export function ticksOf(scene: Scene, timeline: Timeline, scale: number): Map<number, string> {
  const { days, unit } = timeline;
  const write = unit === 'OTHER' ? null : periodWriter(unit, scene);
  const own = scene.plot.table.columns.map((line, at): Tick => {
    const [day, name] = [days[at] ?? 0, labelOf(line)];
    // A year's own name may have a mark, as 2024* has for a provisional one.
    return [day, !write || (unit === 'YEAR' && /^\d{4}\W{0,2}$/.test(name)) ? name : write(day)];
  });
  const thinned = thin(own, scale);
  const spansYears = (days.at(-1) ?? 0) - (days[0] ?? 0) > 2 * 365;
  if (thinned.length === own.length || unit === 'OTHER' || (unit === 'WEEK' && !spansYears)) {
    return new Map(thinned);
  }
  const shortest = unit === 'DAY' ? 1 : unit === 'WEEK' ? 12 : MONTHS_IN[unit];
  for (const months of MONTH_STEPS.filter((step) => step % shortest === 0)) {
    const label = periodWriter(months >= 12 ? 'YEAR' : unit === 'DAY' ? 'MONTH' : unit, scene);
    // Most steps are far too short, and are passed over without writing their labels.
    if (months * 31 * scale < 4 * CHARACTER + SPACE) continue;
    const ticks = roundDays(days, months).map((day): Tick => [day, label(day)]);
    if (ticks.length < 2) break;
    if (thin(ticks, scale).length === ticks.length) return new Map(ticks);
  }
  return new Map(thinned);
}

/** The first days of every so many months, counted from the year 0, that fall within some days. */
function roundDays(days: readonly number[], months: number): number[] {
  const [first = 0, last = 0] = [days[0], days.at(-1)];
  const found: number[] = [];
  const from = Math.floor((civilDate(first).year * 12) / months) * months;
  for (let month = from; dayNumber(0, month + 1, 1) <= last; month += months) {
    found.push(dayNumber(0, month + 1, 1));
  }
  return found.filter((day) => day >= first);
}

/** Drops the labels that would touch, keeping the latest. */
function thin(ticks: readonly Tick[], scale: number): Tick[] {
  const room =
    ticks.reduce((most, [, label]) => Math.max(most, label.length), 0) * CHARACTER + SPACE;
  const kept: Tick[] = [];
  for (const tick of ticks.toReversed()) {
    if (((kept.at(-1)?.[0] ?? Infinity) - tick[0]) * scale >= room) kept.push(tick);
  }
  return kept.reverse();
}

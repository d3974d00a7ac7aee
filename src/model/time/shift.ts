// Steps along the calendar, from period to period and from node to node.
import type { Node } from '../dataset.js';
import { nodesOfPeriod } from '../find-nodes.js';
import { getOrCreate, groupBy } from '../maps.js';
import type { Tree } from '../tree.js';
import {
  civilDate,
  dayNumber,
  dayPeriod,
  MONTHS_IN,
  numberInYear,
  partOfYear,
  yearOf,
} from './period.js';
import type { Period, PeriodUnit } from './period.js';

/** A distance in the calendar. Months are not all as long, so the two are kept apart. */
interface Step {
  readonly months?: number;
  readonly days?: number;
}

const STEPS: Readonly<Record<Exclude<PeriodUnit, 'OTHER'>, Step>> = {
  YEAR: { months: 12 },
  HALF: { months: 6 },
  QUARTER: { months: 3 },
  MONTH: { months: 1 },
  WEEK: { days: 7 },
  DAY: { days: 1 },
};

/** Far beyond any data, and well inside what `Date` can hold. */
const FURTHEST_DAY = 50_000_000;

/** Null where the calendar has no such period: no week 53, no 29 February, or no year from May. */
function stepped(period: Period, { months = 0, days = 0 }: Step, by: number): Period | null {
  const { start, end, unit } = period;
  if (days > 0) {
    const fits = unit === 'DAY' || unit === 'OTHER' || (unit === 'WEEK' && (days * by) % 7 === 0);
    return fits ? { start: start + days * by, end: end + days * by, unit } : null;
  }
  const count = months * by;
  if (unit === 'WEEK') {
    return count % 12
      ? null
      : partOfYear(yearOf(period) + count / 12, unit, numberInYear(period, unit));
  }
  const later = (day: number): [year: number, month: number, day: number] => {
    const date = civilDate(day);
    const { year, month } = civilDate(dayNumber(date.year, date.month + count, 1));
    return [year, month, date.day];
  };
  if (unit === 'DAY') return dayPeriod(...later(start));
  if (unit !== 'OTHER' && count % MONTHS_IN[unit] !== 0) return null;
  return { start: dayNumber(...later(start)), end: dayNumber(...later(end + 1)) - 1, unit };
}

/** The number of the month that starts on a day, or NaN on any other day. */
function monthFrom(day: number): number {
  const date = civilDate(day);
  return date.day === 1 ? date.year * 12 + date.month : NaN;
}

/** Periods follow each other if they have one unit, or where that is OTHER, one length. */
export function seriesOf({ start, end, unit }: Period): string {
  if (unit !== 'OTHER') return unit;
  const months = monthFrom(end + 1) - monthFrom(start);
  return months ? `${months} months` : `${end + 1 - start} days`;
}

const seriesByTree = new WeakMap<Tree, Map<string | undefined, Node[]>>();
const otherSteps = new WeakMap<readonly Node[], Step>();

/** The nodes that are periods of the same series as one, the earliest first. */
export function nodesInSeries(tree: Tree, period: Period): readonly Node[] {
  const all = getOrCreate(seriesByTree, tree, () =>
    groupBy(
      tree.listed.toSorted((a, b) => (a.period?.start ?? 0) - (b.period?.start ?? 0)),
      (node) => (node.period ? seriesOf(node.period) : undefined),
    ),
  );
  return all.get(seriesOf(period)) ?? [];
}

/** School years overlap, and censuses leave gaps. So their step is the shortest between any two. */
function otherStep(tree: Tree, period: Period): Step {
  const nodes = nodesInSeries(tree, period);
  return getOrCreate(otherSteps, nodes, () => {
    const inMonths = seriesOf(period).endsWith('months');
    const count = (day: number): number => (inMonths ? monthFrom(day) : day);
    const starts = [...new Set(nodes.map((node) => count(node.period?.start ?? 0)))];
    const least = starts.reduce(
      (step, start, at) => Math.min(step, start - (starts[at - 1] ?? -Infinity)),
      starts.length > 1 ? Infinity : count(period.end + 1) - count(period.start),
    );
    return inMonths ? { months: least } : { days: least };
  });
}

/** The period so many of its own kind, or of another unit, later. */
export function shiftPeriod(
  tree: Tree,
  period: Period,
  by: number,
  unit?: PeriodUnit | null,
): Period | null {
  const counted = unit && unit !== 'OTHER' ? unit : period.unit;
  const moved = stepped(period, counted === 'OTHER' ? otherStep(tree, period) : STEPS[counted], by);
  return moved && Math.abs(moved.start) < FURTHEST_DAY ? moved : null;
}

/** The nodes of a period, on another node's level if there are any. */
export function nodesLike(tree: Tree, like: Node, period: Period): readonly Node[] {
  const all = nodesOfPeriod(tree, period);
  const onLevel = all.filter(({ level }) => level === like.level);
  return onLevel.length > 0 ? onLevel : all;
}

/** Gives what stands for a period that a tree has no node for, on another node's level. */
export type GapAt = (like: Node, period: Period) => Node;

/**
 * The node so many periods later, or a gap. A period that is split between several nodes, as a
 * week may be between two years, leads nowhere and is not led to, since none is the whole of it.
 */
export function shiftNode(
  tree: Tree,
  node: Node,
  by: number,
  unit?: PeriodUnit | null,
  gapAt?: (like: Node, period: Period) => Node | null,
): Node | null {
  if (!node.period) return null;
  if (by === 0) return node;
  if (nodesLike(tree, node, node.period).length > 1) return null;
  const period = shiftPeriod(tree, node.period, by, unit);
  if (!period) return null;
  const [found, rival] = nodesLike(tree, node, period);
  return rival ? null : (found ?? gapAt?.(node, period) ?? null);
}

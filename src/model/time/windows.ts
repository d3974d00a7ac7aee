// The stretches of time that running and moving sums cover.
import type { Node } from '../dataset.js';
import { KuutioError, required } from '../errors.js';
import { groupBy } from '../maps.js';
import { quote } from '../suggest.js';
import type { Tree } from '../tree.js';
import { isoOf, numberInYear, partOfYear, yearOf } from './period.js';
import type { Period, PeriodUnit } from './period.js';
import { nodesLike, seriesOf, shiftPeriod, type GapAt } from './shift.js';

export interface Windows {
  /** Every period that some window covers, gaps too. Those of one series are in calendar order. */
  readonly timeline: readonly Node[];
  /** Each window as its first and last place in the timeline. */
  readonly ranges: ReadonlyMap<Node, readonly [first: number, last: number]>;
}

/** The windows that end at some nodes. `startOf` gives a window's first day, which never goes back. */
export function windowsOf(
  tree: Tree,
  nodes: readonly Node[],
  startOf: (last: Period, node: Node) => number,
  gapAt: GapAt,
): Windows {
  const timeline: Node[] = [];
  const ranges = new Map<Node, [number, number]>();
  const startAt = (place: number): number => required(timeline[place]?.period).start;
  const dated = nodes.flatMap((node) => (node.period ? [{ node, period: node.period }] : []));
  const series = groupBy(dated, ({ node, period }) => `${seriesOf(period)} ${node.level.key}`);
  for (const ends of series.values()) {
    let [first, covered] = [timeline.length, -Infinity];
    for (const { node, period } of ends.sort((a, b) => a.period.start - b.period.start)) {
      const from = Math.min(startOf(period, node), period.start);
      const added: Node[] = [];
      let one: Period | null = period;
      for (; one && one.start >= from && one.start > covered; one = shiftPeriod(tree, one, -1)) {
        added.push(onlyNode(tree, node, one) ?? gapAt(node, one));
      }
      for (const earlier of added.reverse()) timeline.push(earlier);
      covered = period.start;
      while (startAt(first) < from) first++;
      ranges.set(node, [first, timeline.length - 1]);
    }
  }
  return { timeline, ranges };
}

/** Adds the windows of nodes that are no periods, such as hours. Those count the nodes of their level. */
export function withUndated(
  dated: Windows,
  tree: Tree,
  nodes: readonly Node[],
  lengthAt: (node: Node) => number,
): Windows {
  const [timeline, ranges] = [[...dated.timeline], new Map(dated.ranges)];
  const undated = nodes.filter(({ period, parent }) => parent && !period);
  for (const [level, ends] of groupBy(undated, (node) => node.level)) {
    const series = (tree.onLevel.get(level) ?? []).filter(isKnown);
    if (series.some(({ period }) => period)) continue;
    const wanted = new Set(ends);
    let covered = 0;
    for (const [at, node] of series.sort((a, b) => compareInTime(tree, a, b)).entries()) {
      if (!wanted.has(node)) continue;
      const from = Math.max(0, at + 1 - lengthAt(node));
      for (const one of series.slice(Math.max(from, covered), at + 1)) timeline.push(one);
      covered = at + 1;
      ranges.set(node, [timeline.length - (covered - from), timeline.length - 1]);
    }
  }
  return { timeline, ranges };
}

/** An unknown member has no place in time, and nor has what is under it. */
function isKnown(node: Node): boolean {
  return !node.isUnknown && (!node.parent || isKnown(node.parent));
}

/** A level may be listed with its latest first, so periods and numbers count before the tree's order. */
function compareInTime(tree: Tree, a: Node, b: Node): number {
  if (a.period && b.period) return a.period.start - b.period.start;
  if (a.parent && b.parent && a.parent !== b.parent) return compareInTime(tree, a.parent, b.parent);
  const placeOf = (node: Node): number => tree.entries.get(node)?.start ?? 0;
  return Number(a.code ?? NaN) - Number(b.code ?? NaN) || placeOf(a) - placeOf(b);
}

function onlyNode(tree: Tree, like: Node, period: Period): Node | undefined {
  const [node, rival] = nodesLike(tree, like, period);
  if (!rival) return node;
  const problem = `Level ${quote(like.level.key)} has several nodes for ${isoOf(period)}`;
  throw new KuutioError('AMBIGUOUS', `${problem}, so its periods cannot be added up in order.`);
}

/** The first day of the year, quarter or other unit that a period is in. A week goes by its Thursday. */
export function startOfUnit(period: Period, unit: PeriodUnit): number {
  if (unit === 'DAY' || unit === 'OTHER') return period.start;
  const day = period.unit === 'WEEK' ? period.start + 3 : period.start;
  // Day 0 was a Thursday.
  if (unit === 'WEEK') return day - ((((day + 3) % 7) + 7) % 7);
  const own: Period = { start: day, end: day, unit };
  const whole = required(partOfYear(yearOf(own), unit, numberInYear(own, unit)));
  return whole.start - (day - period.start);
}

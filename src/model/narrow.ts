// The last step of a selection: by the calendar on periods, and by place in the tree otherwise.
import type { Level, Node } from './dataset.js';
import { required } from './errors.js';
import { findNode, matchNodes, periodNamed } from './find-nodes.js';
import { badSelection, quote } from './suggest.js';
import type { Period } from './time/period.js';
import { entryOf, type Tree } from './tree.js';

export interface Narrowing {
  readonly dimension: string;
  readonly from?: string | null;
  readonly to?: string | null;
  readonly except?: readonly string[] | null;
  readonly first?: number | null;
  readonly last?: number | null;
}

/** Depth-first positions in the tree, or days in the calendar. */
interface Span {
  readonly start: number;
  readonly end: number;
}

/** A node, a period, or a node that has a period. */
interface Bound {
  readonly span?: Span;
  readonly period?: Period | null;
}

type Bounds = readonly [low: Bound | undefined, high: Bound | undefined];

export function narrow(tree: Tree, nodes: Node[], narrowing: Narrowing, level?: Level): Node[] {
  const { from, to, except, first, last } = narrowing;
  let kept = nodes;
  if (from != null || to != null || except != null) {
    const inList = new Set(nodes);
    // A node that is not itself in the list stands for those under it: a year, for its months.
    const nodeBound = (value: string): Required<Bound> => {
      const node = findNode(tree, ['code', 'key'], value, level);
      const { start, end } = entryOf(tree, node);
      return { span: { start, end: inList.has(node) ? start : end }, period: node.period ?? null };
    };
    const isPage = first != null && to == null;
    const [low, high] = [from, to].map((value): Bound | undefined => {
      if (value == null) return undefined;
      const [isCode, isKey] = (['code', 'key'] as const).map(
        (by) => matchNodes(tree, by, value).length > 0,
      );
      // A client pages from the key of the last node that it got, whichever way the list runs.
      if (isPage && isKey && !isCode) return { span: nodeBound(value).span };
      const period = isCode || isKey ? undefined : periodNamed(tree, value);
      return period && tree.listed.some((node) => node.period) ? { period } : nodeBound(value);
    });
    const isBetween = betweenTest(tree, inOrder(low, high, narrowing), isPage);
    const dropped = new Uint8Array(except ? tree.entries.size : 0);
    for (const { span } of (except ?? []).map(nodeBound)) dropped.fill(1, span.start, span.end + 1);
    kept = nodes.filter((node) => isBetween(node) && !dropped[entryOf(tree, node).start]);
  }
  // Facts without a date are not the latest ones, though their node is listed last.
  if (to == null && first == null && (from ?? last) != null) {
    kept = kept.slice(0, kept.findLastIndex((node) => !node.isUnknown || node.key === from) + 1);
  }
  if (first != null) return kept.slice(0, first);
  return last == null ? kept : latest(kept, last);
}

/** Two nodes of a list that is shown newest first may be given in that order too. */
function inOrder(
  low: Bound | undefined,
  high: Bound | undefined,
  { dimension, from, to }: Narrowing,
): Bounds {
  if (!low || !high) return [low, high];
  const follows = (a?: Span | null, b?: Span | null): boolean | undefined =>
    a && b ? a.start <= b.end : undefined;
  const [inCalendar, inTree] = [follows(low.period, high.period), follows(low.span, high.span)];
  if (inCalendar ?? inTree ?? true) return [low, high];
  if (inTree) return [high, low];
  const bounds = `from ${quote(required(from))} to ${quote(required(to))}`;
  throw badSelection(dimension, `runs ${bounds}, which comes before it. Swap them.`);
}

function betweenTest(tree: Tree, [low, high]: Bounds, isPage: boolean): (node: Node) => boolean {
  const passes = (node: Node, bound: Bound | undefined, side: keyof Span): boolean => {
    if (!bound) return true;
    const isInside = (own: number, limit: number): boolean =>
      side === 'start' ? own >= limit : own <= limit;
    const { span, period } = bound;
    const at = entryOf(tree, node).start;
    if (!period) return isInside(at, required(span)[side]);
    // A year keeps the weeks that are filed under it, though they may reach into another.
    if (span && span.start <= at && at <= span.end) return true;
    const own = nearestPeriod(node);
    // Whoever pages with `from` and `first` must come to the undated nodes too.
    return own ? isInside(own[side], period[side]) : isPage && !!span && at > span.start;
  };
  return (node) => passes(node, low, 'start') && passes(node, high, 'end');
}

/** A part of a year that is no period itself, such as a school term, goes by the year. */
function nearestPeriod(node: Node): Period | undefined {
  let up: Node | null = node;
  while (up && !up.period) up = up.parent;
  return up?.period ?? undefined;
}

/** The latest periods, in the order that they are shown in. Of other nodes, those at the end. */
function latest(nodes: readonly Node[], count: number): Node[] {
  const dated = nodes.flatMap((node) => {
    const period = nearestPeriod(node);
    return period ? [{ node, period }] : [];
  });
  if (dated.length === 0) return nodes.slice(Math.max(0, nodes.length - count));
  // Among years, `2000-2020` is their total and not the latest of them.
  const regular = dated.filter(({ period }) => period.unit !== 'OTHER');
  const ends = new Set(
    regular.length * 2 > dated.length ? regular.map((one) => one.period.end) : [],
  );
  const ranked = dated
    .filter(({ period }) => period.unit !== 'OTHER' || !ends.has(period.end))
    // Of a year and its last month, the one that is shown later counts as the later.
    .sort((a, b) => a.period.end - b.period.end);
  const kept = new Set(ranked.slice(Math.max(0, ranked.length - count)).map(({ node }) => node));
  return nodes.filter((node) => kept.has(node));
}

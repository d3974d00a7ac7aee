// The steps of a selection that keep some of a level's members, as conditions on its columns.
import { allConditions, ALWAYS, depthOf, pathOf, under } from '../../model/condition.js';
import type { Condition, KeyBound } from '../../model/condition.js';
import type { Node } from '../../model/dataset.js';
import { findLevel, findNode } from '../../model/find-nodes.js';
import type { MemberQuery } from '../../model/live.js';
import { hasPicks, type Selection } from '../../model/selection.js';
import { keyOfPath, type Path } from '../../model/star.js';
import {
  boundAt,
  depthFor,
  placeholdersOf,
  type KeyCalendar,
} from '../../model/time/key-calendar.js';
import type { Period } from '../../model/time/period.js';
import { entryOf, type Tree } from '../../model/tree.js';
import { openBound } from './named.js';
import { calendarOf, periodIn } from './periods.js';
import { isMember, type Scope } from './scope.js';

export interface Filter extends Pick<MemberQuery, 'condition' | 'from' | 'to'> {
  /** Set where a range ends at keys that no member has, which only the database can place. */
  readonly hasOpenBound?: boolean;
}

/** Undefined where the columns cannot tell, and the members themselves must. */
export function filterOf(scope: Scope, selection: Selection, depth: number): Filter | undefined {
  const { tree, live } = scope;
  const { search, having, except } = selection;
  const level = tree.hierarchy.levels[depth - 1];
  const { predicates = [] } = live.levels[depth - 1] ?? {};
  if (!level || having?.some(({ predicate }) => !predicates.includes(predicate))) return undefined;
  if (search?.trim() && !predicates.includes('name')) return undefined;
  const range = rangeOf(scope, selection, depth);
  const conditions = (having ?? []).map((one): Condition => ({ kind: 'having', depth, ...one }));
  if (search?.trim())
    conditions.push({ kind: 'words', depth, words: search, language: tree.language });
  const left = (except ?? []).map((value) => pathOf(nodeNamed(tree, selection, value)));
  const paths = left.filter(({ length }) => length <= depth);
  if (paths.length > 0) conditions.push({ kind: 'not', of: under(paths) });
  return range && { ...range, condition: allConditions([range.condition, ...conditions]) };
}

function nodeNamed(tree: Tree, { level }: Selection, value: string): Node {
  return findNode(tree, ['code', 'key'], value, level == null ? undefined : findLevel(tree, level));
}

/** A cut that names no level follows its bounds down, so that it keeps just the facts between them. */
export function downToBounds(
  tree: Tree,
  selection: Selection,
  startDepths: readonly number[],
  depthOfBound: (value: string) => number,
): Selection {
  const { level, children, leaves, search, having, first, last, from, to, except } = selection;
  const isBare = (level ?? children ?? leaves ?? search ?? having ?? first ?? last) == null;
  if (!isBare || hasPicks(selection)) return selection;
  const depth = [from, to, ...(except ?? [])]
    .map((value) => (value == null ? 0 : depthOfBound(value)))
    .reduce((a, b) => Math.max(a, b));
  const deeper = tree.hierarchy.levels[depth - 1];
  const isDeeper = startDepths.every((start) => depth > start + 1);
  return deeper && isDeeper ? { ...selection, level: deeper.key } : selection;
}

/** How deep a cut must go to end at a member or a period exactly, or to leave it out. */
export function depthOfLiveBound(scope: Scope, selection: Selection, value: string): number {
  if (isMember(scope.tree, value)) return depthOf(nodeNamed(scope.tree, selection, value));
  const period = periodIn(scope, value);
  return period ? depthFor(calendarOf(scope), period) : 0;
}

/** A member, a period without one, or keys without one. */
interface End {
  readonly kind: KeyBound['kind'];
  readonly node?: Node;
  readonly period?: Period | null | undefined;
  readonly path?: Path | undefined;
}

function rangeOf(scope: Scope, selection: Selection, depth: number): Filter | undefined {
  const { tree, live } = scope;
  const ends = (['from', 'to'] as const).flatMap((kind): End[] => {
    const value = selection[kind];
    if (value == null) return [];
    const period = isMember(tree, value) ? undefined : periodIn(scope, value);
    const path = period ? undefined : openBound(scope, value, depth);
    if (period ?? path) return [{ kind, period, path }];
    const node = nodeNamed(tree, selection, value);
    return [{ kind, node, period: node.period, path: pathOf(node) }];
  });
  if (ends.length === 0) return { condition: ALWAYS };
  if (isReversed(scope, ends, depth)) return undefined;

  const isAscending = live.levels.slice(0, depth).every((level) => level.isAscending);
  // Whoever pages must come to the unknown members too, in the order that is shown.
  const isPage = selection.first != null && selection.to == null;
  if (ends.some(({ period }) => period) && (isAscending || !isPage)) {
    if (ends.length < 2 && placeholdersOf(tree, live.levels).size > 0) return undefined;
    const bounds = ends.flatMap((end) => inCalendar(calendarOf(scope), end, depth) ?? []);
    const nullsLastFrom = isPage ? 1 : undefined;
    if (bounds.length < ends.length) return undefined;
    return { condition: allConditions(bounds.map((bound) => ({ ...bound, nullsLastFrom }))) };
  }
  if (ends.some(({ path }) => !path)) return undefined;
  if (!isAscending) {
    const [from, to] = ['from', 'to'].map((kind) => ends.find((end) => end.kind === kind)?.path);
    return ends.every(({ path = [] }) => path.length <= depth)
      ? { condition: ALWAYS, from, to }
      : undefined;
  }
  const bounds = ends.map(({ kind, path = [] }): KeyBound => ({
    kind,
    path: path.slice(0, depth),
    isExclusive: kind === 'from' && path.length > depth,
    nullsLastFrom: isPage || path[0] === null ? 1 : 2,
  }));
  return { condition: allConditions(bounds), hasOpenBound: ends.some(({ node }) => !node) };
}

function inCalendar(
  calendar: KeyCalendar,
  { kind, period, path }: End,
  depth: number,
): KeyBound | undefined {
  const bound =
    period && boundAt(calendar, depth, kind, kind === 'from' ? period.start : period.end);
  // A year keeps the weeks that are filed under it, though they may reach into another.
  return bound && path && path.length <= depth ? { kind, path } : (bound ?? undefined);
}

/** Such a range is an error, or one of a list that is shown newest first. */
function isReversed({ tree, live }: Scope, [low, high]: readonly End[], depth: number): boolean {
  if (low?.period && high?.period) return low.period.start > high.period.end;
  if (!low?.node || !high?.node) return false;
  const [start, end] = [pathOf(low.node), pathOf(high.node)];
  if (!live.isLarge(Math.max(depth, start.length, end.length)))
    return entryOf(tree, low.node).start > entryOf(tree, high.node).end;
  // Of a large level the tree has only some members, and the database knows their order.
  const shared = Math.min(start.length, end.length);
  if (shared === 0) return false;
  const condition = under([start.slice(0, shared), end.slice(0, shared)]);
  const [first, second] = live.find({ depth: shared, condition, language: tree.language });
  return !!first && !!second && first.key === keyOfPath(end.slice(0, shared));
}

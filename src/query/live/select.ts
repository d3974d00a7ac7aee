// A selection on a live hierarchy. It is worked out in memory on small levels, and by the database on
// large ones, and as a cut it needs no members at all.
import { hasProperties } from '../../catalogue/properties.js';
import { cardinalityErrorAt } from '../../model/cardinality.js';
import { allConditions, ALWAYS, depthOf, pathOf, under } from '../../model/condition.js';
import type { Condition, Cut } from '../../model/condition.js';
import type { Node } from '../../model/dataset.js';
import { findLevel } from '../../model/find-nodes.js';
import type { LevelQuery, MemberQuery } from '../../model/live.js';
import { narrow } from '../../model/narrow.js';
import { checkSelection, isFiltered, picksOf, select } from '../../model/selection.js';
import type { Selection } from '../../model/selection.js';
import { insideTest, type Tree } from '../../model/tree.js';
import { depthOfLiveBound, downToBounds, filterOf } from './filter.js';
import { readNamed } from './named.js';
import { type Scope } from './scope.js';

/** What a selection starts from: some nodes, or the members of a level that meet a condition. */
export interface Start {
  readonly depths: readonly number[];
  /** What its members' descendants, or ancestors, at a depth meet. */
  conditionAt(depth: number): Condition;
  nodes(): readonly Node[];
  /** Whether it also confines the nodes that a selection picks by name. */
  readonly confines?: boolean;
}

export function startAt(nodes: readonly Node[]): Start {
  return {
    depths: [...new Set(nodes.map(depthOf))],
    conditionAt: (depth) => under(nodes.map((node) => pathOf(node).slice(0, depth))),
    nodes: () => nodes,
  };
}

/** What a selection stands for, without its total. */
export interface Selected {
  readonly picks: readonly Node[] | undefined;
  /** Set where it is all the members of one level that meet a condition. */
  readonly query: MemberQuery | undefined;
  /** With `first`, it may stop after so many. */
  nodes(first?: number): readonly Node[];
}

export interface SelectOptions {
  /** Keeps only the members that have facts within these. */
  readonly cuts?: readonly Cut[];
  readonly isCut?: boolean;
  /** Refuses to list the whole of a level whose cardinality is declared high. */
  readonly isUnbounded?: boolean;
}

/** The depths that a selection moves to from some others. Undefined if it stays at its picks. */
export function depthsOf(
  tree: Tree,
  selection: Selection,
  from: readonly number[],
  isPicked: boolean,
): number[] | undefined {
  const { levels } = tree.hierarchy;
  if (selection.level != null) return [levels.indexOf(findLevel(tree, selection.level)) + 1];
  if (selection.leaves) return [levels.length];
  if (!(selection.children ?? !isPicked)) return undefined;
  return from.map((depth) => depth + 1).filter((depth) => depth <= levels.length);
}

export function selectLive(
  scope: Scope,
  given: Selection,
  start: Start,
  options: SelectOptions = {},
): Selected {
  const { view, tree, live } = scope;
  const { cuts = [], isCut = false } = options;
  checkSelection(given);
  const named = { ...readNamed(scope, given, isCut), total: false };
  const selection = isCut
    ? downToBounds(tree, named, start.depths, (value) => depthOfLiveBound(scope, named, value))
    : named;
  const { first, last } = selection;
  const picks = picksOf(tree, selection);
  const from = picks ? startAt(picks) : start;
  const depths = depthsOf(tree, selection, from.depths, !!picks);
  const depth = Math.max(0, ...(depths ?? []));
  const filter = depths?.length === 1 ? filterOf(scope, selection, depth) : undefined;
  const above = picks && start.confines ? [from, start] : [from];
  const query = filter && {
    depth,
    condition: allConditions([...above.map((one) => one.conditionAt(depth)), filter.condition]),
    cuts,
    from: filter.from,
    to: filter.to,
    language: tree.language,
  };
  const isRanked = (filter?.from ?? filter?.to) !== undefined;
  const isCondition = !!query && (first ?? last) == null && !isRanked;
  const isListedCut = isCut && !isCondition;

  function inMemory(): Node[] {
    const has = selection.having ? hasProperties(view, selection.having) : () => true;
    const isInside = start.confines && picks ? insideTest(tree, start.nodes()) : () => true;
    return select(
      tree,
      selection,
      picks ? [] : start.nodes(),
      (node) => isInside(node) && has(node),
    );
  }

  function nodes(most = Infinity): readonly Node[] {
    if (!depths) return inMemory();
    const count = Math.min(first ?? Infinity, most);
    const isWhole = query?.condition === ALWAYS && !isRanked && count === Infinity && last == null;
    if (query && (cuts.length > 0 || filter.hasOpenBound || (!isWhole && live.isLarge(depth)))) {
      if (last == null) return live.find({ ...query, first: count === Infinity ? null : count });
      // The latest periods are at the end only if they are shown oldest first.
      const isAtEnd = tree.hierarchy.dimension.role !== 'time' || isAscending(scope, depth);
      return isAtEnd
        ? live.find({ ...query, last })
        : narrow(tree, [...live.find(query)], { dimension: given.dimension, last });
    }
    const refusal = options.isUnbounded && cardinalityErrorAt(tree.hierarchy, depth);
    if (refusal) throw refusal;
    if (live.isLarge(depth)) live.readLevels(depth);
    const found = inMemory();
    // No statement groups by the level of a cut, so none would meet a new member there.
    const watched =
      query && !isRanked && !isListedCut ? watchOf(scope, query, selection, found) : undefined;
    const mayLack = isListedCut || found.length === 0 || (first == null && isFiltered(selection));
    if (watched) live.watch(watched, found);
    else if (depths.length > 0 && mayLack) live.refresh();
    return found;
  }
  return { picks, query: isCondition ? query : undefined, nodes };
}

function isAscending({ live }: Scope, depth: number): boolean {
  return live.levels.slice(0, depth).every((level) => level.isAscending);
}

/** What a new member would meet, if it belonged among the nodes. A full page looks for none. */
function watchOf(
  scope: Scope,
  query: LevelQuery,
  { first, last }: Selection,
  nodes: readonly Node[],
): LevelQuery | undefined {
  const [earliest] = nodes;
  if (!earliest) return undefined;
  if (nodes.length < (first ?? last ?? Infinity)) return query;
  if (last == null) return undefined;
  if (!isAscending(scope, query.depth)) return query;
  const { depth, condition } = query;
  return { depth, condition: allConditions([condition, { kind: 'from', path: pathOf(earliest) }]) };
}

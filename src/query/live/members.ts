// What is asked of a hierarchy apart from selections, without reading more members than it takes.
import { treeSoFar, type CubeView, type NodeView } from '../../catalogue/view.js';
import { page, pageBounds, type Paging } from '../../model/arrange.js';
import { cardinalityErrorAt, limitCardinality } from '../../model/cardinality.js';
import { allConditions, ALWAYS, depthOf, type Condition } from '../../model/condition.js';
import type { Hierarchy, Level, Node } from '../../model/dataset.js';
import { findLevel } from '../../model/find-nodes.js';
import { holdsWords, nameOf } from '../../model/language.js';
import type { LiveMembers } from '../../model/live.js';
import { boundAt } from '../../model/time/key-calendar.js';
import { dayNumber, type Period } from '../../model/time/period.js';
import { ancestorsOf, entryOf, type Tree } from '../../model/tree.js';
import { oncePerRequest } from '../../request/context.js';
import { readNamed } from './named.js';
import { calendarOf } from './periods.js';
import { scopeOf } from './scope.js';
import { selectLive, startAt } from './select.js';

export function childrenOf({ view, node }: NodeView): readonly Node[] {
  const { hierarchy } = node;
  const scope = scopeOf(view, hierarchy);
  const depth = scope ? depthOf(node) + 1 : 0;
  if (depth <= hierarchy.levels.length && scope?.live.isLarge(depth)) {
    const selection = { dimension: hierarchy.dimension.key };
    return selectLive(scope, selection, startAt([node]), { isUnbounded: !node.parent }).nodes();
  }
  return entryOf(treeSoFar(view, hierarchy), node).children;
}

export function countChildren({ view, node }: NodeView): number {
  const live = view.live?.membersOf(node.hierarchy);
  const depth = live ? depthOf(node) + 1 : 0;
  if (depth <= node.hierarchy.levels.length && live?.isLarge(depth))
    return live.childCounts(depth).get(node.key) ?? 0;
  return entryOf(treeSoFar(view, node.hierarchy), node).children.length;
}

export function sizeOfLevel(view: CubeView, hierarchy: Hierarchy, level: Level): number {
  const live = view.live?.membersOf(hierarchy);
  const depth = hierarchy.levels.indexOf(level) + 1;
  if (live?.isLarge(depth)) return [...live.childCounts(depth).values()].reduce((a, b) => a + b, 0);
  return treeSoFar(view, hierarchy).onLevel.get(level)?.length ?? 0;
}

export interface NodeListing extends Paging {
  readonly level?: string | null;
  readonly search?: string | null;
}

/** A hierarchy's nodes depth first, or those of one level. */
export function listNodes(
  view: CubeView,
  hierarchy: Hierarchy,
  listing: NodeListing,
): readonly Node[] {
  const { search, first } = listing;
  const tree = treeSoFar(view, hierarchy);
  const live = view.live?.membersOf(hierarchy);
  const level = listing.level == null ? undefined : findLevel(tree, listing.level);
  const deepest = level ? hierarchy.levels.indexOf(level) + 1 : hierarchy.levels.length;
  const isBounded = first != null || !!search?.trim();
  const matching = (nodes: readonly Node[]): readonly Node[] => {
    const matches = holdsWords(search ?? '');
    return search == null
      ? nodes
      : nodes.filter((node) => matches(`${nameOf(node, view.language)} ${node.code ?? ''}`));
  };
  const isRenamed =
    !!search?.trim() && live?.levels.some((one) => !one.predicates.includes('name'));
  if (!isBounded || isRenamed || !live?.isLarge(deepest)) {
    const refusal = live && !isBounded && cardinalityErrorAt(hierarchy, deepest);
    if (refusal) throw refusal;
    live?.readLevels(deepest);
    return limitCardinality(
      page(matching(level ? (tree.onLevel.get(level) ?? []) : tree.listed), listing),
      isBounded,
    );
  }

  const { language } = tree;
  const [start, end] = pageBounds(Infinity, listing);
  const find = (depth: number, paging: Paging): readonly Node[] => {
    const words: Condition = {
      kind: 'words',
      depth,
      words: search ?? '',
      language,
      searchesCode: true,
    };
    return live.find({ depth, condition: search?.trim() ? words : ALWAYS, language, ...paging });
  };
  if (level) return find(deepest, { first, offset: start });
  const upToEnd = { first: end < Infinity ? end : null };
  if (!search?.trim()) {
    const lines = find(deepest, upToEnd).flatMap((node) => [...ancestorsOf(tree, node), node]);
    return page([...new Set([tree.root, ...lines])], listing);
  }
  const small = live.readSmallLevels();
  const inMemory = matching(tree.listed.filter((node) => depthOf(node) <= small));
  const found = hierarchy.levels.slice(small).flatMap((_, at) => find(small + at + 1, upToEnd));
  return page([...inMemory, ...found], listing);
}

/** A tree that has the member with some code, key or name, if there is one. */
export function treeNaming(view: CubeView, hierarchy: Hierarchy, value: string): Tree {
  const scope = scopeOf(view, hierarchy);
  if (scope)
    readNamed(
      scope,
      { dimension: hierarchy.dimension.key, keys: [value], codes: [value], names: [value] },
      false,
    );
  return treeSoFar(view, hierarchy);
}

const spansOf = oncePerRequest<LiveMembers, Map<number, Pick<Period, 'start' | 'end'>>>(
  () => new Map(),
);

/** Has a formula start again if a period that it takes to be empty has got facts. */
export function watchPeriods(view: CubeView, like: Node, { start, end }: Period): void {
  const scope = scopeOf(view, like.hierarchy);
  if (!scope) return;
  const [depth, spans] = [depthOf(like), spansOf(view.requestContext, scope.live)];
  const known = spans.get(depth) ?? { start: Infinity, end: -Infinity };
  if (known.start <= start && end <= known.end) return;
  const span = { start: Math.min(start, known.start), end: Math.max(end, known.end) };
  spans.set(depth, span);
  const calendar = calendarOf(scope);
  const from = span.start > EARLIEST_DAY ? boundAt(calendar, depth, 'from', span.start) : undefined;
  const to = span.end < LATEST_DAY ? boundAt(calendar, depth, 'to', span.end) : undefined;
  const condition = allConditions([from ?? ALWAYS, to ?? ALWAYS]);
  scope.live.watch({ depth, condition }, [], 'gaps');
}

/** Years of four digits, whose keys sort as they do. */
const [EARLIEST_DAY, LATEST_DAY] = [dayNumber(1000, 1, 1), dayNumber(9999, 1, 1)];

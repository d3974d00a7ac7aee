// What an axis runs along. A `where` on its own dimension encloses it: the axis starts there, and
// stays under it. In a live cube the `where` may also be finer, or in another hierarchy, and the axis
// then has the part of each node that lies within it.
import { hasProperties } from '../catalogue/properties.js';
import { logUse, MAX_LOGGED_NODES } from '../catalogue/usage.js';
import { takesCuts, treeSoFar, type CubeView } from '../catalogue/view.js';
import { cutOf, hierarchyOf, isSet, partOf, type NodeSet, type Position } from '../model/box.js';
import { depthOf } from '../model/condition.js';
import type { Hierarchy, Node } from '../model/dataset.js';
import type { MemberQuery, OpenLevel } from '../model/live.js';
import { hasPicks, picksOf, select, type Selection } from '../model/selection.js';
import { badSelection } from '../model/suggest.js';
import { ancestorsOf, entryOf, insideTest, type Tree } from '../model/tree.js';
import {
  dimensionIndex,
  emptyCoordinate,
  hierarchyFor,
  selectFilter,
  selectFrom,
} from './coordinate.js';
import { refreshFor } from './live/held.js';
import { readNamed } from './live/named.js';
import { scopeOf, type Scope } from './live/scope.js';
import { depthsOf, selectLive, startAt, type Start } from './live/select.js';

export interface AxisPlan {
  /** The index of its dimension. */
  readonly dimension: number;
  /** Set where its nodes are all the members of a level that meet a condition. */
  readonly level?: OpenLevel & MemberQuery;
  /** Whether that level is so large that its members are read only if they must be. */
  readonly isOpen?: boolean;
  /** The positions after those members. */
  readonly totals?: readonly Position[];
  /** With `first`, it may stop after so many. */
  positions(first?: number): readonly Position[];
}

export function listedAxis(dimension: number, positions: readonly Position[]): AxisPlan {
  return { dimension, positions: () => positions };
}

export function planAxis(view: CubeView, by: Selection, where?: Selection): AxisPlan {
  const filter = where && selectFilter(view, emptyCoordinate(view), where);
  return planWithin(view, by, filter && ('members' in filter ? filter : { members: filter }));
}

/**
 * A drill from a live cell that stands in another hierarchy, or at a set that is finer than the
 * drill's level: it gives the cell's parts, as an axis would. Undefined for any other drill.
 */
export function planParts(view: CubeView, by: Selection, from: Position): AxisPlan | undefined {
  const own = hierarchyOf(from);
  if (hasPicks(by) || !takesCuts(view, own.dimension)) return undefined;
  const set = isSet(from) ? from : { members: [from] };
  const depths = set.cut ? [set.cut.depth] : set.members.map(depthOf);
  const wanted = own.levels.findIndex(({ key }) => key === by.level) + 1;
  const isFiner = isSet(from) && !set.within && wanted > 0 && depths.some((one) => one > wanted);
  const isForeign = hierarchyFor(view, by, from) !== own && (!!set.within || !depths.includes(0));
  return isFiner || isForeign ? planWithin(view, by, set) : undefined;
}

function planWithin(view: CubeView, by: Selection, set: NodeSet | undefined): AxisPlan {
  const dimension = dimensionIndex(view, by.dimension);
  const enclosing = set && (set.cut ?? set.members[0]) ? set : undefined;
  const hierarchy = hierarchyFor(view, by, enclosing);
  const scope = scopeOf(view, hierarchy);
  refreshFor(view, hierarchy, by);
  const plan = scope
    ? { dimension, ...planLive(scope, by, set) }
    : listedAxis(
        dimension,
        set
          ? listWithin(view, view.tree(hierarchy), by, set)
          : selectFrom(view, emptyCoordinate(view), by),
      );
  logPicks(view, hierarchy, by);
  return plan;
}

/** The usage log keeps the nodes of an axis that were picked by name. */
export function logPicks(view: CubeView, hierarchy: Hierarchy, by: Selection): void {
  logUse(view, { picks: picksOf(treeSoFar(view, hierarchy), by, MAX_LOGGED_NODES) ?? [] });
}

function hasMove({ level, children, leaves }: Selection): boolean {
  return (level ?? children ?? leaves) != null;
}

function listWithin(view: CubeView, tree: Tree, by: Selection, set: NodeSet): Position[] {
  const within = set.members;
  const isForeign = within.some((node) => node.hierarchy !== tree.hierarchy);
  const canCut = takesCuts(view, tree.hierarchy.dimension);
  if (isForeign && !canCut)
    throw badSelection(by.dimension, 'uses one hierarchy in `by` and another in `where`.');
  const has = by.having ? hasProperties(view, by.having) : () => true;
  const isInside = isForeign ? () => false : insideTest(tree, within);
  if (!canCut) return select(tree, by, within, (node) => isInside(node) && has(node));

  const above = new Set(isForeign ? [] : within.flatMap((node) => ancestorsOf(tree, node)));
  const admits = (node: Node): boolean =>
    (isForeign || isInside(node) || above.has(node)) && has(node);
  const areLeaves = !isForeign && within.every((node) => entryOf(tree, node).children.length === 0);
  const own = { ...by, total: false, ...(areLeaves && !hasMove(by) && { children: false }) };
  const nodes = select(tree, own, isForeign ? [tree.root] : within, admits);
  const listed = new Set(within);
  const isBelow = nodes.every((node) => isInside(node) && !listed.has(node));
  const starts =
    picksOf(tree, by) ??
    (!isForeign && (isBelow || (within.length === 1 && !nodes.some((node) => above.has(node))))
      ? within
      : [tree.root]);
  const all = new Set([...nodes, ...(by.total ? starts : [])]);
  return [...all].map((node) => (isInside(node) ? node : partOf(node, set)));
}

function planLive(
  scope: Scope,
  by: Selection,
  set: NodeSet | undefined,
): Pick<AxisPlan, 'level' | 'isOpen' | 'totals' | 'positions'> {
  const { tree, live } = scope;
  const { hierarchy, root } = tree;
  const outer = set && startWithin(hierarchy, set);
  const deepest = Math.max(0, ...(outer?.depths ?? []));
  // Nothing lies under the members of the lowest level, so the axis has those themselves.
  const isLowest = !!outer && outer.depths.every((depth) => depth === hierarchy.levels.length);
  const own =
    isLowest && !hasMove(by) && !hasPicks(by) ? { ...by, level: hierarchy.levels.at(-1)?.key } : by;
  const pickDepths = hasPicks(own)
    ? startAt(picksOf(tree, readNamed(scope, own, false)) ?? []).depths
    : undefined;
  const depths = depthsOf(tree, own, pickDepths ?? [deepest], hasPicks(own)) ??
    pickDepths ?? [deepest];
  const within = set && (!outer || depths.some((depth) => depth < deepest)) ? set : undefined;

  const selected = within
    ? selectLive(scope, own, startAt([root]), { cuts: [cutOf(within)] })
    : selectLive(scope, own, outer ?? startAt([root]));
  const totalsOf = (): readonly Position[] => {
    const { picks } = selected;
    if (within || !set || !outer) return (picks ?? [root]).map((node) => partOf(node, within));
    if (picks) {
      const mayBeWhole = picks.some((node) => outer.depths.some((one) => one <= depthOf(node)));
      const isWhole = insideTest(tree, mayBeWhole ? outer.nodes() : []);
      return picks.map((node) => (isWhole(node) ? node : partOf(node, set)));
    }
    const isBelow = depths.every((depth) => depth > deepest) || (!hasMove(own) && !isLowest);
    return isBelow || (!set.cut && set.members.length === 1) ? outer.nodes() : [partOf(root, set)];
  };
  const totals = by.total ? totalsOf() : [];
  const { query } = selected;
  let all: readonly Position[] | undefined;
  const list = (first?: number): readonly Position[] => [
    ...new Set([...selected.nodes(first).map((node) => partOf(node, within)), ...totals]),
  ];
  const isOpen = !!query && live.isLarge(query.depth);
  return {
    level: query && { ...query, hierarchy, within },
    isOpen,
    totals,
    positions: (first) => (isOpen && first !== undefined ? list(first) : (all ??= list())),
  };
}

/** Undefined for a set of another hierarchy. */
function startWithin(hierarchy: Hierarchy, set: NodeSet): Start | undefined {
  const { cut } = set;
  if ((cut ?? set.members[0] ?? { hierarchy }).hierarchy !== hierarchy) return undefined;
  if (!cut) return { ...startAt(set.members), confines: true };
  return {
    depths: [cut.depth],
    conditionAt: () => cut.condition,
    nodes: () => set.members,
    confines: true,
  };
}

// A selection on a star's hierarchy that is held whole, and so is a list of the members at hand.
import type { CubeView } from '../../catalogue/view.js';
import { depthOf } from '../../model/condition.js';
import { MEASURE, type Hierarchy, type Node } from '../../model/dataset.js';
import { findNode, matchNodes, periodNamed } from '../../model/find-nodes.js';
import { hasPicks, isFiltered, PICKS, type Selection } from '../../model/selection.js';
import { isMember } from './named.js';

/** Has the members read afresh, unless a selection only names some that are there. */
export function refreshFor(view: CubeView, hierarchy: Hierarchy, selection: Selection): void {
  if (!view.live || view.live.membersOf(hierarchy)) return;
  const tree = view.tree(hierarchy);
  const lacks = PICKS.some((by) =>
    selection[`${by}s`]?.some((value) => matchNodes(tree, by, String(value)).length === 0),
  );
  const { level, children, leaves } = selection;
  const staysAtPicks = hasPicks(selection) && level == null && !children && !leaves;
  if (lacks || !staysAtPicks || isFiltered(selection)) view.live.refresh?.(hierarchy);
}

/** A cut that names no level follows its bounds down, so that it keeps just the facts between them. */
export function heldCut(
  view: CubeView,
  hierarchy: Hierarchy,
  selection: Selection,
  start: readonly Node[],
): Selection {
  const { level, children, leaves, search, having, first, last, total, from, to, except } =
    selection;
  const isBare = (level ?? children ?? leaves ?? search ?? having ?? first ?? last) == null;
  const isHeld =
    view.live &&
    !view.widened &&
    !view.live.membersOf(hierarchy) &&
    hierarchy.dimension.key !== MEASURE;
  if (!isHeld || !isBare || total || hasPicks(selection)) return selection;
  refreshFor(view, hierarchy, selection);
  const tree = view.tree(hierarchy);
  const depths = [from, to, ...(except ?? [])].map((value) => {
    if (value == null) return 0;
    if (isMember(tree, value)) return depthOf(findNode(tree, ['code', 'key'], value));
    return periodNamed(tree, value) ? hierarchy.levels.length : 0;
  });
  const depth = depths.reduce((a, b) => Math.max(a, b));
  const deeper = hierarchy.levels[depth - 1];
  const isDeeper = start.every((node) => depth > depthOf(node) + 1);
  return isDeeper && deeper && tree.levels.includes(deeper)
    ? { ...selection, level: deeper.key }
    : selection;
}

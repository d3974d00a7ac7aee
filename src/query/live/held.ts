// A selection on a star's hierarchy that is held whole, and so is a list of the members at hand.
import { takesCuts, type CubeView } from '../../catalogue/view.js';
import { depthOf } from '../../model/condition.js';
import type { Hierarchy, Node } from '../../model/dataset.js';
import { findNode, matchNodes, periodNamed } from '../../model/find-nodes.js';
import { hasPicks, isFiltered, PICKS, type Selection } from '../../model/selection.js';
import { depthFor } from '../../model/time/key-calendar.js';
import { downToBounds } from './filter.js';
import { isMember } from './scope.js';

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

/** A cut on such a hierarchy, with the level that its bounds lead to. */
export function heldCut(
  view: CubeView,
  hierarchy: Hierarchy,
  selection: Selection,
  start: readonly Node[],
): Selection {
  if (!takesCuts(view, hierarchy.dimension) || view.live?.membersOf(hierarchy) || selection.total)
    return selection;
  refreshFor(view, hierarchy, selection);
  const tree = view.tree(hierarchy);
  const calendar = hierarchy.levels.map(
    (level) => tree.onLevel.get(level)?.find(({ period }) => period)?.period ?? NO_UNIT,
  );
  const depthOfBound = (value: string): number => {
    if (isMember(tree, value)) return depthOf(findNode(tree, ['code', 'key'], value));
    const period = periodNamed(tree, value);
    return period ? depthFor(calendar, period) : 0;
  };
  return downToBounds(tree, selection, start.map(depthOf), depthOfBound);
}

const NO_UNIT = { unit: 'OTHER' } as const;

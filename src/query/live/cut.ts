import type { NodeSet } from '../../model/box.js';
import type { Condition } from '../../model/condition.js';
import type { Hierarchy, Node } from '../../model/dataset.js';
import type { Scope } from './scope.js';
import type { Selected } from './select.js';

/** Where a `where` selection puts cells. Undefined if that is at the nodes that it stands for now. */
export function cutOfSelected({ tree, live }: Scope, selected: Selected): NodeSet | undefined {
  const { query } = selected;
  if (!query) return undefined;
  let members: readonly Node[] | undefined;
  const set: NodeSet = {
    get members() {
      return (members ??= selected.nodes());
    },
    cut: {
      hierarchy: tree.hierarchy,
      depth: query.depth,
      condition: query.condition,
      currentMembers() {
        const current = set.members;
        if (!live.isLarge(query.depth)) live.refresh();
        return current;
      },
    },
  };
  return set;
}

/** A set that holds no facts. */
export function emptyCut(hierarchy: Hierarchy): NodeSet {
  const condition: Condition = { kind: 'any', of: [] };
  return { members: [], cut: { hierarchy, depth: 1, condition, currentMembers: () => [] } };
}

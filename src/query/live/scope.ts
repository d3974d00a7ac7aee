import { treeSoFar, type CubeView } from '../../catalogue/view.js';
import type { Hierarchy } from '../../model/dataset.js';
import { matchNodes } from '../../model/find-nodes.js';
import type { LiveMembers } from '../../model/live.js';
import type { Tree } from '../../model/tree.js';

/** Where a selection is worked out: the members at hand, and the way to the others. */
export interface Scope {
  readonly view: CubeView;
  readonly tree: Tree;
  readonly live: LiveMembers;
}

/** Undefined for a hierarchy that is held whole. */
export function scopeOf(view: CubeView, hierarchy: Hierarchy): Scope | undefined {
  const live = view.live?.membersOf(hierarchy);
  return live && { view, tree: treeSoFar(view, hierarchy), live };
}

export function isMember(tree: Tree, value: string): boolean {
  return matchNodes(tree, 'code', value).length + matchNodes(tree, 'key', value).length > 0;
}

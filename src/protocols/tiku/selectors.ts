// The nodes that tiku's selectors stand for.
import type { CubeView } from '../../catalogue/view.js';
import type { Node } from '../../model/dataset.js';
import { required } from '../../model/errors.js';
import type { Selector } from '../../model/pivot-params.js';
import { entryOf, type Tree } from '../../model/tree.js';
import { choiceOf, hierarchiesHolding } from '../../query/pivot/pick.js';
import { inLevelOrder } from './conventions.js';

/** A selector whose ids have been looked up. */
export interface Picked {
  readonly tree: Tree;
  readonly kind: Selector['kind'];
  readonly nodes: readonly Node[];
}

export function pick(view: CubeView, selector: Selector, byKey: boolean): Picked {
  // A key may itself end in L, as NL does.
  const whole: Selector = { ...selector, kind: 'node', ids: [`${selector.ids.join()}L`] };
  const isKey =
    byKey && selector.kind === 'level' && hierarchiesHolding(view, whole, { byKey }).length > 0;
  const { hierarchy, kind, picked } = choiceOf(view, isKey ? whole : selector, { byKey });
  return { tree: view.tree(hierarchy), kind, nodes: picked };
}

/** What a selector in `filter` or `measure` stands for. */
export function filterNodes(view: CubeView, { tree, kind, nodes }: Picked): readonly Node[] {
  if (kind !== 'level') return nodes;
  return inLevelOrder(view, tree, tree.onLevel.get(required(nodes[0]).level) ?? []);
}

/** What a selector in `row` or `column` stands for. `isNested` if its dimension has another there. */
export function shownNodes(view: CubeView, picked: Picked, isNested: boolean): readonly Node[] {
  const { tree, kind, nodes } = picked;
  const node = required(nodes[0]);
  // tiku reads a level of one node as that node, and scripts write the root's to get its children.
  // Among nested levels it stays a level, or its children would take its place over the inner ones.
  const [only, other] = tree.onLevel.get(node.level) ?? [];
  const isAlone = node === tree.root || (only === node && !other && !isNested);
  const opens = kind === 'node' || (kind === 'level' && isAlone);
  return opens ? [...entryOf(tree, node).children, node] : filterNodes(view, picked);
}

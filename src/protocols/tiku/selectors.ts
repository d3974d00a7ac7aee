// The nodes that tiku's selectors stand for.
import { findDimension } from '../../catalogue/find-dimension.js';
import type { CubeView } from '../../catalogue/view.js';
import type { Dimension, Node } from '../../model/dataset.js';
import { KuutioError, required } from '../../model/errors.js';
import { findNode, matchNodes } from '../../model/find-nodes.js';
import { siblingOrder } from '../../model/order.js';
import type { Selector } from '../../model/pivot-params.js';
import { quote } from '../../model/suggest.js';
import { entryOf, type Tree } from '../../model/tree.js';

/** A selector whose ids have been looked up. */
export interface Picked {
  readonly tree: Tree;
  readonly kind: Selector['kind'];
  readonly nodes: readonly Node[];
}

export function pick(view: CubeView, selector: Selector, byKey: boolean): Picked {
  const by = byKey ? 'key' : 'sid';
  const named = selector.dimension === null ? null : findDimension(view, selector.dimension);
  const treesOf = (dimension: Dimension): Tree[] =>
    dimension.hierarchies.map((hierarchy) => view.tree(hierarchy));
  const holding = (ids: readonly string[]): Tree[] =>
    (named ? [named] : view.dimensions).flatMap(
      (dimension) =>
        treesOf(dimension).find((tree) => ids.every((id) => matchNodes(tree, by, id)[0])) ?? [],
    );

  // A key may itself end in L, as NL does.
  const whole = [`${selector.ids.join()}L`];
  const isKey = byKey && selector.kind === 'level' && holding(whole).length > 0;
  const { kind, ids } = isKey ? ({ kind: 'node', ids: whole } as const) : selector;

  const trees = holding(ids);
  const what = `the ${by} ${ids.map(quote).join(' and ')}`;
  if (trees.length > 1) {
    const keys = trees.map((tree) => quote(tree.hierarchy.dimension.key)).join(', ');
    throw new KuutioError('AMBIGUOUS', `The dimensions ${keys} all have ${what}. Name one.`);
  }
  const tree = trees[0] ?? (named && treesOf(named)[0]);
  if (!tree) {
    throw new KuutioError('NOT_FOUND', `No dimension of ${quote(view.path)} has ${what}.`);
  }
  return { tree, kind, nodes: [...new Set(ids.map((id) => findNode(tree, [by], id)))] };
}

/** What a selector in `filter` or `measure` stands for. */
export function filterNodes(view: CubeView, { tree, kind, nodes }: Picked): readonly Node[] {
  if (kind !== 'level') return nodes;
  const onLevel = tree.onLevel.get(required(nodes[0]).level) ?? [];
  // The members of a star schema have an order only among their siblings.
  return view.cube.features.includes('PRECALCULATED')
    ? siblingOrder(view.language)(onLevel)
    : onLevel;
}

/** What a selector in `row` or `column` stands for. */
export function shownNodes(view: CubeView, picked: Picked): readonly Node[] {
  const { tree, kind, nodes } = picked;
  const node = required(nodes[0]);
  // tiku takes the root's level for the root, and scripts write it to get the root's children.
  const opens = kind === 'node' || (kind === 'level' && node === tree.root);
  return opens ? [...entryOf(tree, node).children, node] : filterNodes(view, picked);
}

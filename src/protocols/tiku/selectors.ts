// The nodes that tiku's selectors stand for.
import { findDimension, matchDimensions } from '../../catalogue/find-dimension.js';
import type { CubeView } from '../../catalogue/view.js';
import type { Dimension, Node } from '../../model/dataset.js';
import { KuutioError, required } from '../../model/errors.js';
import { findNode, matchNodes } from '../../model/find-nodes.js';
import type { Selector } from '../../model/pivot-params.js';
import { quote } from '../../model/suggest.js';
import { entryOf, type Tree } from '../../model/tree.js';
import { inLevelOrder } from './conventions.js';

/** A selector whose ids have been looked up. */
export interface Picked {
  readonly tree: Tree;
  readonly kind: Selector['kind'];
  readonly nodes: readonly Node[];
}

/** How many of a selector's ids an error quotes. */
const MAX_QUOTED = 5;

export function pick(view: CubeView, selector: Selector, byKey: boolean): Picked {
  const by = byKey ? 'key' : 'sid';
  const name = selector.dimension;
  const treesOf = (dimension: Dimension): Tree[] =>
    dimension.hierarchies.map((hierarchy) => view.tree(hierarchy));
  const holding = (ids: readonly string[]): Tree[] => {
    const holdsAll = (tree: Tree): boolean => ids.every((id) => matchNodes(tree, by, id)[0]);
    const among = (dimensions: readonly Dimension[]): Tree[] =>
      dimensions.flatMap((dimension) => treesOf(dimension).find(holdsAll) ?? []);
    if (name === null) return among(view.dimensions);
    const named = among(matchDimensions(view, name));
    // tiku ignores the name, so links outlive a dimension's renaming. But the keys of a star
    // schema repeat between dimensions, and a mistyped one must not land in another.
    const needsName = byKey && !view.cube.features.includes('PRECALCULATED');
    return named.length > 0 || needsName ? named : among(view.dimensions);
  };

  // A key may itself end in L, as NL does.
  const whole = [`${selector.ids.join()}L`];
  const isKey = byKey && selector.kind === 'level' && holding(whole).length > 0;
  const { kind, ids } = isKey ? ({ kind: 'node', ids: whole } as const) : selector;

  const trees = holding(ids);
  const quoted = ids.slice(0, MAX_QUOTED).map(quote);
  const what = `the ${by} ${[...quoted, ...(ids.length > MAX_QUOTED ? ['more'] : [])].join(' and ')}`;
  if (trees.length > 1) {
    const keys = trees.map((tree) => quote(tree.hierarchy.dimension.key)).join(', ');
    throw new KuutioError('AMBIGUOUS', `The dimensions ${keys} all have ${what}. Name one.`);
  }
  const tree = trees[0] ?? (name === null ? undefined : treesOf(findDimension(view, name))[0]);
  if (!tree) {
    throw new KuutioError('NOT_FOUND', `No dimension of ${quote(view.path)} has ${what}.`);
  }
  return { tree, kind, nodes: [...new Set(ids.map((id) => findNode(tree, [by], id)))] };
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

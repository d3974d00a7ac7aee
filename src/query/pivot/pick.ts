// The nodes that the ids of tiku's selectors name, for its data URLs and for the pivot page alike.
import { findDimension, matchDimensions } from '../../catalogue/find-dimension.js';
import type { CubeView } from '../../catalogue/view.js';
import type { Dimension, Hierarchy, Node } from '../../model/dataset.js';
import { KuutioError, required } from '../../model/errors.js';
import { findNode, matchNodes } from '../../model/find-nodes.js';
import type { Selector } from '../../model/pivot-params.js';
import { quote } from '../../model/suggest.js';
import type { Tree } from '../../model/tree.js';
import { readNamed } from '../live/named.js';
import { scopeOf } from '../live/scope.js';

/** A selector whose ids have been looked up. */
export interface Choice {
  readonly hierarchy: Hierarchy;
  readonly kind: Selector['kind'];
  readonly picked: readonly Node[];
  /** Set on a filter at its dimension's default node, which an address need not name. */
  readonly isImplied?: boolean;
}

export interface Lookup {
  readonly byKey: boolean;
  /** Where a dimension's nodes are looked for, if not in all its hierarchies. */
  readonly hierarchiesOf?: (dimension: Dimension) => readonly Hierarchy[];
}

/** How many of a selector's ids an error quotes. */
const MAX_QUOTED = 5;

/** Of a star's large levels, it reads only the members that the ids name. */
function treeFor(view: CubeView, hierarchy: Hierarchy, { ids }: Selector, byKey: boolean): Tree {
  const scope = scopeOf(view, hierarchy);
  if (!scope) return view.tree(hierarchy);
  const picks = byKey ? { keys: ids } : { sids: ids.map(Number) };
  readNamed(scope, { dimension: hierarchy.dimension.key, ...picks }, false);
  return scope.tree;
}

/** For each dimension that has all of a selector's ids, the first hierarchy that has them. */
export function hierarchiesHolding(
  view: CubeView,
  selector: Selector,
  { byKey, hierarchiesOf = ({ hierarchies }) => hierarchies }: Lookup,
): Hierarchy[] {
  const holdsAll = (hierarchy: Hierarchy): boolean => {
    const tree = treeFor(view, hierarchy, selector, byKey);
    return selector.ids.every((id) => matchNodes(tree, byKey ? 'key' : 'sid', id)[0]);
  };
  const among = (dimensions: readonly Dimension[]): Hierarchy[] =>
    dimensions.flatMap((dimension) => hierarchiesOf(dimension).find(holdsAll) ?? []);
  if (selector.dimension === null) return among(view.dimensions);
  const named = among(matchDimensions(view, selector.dimension));
  // tiku ignores the name, so links outlive a dimension's renaming. But the keys of a star
  // schema repeat between dimensions, and a mistyped one must not land in another.
  const needsName = byKey && !view.cube.features.includes('PRECALCULATED');
  return named.length > 0 || needsName ? named : among(view.dimensions);
}

export function choiceOf(view: CubeView, selector: Selector, lookup: Lookup): Choice {
  const { dimension: name, kind, ids } = selector;
  const by = lookup.byKey ? 'key' : 'sid';
  const holders = hierarchiesHolding(view, selector, lookup);
  const quoted = ids.slice(0, MAX_QUOTED).map(quote);
  const what = `the ${by} ${[...quoted, ...(ids.length > MAX_QUOTED ? ['more'] : [])].join(' and ')}`;
  if (holders.length > 1) {
    const keys = holders.map(({ dimension }) => quote(dimension.key)).join(', ');
    throw new KuutioError('AMBIGUOUS', `The dimensions ${keys} all have ${what}. Name one.`);
  }
  if (holders.length === 0 && name === null) {
    throw new KuutioError('NOT_FOUND', `No dimension of ${quote(view.path)} has ${what}.`);
  }
  // Looking where they should have been gives an error that offers the nearest id.
  const dimension = holders[0]?.dimension ?? findDimension(view, required(name));
  const hierarchy = holders[0] ?? lookup.hierarchiesOf?.(dimension)[0] ?? dimension.hierarchies[0];
  const tree = treeFor(view, hierarchy, selector, lookup.byKey);
  return { hierarchy, kind, picked: [...new Set(ids.map((id) => findNode(tree, [by], id)))] };
}

export function choiceAt(node: Node): Choice {
  return { hierarchy: node.hierarchy, kind: 'node', picked: [node] };
}

export function listOf(nodes: readonly Node[]): Choice {
  return { hierarchy: required(nodes[0]).hierarchy, kind: 'list', picked: nodes };
}

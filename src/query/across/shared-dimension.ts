import { LRUCache } from 'lru-cache';
import { findDimension } from '../../catalogue/find-dimension.js';
import type { CubeView, NodeView } from '../../catalogue/view.js';
import type { Hierarchy, Node } from '../../model/dataset.js';
import { KuutioError, required } from '../../model/errors.js';
import { matchNodes } from '../../model/find-nodes.js';
import { getOrCreate } from '../../model/maps.js';
import type { Selection } from '../../model/selection.js';
import { byKey, didYouMean, quote } from '../../model/suggest.js';
import { serialOf, type Identifier, type Tree } from '../../model/tree.js';
import { joinTrees, type JoinedTree } from './join-trees.js';

/** A dimension of several cubes, with the nodes that are open to the caller in any of them. */
export interface SharedDimension {
  readonly key: string;
  readonly tree: Tree;
  /** The cube that leads, and so lends the dimension its name. */
  readonly lead: CubeView;
  /** A cube's own node for one of the tree's. */
  own(view: CubeView, node: Node): Node | undefined;
  /** The real node that one of the tree's is served as. */
  shown(node: Node): NodeView;
}

interface CubeTree {
  readonly view: CubeView;
  readonly tree: Tree;
}

/** `selections` are those on the dimension. Nothing here depends on the order of `views`. */
export function shareDimension(
  views: readonly CubeView[],
  key: string,
  selections: readonly Selection[],
): SharedDimension {
  checkShared(views, key);
  const named = selections.find(({ hierarchy }) => hierarchy != null)?.hierarchy;
  const inputs = treesOf(views, key, named)
    .map((input, _, all) => ({
      ...input,
      claims: claimsToLead(input.tree, all, selections, named),
    }))
    .sort((a, b) => compareClaims(b.claims, a.claims) || (a.view.path < b.view.path ? -1 : 1));
  const { view: lead, tree: leading } = required(inputs[0]);
  if (inputs.every(({ tree }) => tree === leading)) {
    return {
      key,
      tree: leading,
      lead,
      own: (_, node) => node,
      shown: (node) => ({ view: lead, node }),
    };
  }
  const { tree, twins } = joinOnce(inputs);
  const order = inputs.map(({ view }) => view);
  return {
    key,
    tree,
    lead,
    own: (view, node) => twins.get(node)?.[order.indexOf(view)],
    shown(node) {
      const nodes = required(twins.get(node));
      const first = nodes.findIndex(Boolean);
      return { view: required(order[first]), node: required(nodes[first]) };
    },
  };
}

function checkShared(views: readonly CubeView[], key: string): void {
  const keysOf = (view: CubeView): string[] => view.dimensions.map((dimension) => dimension.key);
  const lacking = views.find((view) => !keysOf(view).includes(key));
  if (!lacking) return;
  const broken = lacking.broken?.find((part) => part.kind === 'dimension' && part.key === key);
  if (broken) throw broken.error;
  const having = views.find((view) => keysOf(view).includes(key));
  const shared = keysOf(lacking)
    .slice(0, -1)
    .filter((one) => views.every((view) => keysOf(view).includes(one)));
  const lacks = `Cube ${quote(lacking.path)} has no dimension ${quote(key)}`;
  const offer = `The cubes share ${shared.map(quote).join(', ') || 'no dimension'}.`;
  throw having
    ? new KuutioError('BAD_SELECTION', `${lacks}, which ${quote(having.path)} has. ${offer}`)
    : new KuutioError('NOT_FOUND', `${lacks}.${didYouMean(key, shared)}`);
}

/** Each cube's tree of the named hierarchy, or of one cube's default. One without it uses its own. */
function treesOf(views: readonly CubeView[], key: string, named?: string | null): CubeTree[] {
  const hierarchiesOf = (view: CubeView): readonly Hierarchy[] =>
    findDimension(view, key).hierarchies;
  const all = views.toSorted((a, b) => (a.path < b.path ? -1 : 1)).flatMap(hierarchiesOf);
  const wanted =
    named == null ? all[0] : byKey(all, named, `Dimension ${quote(key)} has no hierarchy`);
  return views.map((view) => {
    const own = hierarchiesOf(view);
    return {
      view,
      tree: view.tree(required(own.find((one) => one.key === wanted?.key) ?? own[0])),
    };
  });
}

/**
 * Cubes may group the same nodes in different ways, and a joined node has one parent. The grouping
 * that leads is the one that the selections speak of, else the widest and the most detailed.
 */
function claimsToLead(
  tree: Tree,
  all: readonly CubeTree[],
  selections: readonly Selection[],
  hierarchy?: string | null,
): number[] {
  const isBranch = all.some(({ tree: other }) =>
    matchNodes(other, 'ref', tree.root.ref).some((node) => node !== other.root),
  );
  const known = selections.reduce((sum, selection) => sum + namesKnown(tree, selection), 0);
  return [Number(tree.hierarchy.key === hierarchy), Number(!isBranch), known, tree.levels.length];
}

function compareClaims(a: readonly number[], b: readonly number[]): number {
  return a.map((claim, at) => claim - required(b[at])).find(Boolean) ?? 0;
}

/** How many of the levels and groups of nodes that a selection names are in a tree. */
function namesKnown(tree: Tree, selection: Selection): number {
  const { keys, codes, names, refs, sids, from, to, except, level } = selection;
  const bounds = [from, to, ...(except ?? [])].filter((value) => value != null);
  const groups = (by: Identifier, values?: readonly (string | number)[] | null): number =>
    (values ?? []).filter((value) =>
      matchNodes(tree, by, String(value)).some((node) => tree.entries.get(node)?.children.length),
    ).length;
  return (
    groups('key', [...(keys ?? []), ...bounds]) +
    groups('code', [...(codes ?? []), ...bounds]) +
    groups('name', names) +
    groups('ref', refs) +
    groups('sid', sids) +
    Number(tree.levels.some(({ key }) => key === level))
  );
}

const MAX_JOINED_NODES = 250_000;

/** An entry keeps its trees in memory after their run has been dropped, so it does not last long. */
const joinedTrees = new LRUCache<string, JoinedTree>({
  max: 50,
  maxSize: MAX_JOINED_NODES,
  sizeCalculation: ({ twins }) => Math.min(twins.size, MAX_JOINED_NODES),
  ttl: 60_000,
  ttlAutopurge: true,
});

function joinOnce(inputs: readonly CubeTree[]): JoinedTree {
  const key = inputs.map(({ tree }) => serialOf(tree)).join();
  return getOrCreate(joinedTrees, key, () =>
    joinTrees(
      inputs.map(({ view, tree }) => ({
        tree,
        dataset: view.owner.entry.path,
        hasLocalCodes: !view.cube.features.includes('PRECALCULATED'),
      })),
    ),
  );
}

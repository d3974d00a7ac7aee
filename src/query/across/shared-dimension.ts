import { LRUCache } from 'lru-cache';
import type { DimensionView, NodeView } from '../../catalogue/view.js';
import type { Level, Node } from '../../model/dataset.js';
import { required } from '../../model/errors.js';
import { matchNodes, nodesOfConcept, nodesOfPeriod } from '../../model/find-nodes.js';
import { getOrCreate } from '../../model/maps.js';
import { isFiltered, type Selection } from '../../model/selection.js';
import { byKey, quote } from '../../model/suggest.js';
import { serialOf, type Identifier, type Tree } from '../../model/tree.js';
import type { Work } from '../../model/work.js';
import { joinTrees, type JoinedTree } from './join-trees.js';

/** A dimension of several cubes, with the nodes that are open to the caller in any of them. */
export interface SharedDimension {
  /** Each cube's own. */
  readonly dimensions: readonly DimensionView[];
  /** The one that it is served as. */
  readonly shownAs: DimensionView;
  /** What the caller and the cubes call it. */
  readonly names: readonly string[];
  readonly tree: Tree;
  /** What the cubes have for one of the tree's nodes. It is served as the first. */
  twins(node: Node): NodeView[];
}

interface CubeTree extends DimensionView {
  readonly tree: Tree;
}

/** `selections` are those on the dimension. Nothing here depends on the order of the cubes. */
export function* shareDimension(
  dimensions: readonly DimensionView[],
  selections: readonly Selection[],
): Work<SharedDimension> {
  const named = selections.find(({ hierarchy }) => hierarchy != null)?.hierarchy;
  const inputs = treesOf(dimensions, named)
    .map((input, _, all) => ({
      ...input,
      claims: claimsToLead(input.tree, all, selections, named),
    }))
    .sort((a, b) => compareClaims(b.claims, a.claims) || (a.view.path < b.view.path ? -1 : 1));
  // A level that is too large to hold is left out of a tree, and must not seem to have no nodes.
  for (const { view, tree } of inputs) {
    const { hierarchy } = tree;
    const isNamed = ({ key }: Level): boolean => selections.some(({ level }) => level === key);
    view.tree(hierarchy, hierarchy.levels.findLastIndex(isNamed) + 1);
  }
  // The cubes are cut by lists of their shared nodes, so those must be of this moment.
  for (const { view, tree } of selections.some(isFiltered) ? inputs : []) {
    view.live?.membersOf(tree.hierarchy)?.refresh();
    view.live?.refresh?.(tree.hierarchy);
  }
  const lead = required(inputs[0]);
  const asked = selections.map(({ dimension }) => dimension);
  const { view, dimension } = inputs.find((one) => one.dimension.key === asked[0]) ?? lead;
  const sharedAs = { view, dimension };
  const joined = inputs.every(({ tree }) => tree === lead.tree)
    ? undefined
    : yield* joinOnce(inputs);
  return {
    dimensions,
    shownAs: sharedAs,
    names: [...asked, ...dimensions.map((one) => one.dimension.key)],
    tree: joined?.tree ?? lead.tree,
    twins(shown) {
      const nodes = joined?.twins.get(shown);
      return inputs
        .map(({ view: own }, at) => ({ view: own, node: joined ? nodes?.[at] : shown, sharedAs }))
        .filter((one): one is typeof one & NodeView => one.node !== undefined);
    },
  };
}

/** Each cube's tree of the named hierarchy, or of one cube's default. One without it uses its own. */
function treesOf(dimensions: readonly DimensionView[], named?: string | null): CubeTree[] {
  const all = dimensions
    .toSorted((a, b) => (a.view.path < b.view.path ? -1 : 1))
    .flatMap(({ dimension }) => dimension.hierarchies);
  const first = required(all[0]);
  const lead = `Dimension ${quote(first.dimension.key)} has no hierarchy`;
  const wanted = named == null ? first : byKey(all, named, lead);
  return dimensions.map(({ view, dimension }) => {
    const own = dimension.hierarchies;
    return {
      view,
      dimension,
      tree: view.tree(own.find(({ key }) => key === wanted.key) ?? own[0]),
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
  const { ref, concept, period } = tree.root;
  const isBranch = all.some(({ tree: other }) =>
    [
      ...matchNodes(other, 'ref', ref),
      ...(concept ? nodesOfConcept(other, concept.key) : []),
      ...(period ? nodesOfPeriod(other, period) : []),
    ].some((node) => node !== other.root),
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

function* joinOnce(inputs: readonly CubeTree[]): Work<JoinedTree> {
  const key = inputs.map(({ tree }) => serialOf(tree)).join();
  const joined =
    joinedTrees.get(key) ??
    (yield* joinTrees(
      inputs.map(({ view, tree }) => ({
        tree,
        dataset: view.owner.entry.path,
        hasLocalCodes: !view.cube.features.includes('PRECALCULATED'),
      })),
    ));
  return getOrCreate(joinedTrees, key, () => joined);
}

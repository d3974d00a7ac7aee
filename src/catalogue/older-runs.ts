// A run that a newer one has replaced keeps its own passwords, and is also held to the newer one's.
// Otherwise a new password would leave last month's copy of the same figures open by its id.
import { LRUCache } from 'lru-cache';
import type { Cube, Dataset, Hierarchy, Node } from '../model/dataset.js';
import { getOrCreate, groupBy } from '../model/maps.js';
import { serialOf, subtree, type Tree } from '../model/tree.js';
import { cubesOf, successorsOf } from './access.js';
import type { CubeEntry, CubeView, DatasetView } from './view.js';

/** What the current runs keep from the caller in one cube of an older run. */
export interface Restriction {
  readonly locked: boolean;
  /** The current cubes that stand for it and may have nodes closed to the caller. */
  readonly partial: readonly CubeView[];
}

type Open = (entry: CubeEntry) => Promise<CubeView>;

/** An older run as the current ones let the caller see it. */
export async function restrictedBy(
  older: DatasetView,
  currents: readonly DatasetView[],
  open: Open,
): Promise<DatasetView> {
  const restrictions = new Map<Cube, Restriction>();
  let { documents } = older.dataset;
  for (const stored of older.dataset.cubes) {
    const successors = currents.flatMap((current) => {
      const cubes = successorsOf(stored, current.dataset);
      return cubesOf(current).filter(({ cube }) => cubes.includes(cube));
    });
    const denying = successors.filter(({ cube }) => cube.denied);
    const cube = denying.length > 0 ? denied(stored) : stored;
    // A summary that has since been edited or removed may show cells that none shows now.
    for (const { owner } of denying) documents = withSummariesOf(owner.dataset, documents);
    restrictions.set(cube, await restrictionOf(cube, successors, open));
  }
  const guardedRefs = new Set(
    [older, ...currents].flatMap(({ dataset }) => [...(dataset.guardedRefs ?? [])]),
  );
  const cubes = [...restrictions.keys()];
  const dataset = { ...older.dataset, cubes, documents, guardedRefs };
  const opened = new Set([older, ...currents].flatMap((run) => [...run.opened]));
  return { ...older, dataset, opened, restrictions };
}

function denied(cube: Cube): Cube {
  return { ...cube, denied: true, contents: () => cube.contents() };
}

function withSummariesOf(current: Dataset, documents: Dataset['documents']): Dataset['documents'] {
  return documents.filter(
    ({ kind, text }) => kind !== 'summary' || current.documents.some((one) => one.text === text),
  );
}

async function restrictionOf(
  cube: Cube,
  successors: readonly CubeEntry[],
  open: Open,
): Promise<Restriction> {
  if (successors.some(({ locked }) => locked)) return { locked: true, partial: [] };
  const partial = (await Promise.all(successors.map(open))).filter(({ opensAll }) => !opensAll);
  if (partial.length === 0) return { locked: false, partial };
  // Without the dimension in which nodes are closed, their cells cannot be told from the others.
  const keys = new Set((await cube.contents()).dimensions.map(({ key }) => key));
  const locked = partial
    .flatMap(treesOf)
    .some((tree) => !keys.has(tree.hierarchy.dimension.key) && closedIn(tree).length > 0);
  return { locked, partial };
}

function treesOf(view: CubeView): Tree[] {
  return view.dimensions.flatMap(({ hierarchies }) => hierarchies.map((one) => view.tree(one)));
}

const RESTRICTED_PER_TREE = 4;
const restrictedTrees = new WeakMap<Tree, LRUCache<string, Tree>>();

/** An older run's tree without the nodes that the current cubes close. */
export function restrictedTree(tree: Tree, partial: readonly CubeView[]): Tree {
  if (partial.length === 0) return tree;
  const create = (): LRUCache<string, Tree> => new LRUCache({ max: RESTRICTED_PER_TREE });
  const key = partial.flatMap(treesOf).map(serialOf).join();
  return getOrCreate(getOrCreate(restrictedTrees, tree, create), key, () => {
    const closed = new Set(partial.flatMap((view) => closedBy(view, tree.hierarchy)));
    return subtree(tree, (node) => !closed.has(node));
  });
}

/**
 * Nodes are matched by ref, as keys may be dealt anew in each run. One that the current run lacks
 * may have been merged into any of its siblings, so it is open only if all of those are.
 */
function closedBy(current: CubeView, older: Hierarchy): Node[] {
  const trees = treesOf(current).filter(
    ({ hierarchy }) => hierarchy.dimension.key === older.dimension.key,
  );
  const { guardedRefs } = current.owner.dataset;
  const byRef = groupBy(
    trees.flatMap(({ hierarchy }) => [...hierarchy.nodes.values()]),
    ({ ref }) => ref,
  );
  const closedNow = new Set(trees.flatMap(closedIn));
  const aboveClosed = new Set(closedNow);
  for (const { parent } of aboveClosed) if (parent) aboveClosed.add(parent);

  const closed: Node[] = [];
  const queue = [{ node: older.root, isParentWhole: true }];
  for (const { node, isParentWhole } of queue) {
    const twins = node.parent ? (byRef.get(node.ref) ?? []) : trees.map(({ root }) => root);
    const isOpen =
      twins.length > 0
        ? !twins.some((twin) => closedNow.has(twin))
        : isParentWhole && !guardedRefs?.has(node.ref);
    if (!isOpen) closed.push(node);
    const isAllOpen = isOpen && !twins.some((twin) => aboveClosed.has(twin));
    for (const child of node.children) queue.push({ node: child, isParentWhole: isAllOpen });
  }
  return closed;
}

function closedIn({ hierarchy, entries, root, rootIsOpen }: Tree): Node[] {
  return [...hierarchy.nodes.values()].filter((node) =>
    node === root ? !rootIsOpen : !entries.has(node),
  );
}

import type { Concept, Hierarchy } from '../model/dataset.js';
import { nodesOfConcept } from '../model/find-nodes.js';
import { getOrCreate } from '../model/maps.js';
import type { State } from '../model/state.js';
import { notFound } from '../model/suggest.js';
import type { Tree } from '../model/tree.js';
import { oncePerRequest, RequestContext } from '../request/context.js';
import { currentDatasets, openCatalogue } from './listing.js';
import { isClosedRef } from './properties.js';
import { cubesThatOpen, passOverBroken } from './search.js';
import { openDataset, treeSoFar, type CubeView, type NodeView } from './view.js';

/** A concept as one cube describes it. */
export interface ConceptView {
  readonly view: CubeView;
  readonly concept: Concept;
}

export function conceptOf({ view, node }: NodeView): ConceptView | null {
  const isOpen = node.parent !== null || treeSoFar(view, node.hierarchy).rootIsOpen;
  return node.concept && isOpen ? { view, concept: node.concept } : null;
}

export function broaderOf({ view, concept }: ConceptView): ConceptView[] {
  return concept.broader
    .filter(({ key }) => !isClosedRef(view, key))
    .map((above) => ({ view, concept: above }));
}

/** The trees of all the cubes that are open to the caller in a state. */
const openTrees = oncePerRequest(async (requestContext, state: State) => {
  const catalogue = await openCatalogue(requestContext, state);
  if (catalogue.failure) throw catalogue.failure;
  const views: CubeView[] = [];
  // One at a time, so that a cold gateway does not load every dataset at once.
  for (const entry of currentDatasets(catalogue)) {
    views.push(...(await openDataset(entry).then(cubesThatOpen, passOverBroken)));
  }
  return views.flatMap((view) =>
    view.dimensions
      .filter(({ hierarchies }) => hierarchies.some(hasConcepts))
      .flatMap(({ hierarchies }) => hierarchies.map((one) => ({ view, tree: view.tree(one) }))),
  );
});

const withConcepts = new WeakMap<Hierarchy, boolean>();

function hasConcepts(hierarchy: Hierarchy): boolean {
  return getOrCreate(withConcepts, hierarchy, () =>
    [...hierarchy.nodes.values()].some(({ concept }) => concept),
  );
}

/** A node that is in several hierarchies of a cube is given once. */
export async function usesOf({ view: from, concept }: ConceptView): Promise<NodeView[]> {
  const { requestContext, state } = from.owner.entry.catalogue;
  const trees = await openTrees(requestContext, state);
  const uses = new Map<string, NodeView>();
  await requestContext.timedInTurn(() => {
    for (const { view, tree } of trees) {
      for (const node of nodesOfConcept(tree, concept.key)) {
        const id = JSON.stringify([view.path, node.hierarchy.dimension.key, node.key]);
        if (conceptOf({ view, node })) getOrCreate(uses, id, () => ({ view, node }));
      }
    }
  });
  return [...uses.values()];
}

/** The concept of an open node, or one above that, with the names that any cube gives it. */
export async function findConcept(
  requestContext: RequestContext,
  ref: string,
  state?: State | null,
): Promise<ConceptView> {
  const trees = await openTrees(requestContext, state ?? requestContext.caller.state);
  const found = await requestContext.timedInTurn(() =>
    trees.flatMap((one) => conceptIn(one, ref) ?? []),
  );
  const [first] = found;
  if (!first) throw notFound('No open cube has the concept', ref, []);
  const about = found.flatMap(({ concept }) => concept.about);
  return { view: first.view, concept: { ...first.concept, about } };
}

function conceptIn(
  { view, tree }: { view: CubeView; tree: Tree },
  ref: string,
): ConceptView | undefined {
  const reached = new Map<string, ConceptView>();
  const reach = (one: ConceptView | null): unknown =>
    one && getOrCreate(reached, one.concept.key, () => one);
  const own = nodesOfConcept(tree, ref);
  if (own.length === 0 && !view.owner.dataset.otherRefs.has(ref)) return undefined;
  for (const node of own.length > 0 ? own : tree.entries.keys()) reach(conceptOf({ view, node }));
  for (const one of reached.values()) broaderOf(one).forEach(reach);
  return reached.get(ref);
}

import type { IndexedConcept, IndexItem, NodeAddress } from '../model/catalogue-index.js';
import type { Concept } from '../model/dataset.js';
import { getOrCreate, groupBy } from '../model/maps.js';
import { notFound } from '../model/suggest.js';
import { itemOf } from '../providers/index/nodes.js';
import { openedIn } from './access.js';
import { askStores } from './index-stores.js';
import { cubesShowing, indexedDatasets, type IndexedDataset } from './indexed.js';
import type { KnownCube } from './listed.js';
import { oncePerCatalogue, type Catalogue } from './listing.js';
import { isClosedRef } from './properties.js';
import { treeSoFar, type CubeView, type NodeView } from './view.js';

/** A concept as one cube describes it. */
export interface ConceptView {
  readonly catalogue: Catalogue;
  /** Its key is its IRI. */
  readonly concept: IndexItem;
  broader(): ConceptView[] | Promise<ConceptView[]>;
}

/** A node that stands for a concept. */
export interface ConceptUse {
  readonly cube: KnownCube;
  readonly address: NodeAddress;
  readonly concept: IndexItem;
}

export function conceptOf({ view, node }: NodeView): ConceptView | null {
  const isOpen = node.parent !== null || treeSoFar(view, node.hierarchy).rootIsOpen;
  return node.concept && isOpen ? loadedConcept(view, node.concept) : null;
}

function loadedConcept(view: CubeView, concept: Concept): ConceptView {
  return {
    catalogue: view.owner.entry.catalogue,
    concept: { ...itemOf(concept), code: concept.code ?? undefined },
    broader: () =>
      concept.broader
        .filter(({ key }) => !isClosedRef(view, key))
        .map((above) => loadedConcept(view, above)),
  };
}

interface Mention {
  readonly dataset: IndexedDataset;
  readonly concept: IndexedConcept;
}

const mentionsByRef = oncePerCatalogue(() => new Map<string, Promise<Mention[]>>());

/** What the current datasets say of a concept, by path. Some of it may be closed to the caller. */
function mentionsOf(catalogue: Catalogue, ref: string): Promise<Mention[]> {
  return getOrCreate(mentionsByRef(catalogue), ref, async () => {
    const found = await askStores(
      catalogue,
      await indexedDatasets(catalogue),
      async (store, byId, signal) =>
        (await store.concept(ref, signal)).flatMap(({ id, concept }) => {
          const dataset = byId.get(id);
          return dataset ? { dataset, concept } : [];
        }),
    );
    return found
      .flat()
      .sort((a, b) => (a.dataset.owner.entry.path < b.dataset.owner.entry.path ? -1 : 1));
  });
}

/** A node that is in several hierarchies of a cube is given once. */
export async function usesOf(catalogue: Catalogue, ref: string): Promise<ConceptUse[]> {
  const mentions = await mentionsOf(catalogue, ref);
  return catalogue.requestContext.timedInTurn(() =>
    mentions.flatMap(({ dataset, concept }) => {
      const uses = concept.uses.flatMap((use) => {
        const address = { dimension: use.dimension, hierarchy: use.hierarchy, key: use.key };
        return cubesShowing(dataset, use).map((cube) => ({ cube, address, concept }));
      });
      const alike = groupBy(uses, ({ cube, address }) =>
        JSON.stringify([cube.path, address.dimension, address.key]),
      );
      return [...alike.values()]
        .flatMap(([first]) => first ?? [])
        .sort((a, b) => dataset.cubes.indexOf(a.cube) - dataset.cubes.indexOf(b.cube));
    }),
  );
}

/** The cubes in which an open node stands for a concept, or for one under it. */
function cubesWith({ dataset, concept }: Mention): KnownCube[] {
  const opensAll = (cube: KnownCube): boolean =>
    openedIn(cube) === 'all' && !cube.owner.restrictions;
  return [
    ...concept.uses.flatMap((use) => cubesShowing(dataset, use)),
    ...concept.above.flatMap((nodes) =>
      cubesShowing(dataset, nodes).filter((cube) => !nodes.isHidden || opensAll(cube)),
    ),
  ];
}

function listedConcept(
  catalogue: Catalogue,
  cube: KnownCube,
  concept: IndexedConcept,
): ConceptView {
  async function open(ref: string): Promise<ConceptView[]> {
    const own = (await mentionsOf(catalogue, ref)).find(
      ({ dataset }) => dataset.owner === cube.owner,
    );
    return own && cubesWith(own).includes(cube)
      ? [listedConcept(catalogue, cube, own.concept)]
      : [];
  }
  const broader = async (): Promise<ConceptView[]> =>
    (await catalogue.requestContext.track(Promise.all(concept.broader.map(open)))).flat();
  return { catalogue, concept, broader };
}

/** The concept of an open node, or one above that, with the names that any cube gives it. */
export async function findConcept(catalogue: Catalogue, ref: string): Promise<ConceptView> {
  const mentions = await mentionsOf(catalogue, ref);
  const found = await catalogue.requestContext.timedInTurn(() =>
    mentions.flatMap((mention) =>
      cubesWith(mention)
        .slice(0, 1)
        .map((cube) => ({ ...mention, cube })),
    ),
  );
  const [first] = found;
  if (!first) throw notFound('No open cube has the concept', ref, []);
  return listedConcept(catalogue, first.cube, {
    ...first.concept,
    names: found.flatMap(({ concept }) => concept.names),
  });
}

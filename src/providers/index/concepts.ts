// The concepts that a dataset's nodes stand for, and those above them.
import type { ConceptSet, Guarded, IndexedConcept } from '../../model/catalogue-index.js';
import { conceptHash, packConcepts } from '../../model/concept-sets.js';
import type { Concept, Dataset } from '../../model/dataset.js';
import { getOrCreate } from '../../model/maps.js';
import { each, type Work } from '../../model/work.js';
import { itemOf, type PlacedNode } from './nodes.js';

interface OpenConcept extends IndexedConcept {
  readonly uses: IndexedConcept['uses'][number][];
  readonly above: IndexedConcept['above'][number][];
}

export function* conceptsOf(
  placed: readonly PlacedNode[],
  { guardedRefs }: Dataset,
): Work<IndexedConcept[]> {
  const indexed = new Map<string, OpenConcept>();
  const entryFor = (concept: Concept): OpenConcept =>
    getOrCreate(indexed, concept.key, () => ({
      ...itemOf(concept),
      code: concept.code ?? undefined,
      broader: concept.broader.map(({ key }) => key),
      uses: [],
      above: [],
    }));

  const guarded = new Set(guardedRefs);
  const byGuard = new Map<Guarded, Set<Concept>>();
  yield* each(placed, ({ node: { ref, key, concept, hierarchy }, guard }) => {
    if (!guard || guard.locks) guarded.add(ref).add(concept?.key ?? ref);
    if (!guard || !concept) return;
    const address = { dimension: hierarchy.dimension.key, hierarchy: hierarchy.key, key };
    entryFor(concept).uses.push({ ...guard, ...address });
    getOrCreate(byGuard, guard, () => new Set()).add(concept);
  });

  for (const [guard, concepts] of byGuard) {
    const shown = ancestorsOf(concepts, ({ key }) => !guarded.has(key));
    for (const concept of ancestorsOf(concepts, () => true))
      entryFor(concept).above.push({ ...guard, isHidden: !shown.has(concept) });
    yield;
  }
  return [...indexed.values()];
}

export function* conceptSetsOf(placed: readonly PlacedNode[]): Work<ConceptSet[]> {
  const sets = new Map<Guarded, { dimension: string; hashes: number[] }>();
  yield* each(placed, ({ node: { concept, hierarchy }, guard }) => {
    if (!guard || !concept) return;
    const dimension = hierarchy.dimension.key;
    getOrCreate(sets, guard, () => ({ dimension, hashes: [] })).hashes.push(
      conceptHash(concept.key),
    );
  });
  return [...sets].map(([guard, { dimension, hashes }]) => ({
    ...guard,
    dimension,
    packed: packConcepts(hashes),
  }));
}

/** Those that can be reached by way of concepts that pass a test. `broader` may form a cycle. */
function ancestorsOf(concepts: Iterable<Concept>, passes: (one: Concept) => boolean): Set<Concept> {
  const reached = new Set([...concepts].flatMap(({ broader }) => broader.filter(passes)));
  for (const { broader } of reached) for (const one of broader.filter(passes)) reached.add(one);
  return reached;
}

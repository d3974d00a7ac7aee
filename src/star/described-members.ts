// What metadata adds to a hierarchy's members, which a condition on their columns knows nothing of.
import { getOrCreate } from '../model/maps.js';
import { pathOfKey, type Path, type StarDimension, type StarHierarchy } from '../model/star.js';
import { predicateIri } from '../rdf/terms.js';
import type { ModelMetadata } from './metadata.js';

export interface DescribedMembers {
  /** The members that stand for each concept, by its IRI. */
  readonly concepts: ReadonlyMap<string, readonly Path[]>;
  /** Whether some member at a depth is given a predicate. */
  states(depth: number, predicate: string): boolean;
}

const known = new WeakMap<ReadonlyMap<string, string>, DescribedMembers>();

export function describedMembers(
  metadata: ModelMetadata,
  dimension: StarDimension,
  hierarchy: StarHierarchy,
): DescribedMembers {
  const members = metadata.members(dimension.key, hierarchy.key);
  return getOrCreate(known, members, () => {
    const concepts = new Map<string, Path[]>();
    const stated = new Set<string>();
    const idOf = (depth: number, predicate: string): string =>
      `${depth} ${predicateIri(predicate)}`;
    for (const [key, ref] of members) {
      const [path, concept] = [pathOfKey(key), metadata.concept(ref)];
      if (concept) getOrCreate(concepts, concept.key, () => []).push(path);
      for (const { predicate } of metadata.about(ref, [])) stated.add(idOf(path.length, predicate));
    }
    return { concepts, states: (depth, predicate) => stated.has(idOf(depth, predicate)) };
  });
}

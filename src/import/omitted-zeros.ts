import { HAS_FIGURES, OMITS_ZEROS } from '../rdf/vocabulary.js';
import type { Draft } from './draft.js';

/**
 * Where a cube leaves its zeros out, marks the nodes whose cells have no rows for another reason:
 * the groups and parents that were added to the file's values, and are not summed.
 */
export function markUnsummed(read: Draft, classified: Draft): Draft {
  const isSaid = read.triples.some(({ predicate }) => predicate === OMITS_ZEROS);
  if (!isSaid) return classified;
  const dimensions = new Set(read.cubes.flatMap((cube) => cube.dimensions));
  const refs = new Set(
    read.tree.flatMap(({ dimension, ref }) => (dimensions.has(dimension) ? ref : [])),
  );
  const marks = classified.tree
    .filter(({ ref, summed, parts }) => !refs.has(ref) && !summed && !parts)
    .map(({ file, line, ref }) => ({
      file,
      line,
      ref,
      predicate: HAS_FIGURES,
      lang: null,
      value: '0',
    }));
  return { ...classified, triples: [...classified.triples, ...marks] };
}

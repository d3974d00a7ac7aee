// The triples that tie nodes to concepts. They hold all that a run needs of the classification.
import type { Triple } from '../../model/dataset.js';
import { plainValue } from '../../model/language.js';
import { expand, predicateIri } from '../../rdf/terms.js';
import { normalize } from '../../rdf/vocabulary.js';
import type { Draft, DraftNode, ReadOptions } from '../draft.js';
import { refOf } from '../parsed/keys.js';
import type { ClassifiedDimension } from './dimension.js';
import { withBroader } from './regroup.js';
import type { Label, Scheme, SchemeConcept } from './scheme.js';

export interface Classified {
  readonly dimension: ClassifiedDimension;
  readonly scheme: Scheme;
  /** By ref. */
  readonly concepts: ReadonlyMap<string, SchemeConcept>;
  readonly root: DraftNode;
  readonly rows: readonly DraftNode[];
}

function state(ref: string, predicate: string, ...values: readonly string[]): Triple[] {
  return values.map((value) => ({ ref, predicate, lang: null, value }));
}

function label(ref: string, names: readonly Label[]): Triple[] {
  return names.map(({ lang, value }) => ({ ref, predicate: 'skos:prefLabel', lang, value }));
}

function schemeTriples(scheme: Scheme, used: Iterable<SchemeConcept>): Triple[] {
  return [
    ...state(scheme.iri, 'rdf:type', expand('skos:ConceptScheme')),
    ...label(scheme.iri, scheme.names),
    ...[...withBroader(used, scheme)].flatMap(({ iri, codes, names, broader }) => [
      ...state(iri, 'rdf:type', expand('skos:Concept')),
      ...state(iri, 'skos:inScheme', scheme.iri),
      ...state(iri, 'skos:notation', ...codes.slice(0, 1)),
      ...label(iri, names),
      ...state(iri, 'skos:broader', ...broader),
    ]),
  ];
}

/** In the scheme's order. A node with no concept comes last, unless it led the file, as a total may. */
function sortTriples({ dimension, scheme, concepts, rows }: Classified): Triple[] {
  const sortOf = ({ ref }: DraftNode): number =>
    Number(plainValue(dimension.about(ref), 'sort') ?? Infinity) || 0;
  const asGiven = rows.toSorted((a, b) => Math.sign(sortOf(a) - sortOf(b)) || 0);
  const firstMatched = asGiven.findIndex(({ ref }) => concepts.has(ref));
  const positions = new Map(scheme.concepts.map((concept, at) => [concept, at]));
  const ranked = asGiven.map(({ ref }, at) => {
    const concept = concepts.get(ref);
    return {
      ref,
      rank: (concept && positions.get(concept)) ?? (at < firstMatched ? -1 : positions.size),
    };
  });
  const refs = new Set(ranked.sort((a, b) => a.rank - b.rank).map(({ ref }) => ref));
  return [...refs].flatMap((ref, at) => state(ref, 'sort', String(at + 1)));
}

/** A draft's triples, with what the classification adds and without what it replaces. */
export function describeClassified(
  draft: Draft,
  classified: Classified,
  options: ReadOptions,
): Draft['triples'] {
  const { dimension, scheme, concepts, root, rows } = classified;
  // A row of the file that has come to stand over all the others is their total.
  const [top, other] = rows.filter(({ parentKey }) => parentKey === root.key);
  const isTotal = !other && rows.length > 1 && dimension.rows.some(({ ref }) => ref === top?.ref);
  const sorts = scheme.isOrdered ? sortTriples(classified) : [];
  const sorted = new Set(sorts.map(({ ref }) => ref));
  const own = dimension.ref ?? refOf(options.subject, options.key, 'dimension', dimension.key);
  const role = plainValue(dimension.about(own), 'role') ? undefined : scheme.role;

  function isReplaced({ ref, predicate, value }: Triple): boolean {
    if (predicate === 'sort') return sorted.has(ref);
    if (predicate === 'total')
      return ref === root.ref && value === '0' && root.summed !== undefined;
    const concept = concepts.get(ref);
    if (!concept) return false;
    // A table's cell is both a code and a name, and as a name it would hide the concept's.
    if (predicate === 'name')
      return concept.names.length > 0 && value === plainValue(dimension.about(ref), 'code');
    return predicateIri(predicate) === expand('skos:exactMatch');
  }
  // Another dimension may have brought the same concepts.
  const isNew = (triple: Triple): boolean =>
    !dimension
      .about(triple.ref)
      .some(
        ({ predicate, lang, value }) =>
          predicate === triple.predicate &&
          value === triple.value &&
          lang === normalize(triple).lang,
      );
  const added = [
    ...[...concepts].flatMap(([ref, { iri }]) => state(ref, 'skos:exactMatch', iri)),
    ...sorts,
    ...(top && isTotal ? state(top.ref, 'total', '1').filter(isNew) : []),
    ...(role && !dimension.ref ? state(own, 'is', dimension.key) : []),
    ...(role ? state(own, 'role', role) : []),
    ...schemeTriples(scheme, concepts.values()).filter(isNew),
  ];
  return [
    ...draft.triples.filter((triple) => !isReplaced(normalize(triple))),
    ...added.map((triple) => ({ ...triple, file: scheme.file })),
  ];
}

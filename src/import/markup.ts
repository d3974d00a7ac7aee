import { LRUCache } from 'lru-cache';
import type { Property } from '../model/dataset.js';
import { isNotePredicate, STATUS_PREFIX } from '../model/notes.js';
import { getOrCreate } from '../model/maps.js';
import { plainText } from '../model/plain-text.js';
import { predicateIri } from '../rdf/terms.js';
import { NAME_IRIS } from '../rdf/vocabulary.js';

const LABELS = new Set([
  ...NAME_IRIS,
  ...['skos:altLabel', 'unit', 'unit_label', 'unit_symbol', 'subject'].map(predicateIri),
]);
const PROSE = new Set(
  [
    'description',
    'meta:description',
    'source',
    'contact',
    'survey',
    'info',
    'reference_period',
    'base_period',
    'alternative_text',
    'skos:note',
    'skos:definition',
    'skos:scopeNote',
    'rdfs:comment',
    'dct:description',
  ].map(predicateIri),
);

function kindOf(predicate: string): 'label' | 'prose' | 'other' {
  const iri = predicateIri(predicate.trim());
  if (LABELS.has(iri) || predicate.startsWith(STATUS_PREFIX)) return 'label';
  return PROSE.has(iri) || isNotePredicate(predicate) ? 'prose' : 'other';
}

const kinds = new LRUCache<string, ReturnType<typeof kindOf>>({ max: 1000 });

/** A label or a description with its markup reduced to text. Any other property, such as a code, stays. */
export function withoutMarkup<T extends Property>(property: T): T {
  const { predicate, value } = property;
  const kind = getOrCreate(kinds, predicate, () => kindOf(predicate));
  const text = kind === 'other' ? value : plainText(value);
  if (text === value) return property;
  // A label is one line, and one that is only markup is better than none.
  return { ...property, value: kind === 'label' ? text.replace(/\n+/g, ' ') || value : text };
}

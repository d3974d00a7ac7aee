// How predicates, which are free text, become the IRIs of the graph.
import { unescape } from 'node:querystring';

export const PREFIXES = {
  rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  rdfs: 'http://www.w3.org/2000/01/rdf-schema#',
  xsd: 'http://www.w3.org/2001/XMLSchema#',
  dct: 'http://purl.org/dc/terms/',
  skos: 'http://www.w3.org/2004/02/skos/core#',
  qb: 'http://purl.org/linked-data/cube#',
  'sdmx-dimension': 'http://purl.org/linked-data/sdmx/2009/dimension#',
  'sdmx-measure': 'http://purl.org/linked-data/sdmx/2009/measure#',
  /** Hydra's short predicates, such as `name` and `sort`. */
  kuutio: 'urn:kuutio-predicate:',
};

const NAMESPACES = new Map(Object.entries(PREFIXES));

/** Whether a text is an IRI beyond doubt. Others, such as `meta:limits`, only look like one. */
export function isAbsoluteIri(text: string): boolean {
  return /^(https?:\/\/|urn:)\S+$/i.test(text);
}

/** A name such as `skos:broader` written out. Any other text comes back as it is. */
export function expand(name: string): string {
  const colon = name.indexOf(':');
  const namespace = colon > 0 && NAMESPACES.get(name.slice(0, colon));
  return namespace ? namespace + name.slice(colon + 1) : name;
}

/** The IRI of a predicate in any spelling: `name`, `skos:prefLabel`, or an IRI in full. */
export function predicateIri(predicate: string): string {
  const full = expand(predicate);
  return isAbsoluteIri(full) ? full : PREFIXES.kuutio + encodeURIComponent(predicate);
}

/** The short spelling of one of hydra's predicates. Any other comes back as it is. */
export function shortPredicate(predicate: string): string {
  const full = expand(predicate);
  if (!full.startsWith(PREFIXES.kuutio)) return predicate;
  return unescape(full.slice(PREFIXES.kuutio.length));
}

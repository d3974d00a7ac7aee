import { DataFactory, Writer, type Literal, type NamedNode } from 'n3';

const PREFIXES = {
  rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  rdfs: 'http://www.w3.org/2000/01/rdf-schema#',
  xsd: 'http://www.w3.org/2001/XMLSchema#',
  dct: 'http://purl.org/dc/terms/',
  skos: 'http://www.w3.org/2004/02/skos/core#',
  qb: 'http://purl.org/linked-data/cube#',
  'sdmx-dimension': 'http://purl.org/linked-data/sdmx/2009/dimension#',
  'sdmx-measure': 'http://purl.org/linked-data/sdmx/2009/measure#',
  kuutio: 'urn:kuutio-predicate:',
};

export type RdfStatement = readonly [NamedNode, NamedNode, NamedNode | Literal];

/** A term of one of the vocabularies, such as `term('skos', 'broader')`. */
export function term(prefix: keyof typeof PREFIXES, name: string): NamedNode {
  return DataFactory.namedNode(PREFIXES[prefix] + encodeURIComponent(name));
}

/** A name for something that has no URI. It holds no host, so it is the same from every gateway. */
export function mint(...parts: readonly string[]): NamedNode {
  return DataFactory.namedNode(`urn:kuutio:${parts.map(encodeURIComponent).join(':')}`);
}

/** A ref as an IRI, if it is an absolute one. Refs are free text. */
export function iriOf(ref: string): NamedNode | undefined {
  const scheme = /^([a-z][a-z\d+.-]*):./i.exec(ref)?.[1];
  // N3 writes an IRI that starts like a prefixed name bare and unescaped.
  if (scheme === undefined || Object.hasOwn(PREFIXES, scheme)) return undefined;
  const illegal = /[\p{C}\s<>"{}|\\^`]|%(?![\da-f]{2})/giu;
  return DataFactory.namedNode(ref.replace(illegal, encodeURIComponent));
}

export function literal(value: string, lang?: string | null): Literal {
  return DataFactory.literal(value, lang ?? undefined);
}

export function typed(value: string, type: string): Literal {
  return DataFactory.literal(value, term('xsd', type));
}

/** Writes statements as they come, so that a document need not fit in memory. */
export function* turtleText(statements: Iterable<RdfStatement>): Generator<string> {
  const written: string[] = [];
  const output = { write: (piece: string): number => written.push(piece) };
  const writer = new Writer(output, { prefixes: PREFIXES, end: false });
  for (const [subject, predicate, object] of statements) {
    writer.addQuad(subject, predicate, object);
    yield* written.splice(0);
  }
  writer.end();
  yield* written;
}

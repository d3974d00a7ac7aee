import { DataFactory, Writer, type Literal, type NamedNode } from 'n3';
import { PREFIXES } from './terms.js';

export type RdfStatement = readonly [NamedNode, NamedNode, NamedNode | Literal];

/** A term of one of the vocabularies, such as `term('skos', 'broader')`. */
export function term(prefix: keyof typeof PREFIXES, name: string): NamedNode {
  return DataFactory.namedNode(PREFIXES[prefix] + encodeURIComponent(name));
}

/** A name for something that has no URI. It holds no host, so it is the same from every gateway. */
export function mint(...parts: readonly string[]): NamedNode {
  return DataFactory.namedNode(`urn:kuutio:${parts.map(encodeURIComponent).join(':')}`);
}

/** What RFC 3987 lets stand unescaped in a path, a query or a fragment. */
const ILLEGAL =
  /[^\w\-.~!$&'()*+,;=:@/?%\p{L}\p{N}\p{M}]|[\uFDD0-\uFDEF\u{E0000}-\u{E0FFF}]|%(?![\da-f]{2})/giu;
const AUTHORITY = /^\/\/([^@/?]*@)?[^@:/?]*(:\d*)?([/?]|$)/;

/** A ref as a valid IRI, if it is an absolute one. Refs are free text. */
export function iriOf(ref: string): NamedNode | undefined {
  const [, scheme, rest = '', fragment] =
    /^([a-z][a-z\d+.-]*):([^#]+)(?:#(.*))?$/is.exec(ref) ?? [];
  // N3 writes an IRI that starts like a prefixed name bare and unescaped.
  if (scheme === undefined || Object.hasOwn(PREFIXES, scheme)) return undefined;
  const escape = (text: string): string => text.replace(ILLEGAL, encodeURIComponent);
  if (rest.startsWith('//') && !AUTHORITY.test(escape(rest))) return undefined;
  return DataFactory.namedNode(
    `${scheme}:${escape(rest)}${fragment === undefined ? '' : `#${escape(fragment)}`}`,
  );
}

export function literal(value: string, lang?: string | null): Literal {
  return DataFactory.literal(value, lang ?? undefined);
}

export function typed(value: string, type: string): Literal {
  return DataFactory.literal(value, term('xsd', type));
}

/** Writes statements as they come, so that a document need not fit in memory. */
export function* turtleText(
  statements: Iterable<RdfStatement>,
  prefixes: Record<string, string> = PREFIXES,
): Generator<string> {
  const written: string[] = [];
  const output = { write: (piece: string): number => written.push(piece) };
  const writer = new Writer(output, { prefixes, end: false });
  for (const [subject, predicate, object] of statements) {
    writer.addQuad(subject, predicate, object);
    yield* written.splice(0);
  }
  writer.end();
  yield* written;
}

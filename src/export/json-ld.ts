import type { NamedNode } from 'n3';
import { PREFIXES } from '../rdf/terms.js';
import type { RdfStatement } from '../rdf/turtle.js';

/**
 * Writes statements as they come, as one graph of JSON-LD. Those on one subject must be next to each
 * other, and so must its values of one predicate. The context is inline, so a reader fetches nothing.
 */
export function* jsonLdText(
  statements: Iterable<RdfStatement>,
  prefixes: Readonly<Record<string, string>>,
): Generator<string> {
  const namespaces = Object.entries(prefixes);
  function short({ value }: NamedNode): string {
    const [prefix, namespace] = namespaces.find(([, one]) => value.startsWith(one)) ?? [];
    return namespace ? `${prefix}:${value.slice(namespace.length)}` : value;
  }
  function valueOf(object: RdfStatement[2]): unknown {
    if (object.termType === 'NamedNode') return { '@id': object.value };
    const { value, language, datatype } = object;
    if (language) return { '@value': value, '@language': language };
    const isPlain = datatype.value === `${PREFIXES.xsd}string`;
    return isPlain ? value : { '@value': value, '@type': short(datatype) };
  }

  yield `{"@context":${JSON.stringify(prefixes)},"@graph":[`;
  let last: RdfStatement | undefined;
  for (const statement of statements) {
    const [subject, predicate, object] = statement;
    const isType = predicate.value === `${PREFIXES.rdf}type` && object.termType === 'NamedNode';
    const key = (): string => `${JSON.stringify(isType ? '@type' : short(predicate))}:[`;
    // A subject that is typed again is described anew, in an object of its own.
    if (!last?.[0].equals(subject) || (isType && !last[1].equals(predicate))) {
      yield `${last ? ']},' : ''}\n{"@id":${JSON.stringify(subject.value)},${key()}`;
    } else yield last[1].equals(predicate) ? ',' : `],${key()}`;
    yield JSON.stringify(isType ? short(object) : valueOf(object));
    last = statement;
  }
  yield `${last ? ']}' : ''}\n]}\n`;
}

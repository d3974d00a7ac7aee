// The terms of DCAT-AP, and the code lists that it asks for.
import { DataFactory, type NamedNode } from 'n3';
import { required } from '../../model/errors.js';
import type { Names } from '../../model/headings.js';
import { baseLanguage, parseLanguage } from '../../model/language.js';
import { PREFIXES } from '../../rdf/terms.js';
import { iriOf, literal, type RdfStatement } from '../../rdf/turtle.js';

export const DCAT_PREFIXES = {
  rdfs: PREFIXES.rdfs,
  xsd: PREFIXES.xsd,
  dct: PREFIXES.dct,
  dcat: 'http://www.w3.org/ns/dcat#',
  foaf: 'http://xmlns.com/foaf/0.1/',
  vcard: 'http://www.w3.org/2006/vcard/ns#',
  hydra: 'http://www.w3.org/ns/hydra/core#',
};

const NAMESPACES = new Map(Object.entries(DCAT_PREFIXES));

type Name = `${keyof typeof DCAT_PREFIXES}:${string}`;
type Value = RdfStatement[2];

function named(name: Name): NamedNode {
  const [prefix = '', rest = ''] = name.split(':');
  return DataFactory.namedNode(required(NAMESPACES.get(prefix)) + rest);
}

export const TYPE = DataFactory.namedNode(`${PREFIXES.rdf}type`);

/** The statements on one resource. A property may have several values, or none. */
export function* describe(
  subject: NamedNode,
  type: Name,
  properties: readonly (readonly [Name, Value | Iterable<Value> | null | undefined])[] = [],
): Generator<RdfStatement> {
  yield [subject, TYPE, named(type)];
  for (const [name, values] of properties) {
    if (!values) continue;
    const predicate = named(name);
    for (const value of 'termType' in values ? [values] : values) yield [subject, predicate, value];
  }
}

export function iri(url: string): NamedNode {
  // `iriOf` takes no IPv6 address for a host.
  return iriOf(url) ?? DataFactory.namedNode(url);
}

/** The first of some lists that has any text, as literals. */
export function texts(...choices: readonly (Names | undefined)[]): Value[] {
  const lists = choices.map((names = []) => names.filter(({ value }) => value.trim() !== ''));
  return (lists.find(({ length }) => length > 0) ?? []).map(({ lang, value }) =>
    literal(value, lang && parseLanguage(lang)),
  );
}

export function euCode(list: string, code: string): NamedNode {
  return iri(`http://publications.europa.eu/resource/authority/${list}/${code}`);
}

/** The EU's list goes by ISO 639-3, which `Intl` turns into two letters but not back. */
const EU_LANGUAGES = new Map(
  `ara bos bul cat ces cym dan deu ell eng est eus fao fin fra gle glg heb hin hrv hun hye isl ita jpn
   kal kat kor lav lit ltz mkd mlt nld nno nob nor pol por roh ron rus slk slv sme spa sqi srp swe tur
   ukr zho`
    .split(/\s+/)
    .map((code) => [parseLanguage(code), code]),
);

/** Any other language gets its name from the Library of Congress, as plain DCAT advises. */
export function languageIri(tag: string): NamedNode {
  const base = baseLanguage(tag);
  const code = base.length === 3 ? base : EU_LANGUAGES.get(base);
  return code
    ? euCode('language', code.toUpperCase())
    : iri(`http://id.loc.gov/vocabulary/iso639-1/${base}`);
}

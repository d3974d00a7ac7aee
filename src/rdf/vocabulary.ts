import { LRUCache } from 'lru-cache';
import type { CellNote, Triple } from '../model/dataset.js';
import { parseLanguage } from '../model/language.js';
import { getOrCreate } from '../model/maps.js';
import { MAX_DECIMALS } from '../model/number.js';
import { quote } from '../model/suggest.js';
import { isAbsoluteIri, predicateIri, shortPredicate } from './terms.js';

interface Rule {
  readonly expected: string;
  accepts(value: string): boolean;
}

const FLAG: Rule = { expected: '0 or 1', accepts: (value) => /^[01]$/.test(value) };
const DECIMALS: Rule = {
  expected: `a whole number from 0 to ${MAX_DECIMALS}`,
  accepts: (value) => /^\d+$/.test(value) && Number(value) <= MAX_DECIMALS,
};
const TEXT: Rule = { expected: 'some text', accepts: (value) => value !== '' };

/** The predicates that Kuutio acts on, and the values that each takes. */
const RULES = new Map<string, Rule>(
  Object.entries({
    is: TEXT,
    name: TEXT,
    code: TEXT,
    unit: TEXT,
    formula: TEXT,
    role: TEXT,
    default: TEXT,
    measure: TEXT,
    ci_lower: TEXT,
    ci_upper: TEXT,
    n: TEXT,
    sort: { expected: 'a whole number', accepts: (value: string) => /^[+-]?\d+$/.test(value) },
    decimals: DECIMALS,
    decimal: DECIMALS,
    cell_decimals: DECIMALS,
    omits_zeros: FLAG,
    has_figures: FLAG,
    hidden: FLAG,
    deny: FLAG,
    total: FLAG,
    opendata: FLAG,
    reserved: FLAG,
  }),
);

/** The predicates whose value is a node's ref. */
export const NODE_LINKS = ['ci_lower', 'ci_upper', 'n', 'default', 'measure', 'member'];

const LINK_IRIS = new Set(
  [
    ...NODE_LINKS,
    'meta:limits',
    'rdf:type',
    ...[
      'exactMatch',
      'closeMatch',
      'broader',
      'narrower',
      'inScheme',
      'topConceptOf',
      'hasTopConcept',
    ].map((name) => `skos:${name}`),
  ].map(predicateIri),
);

/** The predicates that name a thing, the strongest first. */
export const NAME_IRIS = ['name', 'skos:prefLabel', 'rdfs:label'].map(predicateIri);

/** For `name` and `code`, the predicates that may give them. */
export const SYNONYMS = new Map([
  ['name', NAME_IRIS],
  ['code', ['code', 'skos:notation'].map(predicateIri)],
]);

/** In the column `lang` of `x_meta`, these say that a value is an IRI or a text, as in JSON-LD. */
export const [AS_IRI, AS_TEXT] = ['@id', '@value'];

/** Whether a normalized triple's value is an IRI or a ref. `isKnown` tells the dataset's refs. */
export function isReference(
  { predicate, lang, value, isRef }: Triple,
  isKnown: (ref: string) => boolean,
): boolean {
  if (isSecret(predicate) || (RULES.has(predicate) && !NODE_LINKS.includes(predicate)))
    return false;
  if (isRef !== undefined || lang !== null) return isRef ?? false;
  const iri = predicateIri(predicate);
  if (LINK_IRIS.has(iri)) return /^[a-z][a-z\d+.-]*:\S/i.test(value) || isKnown(value);
  return isAbsoluteIri(value) && ![...SYNONYMS.values()].flat().includes(iri);
}

/** On a cube: a cell that has no row is 0, unless it is at a node whose `has_figures` is 0. */
export const [OMITS_ZEROS, HAS_FIGURES] = ['omits_zeros', 'has_figures'];
/** With a marker after it, the predicate of a cube that gives what the marker is shown as. */
export const SYMBOL = 'symbol:';
/** On a measure and on other nodes: a cell is shown with the most decimals that these give it. */
export const CELL_DECIMALS = 'cell_decimals';

/** A ref that `is` a cube's key and this holds notes on some of its cells. */
export const CELLS = '/cells';
/** With a dimension's key after it, the predicate that gives the node at which those cells stand. */
export const AT = 'at:';

export function cellNoteOf(about: readonly Triple[]): CellNote {
  const places = about.filter(({ predicate }) => predicate.startsWith(AT));
  return {
    at: new Map(places.map(({ predicate, value }) => [predicate.slice(AT.length), value.trim()])),
    about,
  };
}

/** Whether a predicate's values must never be served. */
export function isSecret(predicate: string): boolean {
  return /password/i.test(predicate);
}

const tags = new LRUCache<string, string>({ max: 1000 });

function languageTag(written: string): string {
  return getOrCreate(tags, written, () => parseLanguage(written) ?? 'und');
}

/** Undoes what typing and spreadsheets do: stray spaces, letter case, `TRUE` for 1. */
export function normalize(triple: Triple): Triple {
  const predicate = shortPredicate(triple.predicate.trim());
  const lower = predicate.toLowerCase();
  const lang = triple.lang?.trim();
  const isMarked = lang === AS_IRI || lang === AS_TEXT;
  const rule = RULES.get(lower);
  let value = rule ? triple.value.trim() : triple.value;
  if (rule === FLAG) value = value.replace(/^(true|yes)$/i, '1').replace(/^(false|no)$/i, '0');
  // A mistyped restriction must not open anything.
  if (lower === 'deny' && value !== '0') value = '1';
  return {
    ref: triple.ref.trim(),
    predicate: rule || lower === 'password' ? lower : predicate,
    // The graph finds things by what they are, in whatever language the row was written.
    lang: lang && !isMarked && lower !== 'is' ? languageTag(lang) : null,
    value,
    isRef: isMarked ? lang === AS_IRI : triple.isRef,
  };
}

/** Why a normalized triple is ignored, if it is. */
export function faultOf({ predicate, value }: Triple): string | undefined {
  const rule = RULES.get(predicate);
  if (!rule || rule.accepts(value)) return undefined;
  return `${predicate} should be ${rule.expected}, not ${quote(value)}`;
}

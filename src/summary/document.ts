import type { Cube, Document } from '../model/dataset.js';
import { parseLanguage, propertyOf, type Language } from '../model/language.js';
import { getOrCreate } from '../model/maps.js';
import { didYouMean, quote } from '../model/suggest.js';
import { attempt, SummaryFault, type Warn } from './fault.js';
import { caseless, normalizeElement } from './grammar.js';
import { childOf, childrenOf, parseXml, type Element } from './xml.js';

/** The `<summary>` element of a document. */
export function readSummary(text: string, warn: Warn): Element {
  const root = parseXml(text);
  if (caseless(root.name) === 'summary') return normalizeElement(root, 'summary', warn);
  throw new SummaryFault(root, `The root element should be "summary", not ${quote(root.name)}.`);
}

const roots = new WeakMap<Document, Element | SummaryFault>();

/** `readSummary`, cached for as long as the dataset is loaded. */
export function rootOf(document: Document): Element | SummaryFault {
  return getOrCreate(roots, document, () => attempt(() => readSummary(document.text, () => {})));
}

/**
 * Finds the item whose key is an element's text, ignoring case if none matches exactly. The error
 * starts with `lead`, and suggests only keys from `offered`.
 */
export function named<T extends { readonly key: string }>(
  things: readonly T[],
  at: Pick<Element, 'text' | 'line'>,
  lead: string,
  offered = things,
): T {
  const wanted = caseless(at.text);
  const found =
    things.find(({ key }) => key === at.text) ?? things.find(({ key }) => caseless(key) === wanted);
  if (found) return found;
  const keys = offered.map(({ key }) => key);
  throw new SummaryFault(at, `${lead} ${quote(at.text)}.${didYouMean(at.text, keys)}`);
}

export function requiredChild(parent: Element, name: string): Element {
  const child = childOf(parent, name);
  if (child) return child;
  throw new SummaryFault(parent, `<${parent.name}> needs a <${name}>.`);
}

export function cubeNamedIn<T extends Pick<Cube, 'key'>>(root: Element, cubes: readonly T[]): T {
  const [only, second] = cubes;
  if (only && !second && !childOf(root, 'fact')) return only;
  return named(cubes, requiredChild(root, 'fact'), 'The dataset has no cube');
}

export function languagesOf(root: Element): string[] {
  return [...new Set(childrenOf(root, 'lang').flatMap(({ text }) => parseLanguage(text) ?? []))];
}

/** Of the child elements called `name`, the one whose language suits the caller best. */
export function translationOf(
  parent: Element,
  name: string,
  language: Language,
): Element | undefined {
  const versions = childrenOf(parent, name).filter(({ text }) => text !== '');
  const triples = versions.map(({ attributes }, index) => ({
    ref: '',
    predicate: name,
    lang: parseLanguage(attributes.get('lang') ?? '') ?? null,
    value: String(index),
  }));
  return versions[Number(propertyOf(triples, name, language) ?? 0)];
}

/** The address in a `<link>`, if it is one that a page can safely lead to. */
export function webAddress(text: string): string | null {
  const address = /^www\./i.test(text) ? `https://${text}` : text;
  const base = 'https://relative.invalid/';
  const protocol = URL.canParse(address, base) ? new URL(address, base).protocol : '';
  return ['http:', 'https:', 'mailto:'].includes(protocol) ? address : null;
}

import type { Property } from './dataset.js';
import { propertyOf, type Language } from './language.js';

/** One text for each language. A `lang` of null is for readers of any language. */
export type Names = readonly Pick<Property, 'lang' | 'value'>[];

/** The one that suits a language best, if there are any. */
export function nameIn(names: Names, language: Language): string | null {
  const about = names.map(({ lang, value }) => ({ ref: '', predicate: 'name', lang, value }));
  return propertyOf(about, 'name', language);
}

/** How something is shown among its siblings in the catalogue. */
export interface Label {
  readonly names: Names;
  /** The lowest comes first. Those without one follow, by key. */
  readonly order: number | null;
}

/** A subject, or a topic within one. */
export interface Heading extends Label {
  readonly subject: string;
  /** The keys of the topics from the subject down to this one. Empty for the subject itself. */
  readonly topic: readonly string[];
}

/** Where a dataset stands in the catalogue, and what it is called there. */
export interface Placement extends Heading {
  readonly key: string;
}

/** What is said of subjects, topics and datasets apart from any run, and so in every state. */
export interface TableOfContents {
  readonly headings: readonly Heading[];
  readonly placements: readonly Placement[];
}

import type { Described, Property, Triple } from './dataset.js';

/** The language that a caller asked for, and the server's own to fall back on. */
export interface Language {
  readonly asked: string;
  readonly server: string;
}

/** The canonical form of a language tag (`FI_fi` gives `fi-FI`), or undefined if it is none. */
export function parseLanguage(text: string): string | undefined {
  try {
    return Intl.getCanonicalLocales(text.trim().replaceAll('_', '-'))[0];
  } catch {
    return undefined;
  }
}

export function baseLanguage(tag: string): string {
  const dash = tag.indexOf('-');
  return dash < 0 ? tag : tag.slice(0, dash);
}

/** The first preference that is on offer; else the first preference; else the server's. */
export function chooseLanguage(
  preferences: readonly string[],
  offered: readonly string[],
  server: string,
): Language {
  const bases = new Set(offered.map(baseLanguage));
  const asked = preferences.find((tag) => bases.has(baseLanguage(tag))) ?? preferences[0];
  return { asked: asked ?? server, server };
}

/** How far a text's language is from the one that was asked for. The nearest is shown. */
export function remoteness(lang: string | null, { asked, server }: Language): number {
  if (lang === asked) return 0;
  if (lang === null) return 3;
  if (lang === baseLanguage(asked)) return 1;
  if (baseLanguage(lang) === baseLanguage(asked)) return 2;
  if (lang === server) return 4;
  return baseLanguage(lang) === baseLanguage(server) ? 5 : 6;
}

/** The language that picks the same texts as another, of those on offer. It is `und` for none. */
export function usedLanguage(language: Language, offered: readonly string[]): Language {
  const [nearest] = offered
    .filter((lang) => baseLanguage(lang) === baseLanguage(language.asked))
    .sort((a, b) => remoteness(a, language) - remoteness(b, language));
  return { asked: nearest ?? 'und', server: language.server };
}

/** A predicate's value in the asked language, else its base, none, the server's, or any. */
export function propertyOf(
  about: readonly Triple[],
  predicate: string,
  language: Language,
): string | null {
  let best: string | null = null;
  let least = Infinity;
  for (const triple of about) {
    if (triple.predicate !== predicate) continue;
    const cost = remoteness(triple.lang, language);
    if (cost < least) [best, least] = [triple.value, cost];
  }
  return best;
}

export function nameOf(
  thing: Described & { readonly code?: string | null },
  language: Language,
): string {
  return propertyOf(thing.about, 'name', language) ?? thing.code ?? thing.key;
}

/** Normalizing is much of the work on a long list of names, and changes nothing in these. */
const ASCII = /^[ -~]*$/;

/** Text without case or accents, for searching. */
export function fold(text: string): string {
  if (ASCII.test(text)) return text.toLowerCase();
  return text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
}

/** A test of whether a text holds all the words, ignoring case and accents. */
export function holdsWords(words: string): (text: string) => boolean {
  const matches = foldedHoldsWords(words);
  return (text) => matches(fold(text));
}

/** The same test, of a text that has been folded already. */
export function foldedHoldsWords(words: string): (folded: string) => boolean {
  const wanted = [...new Set(fold(words).split(/\s+/))];
  return (folded) => wanted.every((word) => folded.includes(word));
}

/** The value of a predicate that does not vary by language. */
export function plainValue(about: readonly Property[], predicate: string): string | null {
  return about.find((triple) => triple.predicate === predicate)?.value ?? null;
}

/** A name as it is compared: without letter case or spaces around it. */
export function comparable(name: string): string {
  return (ASCII.test(name) ? name : name.normalize()).trim().toLowerCase();
}

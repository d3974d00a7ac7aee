// Which languages a page is offered in. The server and the browser both ask.
import { baseLanguage, parseLanguage } from '../../model/language.js';

export interface SiteLanguages {
  /** The only ones that the site offers, in order. Null where it has no such list. */
  readonly listed: readonly string[] | null;
  /** Those offered on the catalogue's pages. There is at least one. */
  readonly catalogue: readonly string[];
}

/** The languages that some data names, as far as the site's list allows and in its order. */
export function limitedTo(listed: SiteLanguages['listed'], named: readonly string[]): string[] {
  const tags = [...new Set(named.flatMap((one) => parseLanguage(one) ?? []))].sort();
  const bases = new Set(tags.map(baseLanguage));
  return listed ? listed.filter((lang) => bases.has(baseLanguage(lang))) : tags;
}

/** A dataset that names no language, such as a plain table, reads the same in all the site's. */
export function offeredLanguages(
  { listed, catalogue }: SiteLanguages,
  ofDataset: readonly string[] | null | undefined,
): readonly string[] {
  const own = limitedTo(listed, ofDataset ?? []);
  return own.length > 0 ? own : catalogue;
}

/** The one on offer that suits the first wish that any suits. */
export function bestOf(offered: readonly string[], wishes: readonly string[]): string | undefined {
  return wishes
    .map((wish) =>
      offered.includes(wish)
        ? wish
        : offered.find((lang) => baseLanguage(lang) === baseLanguage(wish)),
    )
    .find(Boolean);
}

/** `Suomi` for `fi`. */
export function ownName(lang: string): string {
  const name = new Intl.DisplayNames([lang, 'en'], { type: 'language' }).of(
    new Intl.Locale(lang).baseName,
  );
  // Georgian has capitals, but does not start words with them.
  const first = /^[\p{sc=Latin}\p{sc=Cyrillic}\p{sc=Greek}\p{sc=Armenian}]/u;
  return (name ?? lang).replace(first, (letter) => letter.toLocaleUpperCase(lang));
}

const RIGHT_TO_LEFT = ['Adlm', 'Arab', 'Hebr', 'Mand', 'Nkoo', 'Rohg', 'Samr', 'Syrc', 'Thaa'];

export function directionOf(lang: string): 'ltr' | 'rtl' {
  return RIGHT_TO_LEFT.includes(new Intl.Locale(lang).maximize().script ?? '') ? 'rtl' : 'ltr';
}

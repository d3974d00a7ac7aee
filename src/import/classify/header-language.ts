import { fold, parseLanguage } from '../../model/language.js';
import type { Column } from '../table/columns.js';

export const NAME =
  /(name|label|title|text|nimi|nimike|namn|navn|bezeichnung)\b|\b(nom|nombre|libelle)\b/;

/** Languages whose bare codes or names may head a column. `id` would be Indonesian. */
const LANGUAGES =
  'en fi sv de fr es it pt nl da nb nn no is et lv lt pl cs sk sl hr hu ro bg el ga mt ru uk tr ar zh ja ko se kl fo cy ca eu gl'.split(
    ' ',
  );

/** A header in lower case, without accents, and with one space between its words. */
export function wordsOf({ header }: Column): string {
  const spaced = header.replace(/(?<=\p{Ll})\p{Lu}/gu, ' $&');
  return (fold(spaced).match(/[\p{L}\d]+/gu) ?? []).join(' ');
}

/** The language that a header such as `name_fi`, `Label (sv)`, `EN`, `Finnish` or `suomi` names. */
export function languageOf(column: Column): string | undefined {
  const words = wordsOf(column).split(' ');
  const [, tag = ''] = /[@(_ ]([a-z]{2}-[a-z]{2})\)?$/i.exec(column.header) ?? [];
  if (LANGUAGES.includes(tag.slice(0, 2))) return parseLanguage(tag);
  const isCalled = (lang: string): boolean =>
    ['en', lang].some((own) =>
      words.includes(fold(new Intl.DisplayNames(own, { type: 'language' }).of(lang) ?? '')),
    );
  const last = words.at(-1) ?? '';
  const isCode = words.length === 2 && NAME.test(words[0] ?? '') && /^[a-z]{2,3}$/.test(last);
  const known = (code: string | undefined): boolean =>
    !!code && !!new Intl.DisplayNames('en', { type: 'language', fallback: 'none' }).of(code);
  if (isCode && known(parseLanguage(last))) return parseLanguage(last);
  return (
    LANGUAGES.find((lang) => lang === last || (words.length === 2 && lang === words[0])) ??
    LANGUAGES.find(isCalled)
  );
}

import { baseLanguage } from '../../../src/model/language.js';
import { en, type Words } from './en.js';
import { fi } from './fi.js';
import { sv } from './sv.js';

export const LANGUAGES = [
  { lang: 'fi', name: 'Suomi', words: fi },
  { lang: 'sv', name: 'Svenska', words: sv },
  { lang: 'en', name: 'English', words: en },
];

/** In any other language, names and numbers are in that language and the rest is in English. */
export function wordsFor(lang: string): Words {
  return LANGUAGES.find((one) => one.lang === baseLanguage(lang))?.words ?? en;
}

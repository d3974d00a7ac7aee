// The pages' own texts. The server and the browser both read them.
import { baseLanguage } from '../../../model/language.js';
import { calculation } from './calculation.js';
import { catalogue } from './catalogue.js';
import { chart } from './chart.js';
import { download } from './download.js';
import { notes } from './notes.js';
import { picker } from './picker.js';
import { pivot } from './pivot.js';
import { share } from './share.js';
import { shell } from './shell.js';
import { summary } from './summary.js';
import { table } from './table.js';

const TEXTS = {
  ...calculation,
  ...catalogue,
  ...chart,
  ...download,
  ...notes,
  ...picker,
  ...pivot,
  ...share,
  ...shell,
  ...summary,
  ...table,
};

/** The languages that the texts are in. */
export const INTERFACE_LANGUAGES = ['en', 'fi', 'sv'] as const;

export type Words = Readonly<Record<keyof typeof TEXTS, string>>;

/** A site's own texts, over the built-in ones. For any other language, those are the English ones. */
export function wordsFor(lang: string, own: Readonly<Record<string, string>> = {}): Words {
  const known = INTERFACE_LANGUAGES.find((one) => one === baseLanguage(lang)) ?? 'en';
  const words = Object.fromEntries(Object.entries(TEXTS).map(([key, text]) => [key, text[known]]));
  if (!isComplete(words)) throw new Error(`A text is missing in "${known}".`);
  return { ...words, ...own };
}

function isComplete(words: Readonly<Record<string, string>>): words is Words {
  return Object.keys(TEXTS).every((key) => key in words);
}

const GAP = /\{(\w+)\}/g;

/** Puts values in a text's gaps: `fill('About {name}', { name: 'Espoo' })`. */
export function fill(text: string, values: Readonly<Record<string, string>>): string {
  return text.replace(GAP, (gap, name: string) => values[name] ?? gap);
}

/** Each gap once, in alphabetical order. */
export function gapsIn(text: string): string[] {
  return [...new Set(text.match(GAP))].sort();
}

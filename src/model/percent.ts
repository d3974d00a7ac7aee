import Big from 'big.js';
import { LRUCache } from 'lru-cache';
import { digitsOf, formattedOf, type Stored } from './number.js';

/** A format of Python's that shows a fraction as a percentage, such as `{:.1%}`, and its decimals. */
export const PERCENT_FORMAT = /\{[^{}]*:[^{}.]*(?:\.(\d+))?%\}/;

/** What a language writes before and after a percentage's number. */
const affixes = new LRUCache<string, string[]>({
  max: 100,
  memoMethod: (lang) =>
    new Intl.NumberFormat([lang, 'en'], { style: 'percent', numberingSystem: 'latn' })
      .format(0.01)
      .split('1'),
});

/** A fraction as a percentage with the language's separators and sign, or the marker. */
export function formattedPercent(
  stored: Stored,
  decimals: number | null,
  lang: string,
): string | null {
  const digits = digitsOf(stored.raw);
  if (digits === null) return formattedOf(stored, decimals, lang);
  const raw = new Big(digits).times(100).toFixed();
  return affixes.memo(lang).join(formattedOf({ ...stored, raw }, decimals, lang) ?? '');
}

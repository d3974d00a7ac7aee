// Labels that are months or quarters without a year.
import { fold } from '../../model/language.js';
import { timeWord } from '../../model/time/words.js';
import { isPeriod } from './headings.js';
import { isWhole } from './infer/header-words.js';

export function partOfYear(text: string, isUnderYear = false): 'Month' | 'Quarter' | undefined {
  if (/^\d+$/.test(text) && !isUnderYear) return undefined;
  if (typeof timeWord(fold(text).replace(/\.$/, ''), []) === 'number') return 'Month';
  if (/^M(0[1-9]|1[0-2])$/.test(text)) return 'Month';
  if (isUnderYear && /^(I{1,3}|IV)$/.test(text)) return 'Quarter';
  return /^(Q[1-4]|[1-4]Q|Qtr ?[1-4])$|^(?=.*\p{L}{4})/iu.test(text) &&
    isPeriod(`2024 ${text}`) &&
    /\d/.test(text)
    ? 'Quarter'
    : undefined;
}

/** `1` or `T1` could be anything, so such labels count only as a whole year of them. */
export function numberedPartsOfYear(texts: readonly string[]): 'Month' | 'Quarter' | undefined {
  const parts = [...new Set(texts)].filter((text) => text && !isWhole(text));
  if (/^(K1,K2,K3,K4|T1,T2,T3,T4)$/.test(parts.join())) return 'Quarter';
  return parts.length === 12 && parts.every((text) => /^(0?[1-9]|1[0-2])$/.test(text))
    ? 'Month'
    : undefined;
}

// Text as the catalogue's index holds it, and as it is searched for.
import { fold } from './language.js';

/** Letters that Unicode does not take apart, as a keyboard without them spells them. */
const PLAIN: Readonly<Record<string, string>> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  þ: 'th',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  ħ: 'h',
  ŧ: 't',
  ŋ: 'n',
  ı: 'i',
  ς: 'σ',
};
const SPECIAL = new RegExp(`[${Object.keys(PLAIN).join('')}]`, 'g');
/** In scripts that put no spaces between words, each character counts as one. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/gu;
/** PostgreSQL limits the length of a word, so a longer run of letters counts as several. */
const WORD = /[\p{L}\p{N}]{1,64}/gu;
const ASCII = /^[ -~]*$/;

/** @example wordsOf('Tromsø, 15–64 år') is ['tromso', '15', '64', 'ar']. */
export function wordsOf(text: string): string[] {
  const plain = ASCII.test(text)
    ? text.toLowerCase()
    : fold(text.replaceAll('\u00ad', ''))
        .replace(SPECIAL, (letter) => PLAIN[letter] ?? letter)
        .replace(UNSPACED, ' $& ');
  return plain.match(WORD) ?? [];
}

const WRITTEN = new RegExp(
  String.raw`${UNSPACED.source}\p{M}*|(?:(?!${UNSPACED.source})[\p{L}\p{M}\p{N}\u00ad])+`,
  'gu',
);

/** The words of a text as they are written there, each with its place. */
export function writtenWords(text: string): RegExpExecArray[] {
  return [...text.matchAll(WRITTEN)];
}

/** Words that join the others, as in "population of Japan". */
const JOINING_WORDS = new Set(
  `a and at by for from in of on per the to  av efter for i och pa till  ja mukaan
   das der die im nach und von  au de des du en et la le les par  del el los por y`.split(/\s+/),
);

/** The words of a search that a hit must have: all but the joining ones, unless it has no others. */
export function soughtWords(text: string): string[] {
  const words = [...new Set(wordsOf(text))];
  const others = words.filter((word) => !JOINING_WORDS.has(word));
  return others.length > 0 ? others : words;
}

/** A word to look for, whole or as the beginning of others. */
export interface WordQuery {
  readonly word: string;
  readonly isPrefix: boolean;
}

export function isMatch({ word, isPrefix }: WordQuery, other: string): boolean {
  return isPrefix ? other.startsWith(word) : other === word;
}

/** Words as one text, with a space on each side of each. It takes less memory than a set. */
export function joinWords(words: Iterable<string>): string {
  return ['', ...words, ''].join(' ');
}

/** The text that joined words have in them if one of them matches. */
export function asJoined({ word, isPrefix }: WordQuery): string {
  return isPrefix ? ` ${word}` : ` ${word} `;
}

export function isInJoined(query: WordQuery, joined: string): boolean {
  return joined.includes(asJoined(query));
}

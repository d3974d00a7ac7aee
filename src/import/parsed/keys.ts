import { createHash } from 'node:crypto';
import { fold } from '../../model/language.js';

/** The letters that have no accent to lose. */
const SPELLINGS: Readonly<Record<string, string>> = {
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ß: 'ss',
  ð: 'd',
  đ: 'd',
  þ: 'th',
  ł: 'l',
  ı: 'i',
};

/** Leaves room for a number and `_key` in the name of a PostgreSQL column. */
const MAX_KEY_LENGTH = 48;
/** The keys of one cell must fit an entry of a PostgreSQL index together. */
const MAX_ID_BYTES = 100;

/** A lower-case ASCII form of a name, or `fallback` if nothing of it is left. */
export function asciiKey(name: string, fallback: string): string {
  const words = fold(name)
    .replace(/[^a-z]/g, (letter) => SPELLINGS[letter] ?? letter)
    .match(/[a-z\d]+/g);
  return words?.join('_').slice(0, MAX_KEY_LENGTH).replace(/_$/, '') ?? fallback;
}

/** Gives each name back, with a number after it if it has been given before. */
export function uniqueNames(joint: string, reserved: string[] = []): (name: string) => string {
  const counts = new Map(reserved.map((name) => [name, 1]));
  return (name) => {
    let [unique, count] = [name, counts.get(name) ?? 1];
    while (counts.has(unique)) unique = `${name}${joint}${++count}`;
    counts.set(unique, 1).set(name, count);
    return unique;
  };
}

export function nodeKey(dimension: string, id: string): string {
  if (Buffer.byteLength(id) <= MAX_ID_BYTES) return `${dimension}/${id}`;
  const digest = createHash('sha256').update(id).digest('hex').slice(0, 16);
  return `${dimension}/${asciiKey(id, '')}~${digest}`;
}

export function refOf(...parts: string[]): string {
  return ['urn:kuutio', ...parts.map(encodeURIComponent)].join(':');
}

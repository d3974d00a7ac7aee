// Reads cuts such as `date@months:2024,1-2024,6|!store:FI;SE`.
import { quote } from '../../model/suggest.js';
import { badQuery } from './errors.js';

/** The keys of the levels from the top. Relative dates become numbers. */
export type KeyPath = readonly (string | number | null)[];

/** A cut as Slicer's answers and `/report` spell it. An open end of a range is an empty path. */
export type WrittenCut = {
  readonly dimension: string;
  readonly hierarchy?: string | null | undefined;
  readonly invert?: boolean | undefined;
} & (
  | { readonly type: 'point'; readonly path: KeyPath }
  | { readonly type: 'set'; readonly paths: readonly KeyPath[] }
  | { readonly type: 'range'; readonly from: KeyPath; readonly to: KeyPath }
);

export const NAME = String.raw`[\p{L}\p{M}\p{N}_]+`;
const HEAD = new RegExp(`^(!?)(${NAME})(?:@(${NAME}))?$`, 'u');
const ESCAPED = /\\([\\!|:;,-])/g;
const NULL_KEY = '__null__';

export function parseCuts(text: string): WrittenCut[] {
  return splitAt('|', text)
    .filter((one) => one !== '')
    .map(parseCut);
}

function parseCut(text: string): WrittenCut {
  const refuse = (problem: string): never => {
    throw badQuery(`The cut ${quote(text)} ${problem}`);
  };
  const [head = '', keys, more] = splitAt(':', text);
  const [, not, dimension, hierarchy] = HEAD.exec(head) ?? [];
  if (dimension === undefined || keys === undefined)
    return refuse('should be like "dimension:key" or "dimension@hierarchy:key,key".');
  if (more !== undefined) refuse(String.raw`has a second colon. In a key, write it as "\:".`);

  const cut = { dimension, hierarchy, invert: not === '!' };
  const [members, ends] = [splitAt(';', keys), splitAt('-', keys)];
  if (ends.length === 1) {
    return members.length === 1
      ? { ...cut, type: 'point', path: parsePath(keys) }
      : { ...cut, type: 'set', paths: members.map(parsePath) };
  }
  if (ends.length > 2 || members.length > 1)
    refuse(String.raw`is neither a set nor one range. In a key, write a dash as "\-".`);
  const [from = [], to = []] = ends.map((end) => (end === '' ? [] : parsePath(end)));
  return { ...cut, type: 'range', from, to };
}

function parsePath(text: string): KeyPath {
  return splitAt(',', text).map((key) => (key === NULL_KEY ? null : key.replace(ESCAPED, '$1')));
}

/** Splits at a separator that is not escaped. The escapes stay in the parts. */
function splitAt(separator: string, text: string): string[] {
  const parts: string[] = [];
  let start = 0;
  for (let at = 0; at < text.length; at++) {
    if (text[at] === '\\') at++;
    else if (text[at] === separator) {
      parts.push(text.slice(start, at));
      start = at + 1;
    }
  }
  return [...parts, text.slice(start)];
}

// The part of a PX file after `DATA=`.
import type { NodeKeys } from '../parsed/cube.js';
import type { TextFile } from '../text/encoding.js';
import type { Head } from './statements.js';
import { isMark, readTokens, type Token } from './tokens.js';
import type { Listing } from './values.js';

/** What is needed to read the cells. */
export interface Data {
  readonly file: TextFile;
  readonly head: Head;
  readonly listings: readonly Listing[];
  /** The positions of the variables whose values start each row, if the file has `KEYS`. */
  readonly keyed: readonly number[];
}

export interface Cursor {
  /** The keys of the cell that the next token holds, if it holds one. */
  advance(token: Token): string[] | undefined;
  /** What is wrong with the data ending here. */
  fault(): string | undefined;
}

export function isMarker(text: string): boolean {
  return /^(\.{1,7}|-|:|…)$/.test(text);
}

export function sizeOf(keys: NodeKeys): number {
  return keys.reduce((size, { length }) => size * length, 1);
}

/** The file is read again for these, so that it is never in memory as a whole. */
export async function* dataTokens({
  file,
  head,
}: Data): AsyncGenerator<{ cells: Token[]; last: Token | undefined }> {
  let toSkip = head.length;
  for await (const batch of readTokens(file)) {
    const tokens = toSkip > 0 ? batch.slice(toSkip) : batch;
    toSkip -= batch.length;
    const cells = tokens.filter((token) => !isMark(token, ',') && !isMark(token, ';'));
    yield { cells, last: tokens.at(-1) };
  }
}

import { digitsOf } from '../../model/number.js';
import { didYouMean, quote } from '../../model/suggest.js';
import type { DraftFact } from '../draft.js';
import { keysAt, type NodeKeys } from '../parsed/cube.js';
import { unreadable, type Report } from '../report.js';
import type { TextFile } from '../text/encoding.js';
import type { Head } from './statements.js';
import { isMark, readTokens, type Token } from './tokens.js';
import { positionsOf, type Listing } from './values.js';

/** What is needed to read the cells after `DATA=`. */
export interface Data {
  readonly file: TextFile;
  readonly head: Head;
  readonly listings: readonly Listing[];
  /** The variables whose values start each row, if the file has `KEYS`. */
  readonly keyed: readonly Listing[];
}

const MARKER = /^(\.{1,7}|-|:|…)$/;

/** The cells of a file, which is read again for them so that it is never in memory as a whole. */
export async function* readCells(
  data: Data,
  keys: NodeKeys,
  flagOf: (cell: readonly string[]) => string | null,
  report: Report,
): AsyncGenerator<DraftFact[]> {
  const file = data.file.name;
  const cursor = data.keyed.length > 0 ? keyedCursor(data, keys) : denseCursor(data, keys);
  let skipped = 0;
  let last: Token | undefined;
  for await (const tokens of readTokens(data.file)) {
    const batch: DraftFact[] = [];
    for (const token of tokens) {
      if (skipped++ < data.head.length) continue;
      last = token;
      if (isMark(token, ',') || isMark(token, ';')) continue;
      const cell = cursor.advance(token);
      const value = cell && valueOf(token, file, report);
      if (cell && value) batch.push({ keys: cell, value, status: flagOf(cell), line: token.line });
      // With KEYS, a cell that has no fact counts as zero in a sum.
      else if (cell && data.keyed.length > 0)
        batch.push({ keys: cell, value: null, status: null, line: token.line });
    }
    yield batch;
  }
  const line = last?.line ?? data.head.dataLine;
  const isEnded = isMark(last, ';');
  const fault = cursor.fault();
  if (fault) throw unreadable({ file, line }, isEnded ? fault : `${fault} Is the file cut short?`);
  if (!isEnded)
    report.warn(
      'no end',
      { file, line },
      'DATA has no closing ";". Check that nothing is missing.',
    );
}

function valueOf({ text, isQuoted, line }: Token, file: string, report: Report): string {
  const value = text.trim();
  if (digitsOf(value) !== null || MARKER.test(value) || value === '') return value;
  const problem = `${quote(value)} is neither a number nor a marker such as ".."`;
  if (isQuoted) report.warn('not a number', { file, line }, `${problem}. It is kept as a marker.`);
  else report.error('not a number', { file, line }, `${problem}.`);
  return value;
}

interface Cursor {
  /** The keys of the cell that the next token holds, if it holds one. */
  advance(token: Token): string[] | undefined;
  /** What is wrong with the data ending here. */
  fault(): string | undefined;
}

const sizeOf = (keys: NodeKeys): number => keys.reduce((size, { length }) => size * length, 1);

function denseCursor({ listings }: Data, keys: NodeKeys): Cursor {
  const size = sizeOf(keys);
  let count = 0;
  return {
    advance: () => (++count <= size ? keysAt(keys, count - 1) : undefined),
    fault() {
      if (count === size) return undefined;
      const sizes = listings.map(({ values }) => values.length).join(' × ');
      return `DATA has ${count} cells, but the variables give ${size} (${sizes}).`;
    },
  };
}

function keyedCursor({ file, keyed }: Data, keys: NodeKeys): Cursor {
  const positions = keyed.map((listing) => {
    const byCode = listing.edition.text('KEYS', listing.name)?.toUpperCase() === 'CODES';
    return positionsOf(listing, byCode ? 'codes' : 'values');
  });
  const across = keys.slice(keyed.length);
  const width = sizeOf(across);
  let start: string[] = [];
  let [count, rowLine] = [0, 0];

  function keyOf({ text, line }: Token, at: number): string {
    const key = keys[at]?.[positions[at]?.get(text.trim()) ?? -1];
    if (key !== undefined) return key;
    const known = [...(positions[at]?.keys() ?? [])].map(String);
    throw unreadable(
      { file: file.name, line },
      `${quote(text)} is not a value or code of ${quote(keyed[at]?.name ?? '')}.${didYouMean(text, known)}`,
    );
  }
  const misfit = (cells: string): string =>
    `the row that starts on line ${rowLine} has ${cells} cells, but HEADING gives ${width}.`;

  return {
    advance(token) {
      const fail = (cells: string): Error =>
        unreadable({ file: file.name, line: token.line }, misfit(cells));
      if (count === width && !token.isQuoted && token.line === rowLine) throw fail('more');
      if (count === width) [start, count] = [[], 0];
      if (start.length < keyed.length) {
        start.push(keyOf(token, start.length));
        rowLine = token.line;
        return undefined;
      }
      const isKey = token.isQuoted && !MARKER.test(token.text) && positions[0]?.has(token.text);
      if (isKey && token.line !== rowLine) throw fail(String(count));
      return [...start, ...keysAt(across, count++)];
    },
    fault() {
      if (start.length === 0) return 'DATA has no rows, so there is nothing to import.';
      return count === width ? undefined : misfit(String(count));
    },
  };
}

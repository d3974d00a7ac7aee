import { digitsOf } from '../../model/number.js';
import { quote } from '../../model/suggest.js';
import type { DraftFact } from '../draft.js';
import { keysAt, type NodeKeys } from '../parsed/cube.js';
import { unreadable, type Report } from '../report.js';
import { dataTokens, isMarker, sizeOf, type Cursor, type Data } from './data.js';
import { keyedCursor } from './keys.js';
import { isMark, type Token } from './tokens.js';

/** The cells of a file, without their flags. One that is written `""` has no value. */
export async function* readCells(
  data: Data,
  keys: NodeKeys,
  report: Report,
): AsyncGenerator<DraftFact[]> {
  const file = data.file.name;
  const isKeyed = data.keyed.length > 0;
  const cursor = isKeyed ? keyedCursor(data, keys) : denseCursor(data, keys);
  let last: Token | undefined;
  for await (const tokens of dataTokens(data)) {
    const batch: DraftFact[] = [];
    last = tokens.last ?? last;
    for (const token of tokens.cells) {
      const cell = cursor.advance(token);
      const value = (cell && valueOf(token, file, report)) || null;
      // With KEYS, a cell that has no fact is zero.
      if (cell && (value !== null || isKeyed))
        batch.push({ keys: cell, value, status: null, line: token.line });
    }
    yield batch;
  }
  const line = last?.line ?? data.head.dataLine;
  const isEnded = isMark(last, ';');
  const fault = cursor.fault();
  if (fault) throw unreadable({ file, line }, isEnded ? fault : `${fault} Is the file cut short?`);
  if (isEnded) return;
  const more = isKeyed ? ' Until it has one, the rows that KEYS leaves out are empty, not 0.' : '';
  const problem = `DATA has no closing ";". Check that nothing is missing.${more}`;
  report.warn('no end', { file, line }, problem);
}

function valueOf({ text, isQuoted, line }: Token, file: string, report: Report): string {
  const value = text.trim();
  if (digitsOf(value) !== null || isMarker(value) || value === '') return value;
  const problem = `${quote(value)} is neither a number nor a marker such as ".."`;
  if (isQuoted) report.warn('not a number', { file, line }, `${problem}. It is kept as a marker.`);
  else report.error('not a number', { file, line }, `${problem}.`);
  return value;
}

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

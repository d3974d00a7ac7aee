import { InputError } from '../../model/errors.js';
import type { Report } from '../report.js';
import { readRows, type Row } from './csv.js';
import type { TextFile } from './encoding.js';

/** A delimited file whose header has been found. */
export interface TextTable {
  readonly file: TextFile;
  readonly separator: string;
  readonly header: Row;
}

/** How far down a header is looked for, past titles and notes. */
const HEAD_ROWS = 30;

/**
 * The rows up to `count` past `fromLine`. They are pushed to `rows` as they are read, so that a
 * caller keeps them if reading throws.
 */
export async function firstRows<R extends Row>(
  batches: AsyncIterable<R[]>,
  fromLine = 1,
  count = HEAD_ROWS,
  rows: R[] = [],
): Promise<R[]> {
  let counted = 0;
  for await (const batch of batches) {
    for (const row of batch) {
      if (row.line >= fromLine && ++counted > count) return rows;
      rows.push(row);
    }
  }
  return rows;
}

/** The first rows of a file, or as many of them as can be read with this separator. */
export async function headRows(
  file: TextFile,
  separator: string,
  fromLine?: number,
  count?: number,
): Promise<Row[]> {
  const rows: Row[] = [];
  try {
    await firstRows(readRows(file, separator), fromLine, count, rows);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return rows;
}

/** The rows under the header, without those that have too few or too many cells. */
export async function* bodyRows(
  { file, separator, header }: TextTable,
  report: Report,
): AsyncGenerator<Row[]> {
  const fits = fitsHeader(file.name, header, report);
  for await (const batch of readRows(file, separator)) yield batch.filter(fits);
}

/** A test of whether a row is under the header. One with too few or too many cells is reported. */
export function fitsHeader(
  file: string,
  header: Row,
  report: Report,
  width = header.cells.findLastIndex((cell) => cell !== '') + 1,
): (row: Row) => boolean {
  return ({ line, cells, unended }) => {
    if (line <= header.line) return false;
    if (cells.length === width) return true;
    const spot = { file, line };
    const counts = `this row has ${cells.length} fields, and the header has ${width}.`;
    if (cells.length < width) {
      report.error('short row', spot, unended ? `${counts} The file is cut short.` : counts);
      return false;
    }
    if (cells.slice(width).some((cell) => cell !== '')) {
      report.error(
        'long row',
        spot,
        `${counts} Put quotes around a field that holds the separator.`,
      );
      return false;
    }
    return true;
  };
}

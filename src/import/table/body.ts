import { quote } from '../../model/suggest.js';
import { unreadable, type Report } from '../report.js';
import { fitsHeader } from '../text/table.js';
import type { ColumnPlan } from './plan.js';
import { extentOf, filledCells, isWord, type RowSource, type SourceRow } from './row-source.js';

/** More lines than this of one cell each are not the notes under a table. */
const MAX_NOTE_ROWS = 200;

/** The first row that is about as wide as the table. What is above it is a title. */
export async function findHeader(grid: RowSource, line: number | undefined): Promise<SourceRow> {
  const { file, head } = grid;
  const wide = head.filter((row) => filledCells(row).length > 1);
  const usual = wide.map(extentOf).sort((a, b) => a - b)[Math.floor(wide.length / 2)] ?? 0;
  const isWideEnough = (row: SourceRow): boolean =>
    extentOf(row) >= usual && filledCells(row).length > usual / 2 - 1;
  const header =
    line === undefined
      ? wide.find((row, at) => isWideEnough(row) && !groupsColumns(row, wide[at + 1]))
      : head.find((row) => row.line === line);
  if (header) return header;

  // If the file is broken before its header, reading it says how.
  for await (const rows of grid.rows()) if (rows.length > head.length) break;
  if (line !== undefined) throw unreadable({ file, line }, 'there is no header on this line.');
  throw unreadable(
    { file },
    head.length === 0
      ? 'it has no rows, so there is nothing to import.'
      : 'no header was found. A table has at least two columns, with commas, semicolons or tabs between them. If a long title comes first, give --header-line.',
  );
}

/** Whether a row has words over some of the columns, which the next row then names one by one. */
function groupsColumns(row: SourceRow, next: SourceRow | undefined): boolean {
  const [own, names] = [filledCells(row), next ? filledCells(next) : []];
  const hasGap = own.length < extentOf(row) - row.cells.findIndex(Boolean);
  const isHeader = new Set(names).size >= extentOf(row) && names.every(isWord);
  return hasGap && isHeader && !own.some((text) => /\d/.test(text));
}

/** The rows under the header. The lines of text after the table go to `notes`. */
export async function* readBody(
  grid: RowSource,
  header: SourceRow,
  endLine: number | undefined,
  report: Report,
  notes: SourceRow[] = [],
): AsyncGenerator<SourceRow[]> {
  const width = extentOf(header);
  const fits = fitsHeader(grid.file, header, report);
  let lastLine = header.line;

  function mayBeNote(row: SourceRow): boolean {
    if (row.cells.findIndex(Boolean) !== extentOf(row) - 1 || extentOf(row) >= width) return false;
    // Right under the table, such a row may be one that lacks its value or is cut short.
    return notes.length > 0 || row.line > lastLine + 1 || (width > 2 && !row.unended);
  }
  function isData(row: SourceRow): boolean {
    if (!grid.separator) while (row.cells.length < width) row.cells.push('');
    if (!header.cells.every((cell, at) => cell === (row.cells[at] ?? ''))) return fits(row);
    const spot = { file: grid.file, line: row.line };
    report.warn('repeated header', spot, 'this row repeats the header, and is left out.');
    return false;
  }

  for await (const rows of grid.rows()) {
    const batch: SourceRow[] = [];
    for (const row of rows) {
      if (row.line <= header.line || row.line > (endLine ?? Infinity)) continue;
      if (mayBeNote(row) && notes.length < MAX_NOTE_ROWS) notes.push(row);
      else batch.push(...notes.splice(0), row);
      lastLine = row.line;
    }
    yield batch.filter(isData);
    if (rows.some(({ line }) => line >= (endLine ?? Infinity))) break;
  }
  const [note] = notes;
  if (note) {
    const message = `the text from ${quote(note.cells.join(''))} on is kept as a note, not as data.`;
    report.warn('note', { file: grid.file, line: note.line }, message);
  }
}

/** Gives a row the labels of the row above, in the dimensions to the left of its own first label. */
export function fillingDown({ axes }: ColumnPlan): (row: SourceRow) => SourceRow {
  const places = axes
    .flatMap(({ levels }) => levels.flatMap(({ codes, names = codes }) => [codes.at, names.at]))
    .sort((a, b) => a - b);
  let above: readonly string[] = [];
  return (row) => {
    const cells = [...row.cells];
    for (const at of places) {
      if (row.cells[at]) break;
      cells[at] = above[at] ?? '';
    }
    above = cells;
    return { ...row, cells };
  };
}

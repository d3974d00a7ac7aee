import { quote } from '../../model/suggest.js';
import { unreadable, type Report } from '../report.js';
import { fitsHeader } from '../text/table.js';
import type { ColumnPlan } from './plan.js';
import { rowWidth, nonEmptyTexts, isWord, type RowSource, type SourceRow } from './row-source.js';

/** A longer run of one-cell rows is taken for data, not for footnotes under the table. */
const MAX_NOTE_ROWS = 200;

/** The first row that is about as wide as the table. What is above it is a title. */
export async function findHeader(source: RowSource, line: number | undefined): Promise<SourceRow> {
  const { file, head } = source;
  const wide = head.filter((row) => nonEmptyTexts(row).length > 1);
  const medianWidth = wide.map(rowWidth).sort((a, b) => a - b)[Math.floor(wide.length / 2)] ?? 0;
  const isWideEnough = (row: SourceRow): boolean =>
    rowWidth(row) >= medianWidth && nonEmptyTexts(row).length > medianWidth / 2 - 1;
  const header =
    line === undefined
      ? wide.find((row, at) => isWideEnough(row) && !groupsColumns(row, wide[at + 1]))
      : head.find((row) => row.line === line);
  if (header) return header;

  // A syntax error may have hidden the header. Reading on throws it, which says more than "no
  // header".
  for await (const rows of source.rows()) if (rows.length > head.length) break;
  if (line !== undefined) throw unreadable({ file, line }, 'there is no header on this line.');
  throw unreadable(
    { file },
    head.length === 0
      ? 'it has no rows, so there is nothing to import.'
      : 'no header was found. A table has at least two columns, with commas, semicolons or tabs between them. If a long title comes first, give --header-line.',
  );
}

/**
 * Whether a row is the upper line of a two-line header: group labels with gaps between them, above
 * a row that names every column.
 */
function groupsColumns(row: SourceRow, next: SourceRow | undefined): boolean {
  const [groupLabels, names] = [nonEmptyTexts(row), next ? nonEmptyTexts(next) : []];
  const hasGap = groupLabels.length < rowWidth(row) - row.cells.findIndex(Boolean);
  const isHeader = new Set(names).size >= rowWidth(row) && names.every(isWord);
  return hasGap && isHeader && !groupLabels.some((text) => /\d/.test(text));
}

/** The rows under the header. The lines of text after the table go to `notes`. */
export async function* readBody(
  source: RowSource,
  header: SourceRow,
  endLine: number | undefined,
  report: Report,
  notes: SourceRow[] = [],
): AsyncGenerator<SourceRow[]> {
  const width = rowWidth(header);
  const fits = fitsHeader(source.file, header, report);
  let lastLine = header.line;

  function mayBeNote(row: SourceRow): boolean {
    if (row.cells.findIndex(Boolean) !== rowWidth(row) - 1 || rowWidth(row) >= width) return false;
    // Directly under the data, a one-cell row may be a data row that lacks its value or was cut
    // off.
    return notes.length > 0 || row.line > lastLine + 1 || (width > 2 && !row.unended);
  }
  function isData(row: SourceRow): boolean {
    if (!source.separator) while (row.cells.length < width) row.cells.push('');
    if (!header.cells.every((cell, at) => cell === (row.cells[at] ?? ''))) return fits(row);
    const spot = { file: source.file, line: row.line };
    report.warn('repeated header', spot, 'this row repeats the header, and is left out.');
    return false;
  }

  for await (const rows of source.rows()) {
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
    report.warn('note', { file: source.file, line: note.line }, message);
  }
}

/** For `--fill-down`: fills a row's leading empty label cells from the row above. */
export function fillDownLabels({ dimensions }: ColumnPlan): (row: SourceRow) => SourceRow {
  const labelColumns = dimensions
    .flatMap(({ levels }) => levels.flatMap(({ codes, names = codes }) => [codes.at, names.at]))
    .sort((a, b) => a - b);
  let above: readonly string[] = [];
  return (row) => {
    const cells = [...row.cells];
    for (const at of labelColumns) {
      if (row.cells[at]) break;
      cells[at] = above[at] ?? '';
    }
    above = cells;
    return { ...row, cells };
  };
}

import { required } from '../../model/errors.js';
import { quote } from '../../model/suggest.js';
import type { Report } from '../report.js';
import { fitsHeader } from '../text/table.js';
import { kindOfCell } from './cell-text.js';
import { holdsFigures } from './figures.js';
import type { Header } from './header.js';
import { isPeriod } from './headings.js';
import { namesRemark } from './infer/header-words.js';
import { nonEmptyTexts, rowWidth, type RowSource, type SourceRow } from './row-source.js';
import { isSectionTitle } from './sections.js';
import { watchForSecondTable } from './second-table.js';

/** A longer run of one-cell rows is taken for data, not for footnotes under the table. */
const MAX_NOTE_ROWS = 200;
/** After a gap there may be many more: PxWeb writes a note on each category. */
const MAX_APART_ROWS = 5000;
/** A line drawn under a table, or the start of a footnote. */
const UNDER_TABLE =
  /^([-_=*]{3,}$|[*©#†¹²³]|\(c\)|[[(]?\w[\])/] |\\\d|([\p{L} ]{3,30}|[-.]+): |\p{L}+：|.{60})/su;

/** The rows under the header. The lines of text after the table go to `notes`. */
export async function* readBody(
  source: RowSource,
  tableHeader: Header,
  endLine: number | undefined,
  report: Report,
  notes: SourceRow[] = [],
  hasSections = false,
): AsyncGenerator<SourceRow[]> {
  const { rows: headerRows, width, figures } = tableHeader;
  const watch = watchForSecondTable(source.file, tableHeader, report);
  const header = required(headerRows.at(-1));
  const fits = fitsHeader(source.file, header, report, width);
  const lastFigure = figures.at(-1) ?? width - 1;
  // Some programs leave out a last field of footnotes where it is empty.
  const needed =
    figures.length > 0 && namesRemark(header.cells[width - 1] ?? '') ? width - 1 : width;
  let lastLine = header.line;
  let isSetApart = false;

  function mayBeNote(row: SourceRow): boolean {
    const isAfterGap = row.line > lastLine + 1;
    const isFull = row.cells[lastFigure] && (row.cells[0] || row.cells.length >= width);
    if (notes.length === 0 && !isAfterGap && isFull) return false;
    const [text = '', second] = nonEmptyTexts(row);
    const isSingle = second === undefined && rowWidth(row) < width;
    const isProse = figures.length > 0 && !holdsFigures(row, figures);
    if (notes.length > 0) return isSingle || (isProse && (isSetApart || row.cells.length < width));
    // A series may end in periods that have no figures yet.
    if (!isAfterGap && isSingle && isPeriod(text) && row.cells.length >= width) return false;
    isSetApart = isAfterGap || (isProse && UNDER_TABLE.test(text));
    // Directly under the data, a one-cell row may be a data row that lacks its value or was cut off.
    if (isSingle) return isSetApart || (width > 2 && !row.unended);
    const isShort = source.separator !== undefined && row.cells.length < width;
    const hasWords = figures.some((at) => kindOfCell(row.cells[at] ?? '') === 'text');
    return (
      isProse &&
      isSetApart &&
      (isShort || /:$|^©/.test(text) || (hasWords && rowWidth(row) < width))
    );
  }
  function isData(row: SourceRow): boolean {
    const mayBeShort = !source.separator || (hasSections && !row.unended && isSectionTitle(row));
    const lacksOnlyRemarks = !row.unended && row.cells.length >= needed;
    if (mayBeShort || lacksOnlyRemarks) while (row.cells.length < width) row.cells.push('');
    if (endLine === undefined) watch(row);
    const isHeader = headerRows.some(({ cells }) =>
      cells.every((cell, at) => cell === (row.cells[at] ?? '')),
    );
    if (!isHeader) return fits(row);
    const spot = { file: source.file, line: row.line };
    report.warn('repeated header', spot, 'this row repeats the header, and is left out.');
    return false;
  }

  for await (const rows of source.rows()) {
    const batch: SourceRow[] = [];
    for (const row of rows) {
      if (row.line <= header.line || row.line > (endLine ?? Infinity)) continue;
      if (mayBeNote(row) && notes.length < (isSetApart ? MAX_APART_ROWS : MAX_NOTE_ROWS))
        notes.push(row);
      else if (notes.length > 0) batch.push(...notes.splice(0), row);
      else batch.push(row);
      lastLine = row.line;
    }
    yield batch.filter(isData);
    if (rows.some(({ line }) => line >= (endLine ?? Infinity))) break;
  }
  const [note] = notes;
  if (note && !isSetApart && endLine === undefined) {
    const message = `the text from ${quote(note.cells.join(''))} on is kept as a note, not as data. To confirm where the table ends, give --last-line ${note.line - 1}.`;
    report.warn('note', { file: source.file, line: note.line }, message);
  }
}

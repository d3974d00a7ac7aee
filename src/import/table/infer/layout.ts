// What a table's printed layout leaves unsaid: labels given once, sections, and names of columns.
import { isSectionTitle } from '../body.js';
import { holdsFigures } from '../figures.js';
import { isCaptionRow, partsOfRow } from '../header-above.js';
import { assignedIn, SECTION, type Reading } from '../reading.js';
import type { SourceRow } from '../row-source.js';
import { columnsIn, rowsOf, type Table } from '../table.js';
import { isUnit } from './header-words.js';
import { Roles } from './roles.js';
import { sampleRows, type Sample } from './sample.js';

/** Draws the sample that inference goes by, with the labels and sections that its rows leave unsaid. */
export async function sampleTable(
  table: Table,
  given: Reading,
  wanted: ReadonlySet<number>,
): Promise<Roles> {
  const start = { ...given, fillDown: given.fillDown || givesLabelsOnce(table, assignedIn(given)) };
  const draw = (): Promise<Sample> =>
    sampleRows(rowsOf(table, start, stubColumns(table)), table.header.width, wanted);
  let sample = await draw();
  const captions = captionsOf(table);
  // Titles of sections that have fewer fields than the header are not in the sample.
  const hasShortTitle =
    (table.head[0]?.cells.length ?? 0) < table.header.width && !!table.source.separator;
  const repeatsLabels = hasShortTitle
    ? hasSections(table, table.head)
    : sample.isWhole && hasSections(table, sample.rows);
  if (!start.sections && (repeatsLabels ? given.dimensions.length === 0 : captions.length > 1)) {
    start.sections = true;
    sample = await draw();
    if (!repeatsLabels && captions.some(isUnit)) {
      start.attributes = [...start.attributes, SECTION];
      start.renamed = [...start.renamed, [SECTION, 'Unit']];
    }
  }
  return new Roles(start, columnsIn(table, start), sample);
}

/** The texts that stand over parts of the figures, if the body starts with one. */
function captionsOf({ head, header }: Table): string[] {
  const captions = head.filter((row) => isCaptionRow(partsOfRow(row, header.figures)));
  return captions[0] === head[0] ? captions.map(({ cells }) => cells.join('')) : [];
}

/** The columns before the first figures. */
function stubColumns({ header, columns }: Table): number[] {
  return columns.slice(0, header.figures[0] ?? 0).map(({ at }) => at);
}

/** Whether the first label is given only where it changes, with other labels beside it. */
function givesLabelsOnce(table: Table, assigned: ReadonlySet<string>): boolean {
  const rows = table.head.filter((row) => holdsFigures(row, table.header.figures));
  const [first, ...others] = stubColumns(table).filter((at) => rows.some(({ cells }) => cells[at]));
  if (first === undefined || assigned.has(table.columns[first]?.name ?? '')) return false;
  const given = rows.map(({ cells }) => cells[first]).filter(Boolean);
  const blanks = rows.filter(({ cells }) => !cells[first]);
  // Where most labels have no blank under them, a blank means that there is none, as with provinces.
  const heads = rows.filter(({ cells }, at) => cells[first] && rows[at + 1]?.cells[first] === '');
  return (
    rows[0]?.cells[first] !== '' &&
    heads.length * 2 >= given.length &&
    blanks.length >= rows.length / 3 &&
    (new Set(given).size === given.length ||
      !rows.some(({ cells }, at) => cells[first] && cells[first] === rows[at - 1]?.cells[first])) &&
    blanks.every(({ cells }) => others.some((at) => cells[at]))
  );
}

/** Whether rows of one label divide the table into parts, which have the same labels again. */
function hasSections(table: Table, rows: readonly SourceRow[]): boolean {
  const stub = stubColumns(table);
  const data = rows.filter((row) => !isSectionTitle(row));
  if (data[0] === rows[0] || table.header.figures.length === 0) return false;
  let section = 0;
  const labels = rows.flatMap((row) => {
    if (isSectionTitle(row)) section++;
    return isSectionTitle(row)
      ? []
      : [[section, stub.map((at) => row.cells[at]).join('\0')] as const];
  });
  const count = (texts: string[]): number => new Set(texts).size;
  return (
    count(labels.map(([, text]) => text)) < data.length * 0.8 &&
    count(labels.map(String)) === data.length
  );
}

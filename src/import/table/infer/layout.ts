// What a table's printed layout leaves unsaid: labels given once, sections, and names of columns.
import { UNIT } from '../columns.js';
import { holdsFigures } from '../figures.js';
import { fillDownYears, isDitto } from '../fill-down.js';
import { isCaptionRow, partsOfRow } from '../header-above.js';
import { indentColumns, labelPaths } from '../indents.js';
import { assignedIn, SECTION, type Reading } from '../reading.js';
import type { SourceRow } from '../row-source.js';
import { blockLabels, isSectionTitle } from '../sections.js';
import { columnsIn, rowsOf, type Table } from '../table.js';
import { isUnit, namesPeriod } from './header-words.js';
import { namesOf, Roles } from './roles.js';
import { sampleRows, type Sample } from './sample.js';

/** Where more of their labels than this come again, sections are a dimension, and else a level. */
const CROSSED = 0.2;

/** Draws the sample that inference goes by, with the labels and sections that its rows leave unsaid. */
export async function sampleTable(
  table: Table,
  given: Reading,
  wanted: ReadonlySet<number>,
): Promise<Roles> {
  const draw = (reading: Reading): Promise<Sample> =>
    sampleRows(rowsOf(table, reading, stubColumns(table)), table.header.width, wanted);
  const fillDown =
    given.fillDown ||
    givesLabelsOnce(table, assignedIn(given)) ||
    givesYearsOnce(table) ||
    usesDittoMarks(table);
  const start = { ...given, fillDown };
  const first = await draw(start);
  const reading = { ...start, ...groupingOf(table, start, first) };
  const [name = ''] = namesOf(table.columns);
  if (reading.indents > 0 && !assignedIn(given).has(name))
    reading.dimensions = [...reading.dimensions, [name, ...indentColumns(reading.indents)]];
  const isSame = reading.sections === start.sections && reading.indents === start.indents;
  return new Roles(reading, columnsIn(table, reading), isSame ? first : await draw(reading));
}

/** The sections or indents that tell apart the rows that have the same labels, or that give units. */
function groupingOf(table: Table, start: Reading, sample: Sample): Partial<Reading> {
  if (start.sections || start.indents > 0) return {};
  // Titles of sections that have fewer fields than the header are not in the sample.
  const hasShortTitle =
    (table.head[0]?.cells.length ?? 0) < table.header.width && !!table.source.separator;
  const rows = hasShortTitle ? table.head : sample.isWhole ? sample.rows : [];
  const repeated = repeatedBySections(table, rows);
  const isOpen = start.dimensions.length === 0;
  if (repeated > CROSSED) return { sections: isOpen };

  const captions = captionsOf(table);
  if (captions.length > 1) {
    const { attributes, renamed } = start;
    return captions.some(isUnit)
      ? {
          sections: true,
          attributes: [...attributes, SECTION],
          renamed: [...renamed, [SECTION, UNIT]],
        }
      : { sections: true };
  }
  if (!isOpen || start.sum) return {};
  const indents = indentLevels(table, rows);
  const labels = table.columns.find(({ at }) => rows.some(({ cells }) => cells[at]));
  if (indents > 0) return { indents };
  if (repeated > 0 && labels) return { sections: true, dimensions: [[SECTION, labels.name]] };
  return { sections: isInBlocks(table, rows) };
}

/** The texts that stand over parts of the figures, if the body starts with one. */
function captionsOf({ head, header }: Table): string[] {
  const captions = head.filter((row) => isCaptionRow(partsOfRow(row, header.figures)));
  return captions[0] === head[0] ? captions.map(({ cells }) => cells.join('')) : [];
}

/** The columns before the first figures. The numbers of months are none. */
function stubColumns({ header, columns }: Table): number[] {
  const first = header.figures.find((at) => !namesPeriod(columns[at]?.header ?? ''));
  return columns.slice(0, first ?? header.figures[0] ?? 0).map(({ at }) => at);
}

/** Whether the first label is given only where it changes, with other labels beside it. */
function givesLabelsOnce(table: Table, assigned: ReadonlySet<string>): boolean {
  const rows = table.head.filter((row) => holdsFigures(row, table.header.figures));
  const [first, ...others] = stubColumns(table).filter((at) => rows.some(({ cells }) => cells[at]));
  if (first === undefined || assigned.has(table.columns[first]?.name ?? '')) return false;
  // A subtotal, such as a pivot table's `East Total`, has no other labels and heads nothing.
  const given = rows.flatMap(({ cells }) => (others.some((at) => cells[at]) && cells[first]) || []);
  const blanks = rows.filter(({ cells }) => !cells[first]);
  // Where most labels have no blank under them, a blank means that there is none, as with provinces.
  const heads = rows.filter(({ cells }, at) => cells[first] && rows[at + 1]?.cells[first] === '');
  return (
    rows[0]?.cells[first] !== '' &&
    heads.length * 2 >= given.length &&
    blanks.length > 0 &&
    blanks.length * 2 >= given.length &&
    (new Set(given).size === given.length ||
      !rows.some(({ cells }, at) => cells[first] && cells[first] === rows[at - 1]?.cells[first])) &&
    blanks.every(({ cells }) => others.some((at) => cells[at]))
  );
}

function givesYearsOnce({ head }: Table): boolean {
  const withYear = fillDownYears();
  return head.some((row) => withYear(row) !== row);
}

function usesDittoMarks(table: Table): boolean {
  const stub = stubColumns(table);
  const rows = table.head.filter((row) => holdsFigures(row, table.header.figures));
  return (
    rows.every(({ cells }) => cells[stub[0] ?? 0]) &&
    rows.slice(1).some(({ cells }) => stub.some((at) => isDitto(cells[at])))
  );
}

/** How many levels the indents of the first column make, if only they tell the rows apart. */
function indentLevels(table: Table, rows: readonly SourceRow[]): number {
  const others = stubColumns(table).slice(1);
  const paths = rows.map(labelPaths());
  const areDistinct = (from: number): boolean =>
    new Set(
      rows.map(({ cells }, row) => [paths[row]?.slice(from), others.map((at) => cells[at])].join()),
    ).size === rows.length;
  return !areDistinct(-1) && areDistinct(0)
    ? paths.reduce((most, { length }) => Math.max(most, length), 0)
    : 0;
}

/** Whether all the rows are in blocks of the same labels, with nothing else to tell those apart. */
function isInBlocks(table: Table, rows: readonly SourceRow[]): boolean {
  const [size, stub] = [(blockLabels(table.head)?.length ?? 0) + 1, stubColumns(table)];
  const labels = rows.map(({ cells }) => stub.map((at) => cells[at]).join());
  return (
    size > 1 &&
    labels.length > size &&
    labels.every((label, at) => at % size === 0 || label === labels[at % size])
  );
}

/** The share of the rows that have the labels of an earlier one, if sections tell them all apart. */
function repeatedBySections(table: Table, rows: readonly SourceRow[]): number {
  const stub = stubColumns(table);
  if (!rows[0] || !isSectionTitle(rows[0]) || table.header.figures.length === 0) return 0;
  let section = 0;
  const labels = rows.flatMap((row) => {
    if (!isSectionTitle(row)) return [[section, stub.map((at) => row.cells[at]).join('\0')]];
    section++;
    return [];
  });
  if (new Set(labels.map(String)).size < labels.length) return 0;
  return 1 - new Set(labels.map(([, text]) => text)).size / Math.max(labels.length, 1);
}

// What a table's printed layout leaves unsaid: labels given once, sections, and names of columns.
import { isSectionTitle } from '../body.js';
import { holdsFigures } from '../figures.js';
import { assignedIn, type Reading } from '../reading.js';
import { nonEmptyTexts } from '../row-source.js';
import { columnsIn, rowsOf, type Table } from '../table.js';
import { namesTime } from './header-words.js';
import { Roles } from './roles.js';
import { sampleRows, type Sample } from './sample.js';

/** What a title calls the variable whose categories are the measures. */
const CONTENTS =
  /^(information|contents|observations|tiedot|uppgifter|tabellinnehåll|statistikkvariabel)$/i;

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
  if (!start.sections && given.dimensions.length === 0 && hasSections(table, sample)) {
    start.sections = true;
    sample = await draw();
  }
  return new Roles(start, columnsIn(table, start), sample);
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
  return (
    rows[0]?.cells[first] !== '' &&
    blanks.length >= rows.length / 3 &&
    (new Set(given).size === given.length ||
      !rows.some(({ cells }, at) => cells[first] && cells[first] === rows[at - 1]?.cells[first])) &&
    blanks.every(({ cells }) => others.some((at) => cells[at]))
  );
}

/** Whether rows of one label divide the table into parts, which have the same labels again. */
function hasSections(table: Table, { rows, isWhole }: Sample): boolean {
  const stub = stubColumns(table);
  const data = rows.filter((row) => !isSectionTitle(row));
  if (!isWhole || data[0] === rows[0] || table.header.figures.length === 0) return false;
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

/** Names the one dimension that has no header by a title such as `Residents by district and year`. */
export function nameByTitle({ source, columns, header, spot }: Table, reading: Reading): void {
  const dimensions = reading.dimensions.flat();
  const unnamed = columns.filter((one) => one.header === '' && dimensions.includes(one.name));
  if (header.rows.length === 1 || reading.renamed.length > 0 || unnamed.length === 0) return;
  const known = [...reading.across, ...dimensions].map((name) => name.toLowerCase());
  for (const row of source.head.filter(({ line }) => line < (spot.line ?? 0))) {
    const [, list = ''] =
      /(?:\b(?:by|nach|efter|etter|muuttujina|par|por|naar)|:) (.+)/i.exec(
        nonEmptyTexts(row).join(', '),
      ) ?? [];
    const items = list.split(/, | (?:and|und|och|og|ja|et|y|en) /);
    const names = items.filter(
      (item) =>
        /^\p{L}[\p{L} -]{2,30}$/u.test(item) &&
        !namesTime(item) &&
        !CONTENTS.test(item) &&
        !known.includes(item.toLowerCase()),
    );
    const isList =
      !/:/.test(row.cells.join()) || items.some((item) => known.includes(item.toLowerCase()));
    if (names.length !== unnamed.length || !isList) continue;
    reading.renamed = unnamed.map(({ name }, at) => [
      name,
      (names[at] ?? '').replace(/^./, (letter) => letter.toUpperCase()),
    ]);
    return;
  }
}

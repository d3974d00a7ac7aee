// Which of a file's first rows are the table's header, and which are titles above it or data.
import { required } from '../../model/errors.js';
import { isYear, kindOfCell } from './cell-text.js';
import { holdsFigures } from './figures.js';
import {
  continuesHeader,
  isCaptionRow,
  isDirectlyAbove,
  partsOfRow,
  type RowParts,
} from './header-above.js';
import { isPeriod } from './headings.js';
import { namesTime } from './infer/header-words.js';
import { partOfYear } from './parts-of-year.js';
import { nonEmptyTexts, rowWidth, type SourceRow } from './row-source.js';
import { MAX_HEADER_ROWS, seriesDescription } from './series-header.js';

/** Empty if no figures are found, or nothing is above them. */
export function rowsAboveFigures(
  head: readonly SourceRow[],
  figures: readonly number[],
): SourceRow[] {
  if (figures.length === 0) return [];
  const described = seriesDescription(head, figures);
  if (described) return described;
  const rows = head.map((row) => partsOfRow(row, figures));
  const start = rows.findIndex((_, at) => isData(rows, at, figures));
  // If captions divide the body, the one under the header is that of the first part.
  const isDivided = rows.slice(start).some(isCaptionRow);
  const lowest = rows
    .slice(0, Math.max(start, 0))
    .findLastIndex(
      (row, at) =>
        row.isHeading && !(isDivided && isCaptionRow(row) && rows[at - 1]?.over.every(Boolean)),
    );
  if (lowest < 0) return [];
  const header = [required(rows[lowest])];
  for (const upper of rows.slice(0, lowest).toReversed()) {
    if (header.length === MAX_HEADER_ROWS - 1 || !continuesHeader(upper, header)) break;
    header.unshift(upper);
  }
  // Of several rows of words as wide as the table, the lower ones may be data with words for values.
  let top = lowest;
  while (header.length === 1 && areAlike(rows[top - 1], required(rows[top]))) top--;
  if (top < lowest) return [required(rows[top])];
  const next = rows[lowest + 1];
  return next &&
    !next.isHeading &&
    lowest + 1 < start &&
    namesLabels(next, header, rows.slice(start))
    ? [...header, next]
    : header;
}

function areAlike(upper: RowParts | undefined, lower: RowParts): boolean {
  const isWords = (row: RowParts): boolean =>
    nonEmptyTexts(row).length === rowWidth(lower) &&
    !row.over.some(isPeriod) &&
    !row.over.every((text) => partOfYear(text)) &&
    !row.cells.join().includes(':');
  return upper?.line === lower.line - 1 && upper.isComplete && isWords(upper) && isWords(lower);
}

function isData(rows: readonly RowParts[], at: number, figures: readonly number[]): boolean {
  const [row, above, below] = [required(rows[at]), rows[at - 1], rows.slice(at + 1)];
  if (!row.isHeading) return false;
  if (!holdsFigures(row, figures)) {
    // A word in place of the first figure is known by the labels beside it, which are like those below.
    const recurs = (text: string, column: number): boolean =>
      text !== '' &&
      below.some(
        ({ cells }) => cells[column] === text || (isYear(text) && isYear(cells[column] ?? '')),
      );
    const isRepeatedHeader = below.some(({ cells }) => cells.join() === row.cells.join());
    return (
      figures.length === 1 &&
      !!above?.isComplete &&
      !isRepeatedHeader &&
      row.cells.some((text, column) => text !== above.cells[column] && recurs(text, column))
    );
  }
  // The name of the labels stands in one row of a header, or in each.
  const lacksOwnLabel =
    figures[0] !== 0 && (row.stub.length === 0 || row.stub.join() === above?.stub.join());
  // Beside periods that run down the table, or under those that run across, a run of numbers is chance.
  const isUnderPeriods =
    !lacksOwnLabel && above?.over.every((text, at, all) => isPeriod(text) && text !== all[at - 1]);
  const isInSeries =
    (isUnderPeriods || [row, below[0]].every((one) => isPeriod(one?.stub[0] ?? ''))) &&
    !row.over.some(isPeriod);
  if (!isInSeries && isNumberedHeading(row.over) && (!above?.isComplete || lacksOwnLabel))
    return false;
  // A line of a preamble, such as `Year,2023`, is narrower than the table or has the header below it.
  const isUnderHeading = above?.isHeading && isDirectlyAbove(above, row);
  const isAboveHeader = below.some((other) => other.isComplete && !holdsFigures(other, figures));
  if (isAboveHeader && row.stub[0]?.endsWith(':')) return false;
  return (
    above?.isComplete ||
    isUnderHeading ||
    (rowWidth(row) > required(figures.at(-1)) && !isAboveHeader) ||
    (!!above && !above.isHeading && rows.slice(0, at).some(({ isComplete }) => isComplete))
  );
}

/** Whether the numbers of a row are years, or a regular series such as ages. */
function isNumberedHeading(texts: readonly string[]): boolean {
  const numbers = texts.filter((text) => kindOfCell(text) === 'figure');
  if (numbers.length > 0 && numbers.every(isPeriod)) return true;
  const steps = numbers.slice(1).map((text, at) => Number(text) - Number(numbers[at]));
  return numbers.length > 3 && steps.filter((step) => step === 1).length >= steps.length * 0.7;
}

/** Whether a row under the headings names the columns of labels, and is not the title of a section. */
function namesLabels(
  row: RowParts,
  header: readonly RowParts[],
  body: readonly RowParts[],
): boolean {
  const isUnnamed =
    required(header.at(-1)).stub.every(namesTime) &&
    header.slice(0, -1).every(({ stub }) => stub.length <= 1);
  const lastData = body.findLastIndex(({ over }) =>
    over.some((text) => kindOfCell(text) === 'figure'),
  );
  const rows = body.slice(0, lastData);
  // Under a word for time, the labels have no other name.
  const mayBeSection =
    required(header.at(-1)).stub.length > 0
      ? new Set(rows.map(({ stub }) => stub.join())).size < rows.length
      : true;
  const isWords = nonEmptyTexts(row).every((text) => /\p{L}/u.test(text) && !isPeriod(text));
  return (
    isUnnamed &&
    isWords &&
    (!mayBeSection || rows.every(({ isHeading }) => isHeading) || row.stub.length > 1)
  );
}

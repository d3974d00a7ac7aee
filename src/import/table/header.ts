// Where a table starts among titles and preambles, and how many rows its header has.
import { required } from '../../model/errors.js';
import type { TableReadOptions } from '../draft.js';
import { unreadable } from '../report.js';
import { isYear, kindOfCell } from './cell-text.js';
import { isPeriod } from './headings.js';
import { namesTime } from './infer/header-words.js';
import { findHeader } from './plain-header.js';
import { nonEmptyTexts, rowWidth, type RowSource, type SourceRow } from './row-source.js';

export interface Header {
  readonly rows: readonly SourceRow[];
  readonly width: number;
  /** The columns that hold figures in the first rows. Empty if that was not looked into. */
  readonly figures: readonly number[];
}

/** The header is the rows directly above the first figures, unless the options place it. */
export async function locateHeader(source: RowSource, options: TableReadOptions): Promise<Header> {
  const { headerLine, headerRows, lastLine = Infinity, plain } = options;
  const head = source.head.filter(({ line }) => line >= (headerLine ?? 1) && line <= lastLine);
  const figures = plain ? [] : figureColumns(head.slice(headerLine ? (headerRows ?? 1) : 0));
  const found = headerLine ? [] : rowsAboveFigures(head, figures);
  let rows = headerRows ? found.slice(-headerRows) : found;
  if (rows.length < (headerRows ?? 1)) {
    const start = head.indexOf(rows[0] ?? (await findHeader(source, headerLine)));
    rows = head.slice(start, start + (headerRows ?? 1));
  }
  const last = rows.at(-1);
  if (!last) throw unreadable({ file: source.file }, '--last-line is above the header.');
  if (plain && rows.length === 1) return { rows, width: rowWidth(last), figures };

  // A column of flags may have no heading.
  const fields = source.separator ? Math.max(...rows.map(({ cells }) => cells.length)) : Infinity;
  const body = head.filter((row) => row.line > last.line && holdsFigures(row, figures));
  const isAlternating = figures.length > 1 && figures.every((at) => !last.cells[at + 1]);
  const widths = [...body.map(rowWidth), isAlternating ? required(figures.at(-1)) + 2 : 0];
  const width = Math.max(...rows.map(rowWidth), Math.min(fields, Math.max(...widths)));
  return { rows, width, figures };
}

/** The columns that are mostly figures in the lower rows. Years count only if nothing else does. */
export function figureColumns(head: readonly SourceRow[]): number[] {
  const wide = head.filter((row) => nonEmptyTexts(row).length > 1);
  const rows = wide.filter(({ cells }) => cells.some((text) => kindOfCell(text) === 'figure'));
  const lower = rows.slice(Math.min(rows.length >> 1, 5));
  const columns = Array.from({ length: Math.max(0, ...lower.map(rowWidth)) }, (_, at) => {
    const texts = lower.map(({ cells }) => cells[at] ?? '');
    const kinds = texts.map(kindOfCell);
    const count = (kind: string): number => kinds.filter((one) => one === kind).length;
    const isMarked = count('marker') > 0 && count('text') + count('letter') === 0 && at > 0;
    const isCodes =
      texts.every((text) => !text || isYear(text)) || texts.some((text) => /^0\d/.test(text));
    return { at, hasFigures: count('figure') > count('text') || isMarked, isCodes };
  }).filter(({ hasFigures }) => hasFigures);
  const sure = columns.filter(({ isCodes }) => !isCodes);
  const first = Math.min(...lower.map(({ cells }) => cells.findIndex(Boolean)));
  const beside = sure.filter(({ at }) => at > first);
  return ([beside, sure, columns].find((some) => some.length > 0) ?? []).map(({ at }) => at);
}

export function holdsFigures({ cells }: SourceRow, figures: readonly number[]): boolean {
  const kinds = figures.map((at) => kindOfCell(cells[at] ?? '')).filter((kind) => kind !== 'blank');
  const texts = kinds.filter((kind) => kind === 'text').length;
  const isLegend = figures[0] !== 0 && kindOfCell(cells[0] ?? '') === 'marker';
  return kinds.includes('figure')
    ? texts * 2 <= kinds.length
    : texts === 0 && kinds.includes('marker') && !isLegend;
}

/** Empty if no figures are found, or nothing is above them. */
export function rowsAboveFigures(
  head: readonly SourceRow[],
  figures: readonly number[],
): SourceRow[] {
  const over = (row: SourceRow | undefined): string[] => figures.map((at) => row?.cells[at] ?? '');
  const stubOf = (row: SourceRow): string[] => row.cells.slice(0, figures[0]).filter(Boolean);
  const isHeading = (row: SourceRow): boolean => over(row).some(Boolean);
  const isComplete = (row: SourceRow | undefined): boolean =>
    !!row && !over(row).includes('') && new Set(over(row)).size === figures.length;
  const recurs = (row: SourceRow, at: number): boolean =>
    row.cells.some((text, column) => {
      const below = head.slice(at + 1).map(({ cells }) => cells[column] ?? '');
      const isLabel = column < required(figures[0]);
      const same = below.filter(
        (other) => other === text || (isLabel && isYear(text) && isYear(other)),
      );
      return (
        text !== '' &&
        same.length > 0 &&
        isComplete(head[at - 1]) &&
        !head[at - 1]?.cells.includes(text) &&
        !isTableWide(at + 1, row)
      );
    });
  const isTableWide = (from: number, row: SourceRow): boolean =>
    head.slice(from).some(({ cells }) => cells.join() === row.cells.join());

  function isData(row: SourceRow, at: number): boolean {
    if (!isHeading(row)) return false;
    if (!holdsFigures(row, figures))
      return (
        over(row).every((text) => kindOfCell(text) !== 'figure') &&
        figures.length === 1 &&
        recurs(row, at)
      );
    const above = head[at - 1];
    const isNamed =
      isComplete(above) &&
      !over(above).some(isPeriod) &&
      above &&
      stubOf(above).length > 0 &&
      rowWidth(above) >= rowWidth(row);
    const isFirst =
      !above || !isHeading(above) || (above.line < row.line - 1 && !isComplete(above));
    if (
      isNumberedHeading(over(row)) &&
      ((stubOf(row).length === 0 && figures[0] !== 0) ||
        isFirst ||
        (!isNamed && !isComplete(above)))
    )
      return false;
    // A line of a preamble, such as `Year,2023`, is narrower than the table.
    return (
      !isFirst ||
      (rowWidth(row) > required(figures.at(-1)) &&
        !head.slice(at + 1).some((other) => isComplete(other) && !holdsFigures(other, figures)))
    );
  }
  const start = head.findIndex(isData);
  const lowest = head.slice(0, Math.max(start, 0)).findLastIndex(isHeading);
  if (lowest < 0) return [];
  const rows = [required(head[lowest])];
  for (const upper of head.slice(0, lowest).toReversed()) {
    const lower = required(rows[0]);
    if (upper.line < lower.line - 1 && !upper.cells.some((text) => text.includes('\n'))) break;
    if (!isHeading(upper) || !continues(upper, rows, figures)) break;
    rows.unshift(upper);
  }
  const [top, next] = [required(rows[0]), head[lowest + 1]];
  // Of two narrow rows of words, the second may be data with a word for its value.
  if (
    rows.length === 1 &&
    rowWidth(top) === 2 &&
    lowest === 1 &&
    isLikeHeader(required(head[0]), top)
  )
    return [];

  // The columns of labels may have their names on a row of their own.
  const isOnlyOne = !head
    .slice(start)
    .some(
      (row, at, all) => !isHeading(row) && all.slice(at).some((one) => holdsFigures(one, figures)),
    );
  const isUnnamed =
    rows.every((row) => stubOf(row).length === 0) || stubOf(required(rows.at(-1))).every(namesTime);
  const isNames =
    next &&
    lowest + 1 < start &&
    next.cells.every((text) => !text || (/\p{L}/u.test(text) && !isPeriod(text)));
  return isNames && isUnnamed && (isOnlyOne || stubOf(next).length > 1 || lowest + 2 < start)
    ? [...rows, next]
    : rows;
}

function isLikeHeader(upper: SourceRow, lower: SourceRow): boolean {
  return (
    upper.cells.length === 2 &&
    nonEmptyTexts(upper).length === 2 &&
    upper.line === lower.line - 1 &&
    !upper.cells.some((text) => /[\d:]/.test(text))
  );
}

/** Whether the numbers of a row are years, or a regular series such as ages. */
function isNumberedHeading(texts: readonly string[]): boolean {
  const numbers = texts.filter((text) => kindOfCell(text) === 'figure');
  if (numbers.length > 0 && numbers.every(isPeriod)) return true;
  const steps = numbers.slice(1).map((text, at) => Number(text) - Number(numbers[at]));
  return numbers.length > 3 && steps.filter((step) => step === 1).length >= steps.length * 0.7;
}

/** Whether a row is a part of the header under it, and not a title. */
function continues(
  upper: SourceRow,
  rows: readonly SourceRow[],
  figures: readonly number[],
): boolean {
  const lower = required(rows[0]);
  const over = (row: SourceRow): string[] => figures.map((at) => row.cells[at] ?? '');
  const [texts, first] = [over(upper).filter(Boolean), required(figures[0])];
  const [stub = '', lowerStub = ''] = [upper, lower].map(({ cells }) =>
    cells.slice(0, first).findLast(Boolean),
  );
  const names = figures.map((at) =>
    rows
      .map(({ cells }) => cells[at] ?? '')
      .join('\n')
      .trim(),
  );
  const groups = over(lower).filter(Boolean);
  const hasRepeats =
    rows.length === 1
      ? new Set(names).size < names.length || names.includes('')
      : new Set(groups).size < groups.length && over(lower).includes('');
  if (hasRepeats && texts.length > 1) return true;
  // A title with a comma in it is split too, but has fewer fields than the table.
  if (!upper.numbers && upper.cells.length < rowWidth(lower)) return false;
  if ((stub === '' && first > 0) || (stub === lowerStub && stub !== ''))
    return (
      texts.length > 1 ||
      (figures.length > 1 && over(upper)[0] !== '') ||
      over(lower).every(isPeriod) ||
      texts.every(isPeriod)
    );
  if (lowerStub === '' && first > 0)
    return texts.length > 1 || (over(upper)[0] !== '' && !stub.endsWith(':'));
  if (texts.length < 2) return isCodesOverLabels(upper, lower);
  return (
    texts.every(isPeriod) ||
    over(lower).every((text) => /^[[(].*[\])]$|^%$/.test(text)) ||
    isCodesOverLabels(upper, lower) ||
    new Set(texts).size < texts.length
  );
}

/** Such as `GEO_ID,T01_001E` over `Geography,Boats`. */
export function isCodesOverLabels(upper: SourceRow, lower: SourceRow): boolean {
  const [codes, labels] = [nonEmptyTexts(upper), nonEmptyTexts(lower)];
  return (
    [codes.length, new Set(codes).size, labels.length, rowWidth(upper)].every(
      (count) => count === rowWidth(lower),
    ) &&
    codes.every((text) => /^[A-Za-z][\w.-]*$/.test(text)) &&
    codes.some((text) => /[\d_]|^[A-Z]{3,}$/.test(text)) &&
    labels.every((text) => kindOfCell(text) === 'text' && !isPeriod(text)) &&
    labels.join().length > codes.join().length
  );
}

import { required } from '../../model/errors.js';
import type { TableReadOptions } from '../draft.js';
import { unreadable } from '../report.js';
import { tagRowIn } from './column-tags.js';
import { figureColumns, holdsFigures } from './figures.js';
import { partsOfRow } from './header-above.js';
import { rowsAboveFigures } from './header-rows.js';
import { findHeader } from './plain-header.js';
import { rowWidth, type RowSource, type SourceRow } from './row-source.js';
import { describesSeries } from './series-header.js';

export interface Header {
  readonly rows: readonly SourceRow[];
  readonly width: number;
  /** The columns that hold figures in the first rows. Empty if that was not looked into. */
  readonly figures: readonly number[];
  /** Whether its first row names time series, and each other row gives one fact about them. */
  readonly isDescribed?: boolean;
}

/** The header is the rows directly above the first figures, unless the options place it. */
export async function locateHeader(source: RowSource, options: TableReadOptions): Promise<Header> {
  const { headerLine, headerRows, lastLine = Infinity, plain } = options;
  const count = headerRows ?? 1;
  const head = source.head.filter(({ line }) => line >= (headerLine ?? 1) && line <= lastLine);
  const figures = plain && count === 1 ? [] : figureColumns(head.slice(headerLine ? count : 0));
  const found = headerLine ? [] : rowsAboveFigures(head, figures);
  let rows = headerRows ? found.slice(-headerRows) : found;
  // Headings that `--value` can tell apart need no row of groups above them, which would change keys.
  const lowest = rows.at(-1);
  if (
    options.value &&
    !headerRows &&
    lowest &&
    partsOfRow(lowest, figures).isComplete &&
    lowest.line === (await findHeader(source, undefined)).line
  )
    rows = [lowest];
  if (rows.length < count) {
    const first = rows[0] ?? (await findHeader(source, headerLine));
    rows = head.filter(({ line }) => line >= first.line).slice(0, count);
  }
  const end = rows.at(-1)?.line ?? Infinity;
  if (!plain && !headerRows) rows = [...rows, ...tagRowIn(head.filter(({ line }) => line > end))];
  const last = rows.at(-1);
  if (!last) throw unreadable({ file: source.file }, '--last-line is above the header.');
  if (figures.length === 0) return { rows, width: Math.max(...rows.map(rowWidth)), figures };

  // A column of flags may have no heading.
  const fields = source.separator ? Math.max(...rows.map(({ cells }) => cells.length)) : Infinity;
  const body = head.filter((row) => row.line > last.line && holdsFigures(row, figures));
  const isAlternating =
    figures.length > 1 && figures.every((at) => !last.cells[at + 1] && !figures.includes(at + 1));
  const widths = [...body.map(rowWidth), isAlternating ? required(figures.at(-1)) + 2 : 0];
  const width = Math.max(...rows.map(rowWidth), Math.min(fields, Math.max(...widths)));
  return { rows, width, figures, isDescribed: describesSeries(rows, body, figures) };
}

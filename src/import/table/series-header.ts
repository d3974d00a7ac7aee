// A header that describes time series, with one fact about them on each row.
import { required } from '../../model/errors.js';
import { holdsFigures } from './figures.js';
import { partsOfRow } from './header-above.js';
import { isPeriod } from './headings.js';
import { namesTime } from './infer/header-words.js';
import type { SourceRow } from './row-source.js';

export const MAX_HEADER_ROWS = 20;

/** The rows above a column of periods, if they are a list such as `Title`, `Unit`, `Series ID`. */
export function seriesDescription(
  head: readonly SourceRow[],
  figures: readonly number[],
): SourceRow[] | undefined {
  const start = head.findIndex((row) => isPeriod(row.cells[0] ?? ''));
  const above = head.slice(0, Math.max(start, 0));
  const rows = above.slice(above.findIndex((row) => partsOfRow(row, figures).isHeading));
  const isUnbroken = above.every(({ line }, at) => line === at + required(above[0]).line);
  // Among titles and blank lines, only a fact about each of several series tells it from a preamble.
  const isList =
    (isUnbroken && rows.length === above.length) ||
    (figures.length > 1 && rows.every((row) => !partsOfRow(row, figures).over.includes('')));
  return isList && describesSeries(rows, head.slice(start), figures) ? rows : undefined;
}

export function describesSeries(
  rows: readonly SourceRow[],
  body: readonly SourceRow[],
  figures: readonly number[],
): boolean {
  const [top, ...others] = rows.map((row) => partsOfRow(row, figures));
  const keys = others.map(({ cells }) => cells[0] ?? '');
  const last = others.at(-1);
  // Under a preamble, an ordinary header starts with a word for time and has words over the figures.
  const isOrdinary =
    last?.isComplete &&
    namesTime(last.cells[0] ?? '') &&
    last.over.every((text) => !/\d{3}/.test(text));
  const hasCodes = ({ cells }: SourceRow): boolean => cells.some((text) => /^0\d+$/.test(text));
  const endsWithTime = !!last && !last.isHeading && namesTime(last.cells[0] ?? '');
  const facts = others.filter(({ isComplete, over }) => isComplete || !over.includes(''));
  return (
    figures[0] === 1 &&
    !!top?.isComplete &&
    !top.over.some(isPeriod) &&
    !isOrdinary &&
    facts.length >= (endsWithTime ? 1 : 2) &&
    new Set(keys).size === keys.length &&
    keys.every((key, at) => /\p{L}/u.test(key) || (at === 0 && key === '' && keys.length > 2)) &&
    rows.length <= MAX_HEADER_ROWS &&
    others.filter((row) => holdsFigures(row, figures) && !hasCodes(row)).length * 2 <=
      others.length &&
    body.slice(0, 3).every(({ cells }) => isPeriod(cells[0] ?? ''))
  );
}

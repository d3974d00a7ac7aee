import { fold } from '../../model/language.js';
import { didYouMean, quote } from '../../model/suggest.js';
import { uniqueNames } from '../parsed/keys.js';
import { unreadable, type Report, type Spot } from '../report.js';
import type { Row } from '../text/csv.js';
import { rowWidth } from './row-source.js';

export interface Column {
  readonly at: number;
  /** The header's text, made unique. A column with an empty header is named `column N`. */
  readonly name: string;
  /** The header's text, which may be empty or repeated. */
  readonly header: string;
}

export function columnsOf(header: Row, spot: Spot, report: Report): Column[] {
  const unique = uniqueNames(' ');
  return header.cells.slice(0, rowWidth(header)).map((cell, at) => {
    const text = cell.replace(/\s+/g, ' ').trim();
    const name = unique(text || `column ${at + 1}`);
    if (text && name !== text) {
      const message = `the header has ${quote(text)} again. That column is called ${quote(name)}. If the header has several rows, join them into one.`;
      report.warn('repeated column', spot, message);
    }
    return { at, name, header: text };
  });
}

/**
 * The columns that an option names, whatever their letter case. Commas separate the names, but a
 * name may have commas too, so the longest one that fits is taken. `first..last` is a range.
 */
export function columnsNamed(
  list: string,
  option: string,
  columns: readonly Column[],
  spot: Spot,
): Column[] {
  const named = (text: string): Column | undefined =>
    columns.find(({ name }) => name === text.trim()) ??
    columns.find(({ name }) => fold(name) === fold(text.trim()));
  function range(text: string): Column[] | undefined {
    const single = named(text);
    if (single) return [single];
    const [first, last, third] = text.split('..').map(named);
    if (!first || !last || third) return undefined;
    return columns.filter(({ at }) => (at - first.at) * (at - last.at) <= 0);
  }
  const found: Column[] = [];
  const pieces = list.split(',');
  while (pieces.length > 0) {
    const fits = pieces.map((_, last) => range(pieces.slice(0, last + 1).join(',')));
    const longest = fits.findLast(Boolean);
    if (!longest) {
      const given = pieces[0]?.split('..').find((end) => !named(end)) ?? pieces[0] ?? '';
      const problem = `${option} names ${quote(given.trim())}, which is not in the header.`;
      throw unreadable(
        spot,
        problem +
          didYouMean(
            given,
            columns.map(({ name }) => name),
          ),
      );
    }
    found.push(...longest);
    pieces.splice(0, fits.lastIndexOf(longest) + 1);
  }
  return found;
}

import { required } from '../../model/errors.js';
import { fold } from '../../model/language.js';
import { didYouMean, quote } from '../../model/suggest.js';
import { uniqueNames } from '../parsed/keys.js';
import { unreadable, type Report, type Spot } from '../report.js';
import { withPlainSpaces } from './cell-text.js';
import { isCodesOverLabels, type Header } from './header.js';
import { namesTime } from './infer/header-words.js';

export interface Column {
  readonly at: number;
  /** The header's text, made unique. A column with an empty header is named `column N`. */
  readonly name: string;
  /** The header's text, which may be empty or repeated. */
  readonly header: string;
  /** Its text in each row of the header, with merged and blank cells spread. */
  readonly parts: readonly string[];
  /** From a row of codes above a row of names. */
  readonly code?: string;
}

export function columnsOf({ rows, width, figures }: Header, spot: Spot, report: Report): Column[] {
  const texts = rows.map(({ cells }) =>
    Array.from({ length: width }, (_, at) => (cells[at] ?? '').replace(/\s+/g, ' ').trim()),
  );
  const [upper, lower, third] = rows;
  const codes = upper && lower && !third && isCodesOverLabels(upper, lower) ? texts.shift() : [];
  const first = figures[0] ?? 0;
  const hasStubRow = rows.length > 1 && !required(texts.at(-1)).slice(first).some(Boolean);
  const unique = uniqueNames(' ');
  return spread(texts, first, new Set(figures)).map((parts, at) => {
    const own = parts.filter((part, row) => part !== '' && part !== parts[row - 1]);
    // Above the name of a column of labels, a text may name the headings beside it instead.
    const isCorner = at < first && own.length > 1 && (hasStubRow || namesTime(required(own[0])));
    const joined = (isCorner ? own.slice(-1) : own).join(' ');
    const text = figures.length > 0 ? withPlainSpaces(joined) : joined;
    const name = unique(text || `column ${at + 1}`);
    if (text && name !== text) {
      const message = `the header has ${quote(text)} again. That column is called ${quote(name)}. If the header has several rows, give --header-line and --header-rows.`;
      report.warn('repeated column', spot, message);
    }
    return { at, name, header: text, parts, code: codes?.[at] };
  });
}

/** Each column's texts. A heading holds for the blank cells on its right, within its own group. */
function spread(
  rows: readonly string[][],
  first: number,
  figures: ReadonlySet<number>,
): string[][] {
  let left: string[] = [];
  return required(rows[0]).map((_, at) => {
    const own = rows.map((cells) => cells[at] ?? '');
    const start = own.findIndex(Boolean);
    if (start < 0) return own;
    const isGrouped = at > first && (figures.has(at) || at <= Math.max(...figures) + 1);
    return (left = own.map((text, row) => (isGrouped && row < start ? (left[row] ?? '') : text)));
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
    columns.find(({ name }) => fold(name) === fold(text.trim())) ??
    byPart(fold(text.trim()));
  function byPart(text: string): Column | undefined {
    const [only, second] = columns.filter(({ parts, code = '' }) =>
      [...parts, code].some((part) => part !== '' && fold(part) === text),
    );
    return second ? undefined : only;
  }
  function range(text: string): Column[] | undefined {
    const single = named(text);
    if (single) return [single];
    const [first, last, third] = text.split('..').map(named);
    if (!first || !last || third) return undefined;
    return columns.filter(({ at }) => at >= 0 && (at - first.at) * (at - last.at) <= 0);
  }
  const found: Column[] = [];
  const most = 2 * Math.max(...columns.map(({ name }) => name.split(',').length));
  const pieces = list.split(',');
  while (pieces.length > 0) {
    const fits = pieces.slice(0, most).map((_, last) => range(pieces.slice(0, last + 1).join(',')));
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

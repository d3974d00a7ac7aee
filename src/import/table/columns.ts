import { required } from '../../model/errors.js';
import { groupBy } from '../../model/maps.js';
import { quote } from '../../model/suggest.js';
import { uniqueNames } from '../parsed/keys.js';
import type { Report, Spot } from '../report.js';
import { withPlainSpaces } from './cell-text.js';
import { tagsColumns } from './column-tags.js';
import { isCodesOverLabels } from './header-above.js';
import type { Header } from './header.js';
import { isPeriod } from './headings.js';
import { isUnit, namesTime } from './infer/header-words.js';
import type { SourceRow } from './row-source.js';
import { spread } from './spread.js';

export const UNIT = 'Unit';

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
  /** What the rows of a header such as `Unit` and `Series ID` say of it. */
  readonly about?: readonly (readonly [key: string, text: string])[];
}

export function columnsOf(header: Header, spot: Spot, report: Report): Column[] {
  const { width, figures, isDescribed } = header;
  const rows = withoutTags(header);
  const texts = rows.map(({ cells }) =>
    Array.from({ length: width }, (_, at) => (cells[at] ?? '').replace(/\s+/g, ' ').trim()),
  );
  const [upper, lower, third] = rows;
  const codes = upper && lower && !third && isCodesOverLabels(upper, lower) ? texts.shift() : [];
  const facts = isDescribed ? texts.splice(1) : [];
  if (isDescribed) required(texts[0])[0] = 'Time';
  if (texts.length === 1) texts[0] = qualifyRepeats(required(texts[0]), new Set(figures));
  const first = figures[0] ?? 0;
  const hasStubRow = texts.length > 1 && !required(texts.at(-1)).slice(first).some(Boolean);
  const hasGroupedPeriods = texts.slice(1).some((cells) => {
    const over = figures.map((at) => cells[at] ?? '');
    return cells[first - 1] && over.every(isPeriod) && new Set(over).size < over.length;
  });
  const unique = uniqueNames(' ');
  const headings = spread(texts, first, new Set(figures));
  const units = takeUnits(headings, figures);
  const levels = codes?.length ? undefined : joinedLevels(headings, figures);
  return headings.map((parts, at) => {
    const own = parts.filter((part, row) => part !== '' && part !== parts[row - 1]);
    // Above the name of a column of labels, a text may name the headings beside it instead.
    const isCorner =
      at < first &&
      own.length > 1 &&
      (hasStubRow || hasGroupedPeriods || namesTime(required(own[0])));
    const joined = (isCorner ? own.slice(-1) : own).join(' ');
    const text = figures.length > 0 ? withPlainSpaces(joined) : joined;
    const name = unique(text || `column ${at + 1}`);
    if (text && name !== text) {
      const message = `the header has ${quote(text)} again. That column is called ${quote(name)}. If the header has several rows, give --header-line and --header-rows.`;
      report.warn('repeated column', spot, message);
    }
    const about = facts.flatMap((row) => (row[at] ? [[row[0] ?? '', row[at]] as const] : []));
    const unit = units.get(at);
    if (unit) about.push([UNIT, unit]);
    return { at, name, header: text, parts: levels?.[at] ?? parts, code: codes?.[at], about };
  });
}

/** Numbers that the headings need to differ are categories, as the sizes of households are. */
function withoutTags({ rows, width, figures }: Header): readonly SourceRow[] {
  const upper = rows.slice(0, -1);
  if (upper.length === 0 || !tagsColumns(required(rows.at(-1)))) return rows;
  const texts = upper.map(({ cells }) => Array.from({ length: width }, (_, at) => cells[at] ?? ''));
  const headings = spread(texts, figures[0] ?? 0, new Set(figures));
  const names = new Set(figures.map((at) => headings[at]?.join('')).filter(Boolean));
  return names.size === figures.length ? upper : rows;
}

/** Takes a lower row out of the figures' headings if it has units, and they differ without it. */
function takeUnits(headings: string[][], figures: readonly number[]): Map<number, string> {
  const own = figures.flatMap((at) => (headings[at] ? [headings[at]] : []));
  const row = (own[0] ?? []).findLastIndex((_, at) => {
    const texts = own.flatMap((parts) => parts[at] || []);
    return texts.filter(isUnit).length * 2 > texts.length;
  });
  const names = new Set(own.map((parts) => parts.toSpliced(row, 1).join('\n').trim()));
  if (row < 1 || names.has('') || names.size < own.length) return new Map();
  const take = (at: number): string => headings[at]?.splice(row, 1, '')[0] ?? '';
  return new Map(figures.map((at) => [at, take(at).replace(/^(in )?[[(](.*)[\])]$/, '$2')]));
}

/** The levels of headings such as `Alaska!!Estimate`, which a header of one row has joined. */
function joinedLevels(
  headings: readonly string[][],
  figures: readonly number[],
): string[][] | undefined {
  const split = headings.map(([text = '']) => text.split('!!'));
  const [depth = 1, other] = new Set(figures.map((at) => split[at]?.length));
  if (depth === 1 || other || headings[0]?.length !== 1) return undefined;
  return split.map((parts) => Array.from({ length: depth }, (_, at) => parts.at(at - depth) ?? ''));
}

/** A heading such as `%` that follows each of several others belongs to the one on its left. */
function qualifyRepeats(texts: readonly string[], figures: ReadonlySet<number>): string[] {
  const places = groupBy([...texts.keys()], (at) => texts[at]);
  const followsOwn = (at: number): boolean =>
    figures.has(at) && figures.has(at - 1) && places.get(texts[at - 1])?.length === 1;
  const qualifiers = new Set(
    [...places].flatMap(([text = '', all]) =>
      text && !isPeriod(text) && all.length > 1 && all.every(followsOwn) ? text : [],
    ),
  );
  return texts.map((text, at) => (qualifiers.has(text) ? `${texts[at - 1]} ${text}` : text));
}

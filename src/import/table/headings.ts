import { groupBy } from '../../model/maps.js';
import { parsePeriod } from '../../model/time/parse-period.js';
import { yearOf, type Period } from '../../model/time/period.js';
import type { Column } from './columns.js';
import { isNumeral, isWord, type SourceRow } from './row-source.js';

/** A value column of a wide table. Its header names a category, and perhaps what is measured. */
export interface ValueHeading {
  readonly column: Column;
  readonly category: string;
  readonly measure: string;
}

/** Parts of a header that are further apart are not tried as one period. */
const MAX_PARTS = 6;

function periodOf(text: string): Period | undefined {
  // R and pandas write a second column `2024` as `2024.1`.
  if (/^\d{4}\.\d\d?$/.test(text)) return undefined;
  // Only the form counts, so `2024M13`, `1990-95` and `01/02/2024` are headings of periods too.
  const first = text.replace(/(?<=^\d{4}[^\d.]{1,2})\d\d?(?=\*?$)|(?<=^\d{4})[01]\d$/, '01');
  const [period] = [true, false].flatMap(
    (dayFirst) => parsePeriod(first, { languages: [], dayFirst })?.period ?? [],
  );
  return period && yearOf(period) >= 1800 && yearOf(period) < 2100 ? period : undefined;
}

/** The readings of a header such as `2024`, `2024Q1 Births` or `pop_2024`, the longest period first. */
function readingsOf(column: Column): (ValueHeading & { readonly word: string | undefined })[] {
  // The World Bank's DataBank writes `2024 [YR2024]`. R and FAOSTAT put a letter before a year.
  const text = column.header
    .replace(/\[YR\w+\]$/, '')
    .replace(/(?<![\p{L}\d])[XY](?=\d)(?=[\d./]{4})/u, '');
  const parts = /\d\d/.test(text) ? [...text.matchAll(/[\p{L}\d]+\*?/gu)] : [];
  const spans = parts.flatMap((first, at) =>
    parts
      .slice(at, at + MAX_PARTS)
      .map((last) => [first.index, last.index + last[0].length] as const),
  );
  return spans
    .flatMap(([start, end]) => {
      const category = text.slice(start, end);
      const period = /_|(^|\s)(\d\d?|\p{L})(\s|$)/u.test(category) ? undefined : periodOf(category);
      // In `Year 2024` the word is the measure's name, as it would be in `Births 2024`.
      if (!period || (period.unit === 'YEAR' && /\p{L}/u.test(category))) return [];
      const words = [text.slice(0, start), text.slice(end)].map((part) =>
        part.replace(/^[ _,:.)-]{1,3}|[ _,:.(-]{1,3}$/g, ''),
      );
      return [
        {
          column,
          category,
          measure: words.filter(Boolean).join(' '),
          word: /\p{L}{2,}/u.exec(category)?.[0],
        },
      ];
    })
    .sort((a, b) => b.category.length - a.category.length);
}

/** The columns whose headers have a period. */
export function periodHeadings(columns: readonly Column[]): ValueHeading[] {
  const all = columns.map(readingsOf);
  const longest = all.flatMap((readings) => readings.slice(0, 1));
  // `2024 out` beside `2024 in` is a measure, though it is October in Portuguese.
  const words = new Set(longest.flatMap(({ word }) => word ?? []));
  const trustsWords = words.size > 1 || longest.every(({ word }) => word !== undefined);
  return all.flatMap(
    (readings) => readings.find(({ word }) => trustsWords || word === undefined) ?? [],
  );
}

/** The columns of figures that differ from another only by their period. */
export function periodColumns(
  columns: readonly Column[],
  sample: readonly SourceRow[],
): ValueHeading[] {
  const headings = periodHeadings(columns.filter((column) => !holdsText(column, sample)));
  const byMeasure = groupBy(headings, ({ measure }) => measure);
  return headings.filter(({ category, measure }) =>
    byMeasure.get(measure)?.some((other) => other.category !== category),
  );
}

export function holdsText({ at }: Column, sample: readonly SourceRow[]): boolean {
  const texts = sample.map(({ cells }) => cells[at] ?? '');
  return texts.some(isWord) && !texts.some(isNumeral);
}

/** Whether a column holds years itself, so that what was taken for its header is only a row. */
export function holdsYears({ at }: Column, sample: readonly SourceRow[]): boolean {
  return sample.every(({ cells }) => /^(1[89]|20)\d\d$/.test(cells[at] ?? ''));
}

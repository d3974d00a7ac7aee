// The periods in a wide table's header. They decide the cube's keys, so `PERIOD` must not change.
import { groupBy } from '../../model/maps.js';
import { tidyLabel } from '../../model/time/label.js';
import { parsePeriod } from '../../model/time/parse-period.js';
import { isYear } from './cell-text.js';
import type { Column } from './columns.js';
import { isNumeral, isWord, type SourceRow } from './row-source.js';

/** A value column of a wide table. Its header names a category, and perhaps what is measured. */
export interface ValueHeading {
  readonly column: Column;
  readonly category: string;
  readonly measure: string;
}

const MONTH = '(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)';
const BEFORE_YEAR = String.raw`(?:\d\d?[./]){1,2}|[QH][1-4][ /]|${MONTH}[a-z]*[ -]`;
const AFTER_YEAR = String.raw`[-/–](?:\d{4}|\d\d(?:-\d\d)?)|[- ]?[HKMQSTVW]\d\d?|[01]\d`;
/** R and FAOSTAT put a letter before a year, to make it a name. Spreadsheets write `Jan-24`. */
const PERIOD = new RegExp(
  String.raw`(?<![\p{L}\d])[XY]?((?:${BEFORE_YEAR})?(?:1[89]|20)\d\d(?:${AFTER_YEAR})?\*?|${MONTH}-\d\d)(?![\p{L}\d])`,
  'u',
);

/** Reads a header such as `2024`, `2024Q1 Births` or `pop_2024`. */
export function splitPeriod(header: string): Omit<ValueHeading, 'column'> | undefined {
  // The World Bank's DataBank writes `2024 [YR2024]`.
  const text = header.replace(/\[YR\w+\]$/, '');
  const [found, category] = PERIOD.exec(text) ?? [];
  if (!found || !category) return undefined;
  const words = text
    .split(found)
    .map((part) => part.replace(/^[ _,:.)-]{1,3}|[ _,:.(-]{1,3}$/g, ''));
  return { category, measure: words.filter(Boolean).join(' ') };
}

/** Whether a text is a period and nothing else. A date counts even if its day and month could swap. */
export function isPeriod(text: string): boolean {
  if (/^\d{4}$/.test(text)) return isYear(text);
  // When a fiscal year starts is not known, so the calendar does not read these.
  if (/^FY ?\d\d(\d\d)?$|^(\d{4}|\p{Script=Han}{2}(\d\d?|元))年度$/u.test(text)) return true;
  if (/^\d\d?([-/.])\d\d?\1(\d\d|\d{4})( \d\d?(:\d\d){1,2})?$|^\d{4}-\d\d-\d\d[T ]\d\d:/.test(text))
    return true;
  const found = parsePeriod(text, { languages: [] });
  return found !== null && (found.certainty > 0 || isYear(tidyLabel(text).slice(0, 4)));
}

/** The columns of figures that differ from another only by their period. */
export function periodColumns(
  columns: readonly Column[],
  sample: readonly SourceRow[],
): ValueHeading[] {
  const headings = columns
    .filter((column) => !holdsText(column, sample))
    .flatMap((column) => {
      const found = splitPeriod(column.header);
      return found ? [{ column, ...found }] : [];
    });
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

// The headings of a wide table's value columns, as levels that may become dimensions.
import { required } from '../../model/errors.js';
import { isYear } from './cell-text.js';
import type { Column } from './columns.js';
import { isPeriod, splitPeriod } from './headings.js';
import { isAge, isSex, isWhole } from './infer/header-words.js';
import { numberedPartsOfYear, partOfYear } from './parts-of-year.js';

/** As in `pop2024`. */
const JOINED_YEAR = /(?<=\p{L}{2})(19|20)\d\d$/u;
/** A workbook's month may be a date, of which its format shows only the name. */
const DATE = /^(\d{4})-(0[1-9]|1[0-2])(-\d\d)?$/;

export interface HeadingLevel {
  /** One for each value column. */
  readonly texts: readonly string[];
  /** The row of the header that it comes from. */
  readonly row: number;
  /** What its texts are known to be, which is also a name for their dimension. */
  readonly kind?: 'Time' | 'Month' | 'Quarter' | 'Sex' | 'Age' | 'Currency';
}

/** In the order in which `--across` names them: periods, other known kinds, the rest, and captions. */
export function headingLevels(values: readonly Column[], isPlain: boolean): HeadingLevel[] {
  const rows = required(values[0]).parts.map((_, row) => ({
    row,
    texts: values.map(({ parts, name }) =>
      parts.length === 1 ? parts[0] || name : (parts[row] ?? ''),
    ),
  }));
  const levels: HeadingLevel[] = [];
  for (const level of alignPeriods(joinYears(rows.filter(({ texts }) => texts.some(Boolean))))) {
    const split = levels.some(({ kind }) => kind === 'Time')
      ? undefined
      : splitLevel(level, isPlain, rows.length > 1);
    if (split) levels.push(...split);
    else if (isPlain) levels.push({ row: level.row, texts: values.map(({ name }) => name) });
    else levels.push({ ...level, kind: kindOfTexts(level.texts) });
  }
  const rank = (level: HeadingLevel): number =>
    level.kind === 'Time' ? 0 : level.kind ? 1 : isCaption(level) ? 3 : 2;
  return levels.sort((a, b) => rank(a) - rank(b));
}

/** Whether a level says the same of every column. */
export function isCaption({ texts, kind }: HeadingLevel): boolean {
  return !kind && texts.every((text) => text === texts[0]);
}

/**
 * Each heading's period, and the text beside it. `2024 out` is October in Portuguese, so a word is
 * taken for a month only if all the headings have one.
 */
export function periodsOfHeadings(texts: readonly string[]): ReturnType<typeof splitPeriod>[] {
  const split = texts.map(
    (text) => splitPeriod(text) ?? splitPeriod(text.replace(JOINED_YEAR, ' $&')),
  );
  const areWhole = split.every((one, at) => !one?.measure || isPeriod(texts[at] ?? ''));
  return texts.map((text, at) => {
    const one = split[at];
    const isWholePeriod = (one ? one.measure !== '' && areWhole : true) && isPeriod(text);
    return isWholePeriod ? { category: text, measure: '' } : one;
  });
}

function splitLevel(
  { texts, row }: HeadingLevel,
  isPlain: boolean,
  isOneOfSeveral: boolean,
): HeadingLevel[] | undefined {
  const found = isPlain ? texts.map(splitPeriod) : periodsOfHeadings(texts);
  const dated = found.filter((one) => one !== undefined);
  // Among the years above other headings there may be a total or a change.
  const least =
    isOneOfSeveral && dated.every(({ measure }) => !measure) ? texts.length / 2 : texts.length;
  // One year in every heading, as in `Income in 2020 dollars`, is a part of their names.
  const isInNames =
    isOneOfSeveral &&
    dated.every(({ category }) => category === dated[0]?.category) &&
    found.some((one) => one?.measure !== '');
  if (dated.length < least || isInNames) return undefined;
  const rest = found.map((one) => one?.measure ?? '');
  return [
    { row, kind: 'Time', texts: found.map((one, at) => one?.category ?? required(texts[at])) },
    ...(rest.some(Boolean) ? [{ row, texts: rest }] : []),
  ];
}

/** In a row of periods, a heading such as `Census` may have its period in the row above. */
function alignPeriods(levels: readonly HeadingLevel[]): readonly HeadingLevel[] {
  const at = levels.findIndex(({ texts }) => texts.filter(isPeriod).length * 2 > texts.length);
  const [upper, own] = [levels[at - 1], levels[at]];
  if (!upper || !own) return levels;
  const pairs = own.texts.map((text, column) => {
    const above = upper.texts[column] ?? '';
    const found = isPeriod(text) ? undefined : splitPeriod(above);
    return found ? [`${found.measure} ${text}`.trim(), found.category] : [above, text];
  });
  const rebuilt = [upper, own].map(({ row }, side) => ({
    row,
    texts: pairs.map((pair) => pair[side] ?? ''),
  }));
  return levels.toSpliced(at - 1, 2, ...rebuilt);
}

/** Years above months or quarters are one level of periods. */
function joinYears(levels: readonly HeadingLevel[]): readonly HeadingLevel[] {
  const at = levels.findIndex(({ texts }, row) => {
    const below = levels[row + 1]?.texts ?? [];
    const isYearItself = (text: string): boolean => !text || isWhole(text);
    const isPart = (text: string, column: number): boolean =>
      isYearItself(text) || !!partOfYear(text, true) || DATE.exec(text)?.[1] === texts[column];
    return texts.every(isYear) && !below.every(isYearItself) && below.every(isPart);
  });
  const [years, parts] = [levels[at], levels[at + 1]];
  if (!years || !parts) return levels;
  const texts = parts.texts.map((text, column) => {
    if (DATE.test(text)) return text;
    const part = /^I[IV]*$/.test(text) ? `Q ${text}` : text;
    return `${years.texts[column]} ${isWhole(text) ? '' : part}`.trim();
  });
  return levels.toSpliced(at, 2, { row: years.row, texts });
}

function kindOfTexts(texts: readonly string[]): HeadingLevel['kind'] {
  const parts = [...new Set(texts)].filter((text) => text && !isWhole(text));
  const most = (test: (text: string) => boolean, share = 1): boolean =>
    parts.length > 1 && parts.filter(test).length >= parts.length * share;
  if (most((text) => partOfYear(text) === 'Month', 0.6)) return 'Month';
  if (most((text) => partOfYear(text) === 'Quarter')) return 'Quarter';
  // Numbers from 1 on are more often sizes, deciles or classes than ages.
  if (parts.every((text, at) => Number(text) === at + 1) || numberedPartsOfYear(parts))
    return numberedPartsOfYear(parts);
  if (most(isSex)) return 'Sex';
  if (parts.length > 2 && most(isAge, 0.8)) return 'Age';
  const currencies = new Intl.DisplayNames('en', { type: 'currency', fallback: 'none' });
  const isCurrency = (text: string): boolean => /^[A-Z]{3}$/.test(text) && !!currencies.of(text);
  return parts.length > 2 && most(isCurrency, 0.9) ? 'Currency' : undefined;
}

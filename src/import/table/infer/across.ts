// Whether the headings of a table's figures are the categories of a dimension.
import { required } from '../../../model/errors.js';
import { groupBy } from '../../../model/maps.js';
import { uniqueNames } from '../../parsed/keys.js';
import {
  headingLevels,
  isCaption,
  periodsOfHeadings,
  type HeadingLevel,
} from '../heading-levels.js';
import { isPeriod } from '../headings.js';
import { numberedPartsOfYear, partOfYear } from '../parts-of-year.js';
import { isAge, isWhole, namesSexOrAge, namesTime } from './header-words.js';
import { holdsPeriods, holdsYears, isEmpty, isNumeric, type Profile } from './profile.js';
import { mayBeFigures } from './values.js';

/** Whether a column has figures, or nothing where figures could be. */
export function mayHoldValues(column: Profile): boolean {
  const { text, letter } = column.counts;
  return (
    isNumeric(column) ||
    (text === 0 &&
      column.header !== '' &&
      (letter === 0 || column.texts.every((one) => !/^[a-wyz]$/i.test(one))))
  );
}

/** The columns of a series of periods, months or ages under a header of one row. */
export function seriesAcross(free: readonly Profile[], figures: readonly Profile[]): Profile[] {
  const candidates = free.filter(
    (one) => mayHoldValues(one) && !(holdsPeriods(one) && one.texts.includes(one.header)),
  );
  const found = periodsOfHeadings(candidates.map(({ header }) => header));
  const dated = candidates.flatMap((column, at) => {
    const period = found[at];
    return period ? [{ column, ...period }] : [];
  });
  const byMeasure = groupBy(dated, ({ measure }) => measure);
  const inSeries = dated.filter(({ category, measure }) =>
    required(byMeasure.get(measure)).some((other) => other.category !== category),
  );
  // With a series, a measure that has only one such period belongs to it too.
  const formOf = (period: string): string => period.replace(/\d/g, '0');
  const forms = new Set(inSeries.map(({ category }) => formOf(category)));
  // A first row of data may end in a number that looks like a year.
  const isNamedRow = free.every((one) => mayBeFigures(one) || !one.texts.includes(one.header));
  // Years beside the values, such as that of the last survey, are no figures of another kind.
  const amounts = figures.filter((one) => !holdsPeriods(one) || isPeriod(one.header));
  const isAlone =
    dated.length === 1 && isNamedRow && amounts.length <= 1 && dated[0]?.measure === '';
  const timed = dated
    .filter((one) => isAlone || forms.has(formOf(one.category)))
    .map(({ column }) => column);
  const withTotals = (columns: Profile[], least: number): Profile[] =>
    columns.length < least
      ? []
      : candidates.filter(
          (one) => columns.includes(one) || (isWhole(one.header) && figures.includes(one)),
        );
  const hasQuarters =
    free.some(holdsYears) && numberedPartsOfYear(figures.map(({ header }) => header)) === 'Quarter';
  const series = [
    timed,
    withTotals(
      hasQuarters ? [...figures] : candidates.filter(({ header }) => partOfYear(header)),
      2,
    ),
    withTotals(
      candidates.filter(({ header }) => isAge(header)),
      3,
    ),
  ];
  // Beside more figures of other kinds, a few periods are measures like those.
  const isMost = (columns: Profile[]): boolean => {
    const own = new Set(columns);
    const others = amounts.filter((one) => !own.has(one)).length;
    return columns.some((one) => !isEmpty(one)) && (others < columns.length || columns.length > 4);
  };
  return series.find(isMost) ?? [];
}

/** The names of the dimensions that the headings of some value columns make. */
export function namesAcross(
  values: readonly Profile[],
  stubs: readonly Profile[],
  isSeries: boolean,
): string[] {
  if (values.length === 0) return [];
  const levels = headingLevels(values, false);
  const isTall = required(values[0]).parts.length > 1;
  const varying = levels.filter((level) => !isCaption(level));
  const distinct = (some: readonly HeadingLevel[]): number =>
    new Set(values.map((_, at) => some.map(({ texts }) => texts[at]).join('\n'))).size;
  const corner = stubs.findLast(({ at }) => at < required(values[0]).at);

  function nameOf(level: HeadingLevel, at: number): string | undefined {
    const caption =
      levels.find((one) => isCaption(one) && one.row === level.row - 1)?.texts[0] ?? '';
    const beside = corner?.parts[level.row] ?? '';
    const given = corner?.header.includes(beside) ? '' : beside;
    if (isCaption(level)) return given || undefined;
    if (level.kind === 'Time')
      return isTall || isSeries ? given || (namesTime(caption) ? caption : 'Time') : undefined;
    if (!isTall)
      return at === 0 && (isSeries || level.kind === 'Currency')
        ? (level.kind ?? 'Category')
        : undefined;
    if (level.texts.includes('')) return undefined;
    const inner = varying.slice(at + 1);
    const isCrossed = distinct([level]) * distinct(inner) <= distinct([level, ...inner]) * 1.25;
    if (!isCrossed) return undefined;
    return (
      given ||
      (namesSexOrAge(caption) ? caption : level.kind) ||
      (inner.length > 0 ? 'Category' : undefined)
    );
  }
  const unique = uniqueNames(
    ' ',
    stubs.map(({ name }) => name),
  );
  const names = levels.map(nameOf);
  const end = names.indexOf(undefined);
  return names.slice(0, end < 0 ? undefined : end).map((name) => unique(required(name)));
}

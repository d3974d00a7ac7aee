import { required } from '../../model/errors.js';
import { quote } from '../../model/suggest.js';
import { parsePeriod } from '../../model/time/parse-period.js';
import { isoOf, numberInYear, partOfYear, yearOf, type Period } from '../../model/time/period.js';
import { labelsOf } from '../../model/time/parse-nodes.js';
import { properties, type Variable } from '../parsed/cube.js';
import { categoryPeriods } from '../periods.js';
import type { Report, Spot } from '../report.js';
import type { PxStatement } from './statements.js';

type Unit = Parameters<typeof partOfYear>[1];

/** Each time scale, and how many digits follow the year in it. */
const SCALES = new Map<string, { unit: Unit; digits: number }>([
  ['A1', { unit: 'YEAR', digits: 0 }],
  ['H1', { unit: 'HALF', digits: 1 }],
  ['Q1', { unit: 'QUARTER', digits: 1 }],
  ['M1', { unit: 'MONTH', digits: 2 }],
  ['W1', { unit: 'WEEK', digits: 2 }],
]);

function scaleOf(timeval: PxStatement | undefined): { unit: Unit; digits: number } | undefined {
  return SCALES.get(timeval?.items.flat()[2]?.text.toUpperCase() ?? '');
}

function periodIn(text: string, unit: Unit | undefined): Period | undefined {
  return parsePeriod(text, {
    languages: [],
    unit,
    endsInYear: unit && unit !== 'YEAR' ? false : undefined,
  })?.period;
}

/** The periods of `TLIST(A1),"2020","2021"` or `TLIST(A1,"2020"-"2021")`, as PX writes them. */
export function timevalTexts(timeval: PxStatement | undefined): string[] {
  const tokens = timeval?.items.flat() ?? [];
  const texts = tokens.filter(({ isQuoted }) => isQuoted).map(({ text }) => text.trim());
  const isRange = tokens.some(({ text, isQuoted }) => text === '-' && !isQuoted);
  const [, from, to] = /^(\d{4,6})-(\d{4,6})$/.exec(texts.join(isRange ? '-' : ',')) ?? [];
  if (!from || !to) return texts;

  const { unit, digits = 0 } = scaleOf(timeval) ?? {};
  if (unit === 'YEAR') {
    // A series may reach further back or ahead than the years that the calendar reads.
    const [start = 0, end = 0] = [from, to].map((text) => Number(text.slice(0, 4)));
    return Array.from({ length: end - start + 1 }, (_, step) => String(start + step));
  }
  const [first, last] = [periodIn(from, unit), periodIn(to, unit)];
  if (!unit || !first || !last) return [];
  const listed: string[] = [];
  for (let one = first; one.start <= last.start;) {
    const [year, number] = [yearOf(one), numberInYear(one, unit)];
    listed.push(`${year}${String(number).padStart(digits, '0')}`);
    one = partOfYear(year, unit, number + 1) ?? required(partOfYear(year + 1, unit));
  }
  return listed;
}

/** Gives a `period` to the values whose labels tell none, or do not tell their time scale. */
export function withTimeval(
  variable: Variable,
  timeval: PxStatement | undefined,
  report: Report,
): Variable {
  const unit = scaleOf(timeval)?.unit;
  const listed = timevalTexts(timeval).map((text) => periodIn(text, unit));
  if (variable.role !== 'time' || listed.length === 0) return variable;
  const { categories } = variable;
  const spot: Spot = { file: variable.file, line: timeval?.line };
  const leaveOut = (problem: string): void =>
    report.warn('timeval', spot, `TIMEVAL of ${quote(variable.id)} ${problem}. VALUES decide.`);

  const labels = categories.map(({ id, about }) => labelsOf({ key: id, about }));
  const byLabels = categoryPeriods(variable);
  const isListed = new Set(listed.map((period) => period && isoOf(period)));
  // Only the time scale tells that `20231` is a quarter, or `202301` a week.
  const known = categories.map(
    (category, at) =>
      labels[at]
        ?.map((label) => periodIn(label, unit))
        .find((one) => one && isListed.has(isoOf(one))) ?? byLabels.get(category),
  );

  /** Offices list TIMEVAL in another order than VALUES, so positions must agree with the labels. */
  const fits = (order: typeof listed): boolean =>
    order.every((period, at) => {
      const [own, years] = [known[at], labels[at]?.join(' ').match(/(?<!\d)(1[89]|20)\d\d(?!\d)/g)];
      return (
        !!period &&
        (own ? isoOf(own) === isoOf(period) : (years?.includes(String(yearOf(period))) ?? true))
      );
    });
  let byPosition: typeof listed | undefined;
  if (listed.length !== categories.length)
    leaveOut(`has ${listed.length} periods for ${categories.length} values`);
  else if (known.includes(undefined)) {
    byPosition = [listed, listed.toReversed()].find(fits);
    if (!byPosition) leaveOut('does not agree with its values');
  }

  return {
    ...variable,
    categories: categories.map((category, at) => {
      const [period, read] = [known[at] ?? byPosition?.[at], byLabels.get(category)];
      if (!period || (read && isoOf(read) === isoOf(period))) return category;
      return {
        ...category,
        about: [...category.about, ...properties(null, { period: isoOf(period) })],
      };
    }),
  };
}

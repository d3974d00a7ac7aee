// The one rule that says whether a dimension is time, and which period each of its nodes is.
import { MEASURE, type Property } from '../dataset.js';
import { required } from '../errors.js';
import { groupBy } from '../maps.js';
import { DAY_AND_MONTH, parsePeriod, tidyLabel, YEAR_AND_NUMBER } from './parse-period.js';
import type { ParsedPeriod, PeriodContext } from './parse-period.js';
import { comparePeriods, yearOf, type Period } from './period.js';
import { hintIn, type CalendarUnit } from './words.js';

/** A dimension, a level or a node, with no more of it than the rule needs. */
interface Named {
  readonly key: string;
  readonly about: readonly Property[];
}

export interface TimeCandidate extends Named {
  readonly level: Named;
  readonly parent: TimeCandidate | null;
  readonly children: readonly unknown[];
}

export interface TimeReading {
  /** Empty unless the dimension is time. */
  readonly periods: ReadonlyMap<TimeCandidate, Period>;
  /** A date that has no period, since nothing tells whether its day or its month comes first. */
  readonly ambiguous?: TimeCandidate;
}

/** How many leaves are tried before a dimension that is not called time is passed over. */
const SAMPLE = 20;
/** Unless a dimension is called time, digits are years only between these, and in a regular series. */
const [FIRST_YEAR, LAST_YEAR, SHORTEST_SERIES] = [1750, 2150, 3];

/** In years, of a period such as `1990-95`. */
const LONGEST_SPAN = 10;

const NO_TIME: TimeReading = { periods: new Map() };

/**
 * A dimension is time if its `role` says so. Without a role, it is time if most of its leaves are
 * periods, and either it is called so or the periods could hardly be codes of something else.
 * `nodes` has parents before their children.
 */
export function readTime(
  dimension: Named,
  nodes: readonly TimeCandidate[],
  languages: readonly string[],
): TimeReading {
  const role = valuesOf(dimension, 'role')[0]?.toLowerCase();
  if (dimension.key === MEASURE || (role ?? 'time') !== 'time') return NO_TIME;
  const leaves = nodes.filter(({ children }) => children.length === 0);
  const hasYear = (node: TimeCandidate | null): boolean =>
    !!node &&
    ([...valuesOf(node, 'period'), ...labelsOf(node)].some((text) =>
      /\d{4}|\p{L}\.?[-']\d\d$/u.test(text),
    ) ||
      hasYear(node.parent));
  if (!role && ![...leaves.slice(0, SAMPLE), ...leaves.slice(-SAMPLE)].some(hasYear))
    return NO_TIME;

  const hint = hintIn(namesOf(dimension), languages);
  const isCalledTime = role !== undefined || hint.kind === 'time';
  const levels = groupBy(nodes, (node) => node.level);
  const contexts = new Map(
    [...levels].map(([level, own]) => [
      level,
      contextOf(
        own,
        hintIn(namesOf(level), languages).unit ?? (levels.size <= 2 ? hint.unit : undefined),
        languages,
      ),
    ]),
  );
  const parsed = new Map<TimeCandidate, ParsedPeriod>();
  const above = (node: TimeCandidate | null): Period | null =>
    node && (parsed.get(node)?.period ?? above(node.parent));
  let failures = 0;
  for (const node of nodes) {
    const found = parseNode(
      node,
      { ...required(contexts.get(node.level)), above: above(node.parent) },
      isCalledTime,
    );
    if (found) parsed.set(node, found);
    else if (node.children.length === 0 && ++failures > SAMPLE + parsed.size && !isCalledTime)
      break;
  }

  const swappable = leaves.find((node) => !parsed.has(node) && isSwappable(node));
  if (swappable) return { ...NO_TIME, ambiguous: swappable };
  const dated = leaves.flatMap((node) => parsed.get(node) ?? []);
  // Years over parts that are not periods, such as school terms, are time all the same.
  const isTime = isCalledTime
    ? role !== undefined || leaves.filter(above).length * 2 >= leaves.length
    : dated.length * 2 > leaves.length &&
      (dated.some(({ certainty }) => certainty > (hint.kind ? 1 : 0)) ||
        (!hint.kind && isRegularSeries(dated)));
  return isTime
    ? { periods: new Map([...parsed].map(([node, { period }]) => [node, period])) }
    : NO_TIME;
}

function valuesOf({ about }: Named, predicate: string): string[] {
  return about.filter((one) => one.predicate === predicate).map(({ value }) => value);
}

function namesOf(thing: Named): string[] {
  return [thing.key, ...valuesOf(thing, 'name')];
}

/** A node's code and names. The key of a node that has neither is what readers see of it. */
export function labelsOf(node: Named): string[] {
  const labels = [...valuesOf(node, 'code'), ...valuesOf(node, 'name')];
  return labels.length > 0 ? labels : [node.key];
}

/** From its metadata, else from the surest of its labels. */
function parseNode(
  node: TimeCandidate,
  context: PeriodContext,
  isCalledTime: boolean,
): ParsedPeriod | null {
  const [declared] = valuesOf(node, 'period').flatMap(
    (text) => parsePeriod(text, { languages: context.languages }) ?? [],
  );
  if (declared) return { ...declared, certainty: 2 };
  const labels = labelsOf(node);
  const readings = labels.flatMap((label) => parsePeriod(label, context) ?? []);
  const [surest, ...others] = readings.sort((a, b) => b.certainty - a.certainty);
  if (!surest) return null;
  // A code of digits that contradicts the name is an id: tiku has 135124 for the year 2015.
  const isApart = ({ period }: ParsedPeriod): boolean =>
    period.end < surest.period.start || period.start > surest.period.end;
  const best = (surest.certainty === 0 && others.find(isApart)) || surest;
  // The code 2001 with the name Halden is a town.
  const names = valuesOf(node, 'name');
  const isNamedOtherwise =
    best.certainty < 2 &&
    readings.length < labels.length &&
    names.length > 0 &&
    !names.some((name) => name.includes(String(yearOf(best.period))) || parsePeriod(name, context));
  return isNamedOtherwise && (!isCalledTime || !node.parent) ? null : best;
}

/** What the labels of one level settle together, and none of them could alone. */
function contextOf(
  nodes: readonly TimeCandidate[],
  named: CalendarUnit | undefined,
  languages: readonly string[],
): PeriodContext {
  const texts = nodes
    .flatMap(labelsOf)
    .filter((text) => /^\s*\d/.test(text))
    .map(tidyLabel);
  const matches = (pattern: RegExp): number[][] =>
    texts
      .map((text) => pattern.exec(text)?.slice(1).map(Number))
      .filter((found) => found !== undefined);

  const dates = matches(DAY_AND_MONTH);
  const [dayFirst, monthFirst] = [0, 2].map((at) => dates.some((date) => (date[at] ?? 0) > 12));
  const pairs = matches(YEAR_AND_NUMBER);
  const isOneValue = new Set(pairs.map(([year]) => year)).size < 2;
  const [gap = 1, otherGap] = new Set(
    pairs.map(([year = 0, end = 0]) => (end - (year % 100) + 100) % 100),
  );
  const isSpans = !isOneValue && gap > 0 && pairs.some(([, end = 0]) => end === 0 || end > 12);
  const splitYears = otherGap === undefined && (gap === 1 || (isSpans && gap <= LONGEST_SPAN));

  const highest = (numbers: readonly (number | undefined)[]): number =>
    numbers.reduce<number>((most, one = 0) => Math.max(most, one), 0);
  const weeks = !splitYears && highest(pairs.map(([, number]) => number)) > 12 ? 'WEEK' : undefined;
  return {
    languages,
    dayFirst: dayFirst === monthFirst ? undefined : dayFirst,
    splitYears: splitYears && isOneValue && named !== 'YEAR' ? undefined : splitYears,
    yearsApart: splitYears ? gap : undefined,
    unit: named ?? weeks ?? UNITS_BY_COUNT.get(highest(matches(/^(\d\d?)$/).flat())),
  };
}

/** What numbers count under an ancestor, by the highest of them, where their level does not say. */
const UNITS_BY_COUNT = new Map<number, CalendarUnit>([
  [4, 'QUARTER'],
  [12, 'MONTH'],
  [31, 'DAY'],
  [52, 'WEEK'],
  [53, 'WEEK'],
]);

function isSwappable(node: TimeCandidate): boolean {
  return labelsOf(node).some((label) => {
    const [, first, , second] = (DAY_AND_MONTH.exec(tidyLabel(label)) ?? []).map(Number);
    return [first, second].every((number = 0) => number >= 1 && number <= 12);
  });
}

/** Whether periods follow each other at equal steps, but for a few gaps. */
function isRegularSeries(dated: readonly ParsedPeriod[]): boolean {
  const periods = dated.map(({ period }) => period).sort(comparePeriods);
  if (periods.some((period) => yearOf(period) < FIRST_YEAR || yearOf(period) > LAST_YEAR))
    return false;
  const stepTo = (period: Period, at: number): number => {
    const days = period.start - required(periods[at]).start;
    // Months and years differ in length by a few days.
    return days < 28 ? days : 30 * Math.round(days / 30.44);
  };
  const steps = [...groupBy(periods.slice(1).map(stepTo), (step) => step).values()];
  return (
    periods.length >= SHORTEST_SERIES &&
    steps.some(({ length }) => length >= 0.75 * (periods.length - 1))
  );
}

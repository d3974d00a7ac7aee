// The one rule that says whether a dimension is time, and which period each of its nodes is.
import { MEASURE } from '../dataset.js';
import { required } from '../errors.js';
import { groupBy } from '../maps.js';
import { DAY_AND_MONTH, SHORT_DATE, SHORT_YEAR, tidyLabel } from './label.js';
import { hintIn, type NameHint } from './name-hint.js';
import { labelsOf, namesOf, nearest, parseNodes, valuesOf } from './parse-nodes.js';
import type { Named, Parsed, TimeCandidate } from './parse-nodes.js';
import { parsePeriod, type ParsedPeriod } from './parse-period.js';
import { comparePeriods, yearOf, type Period } from './period.js';

export interface TimeReading {
  /** Empty unless the dimension is time. */
  readonly periods: ReadonlyMap<TimeCandidate, Period>;
  /** A date that has no period, since nothing tells whether its day or its month comes first. */
  readonly ambiguous?: TimeCandidate;
}

/** How many leaves at each end are searched for a year, before a dimension is passed over. */
const SAMPLE = 20;
/** Unless its role is declared, most of a dimension's periods must lie between these years. */
const [FIRST_YEAR, LAST_YEAR] = [1750, 2150];
const SHORTEST_SERIES = 3;
const LONG_LIST = 2000;
const YEAR_IN_TEXT = /(?<!\d)[12]\d{3}(\d\d?|\d{4})?(?!\d)/;
/** The start of a label that only its neighbours can explain, such as `1/2024` or `2024S5`. */
const NUMBERS = /^\W*\d[\d\Ws]{4}/i;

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
    ([...valuesOf(node, 'period'), ...labelsOf(node)].some(
      (text) => YEAR_IN_TEXT.test(text) || SHORT_YEAR.test(text) || SHORT_DATE.test(text),
    ) ||
      hasYear(node.parent));
  const ends = [...leaves.slice(0, SAMPLE), ...leaves.slice(-SAMPLE)];
  if (!role && !ends.some(hasYear)) return NO_TIME;

  const hint = hintIn(namesOf(dimension), languages);
  const kind = role === undefined ? hint.kind : 'time';
  if (kind !== 'time' && !ends.some((node) => mayBeDated(node, languages))) return NO_TIME;
  // Reading every label of a long list of codes would hold up other requests.
  if (kind !== 'time' && leaves.length > LONG_LIST && !sampleLooksLikeTime(leaves, hint, languages))
    return NO_TIME;
  const parsed = parseNodes(nodes, { ...hint, kind }, languages);
  const swappable = leaves.find((node) => !parsed.has(node) && isSwappable(node));
  if (swappable) return { ...NO_TIME, ambiguous: swappable };

  const years = [...parsed.values()].map(({ period }) => yearOf(period));
  const isPlausible = role !== undefined || years.filter(isUsualYear).length * 2 > years.length;
  const isTime =
    kind === 'time' ? isMostlyDated(leaves, parsed) : looksLikeTime(leaves, parsed, kind);
  const kept = [...parsed].filter(
    ([node]) => (isTime && isPlausible) || (role && valuesOf(node, 'period').length > 0),
  );
  return { periods: new Map(kept.map(([node, { period }]) => [node, period])) };
}

/** Rules out a code such as `K2001`, which has a year in it and is no period among any neighbours. */
function mayBeDated(node: TimeCandidate | null, languages: readonly string[]): boolean {
  if (!node) return false;
  return (
    valuesOf(node, 'period').length > 0 ||
    labelsOf(node).some((text) => NUMBERS.test(text) || parsePeriod(text, { languages })) ||
    mayBeDated(node.parent, languages)
  );
}

/**
 * Years over parts that are not periods, such as school terms, count as dated, and "Total" does not
 * count at all. Of hours only the midnights can be read, and `last` must not take them for the list.
 */
function isMostlyDated(leaves: readonly TimeCandidate[], parsed: Parsed): boolean {
  const undated = leaves.filter((node) => !nearest(node, parsed));
  const unread = undated.filter((node) => labelsOf(node).some((text) => /\d\d/.test(text)));
  return leaves.length - undated.length > unread.length;
}

/** Whether the leaves of a dimension that is not called time could hardly be anything else. */
function looksLikeTime(
  leaves: readonly TimeCandidate[],
  parsed: Parsed,
  kind: NameHint['kind'],
): boolean {
  const dated = leaves.flatMap((node) => parsed.get(node) ?? []);
  if (dated.length * 2 <= leaves.length) return false;
  if (dated.some(({ certainty }) => certainty > (kind === 'codes' ? 1 : 0))) return true;
  const isOtherCode = (node: TimeCandidate): boolean =>
    !parsed.has(node) && labelsOf(node).some((text) => /^(?!0+$|9+$)\d{4,}$/.test(text));
  return kind !== 'codes' && !leaves.some(isOtherCode) && isRegularSeries(dated);
}

/** Whether many of some evenly spread leaves are periods, or dates that the others may settle. */
function sampleLooksLikeTime(
  leaves: readonly TimeCandidate[],
  hint: NameHint,
  languages: readonly string[],
): boolean {
  const step = Math.floor(leaves.length / SAMPLE);
  const sample = leaves.filter((_, at) => at % step < SAMPLE);
  const lineOf = (node: TimeCandidate): TimeCandidate[] =>
    node.parent ? [...lineOf(node.parent), node] : [node];
  const parsed = parseNodes([...new Set(sample.flatMap(lineOf))], hint, languages);
  const dated = sample.filter((node) => nearest(node, parsed) ?? isSwappable(node));
  return dated.length * 3 > sample.length;
}

function isUsualYear(year: number): boolean {
  return year >= FIRST_YEAR && year <= LAST_YEAR;
}

function isSwappable(node: TimeCandidate): boolean {
  return labelsOf(node).some((label) => {
    const [, first, , second] = (DAY_AND_MONTH.exec(tidyLabel(label)) ?? []).map(Number);
    return [first, second].every((number = 0) => number >= 1 && number <= 12);
  });
}

/** Whether periods follow each other at equal steps, but for a few gaps. */
function isRegularSeries(dated: readonly ParsedPeriod[]): boolean {
  const periods = dated.map(({ period }) => period).sort(comparePeriods);
  if (!periods.map(yearOf).every(isUsualYear)) return false;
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

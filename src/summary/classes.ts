import type { Triple } from '../model/dataset.js';
import { propertyOf, type Language } from '../model/language.js';
import { valueOf } from '../model/number.js';

/** A class on a map: the values from `from` up to, but not including, `to`. Null is unbounded. */
export interface ValueClass {
  readonly from: number | null;
  readonly to: number | null;
  readonly label: string | null;
}

const QUANTILES = 5;

/** Predicates such as `meta:limit1` and `meta:limit2`, in the order of their numbers. */
function numbered(about: readonly Triple[], stem: string): string[] {
  const numberOf = (predicate: string): number => Number(predicate.slice(stem.length));
  return [...new Set(about.map(({ predicate }) => predicate))]
    .filter((predicate) => predicate.startsWith(stem) && /^\d+$/.test(predicate.slice(stem.length)))
    .sort((a, b) => numberOf(a) - numberOf(b));
}

function between(
  bounds: readonly (number | null)[],
  labels: readonly (string | null)[],
): ValueClass[] {
  return bounds
    .slice(1)
    .map((to, index) => ({ from: bounds[index] ?? null, to, label: labels[index] ?? null }));
}

/**
 * The classes that a set of `meta:limit<N>` and `meta:label<N>` declares. With as many labels as
 * bounds the last class has no upper bound, and with one more the first has no lower bound.
 * Unlabelled classes are added at the ends for values that fall outside.
 */
export function declaredClasses(
  about: readonly Triple[],
  values: readonly number[],
  language: Language,
): ValueClass[] {
  const read = (predicate: string): string | null => propertyOf(about, predicate, language);
  const bounds = numbered(about, 'meta:limit').flatMap((one) => valueOf(read(one)) ?? []);
  const labels = numbered(about, 'meta:label').map(read);
  if ((bounds[0] ?? 0) > (bounds.at(-1) ?? 0)) labels.reverse();
  bounds.sort((a, b) => a - b);
  const [low, high] = [bounds[0], bounds.at(-1)];
  if (low === undefined || high === undefined) return [];

  const opensLow = labels.length > bounds.length;
  const opensHigh =
    labels.length >= bounds.length || low === high || values.some((value) => value > high);
  const classes = between(
    [...(opensLow ? [null] : []), ...bounds, ...(opensHigh ? [null] : [])],
    labels,
  );
  const isBelow = !opensLow && values.some((value) => value < low);
  return isBelow ? [{ from: null, to: low, label: null }, ...classes] : classes;
}

/** Classes that hold about as many of the values each. */
export function quantileClasses(values: readonly number[]): ValueClass[] {
  const sorted = values.toSorted((a, b) => a - b);
  const starts = Array.from({ length: QUANTILES }, (_, index) =>
    sorted.at(Math.floor((index * sorted.length) / QUANTILES)),
  ).filter((start) => start !== undefined);
  return between([...new Set(starts), ...sorted.slice(-1)], []);
}

/** The last class holds its upper bound too. */
export function classOf(classes: readonly ValueClass[], value: number): number {
  return classes.findLastIndex(({ from }) => from === null || from <= value);
}

// The classes of a map that no summary describes.

/** The values from `from` up to, but not including, `to`. Null is unbounded. */
export interface Range {
  readonly from: number | null;
  readonly to: number | null;
}

const CLASSES = 6;

/**
 * Ranges between round numbers that hold about as many values each. Where there are both signs, the
 * bounds mirror each other about zero.
 */
export function rangesOf(values: readonly number[]): Range[] {
  const sorted = values.toSorted((a, b) => a - b);
  const [min, max] = [sorted[0], sorted.at(-1)];
  if (min === undefined || max === undefined) return [];
  if (min === max) return [{ from: min, to: max }];
  const bounds = min < 0 && max > 0 ? mirrored(sorted) : boundsOf(sorted, CLASSES);
  const inner = [...new Set(bounds)].filter((bound) => bound > min && bound <= max);
  const starts = inner.length > 0 ? inner : [roundest(min, max)];
  return [null, ...starts].map((from, at) => ({ from, to: starts[at] ?? null }));
}

function mirrored(values: readonly number[]): number[] {
  const sizes = values.map(Math.abs).sort((a, b) => a - b);
  const bounds = boundsOf(sizes, CLASSES / 2).filter((bound) => bound > 0);
  return [...bounds.map((bound) => -bound).reverse(), 0, ...bounds];
}

/** The roundest number near each quantile. */
function boundsOf(sorted: readonly number[], classes: number): number[] {
  const at = (part: number): number => sorted[Math.floor((part / classes) * sorted.length)] ?? 0;
  return Array.from({ length: classes - 1 }, (_, index) =>
    roundest(at(index + 0.6), at(index + 1.4)),
  );
}

/** The number with the fewest digits that is over `low` and at most `high`. */
function roundest(low: number, high: number): number {
  const top = Math.ceil(Math.log10(Math.max(Math.abs(low), Math.abs(high))));
  for (let power = top; low < high && power > top - 15; power--) {
    for (const step of [10 ** power, 10 ** power / 2]) {
      const near = Number((Math.round((low + high) / 2 / step) * step).toPrecision(15));
      if (near > low && near <= high) return near + 0;
    }
  }
  return high;
}

// The moving statistics, each from a few sums over its window.
import { dividedBy, minus, times, type Decimal, type Figure } from './decimal.js';
import type { WindowFunction } from './parse.js';

/** Of the periods in a window that have a figure, of which there is at least one. */
export interface WindowSums {
  readonly count: number;
  readonly sum: Decimal;
  /** The sum of each figure times itself, or times its period's place in time. */
  readonly weighted: Decimal;
  readonly placeSum: number;
  readonly firstPlace: number;
}

interface Statistic {
  /** What the figures in `weighted` are to be multiplied by, where it is used. */
  readonly moment?: 'squares' | 'places';
  readonly of: (sums: WindowSums) => Figure;
}

export const STATISTICS: Readonly<Record<WindowFunction, Statistic>> = {
  sms: { of: ({ sum }) => sum },
  sma: { of: ({ sum, count }) => dividedBy(sum, count) },
  wma: { moment: 'places', of: weightedMean },
  smvar: { moment: 'squares', of: variance },
  smstd: { moment: 'squares', of: deviation },
  smrsd: { moment: 'squares', of: relativeDeviation },
};

/** The first period with a figure weighs 1, and each later one of the calendar 1 more. */
function weightedMean({ count, sum, weighted, placeSum, firstPlace }: WindowSums): Figure {
  const shift = firstPlace - 1;
  return quotientOfDifference(weighted, times(sum, shift), placeSum - count * shift);
}

/** That of a sample. For a single figure it is 0, as in Cubes. */
function variance({ count, sum, weighted }: WindowSums): Figure {
  if (count < 2) return 0;
  return quotientOfDifference(times(weighted, count), times(sum, sum), count * (count - 1));
}

function deviation(sums: WindowSums): number | null {
  const squared = variance(sums);
  return squared === null ? null : Math.sqrt(Math.max(0, Number(squared)));
}

function relativeDeviation(sums: WindowSums): Figure {
  const spread = deviation(sums);
  return spread === null ? null : dividedBy(spread, Math.abs(Number(sums.sum)) / sums.count);
}

function quotientOfDifference(a: Figure, b: Figure, divisor: number): Figure {
  const difference = a === null || b === null ? null : minus(a, b);
  return difference === null ? null : dividedBy(difference, divisor);
}

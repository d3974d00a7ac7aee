import Big from 'big.js';
import { KuutioError, required } from './errors.js';
import { digitsOf, isEmpty, valueOf, type Stored } from './number.js';
import { repeat, sorted, tabulate, type Work } from './work.js';

export type Omit = 'NONE' | 'EMPTY' | 'ZERO' | 'EMPTY_AND_ZERO';
export type Direction = 'ASC' | 'DESC';

/** A marker such as `..` says something, so it is neither empty nor zero. */
export function isOmitted(stored: Stored, omit: Omit): boolean {
  if (omit === 'NONE') return false;
  return isEmpty(stored) ? omit !== 'ZERO' : omit !== 'EMPTY' && valueOf(stored.raw) === 0;
}

/** Sorts by exact value. Ties keep their order, and items without a number come last. */
export function* sortByValue<T>(
  items: readonly T[],
  storedOf: (item: T) => Stored,
  direction: Direction,
): Work<T[]> {
  const sign = direction === 'ASC' ? 1 : -1;
  const digits = yield* tabulate(items.length, (at) => digitsOf(storedOf(required(items[at])).raw));
  const keys = new Float64Array(items.length);
  yield* repeat(
    items.length,
    (at) => (keys[at] = digits[at] ? sign * Number(digits[at]) : Infinity),
  );
  const compare = (a: number, b: number): number => {
    const difference = (keys[a] ?? 0) - (keys[b] ?? 0);
    if (difference) return difference;
    const [x, y] = [digits[a], digits[b]];
    return (x && y && x !== y && sign * new Big(x).cmp(y)) || 0;
  };
  const order = yield* sorted(yield* tabulate(items.length, (at) => at), compare);
  return yield* tabulate(items.length, (at) => required(items[required(order[at])]));
}

export interface Paging {
  readonly first?: number | null;
  readonly offset?: number | null;
}

/** Where a page of a list starts and ends. */
export function pageBounds(length: number, { first, offset }: Paging): [number, number] {
  const start = offset ?? 0;
  if (start < 0 || (first ?? 0) < 0) {
    throw new KuutioError('BAD_SELECTION', '`first` and `offset` cannot be negative.');
  }
  return [Math.min(length, start), Math.min(length, start + (first ?? length))];
}

export function page<T>(items: readonly T[], paging: Paging): T[] {
  return items.slice(...pageBounds(items.length, paging));
}

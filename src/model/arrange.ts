import Big from 'big.js';
import { KuutioError } from './errors.js';
import { digitsOf, isEmpty, valueOf, type Stored } from './number.js';

export type Omit = 'NONE' | 'EMPTY' | 'ZERO' | 'EMPTY_AND_ZERO';
export type Direction = 'ASC' | 'DESC';

/** A marker such as `..` says something, so it is neither empty nor zero. */
export function isOmitted(stored: Stored, omit: Omit): boolean {
  if (omit === 'NONE') return false;
  return isEmpty(stored) ? omit !== 'ZERO' : omit !== 'EMPTY' && valueOf(stored.raw) === 0;
}

/** Sorts by exact value. Ties keep their order, and items without a number come last. */
export function sortByValue<T>(
  items: readonly T[],
  storedOf: (item: T) => Stored,
  direction: Direction,
): T[] {
  const sign = direction === 'ASC' ? 1 : -1;
  return items
    .map((item) => {
      const digits = digitsOf(storedOf(item).raw);
      return { item, digits, value: Number(digits) };
    })
    .sort((a, b) => {
      if (a.digits === null || b.digits === null) return Number(!a.digits) - Number(!b.digits);
      if (a.digits === b.digits) return 0;
      return sign * (a.value - b.value || new Big(a.digits).cmp(b.digits));
    })
    .map(({ item }) => item);
}

export interface Paging {
  readonly first?: number | null;
  readonly offset?: number | null;
}

export function page<T>(items: readonly T[], { first, offset }: Paging): T[] {
  const start = offset ?? 0;
  if (start < 0 || (first ?? 0) < 0) {
    throw new KuutioError('BAD_SELECTION', '`first` and `offset` cannot be negative.');
  }
  return items.slice(start, first == null ? undefined : start + first);
}

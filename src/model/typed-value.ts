// A member's code or attribute, or a figure, back in the type that its column has.
import Big from 'big.js';
import { SAFE_DIGITS } from './number.js';

export type ValueType = 'number' | 'boolean' | 'timestamp' | 'text';

/** A number with more digits than a double holds is a `Big`. A timestamp is text in ISO 8601. */
export type TypedValue = string | number | Big | boolean | null;

const NUMBER = /^-?\d+(\.\d+)?(e[+-]?\d{1,3})?$/i;

/** Text that is no value of the type, such as what stands in for a null, stays text. */
export function typedValue(text: string | null, type: ValueType): TypedValue {
  if (text === null) return null;
  if (type === 'number' && NUMBER.test(text))
    return text.length <= SAFE_DIGITS && !/e/i.test(text) ? Number(text) : new Big(text);
  if (type === 'boolean' && /^(true|false|t|f|1|0)$/i.test(text)) return /^[t1]/i.test(text);
  if (type !== 'timestamp') return text;
  return text.replace(/^(\d+-\d\d-\d\d) (?=\d)/, '$1T').replace(/(T[\d:.]+[+-]\d\d)$/, '$1:00');
}

export function isNumber(value: unknown): value is number | Big {
  return typeof value === 'number' || value instanceof Big;
}

/** Numbers come before texts, which go by their code points unless a collator is given. */
export function compareValues(
  a: NonNullable<TypedValue>,
  b: NonNullable<TypedValue>,
  collator?: Intl.Collator,
): number {
  if (typeof a === 'number' && typeof b === 'number') return a - b;
  if (isNumber(a) && isNumber(b)) return new Big(a).cmp(b);
  if (isNumber(a) || isNumber(b)) return isNumber(a) ? -1 : 1;
  const [left, right] = [String(a), String(b)];
  return collator?.compare(left, right) || Number(left > right) - Number(left < right);
}

// The arithmetic of formulas. Sums, differences and products are exact in decimal.
import Big from 'big.js';
import { digitsOf, SAFE_DIGITS, valueOf } from '../number.js';

/** A number stands for the decimal that it prints as. A `Big` holds what a double cannot. */
export type Decimal = number | Big;

/** Null in an empty cell. */
export type Figure = Decimal | null;

const SAFE = 10 ** SAFE_DIGITS;
/** Products of products would otherwise grow without end. */
const PRODUCT_DIGITS = 60;
/** A double's, beyond which a figure could not be served. */
const MAX_EXPONENT = 307;

export function figureOf(raw: string | null): Figure {
  if (raw === null || raw.length <= SAFE_DIGITS) return valueOf(raw);
  const digits = digitsOf(raw);
  return digits === null ? null : new Big(digits);
}

/** A decimal times a power of ten, if that is a whole number that doubles handle exactly. */
function scaled(value: Decimal, scale: number): number {
  if (typeof value !== 'number') return NaN;
  const whole = Math.round(value * scale);
  return whole / scale === value && Math.abs(whole) < SAFE ? whole : NaN;
}

/** Most figures have few decimals, and for those big.js is many times slower than need be. */
const SCALES = [1, 1e2, 1e6];

function inRange(value: Big): Figure {
  if (value.e < -MAX_EXPONENT) return 0;
  return value.e > MAX_EXPONENT ? null : value;
}

export function plus(a: Decimal, b: Decimal): Figure {
  for (const scale of SCALES) {
    const sum = scaled(a, scale) + scaled(b, scale);
    if (Math.abs(sum) < SAFE) return sum / scale;
  }
  return inRange(new Big(a).plus(b));
}

export function minus(a: Decimal, b: Decimal): Figure {
  return plus(a, typeof b === 'number' ? -b : b.neg());
}

export function times(a: Decimal, b: Decimal): Figure {
  for (const scale of SCALES) {
    const product = scaled(a, scale) * scaled(b, scale);
    if (Math.abs(product) < SAFE) return product / (scale * scale);
  }
  return inRange(new Big(a).times(b).prec(PRODUCT_DIGITS));
}

/** A quotient is a double. Whole numbers are divided where possible, so that 0.3 / 0.1 is 3. */
export function dividedBy(a: Decimal, b: Decimal): Figure {
  let quotient = NaN;
  for (const scale of SCALES) {
    if (Number.isNaN(quotient)) quotient = scaled(a, scale) / scaled(b, scale);
  }
  if (Number.isNaN(quotient)) quotient = Number(a) / Number(b);
  return Number.isFinite(quotient) ? quotient : null;
}

export function absolute(value: Decimal): Decimal {
  return typeof value === 'number' ? Math.abs(value) : value.abs();
}

/** The quotient of the two as doubles, so that a client gets the same from their `value`s. */
export function shareOf(part: Figure, whole: Figure): number | null {
  const share = part === null || whole === null ? NaN : Number(part) / Number(whole);
  return Number.isFinite(share) ? share + 0 : null;
}

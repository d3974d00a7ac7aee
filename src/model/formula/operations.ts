// The operators and functions of formulas that work on one cell at a time.
import Big from 'big.js';
import { MAX_DECIMALS, SAFE_DIGITS } from '../number.js';
import { absolute, dividedBy, minus, plus, times, type Decimal, type Figure } from './decimal.js';

/** An operand that is left out is null. */
export type Operation = (a: Figure, b: Figure, c: Figure) => Figure;

/** An empty input gives an empty cell. */
function binary(work: (a: Decimal, b: Decimal) => Figure): (a: Figure, b: Figure) => Figure {
  return (a, b) => (a === null || b === null ? null : work(a, b));
}

function unary(work: (a: Decimal) => Figure): Operation {
  return (a) => (a === null ? null : work(a));
}

/** Only the digits that a double is sure of are kept, so that 1.1 squared is 1.21. */
function fromDouble(value: number): Figure {
  return Number.isFinite(value) ? Number(value.toPrecision(SAFE_DIGITS)) + 0 : null;
}

function inDoubles(work: (a: number) => number): Operation {
  return unary((a) => fromDouble(work(Number(a))));
}

function compare(a: Decimal, b: Decimal): number {
  return typeof a === 'number' && typeof b === 'number' ? Math.sign(a - b) : new Big(a).cmp(b);
}

function comparison(holds: (sign: number) => boolean): Operation {
  return binary((a, b) => Number(holds(compare(a, b))));
}

function rounded(value: Decimal, decimals: Figure, mode: Big.RoundingMode): Decimal {
  const places = Math.max(-MAX_DECIMALS, Math.min(MAX_DECIMALS, Math.trunc(Number(decimals))));
  return new Big(value).round(places, mode);
}

const isTrue = (value: Figure): boolean => value !== null && compare(value, 0) !== 0;
const isFalse = (value: Figure): boolean => value !== null && compare(value, 0) === 0;

export const [difference, quotient] = [binary(minus), binary(dividedBy)];

/** As in SQL, `least` and `greatest` pass over an empty input, and logic has three values. */
export const OPERATIONS: Readonly<Record<string, Operation>> = {
  '+': binary(plus),
  '-': difference,
  '*': binary(times),
  '/': quotient,
  '=': comparison((sign) => sign === 0),
  '!=': comparison((sign) => sign !== 0),
  '<': comparison((sign) => sign < 0),
  '<=': comparison((sign) => sign <= 0),
  '>': comparison((sign) => sign > 0),
  '>=': comparison((sign) => sign >= 0),
  and: (a, b) => (isFalse(a) || isFalse(b) ? 0 : a === null || b === null ? null : 1),
  or: (a, b) => (isTrue(a) || isTrue(b) ? 1 : a === null || b === null ? null : 0),
  not: unary((a) => Number(isFalse(a))),
  if: (test, then, otherwise) => (isTrue(test) ? then : otherwise),
  coalesce: (a, b) => a ?? b,
  nullif: (a, b) => (isFalse(difference(a, b)) ? null : a),
  least: (a, b) => (a === null || (b !== null && compare(b, a) < 0) ? b : a),
  greatest: (a, b) => (a === null || (b !== null && compare(b, a) > 0) ? b : a),
  abs: unary(absolute),
  sign: unary((a) => compare(a, 0) + 0),
  round: (a, decimals) => (a === null ? null : rounded(a, decimals, Big.roundHalfUp)),
  trunc: (a, decimals) => (a === null ? null : rounded(a, decimals, Big.roundDown)),
  floor: unary((a) => rounded(a, 0, compare(a, 0) < 0 ? Big.roundUp : Big.roundDown)),
  ceil: unary((a) => rounded(a, 0, compare(a, 0) < 0 ? Big.roundDown : Big.roundUp)),
  mod: binary((a, b) => (isFalse(b) ? null : new Big(a).mod(b))),
  power: binary((a, b) => fromDouble(Number(a) ** Number(b))),
  sqrt: inDoubles(Math.sqrt),
  exp: inDoubles(Math.exp),
  ln: inDoubles(Math.log),
  log10: inDoubles(Math.log10),
  sin: inDoubles(Math.sin),
  cos: inDoubles(Math.cos),
  tan: inDoubles(Math.tan),
};

import { required } from './errors.js';

const UNDER_1000 = Array.from({ length: 1000 }, (_, at) => String(at));
const GROUPS = UNDER_1000.map((digits) => digits.padStart(3, '0'));
/** From the point on, without trailing zeros. */
const THOUSANDTHS = UNDER_1000.map((_, at) => String(at / 1000).slice(1));
/** Below this, no two numbers of three decimals are the same double. */
const LARGEST = 1e12;

/**
 * What `String` makes of a finite number, in a fraction of the time. Most figures have few decimals,
 * and are put together from tables. `JSON.stringify` takes the rest, since V8 caches the texts that
 * `String` makes, and only a full garbage collection frees them.
 */
export function numberText(value: number): string {
  const size = Math.abs(value);
  const scaled = Math.round(size * 1000);
  if (scaled / 1000 !== size || size >= LARGEST) return JSON.stringify(value);
  let whole = Math.floor(size);
  let text = required(THOUSANDTHS[scaled - whole * 1000]);
  while (whole >= 1000) {
    const above = Math.floor(whole / 1000);
    text = required(GROUPS[whole - above * 1000]) + text;
    whole = above;
  }
  text = required(UNDER_1000[whole]) + text;
  return value < 0 ? `-${text}` : text;
}

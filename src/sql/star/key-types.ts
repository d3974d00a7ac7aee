// PostgreSQL refuses a whole statement for one text that is no value of its column's type.
import type { LevelKeys } from '../../model/live.js';
import type { Term } from '../../model/star.js';
import { dayPeriod } from '../../model/time/period.js';
import type { Types } from './terms.js';

const INTEGER_BITS: Readonly<Record<string, number>> = { smallint: 16, integer: 32, bigint: 64 };
const FRACTIONAL = /^(numeric|real|double precision)$/;
const DECIMAL = /^(-?(\d{1,1000}(\.\d{0,1000})?(e[+-]?\d{1,3})?|Infinity)|NaN)$/;
const DATE = /^(\d{4,6})-(\d\d?)-(\d\d?)(.*?)( BC)?$/;
const TIME_OF_DAY =
  /^([ T]([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d{1,6})?)?(Z|[+-](0\d|1[0-5])(:[0-5]\d){0,2})?)?$/;

export function keyTypeOf({ types }: Types, term: Term): LevelKeys['type'] {
  const type = types.get(term) ?? '';
  if (type === 'date') return type;
  return type in INTEGER_BITS || FRACTIONAL.test(type) ? 'number' : 'other';
}

/** Whether a text can be compared with a `groupable` term. */
export function isValueOf({ types }: Types, term: Term, text: string): boolean {
  const type = types.get(term) ?? '';
  const bits = INTEGER_BITS[type];
  if (bits) return /^-?\d{1,19}$/.test(text) && BigInt.asIntN(bits, BigInt(text)) === BigInt(text);
  if (FRACTIONAL.test(type)) return DECIMAL.test(text);
  if (type === 'boolean') return /^(true|false|t|f|1|0)$/i.test(text);
  if (type === 'uuid') return /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text);
  if (type !== 'date' && !type.startsWith('timestamp')) return !text.includes('\0');
  const [, year, month, day, time = ''] = DATE.exec(text) ?? [];
  const isDay = Number(year) > 0 && dayPeriod(Number(year), Number(month), Number(day)) !== null;
  return /^-?infinity$/.test(text) || (isDay && TIME_OF_DAY.test(time));
}

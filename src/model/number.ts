import Big from 'big.js';
import { LRUCache } from 'lru-cache';

/** What a cell holds. Both are null in an empty cell. */
export interface Stored {
  readonly raw: string | null;
  readonly status: string | null;
}

/** The most decimals that a measure may ask for. */
export const MAX_DECIMALS = 100;

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d{1,3})?$/i;
const PLAIN = /^-?(?:0|[1-9]\d{0,20})(?:\.\d+)?$/;

/** A stored number with a decimal point and no grouping, or null if it is not a number. */
export function digitsOf(raw: string | null): string | null {
  if (raw === null || PLAIN.test(raw)) return raw;
  const text = raw
    .trim()
    .replace(/(?<=\d)\s(?=\d{3}(?!\d))/g, '')
    .replace('−', '-')
    .replace(',', '.');
  return DECIMAL.test(text) && Number.isFinite(Number(text)) ? text.replace(/^\+/, '') : null;
}

export function valueOf(raw: string | null): number | null {
  const digits = digitsOf(raw);
  return digits === null ? null : Number(digits) + 0;
}

/** The marker that stands in place of a number, or the flag stored beside one. */
export function statusOf({ raw, status }: Stored): string | null {
  return (digitsOf(raw) === null && raw?.trim()) || status || null;
}

export function isEmpty(stored: Stored): boolean {
  return digitsOf(stored.raw) === null && statusOf(stored) === null;
}

/** Exact digits rounded half away from zero, or the marker. Without `decimals`, as stored. */
export function textOf(stored: Stored, decimals: number | null): string | null {
  const digits = digitsOf(stored.raw);
  if (digits === null) return statusOf(stored);
  const text = new Big(digits).toFixed(decimals ?? storedDecimals(digits), Big.roundHalfUp);
  return /^-[0.]+$/.test(text) ? text.slice(1) : text;
}

function storedDecimals(digits: string): number {
  const [mantissa = '', exponent = '0'] = digits.toLowerCase().split('e');
  return Math.max(0, (mantissa.split('.')[1] ?? '').length - Number(exponent));
}

const formats = new LRUCache<string, Intl.NumberFormat>({
  max: 100,
  memoMethod: (lang) =>
    new Intl.NumberFormat([lang, 'en'], { minimumFractionDigits: 1, numberingSystem: 'latn' }),
});

/** `textOf` with the language's separators. */
export function formattedOf(stored: Stored, decimals: number | null, lang: string): string | null {
  const text = textOf(stored, decimals);
  if (text === null || digitsOf(stored.raw) === null) return text;
  const [whole = '', fraction] = text.split('.');
  // Intl keeps every digit of a BigInt, but only twenty decimals, so those are put in afterwards.
  return formats
    .memo(lang)
    .formatToParts(whole === '-0' ? -0 : BigInt(whole))
    .map(({ type, value }) => {
      if (type === 'fraction') return fraction ?? '';
      return type === 'decimal' && fraction === undefined ? '' : value;
    })
    .join('');
}

import Big from 'big.js';
import { LRUCache } from 'lru-cache';

/** What a cell holds. Both are null in an empty cell. */
export interface Stored {
  readonly raw: string | null;
  readonly status: string | null;
  /** What its marker is shown as, where the source asks for something else. */
  readonly symbol?: string;
  /** A remark that is stored with the cell. */
  readonly note?: string | null;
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

const [ZERO, POINT] = ['0'.charCodeAt(0), '.'.charCodeAt(0)];
/** A double holds this many digits exactly. */
export const SAFE_DIGITS = 15;

/** A short number of only digits and a point, read several times as quickly as `Number` does. Else NaN. */
function shortValue(raw: string): number {
  if (raw.length > SAFE_DIGITS || raw.length === 0 || raw === '.') return NaN;
  let whole = 0;
  let scale = 0;
  for (let at = 0; at < raw.length; at++) {
    const code = raw.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) {
      whole = whole * 10 + (code - ZERO);
      scale *= 10;
    } else if (code === POINT && scale === 0) scale = 1;
    else return NaN;
  }
  return whole / (scale || 1);
}

export function valueOf(raw: string | null): number | null {
  const short = raw === null ? NaN : shortValue(raw);
  if (!Number.isNaN(short)) return short;
  const digits = digitsOf(raw);
  return digits === null ? null : Number(digits) + 0;
}

/** The marker that stands in place of a number, or the flag stored beside one. */
export function statusOf({ raw, status, symbol }: Stored): string | null {
  return symbol || (digitsOf(raw) === null && raw?.trim()) || status || null;
}

export function isEmpty(stored: Stored): boolean {
  return digitsOf(stored.raw) === null && statusOf(stored) === null;
}

/** Exact digits rounded half away from zero, or the marker. Without `decimals`, as stored. */
export function textOf(stored: Stored, decimals: number | null): string | null {
  return roundedDigits(stored.raw, decimals) ?? statusOf(stored);
}

function roundedDigits(raw: string | null, decimals: number | null): string | null {
  const isPlain = raw !== null && PLAIN.test(raw);
  const digits = isPlain ? raw : digitsOf(raw);
  if (digits === null) return null;
  const isAsStored = isPlain && (decimals === null || decimals === plainDecimals(digits));
  const text = isAsStored
    ? digits
    : new Big(digits).toFixed(decimals ?? storedDecimals(digits), Big.roundHalfUp);
  return text.startsWith('-') && /^-[0.]+$/.test(text) ? text.slice(1) : text;
}

function plainDecimals(digits: string): number {
  const point = digits.indexOf('.');
  return point < 0 ? 0 : digits.length - point - 1;
}

function storedDecimals(digits: string): number {
  const [plain = '', exponent = 0] = digits.split(/e/i);
  return Math.max(0, plainDecimals(plain) - Number(exponent));
}

/** How a language writes the numbers of one sign and length. */
interface NumberLayout {
  /** Of the whole part: the text before each group of digits, and where the group ends. */
  readonly groups: readonly { readonly lead: string; readonly end: number }[];
  readonly point: string;
  readonly tail: string;
}

const layouts = new LRUCache<string, (sign: number, length: number) => NumberLayout>({
  max: 100,
  memoMethod(lang) {
    const options = { minimumFractionDigits: 1, numberingSystem: 'latn' };
    const format = new Intl.NumberFormat([lang, 'en'], options);
    const known: NumberLayout[] = [];
    return (sign, length) =>
      (known[2 * length + Number(sign < 0)] ??= layoutOf(format, sign, length));
  },
});

/** `Intl` is slow, and keeps only twenty decimals. So it lays out one sample, for digits to fill. */
function layoutOf(format: Intl.NumberFormat, sign: number, length: number): NumberLayout {
  const groups: { lead: string; end: number }[] = [];
  let [text, point, end] = ['', '', sign < 0 ? 1 : 0];
  for (const { type, value } of format.formatToParts(BigInt(sign) * BigInt('1'.repeat(length)))) {
    if (type === 'integer') groups.push({ lead: text, end: (end += value.length) });
    if (type === 'decimal') point = value;
    text = ['integer', 'decimal', 'fraction'].includes(type) ? '' : text + value;
  }
  return { groups, point, tail: text };
}

/** The cells of a list have one language. */
let latest:
  { readonly lang: string; readonly layoutFor: ReturnType<typeof layouts.memo> } | undefined;

/** `textOf` with the language's separators. */
export function formattedOf(stored: Stored, decimals: number | null, lang: string): string | null {
  const text = roundedDigits(stored.raw, decimals);
  if (text === null) return statusOf(stored);
  if (latest?.lang !== lang) latest = { lang, layoutFor: layouts.memo(lang) };
  const dot = text.indexOf('.');
  let at = text.startsWith('-') ? 1 : 0;
  const { groups, point, tail } = latest.layoutFor(at ? -1 : 1, (dot < 0 ? text.length : dot) - at);
  let written = '';
  for (const { lead, end } of groups) written += lead + text.slice(at, (at = end));
  return written + (dot < 0 ? '' : point + text.slice(dot + 1)) + tail;
}

// What kind of thing the text of a cell is.
import { splitUnit } from './units.js';

/** A `letter` may be a marker, a flag or a code, and only its column can tell. */
export type CellKind = 'blank' | 'figure' | 'marker' | 'letter' | 'text';

const NUMBER =
  /^[-+−–]?(\d+([.,]\d*)?|[.,]\d+|\d{1,3}([\s.,'’]\d\d)*([\s.,'’]\d{3})+([.,]\d+)?)(e[-+]?\d+)?$/i;
const MISSING =
  /^([^\p{L}\p{N}%‰€$£¥]+|#[A-Z/0]+[!?]?|n[./]?[ad]\.?|n\.?[ps]\.?|nan|null|none|-?inf|[[(]\w{1,3}[\])]|: .{1,3}|suppressed|unreliable|confidential|not (available|applicable)|no data|missing)$/iu;
/** `<5`, `250,000+` and `(7.25)` stand where figures do. */
const BOUND = /^([<>≤≥~]=? ?[\d.,]+%?|\d[\d.,]{3,}[-+]|\([\d.,]+%?\))$/;
/** Other letters may be units or multiples, as in `5 m` and `12 k`. */
const FLAGGED = /^(.*[\d%]) ?(\*{1,3}|[†‡]|[⁰¹²³⁴-⁹]+\)?|[eprEPR]|[[(][a-zA-Z]{1,2}[\])])$/;

export function isFigure(text: string): boolean {
  return NUMBER.test(text) || NUMBER.test(splitUnit(text)?.[0] ?? '');
}

/** The two parts of a figure that has a flag in its own cell, such as `12.5*` or `12.5 (p)`. */
export function splitFlagged(text: string): [value: string, flag: string] | undefined {
  if ((text.charCodeAt(text.length - 1) - 48) >>> 0 < 10) return undefined;
  const [, value = '', flag = ''] = FLAGGED.exec(text) ?? [];
  return isFigure(value) ? [value, flag.replace(/[[\]()]/g, '')] : undefined;
}

export function kindOfCell(text: string): CellKind {
  if (text === '') return 'blank';
  if (text.length > 40) return 'text';
  if (isFigure(text) || splitFlagged(text) || /^[\d.]+ [bcdefnpsuz]{1,3}$/.test(text))
    return 'figure';
  if (MISSING.test(text) || BOUND.test(text)) return 'marker';
  return /^[a-z]$/i.test(text) ? 'letter' : 'text';
}

export function isYear(text: string): boolean {
  return /^(1[6-9]|2[01])\d\d\*?$/.test(text);
}

/** One spelling for the labels that differ only in their kinds of space or their Unicode form. */
export function withPlainSpaces(text: string): string {
  return text
    .replace(/[\u00AD\u200B\u2060\uFEFF]/g, '')
    .replace(/[^\S\n\t]/g, ' ')
    .trim()
    .normalize();
}

/** The two parts of `AA: Northland`. */
export function splitCode(text: string): [code: string, name: string] | undefined {
  const [, code, name] = /^([\w.$@+-]+) ?: +(\S.*)$/s.exec(text) ?? [];
  return code && name ? [code, name] : undefined;
}

/** V8 keeps a substring's parent string alive, which here would hold much of the file in memory. */
export function copyString(text: string): string {
  return text.length < 13 ? text : Buffer.from(text).toString();
}

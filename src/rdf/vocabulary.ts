import type { Triple } from '../model/dataset.js';
import { parseLanguage } from '../model/language.js';
import { MAX_DECIMALS } from '../model/number.js';
import { quote } from '../model/suggest.js';

interface Rule {
  readonly expected: string;
  accepts(value: string): boolean;
}

const FLAG: Rule = { expected: '0 or 1', accepts: (value) => /^[01]$/.test(value) };
const DECIMALS: Rule = {
  expected: `a whole number from 0 to ${MAX_DECIMALS}`,
  accepts: (value) => /^\d+$/.test(value) && Number(value) <= MAX_DECIMALS,
};
const TEXT: Rule = { expected: 'some text', accepts: (value) => value !== '' };

/** The predicates that Kuutio acts on, and the values that each takes. */
const RULES = new Map<string, Rule>(
  Object.entries({
    is: TEXT,
    name: TEXT,
    code: TEXT,
    unit: TEXT,
    role: TEXT,
    default: TEXT,
    measure: TEXT,
    ci_lower: TEXT,
    ci_upper: TEXT,
    n: TEXT,
    sort: { expected: 'a whole number', accepts: (value: string) => /^[+-]?\d+$/.test(value) },
    decimals: DECIMALS,
    decimal: DECIMALS,
    hidden: FLAG,
    deny: FLAG,
    total: FLAG,
    opendata: FLAG,
    reserved: FLAG,
  }),
);

/** Whether a predicate's values must never be served. */
export function isSecret(predicate: string): boolean {
  return /password/i.test(predicate);
}

/** Undoes what typing and spreadsheets do: stray spaces, letter case, `TRUE` for 1. */
export function normalize(triple: Triple): Triple {
  const lower = triple.predicate.trim().toLowerCase();
  const rule = RULES.get(lower);
  let value = rule ? triple.value.trim() : triple.value;
  if (rule === FLAG) value = value.replace(/^(true|yes)$/i, '1').replace(/^(false|no)$/i, '0');
  // A mistyped restriction must not open anything.
  if (lower === 'deny' && value !== '0') value = '1';
  return {
    ref: triple.ref.trim(),
    predicate: rule || lower === 'password' ? lower : triple.predicate.trim(),
    lang: triple.lang?.trim() ? (parseLanguage(triple.lang) ?? 'und') : null,
    value,
  };
}

/** Why a normalized triple is ignored, if it is. */
export function faultOf({ predicate, value }: Triple): string | undefined {
  const rule = RULES.get(predicate);
  if (!rule || rule.accepts(value)) return undefined;
  return `${predicate} should be ${rule.expected}, not ${quote(value)}`;
}

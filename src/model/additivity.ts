// Whether a measure's figures can be added up. The browser app bundles this file too.
import type { Node, Property } from './dataset.js';
import { fold, plainValue } from './language.js';

/** A flow adds up along every dimension, a stock along all but time, and a rate along none. */
export type Additivity = 'ADDITIVE' | 'SEMI_ADDITIVE' | 'NON_ADDITIVE';

/** By `measuring_type`, which has PX's words for `STOCKFA`. */
const DECLARED: ReadonlyMap<string, Additivity> = new Map([
  ['flow', 'ADDITIVE'],
  ['stock', 'SEMI_ADDITIVE'],
  ['average', 'NON_ADDITIVE'],
  ['nonadditive', 'NON_ADDITIVE'],
]);

const PERCENT =
  /^(%|per ?cent(age)?|prosentti?a?|procent|prosent|prozent|pct\.?)(?=$|[ ,(])(?! points?\b)/;

/** Words for rates, means and indexes, without case or accents. */
const RATIO =
  /[%‰]|=\s*100\b|\b(per|percent\w*|pro[scz]ent\w*|promille\w*|rates?|ratios?|shares? of|means?|averages?|avg|median\w*|expectancy|density|keskim\w+|medel(?!s?\b)\w+|genomsnitt\w*|andel\w*|kohti)\b|(inde(x|ksi)|keskiarvo|osuus|tiheys)\b/;

/** The names of the commonest stocks. A population's change is a flow. */
const STOCK =
  /^(total |mid-?year )?(population|residents|inhabitants|vaesto|vakiluku|asukkaat|asukasluku|folkmangd|befolkning|invanare)\b(?!.*\b(change|increase|growth))/;

export function isPercentUnit(unit: string): boolean {
  return PERCENT.test(fold(unit).trim());
}

/** An amount for each year is still an amount, unlike one for each resident. */
const PER_PERIOD = /(\bper |\/ ?)(year|yr|annum|quarter|month|a|v|vuosi|kk|ar|manad)\b/g;

export function isRatioUnit(unit: string): boolean {
  const text = fold(unit).replace(PER_PERIOD, '');
  return RATIO.test(text) || text.includes('/');
}

/** Null where nothing tells. A unit wins over a declaration, since many files call everything a flow. */
export function additivityOf(
  { about, measure }: Node,
  cube: readonly Property[],
): Additivity | null {
  const texts = (wanted: string): string[] =>
    about.flatMap(({ predicate, value }) => (predicate === wanted ? value : []));
  if (measure?.isPercent || texts('unit').some(isRatioUnit)) return 'NON_ADDITIVE';
  const type = plainValue(about, 'measuring_type') ?? plainValue(cube, 'measuring_type');
  const declared = DECLARED.get(type?.toLowerCase() ?? '');
  if (declared) return declared;
  const names = texts('name').map((name) => fold(name).replace(PER_PERIOD, ''));
  const divides = /\/\s*[^\s\d.]|\b(growth|share)\s*\(/.test(measure?.formula ?? '');
  if (divides || names.some((name) => RATIO.test(name))) return 'NON_ADDITIVE';
  return names.some((name) => STOCK.test(name)) ? 'SEMI_ADDITIVE' : null;
}

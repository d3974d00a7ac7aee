// What the key and the names of a dimension or a level say of its nodes.
import { fold } from '../language.js';
import { timeWord, type CalendarUnit } from './words.js';

export interface NameHint {
  readonly kind: 'time' | 'codes' | null;
  /** Set where they name one unit, and no other. */
  readonly unit: CalendarUnit | undefined;
  /** Whether the year may start in any month, so that `Q1` tells no dates. */
  readonly isFiscal: boolean;
}

/** Matches any of some words. A star stands for the other part of a compound. */
function anyOf(words: string): RegExp {
  return new RegExp(`^(${words.replaceAll(' ', '|').replaceAll('*', '.*')})$`);
}

const TIME = anyOf(
  'time period periods periodo periode perioden aika ajanjakso tid zeit zeitraum tiempo temps ' +
    'tempo fy season cohort stichtag *vuosi *jahr *jaar *year *kuukausi *monat',
);
const FISCAL = anyOf('fy fiscal* financial tilikau* geschaftsjahr boekjaar rakenskapsar');
/** Kilowatts, millimetres and square metres, more often than weeks, months and quarters. */
const UNITS_OF_MEASURE = anyOf('kw mm sm кв');
/** These say nothing beside a word for time, as in `year_code`. */
const IDENTIFIER = anyOf('id key no nr number codes *code *koodi *kod *kode *nummer *numero');
/** Beside a word for time these leave it open: "income year", but "income a year". */
const SUBJECT = anyOf(
  'product products item article sku commodity industry sector activity occupation nace naics ' +
    'sic isic isco hs cn sitc town city municipality zip postal plz area region district store ' +
    'shop account class income amount price size kunta tuote toimiala kommun kommune gemeinde ' +
    'gemeente commune municipio',
);
/** With these, years describe a thing or a rate, and are not when the figures are from. */
const NOT_WHEN = anyOf(
  'per model vintage birth born built construction *mallivuosi vuosimalli syntymavuosi ' +
    'rakennusvuosi baujahr geburtsjahr geboortejaar bouwjaar',
);

export function hintIn(names: readonly string[], languages: readonly string[]): NameHint {
  const words = names.flatMap((name) => {
    const spaced = name.replace(/(?<=\p{Ll})\p{Lu}/gu, ' $&');
    return fold(spaced).match(/\p{L}{2,}/gu) ?? [];
  });
  const has = (pattern: RegExp): boolean => words.some((word) => pattern.test(word));
  const [unit, other] = new Set(
    words
      .map((word) => (UNITS_OF_MEASURE.test(word) ? undefined : timeWord(word, languages)))
      .filter((one) => typeof one === 'string' && one !== 'filler'),
  );
  let kind: NameHint['kind'] = has(IDENTIFIER) || has(SUBJECT) ? 'codes' : null;
  if (unit !== undefined || has(TIME)) kind = has(SUBJECT) ? null : 'time';
  if (has(NOT_WHEN)) kind = 'codes';
  return { kind, unit: other ? undefined : unit, isFiscal: has(FISCAL) };
}

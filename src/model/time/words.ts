// The words that periods are written with, without case or accents.
import { LRUCache } from 'lru-cache';
import { fold } from '../language.js';
import { getOrCreate } from '../maps.js';
import type { PeriodUnit } from './period.js';

export type CalendarUnit = Exclude<PeriodUnit, 'OTHER'>;

/** A month's number, a unit, or a word that adds nothing, such as `of`. */
export type TimeWord = number | CalendarUnit | 'filler';

/** Tried after a dataset's own languages, since most plain tables declare none. */
const COMMON_LANGUAGES = [
  'en',
  'fi',
  'sv',
  'de',
  'fr',
  'es',
  'it',
  'pt',
  'nl',
  'da',
  'nb',
  'et',
  'pl',
];

/** Only their months are read, since their words for units mean other things, as Turkish `gün` does. */
const FURTHER_LANGUAGES = ['ru', 'uk', 'bg', 'cs', 'sk', 'hu', 'ro', 'el', 'tr', 'lt', 'lv', 'id'];

/** Offices' abbreviations, and the words that `Intl` does not give. */
const ABBREVIATIONS: readonly (readonly [TimeWord, string])[] = [
  ['YEAR', 'y yr jj years jahre annees vuodet'],
  ['HALF', 'h s hj half semester semestre halbjahr halfjaar halvar puolivuosi poolaasta'],
  ['QUARTER', 'q k t kv qtr quarters kvartaali vuosineljannes vierteljahr vj'],
  ['MONTH', 'm mm kk months'],
  ['WEEK', 'w u v kw sm vk vko wk weeks'],
  ['DAY', 'd days date datum dato fecha paivamaara pvm'],
  ['filler', 'of de del st nd rd th er e o a'],
  [2, 'febr'],
  [9, 'sept'],
  ['YEAR', 'г год года yıl'],
  ['QUARTER', 'кв квартал'],
  // Chinese, Japanese and Korean write a number and then its unit.
  ['YEAR', '年 年份 西暦 년 연도 년도'],
  ['QUARTER', '季 季度 四半期 분기'],
  ['MONTH', '月 月份 월'],
  ['DAY', '日 日期 日付 일'],
];

const vocabularies = new LRUCache<string, ReadonlyMap<string, TimeWord>>({ max: 100 });

function vocabularyOf(lang: string): ReadonlyMap<string, TimeWord> {
  const words = new Map<string, TimeWord>();
  const fields = new Intl.DisplayNames([lang, 'en'], { type: 'dateTimeField' });
  const units = {
    year: 'YEAR',
    quarter: 'QUARTER',
    month: 'MONTH',
    weekOfYear: 'WEEK',
    day: 'DAY',
  } as const;
  for (const [field, unit] of Object.entries(units))
    words.set(fold(fields.of(field) ?? field), unit);
  // Many languages inflect a month's name when a day stands beside it.
  for (const day of [undefined, 'numeric'] as const) {
    for (const month of ['long', 'short'] as const) {
      const options = { day, month, timeZone: 'UTC', calendar: 'gregory' };
      const format = new Intl.DateTimeFormat([lang, 'en'], options);
      for (let number = 1; number <= 12; number++) {
        const parts = format.formatToParts(Date.UTC(2001, number - 1));
        const name = parts.find(({ type }) => type === 'month')?.value ?? '';
        words.set(fold(name).replace(/\.$/, ''), number);
      }
    }
  }
  return words;
}

const abbreviations = new Map(
  ABBREVIATIONS.flatMap(([meaning, words]) =>
    words.split(' ').map((word) => [fold(word), meaning] as const),
  ),
);

export function timeWord(word: string, languages: readonly string[]): TimeWord | undefined {
  if (abbreviations.has(word)) return abbreviations.get(word);
  const meaningIn = (lang: string): TimeWord | undefined =>
    getOrCreate(vocabularies, lang, () => vocabularyOf(lang)).get(word);
  for (const lang of [...languages, ...COMMON_LANGUAGES]) {
    const meaning = meaningIn(lang);
    if (meaning !== undefined) return meaning;
  }
  // Short forms such as the Czech `led` and `pro` are words of other languages too.
  if (/^[a-z]{0,3}$/.test(word)) return undefined;
  return FURTHER_LANGUAGES.map(meaningIn).find((meaning) => typeof meaning === 'number');
}

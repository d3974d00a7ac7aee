// Periods that are written with letters: `2024Q1`, `Vuosi 2024 Viikko 05`, `Apr-05`, `Jan-Mar 2024`.
import { inAncestor, SHORT_YEAR, yearsUntil, type PeriodContext } from './label.js';
import { dayPeriod, partOfYear, spanOf, type Period } from './period.js';
import { timeWord, type CalendarUnit } from './words.js';

export const USUAL_FIRST_YEAR = 1950;

const ROMAN = ['i', 'ii', 'iii', 'iv'];
const MONTH_RANGE = /^(?:(\d{4}) )?(\p{L}+)\.?(?: ?- ?| to )(\p{L}+)\.?(?:[ -](\d{4}))?$/u;

/** `text` is a tidy label. */
export function parseWords(text: string, context: PeriodContext): Period | null {
  // Statistics Netherlands numbers a whole year 00.
  const tokens = text.replace(/jj00$/, 'jj').match(/\d+|\p{L}+|[^\s.,\-/_:()']/gu) ?? [];
  const units: CalendarUnit[] = [];
  const numbers: number[] = [];
  let year: number | undefined;
  let month: number | undefined;
  for (const [at, token] of tokens.entries()) {
    if (/^[12]\d{3}$/.test(token) && year === undefined) year = Number(token);
    else if (/^\d\d?$/.test(token)) numbers.push(Number(token));
    else if (ROMAN.includes(token)) numbers.push(ROMAN.indexOf(token) + 1);
    else {
      // `S1` is a semester, and `S01` a week: semana, semaine.
      const isWeek = token === 's' && tokens[at + 1]?.length === 2;
      const usual = isWeek ? 'WEEK' : timeWord(token, context.languages);
      const word = context.letters?.has(token) ? context.letters.get(token) : usual;
      if (word == null) return null;
      if (typeof word !== 'number') units.push(...(word === 'filler' ? [] : [word]));
      else if (month === undefined) month = word;
      else return parseMonthRange(text, context);
    }
  }
  if (/^(\dq|q\d[-'/ ]+)\d\d$/.test(text)) year = fullYear(numbers.pop() ?? 0, context);
  const parts = units.filter((unit) => unit !== 'YEAR');
  if (month !== undefined)
    return parts.length > 0 ? null : parseNamedMonth(text, { year, month, numbers }, context);

  const [number = 0, day = 0] = numbers;
  const [unit] = parts;
  if (parts.length !== numbers.length) return null;
  if (!unit) return year !== undefined && units.length > 0 ? partOfYear(year, 'YEAR') : null;
  if (parts.join() === 'MONTH,DAY' && year !== undefined) return dayPeriod(year, number, day);
  if (parts.length > 1) return null;
  if (year === undefined) return inAncestor(context, unit, number);
  return unit === 'DAY' ? null : partOfYear(year, unit, number);
}

/** `April`, `April 2005`, `Apr-05`, `1 April 2005` or `01-Apr-05`. */
function parseNamedMonth(
  text: string,
  { year, month, numbers }: { year: number | undefined; month: number; numbers: readonly number[] },
  context: PeriodContext,
): Period | null {
  const short = year === undefined && SHORT_YEAR.test(text) ? numbers.at(-1) : undefined;
  const [day, extra] = short === undefined ? numbers : numbers.slice(0, -1);
  if (extra !== undefined) return null;
  const full = short === undefined ? year : fullYear(short, context);
  if (full === undefined) return numbers.length === 0 ? inAncestor(context, 'MONTH', month) : null;
  return day === undefined ? partOfYear(full, 'MONTH', month) : dayPeriod(full, month, day);
}

function fullYear(
  twoDigits: number,
  { firstYear = USUAL_FIRST_YEAR }: PeriodContext,
): number | undefined {
  return firstYear === null ? undefined : firstYear + yearsUntil(firstYear, twoDigits);
}

/** The year is that of the month beside it, so `Nov-Jan 2020` starts in 2019. */
function parseMonthRange(text: string, { languages }: PeriodContext): Period | null {
  const [, before, firstName = '', lastName = '', after] = MONTH_RANGE.exec(text) ?? [];
  const [first, last] = [firstName, lastName].map((name) => timeWord(name, languages));
  if (typeof first !== 'number' || typeof last !== 'number' || !before === !after) return null;
  const turns = Number(last < first);
  const year = before ? Number(before) : Number(after) - turns;
  const [start, end] = [partOfYear(year, 'MONTH', first), partOfYear(year + turns, 'MONTH', last)];
  return start && end && spanOf(start, end);
}

// What the readers of periods share: a label's tidy form, and what its neighbours tell of it.
import { fold } from '../language.js';
import { civilDate, dayPeriod, partOfYear, type Period } from './period.js';
import type { CalendarUnit } from './words.js';

/** Where a part is left out the label is read in the usual way, and where it is null, not at all. */
export interface PeriodContext {
  readonly languages: readonly string[];
  /** The period of the nearest ancestor that has one. It gives `1` or `January` a year. */
  readonly above?: Period | null;
  /** What a number that has no word beside it counts. */
  readonly unit?: CalendarUnit | null;
  /** What letters count that offices use in different ways, such as the `KW` of `2024KW01`. */
  readonly letters?: ReadonlyMap<string, CalendarUnit | null>;
  /** How to read `01/02/2024`. Without this, such a date is read only if one way is possible. */
  readonly dayFirst?: boolean;
  /** How to read `1/2/24`. Without this, such a date is not read, since its year may come first. */
  readonly shortDayFirst?: boolean;
  /** Whether `2011-12` runs to the year 2012, and is not a December. */
  readonly endsInYear?: boolean;
  /** The first of the hundred years that the `05` of `Apr-05` lies in. */
  readonly firstYear?: number | null;
}

/** Three numbers with the year last, where day and month may come in either order. */
export const DAY_AND_MONTH = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4})$/;
export const SHORT_DATE = /^(\d\d?)\/(\d\d?)\/(\d\d)$/;
export const YEAR_AND_NUMBER = /^([12]\d{3})([-/.: _]?)(\d\d?)$/;
export const NUMBER_AND_YEAR = /^(\d\d?)([-/.])([12]\d{3})$/;
/** The end of `Apr-05`, `1 Apr 05`, `2Q05` or `Q2 05`. */
export const SHORT_YEAR =
  /(?:\p{L}\.?[-'/] ?|^\d\d? \p{L}+\.? |^[1-4][Qq]|^[Qq][1-4][-'/ ]+)(\d\d)$/u;

const MIDNIGHT = /[t ]0?0[:.]00([:.]00(\.0+)?)?( ?z|[+-]\d\d(:?\d\d)?)?$| 12:00(:00)? am$/;
const REMARK =
  /[a-z]|(prov|prel|estim|revi|forecast|proj|progn|ennakko|vorl)[a-z]*\.?|note \d+|\d\d?/;
const FLAG = new RegExp(
  `(\\*+|[[(](${REMARK.source})[\\])]|\\[yr\\d{4}]| \\d[)/]|\\\\\\d\\\\|(?<=\\d{4}) ?[aefpr])$`,
);

/** Without case, accents, a year's `.0`, a time of midnight, a dotted leader, or the mark of a footnote or a provisional period. */
export function tidyLabel(label: string): string {
  // Folding would turn a raised footnote number into a digit of the period.
  return fold(label.replace(/[⁰¹²³⁴-⁹]+[⁾)]?/g, ''))
    .replace(/[‐-―−]/g, '-')
    .replace(/第(?=\d)/g, ' ')
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/ ?\.{3}[. ]*$/, '')
    .replace(/(?<=^\d{4})\.0?$/, '')
    .replace(/(?<=^\d{4}) - (?=\d\d$)/, '-')
    .replace(/^(\d{4})\. ?(\d\d?)(?:(\.) ?(\d\d?))?\.?$/, '$1.$2$3$4')
    .replace(/^(\d{4})[. ]+([1-4])\/4$/, '$1 q$2')
    .replace(/^(mon|tues|wednes|thurs|fri|satur|sun)day,? /, '')
    .replace(/^(prel|prov)(\.|iminary|isional) (?=\d{4})/, '')
    .replace(MIDNIGHT, '')
    .replace(FLAG, '')
    .trim();
}

/** How many years after `year` the next one comes that ends in two given digits. */
export function yearsUntil(year: number, twoDigits: number): number {
  return (twoDigits - (year % 100) + 100) % 100;
}

/** The part of an ancestor's period that has a number. Only a week may reach outside it. */
export function inAncestor(
  { above }: PeriodContext,
  unit: CalendarUnit | null | undefined,
  number: number,
): Period | null {
  if (!above || !unit || unit === 'YEAR' || unit === above.unit || above.unit === 'OTHER')
    return null;
  const { year, month } = civilDate(above.start);
  if (unit === 'DAY') return above.unit === 'MONTH' ? dayPeriod(year, month, number) : null;
  if (unit !== 'WEEK') {
    const part = partOfYear(year, unit, number);
    return part && part.start >= above.start && part.end <= above.end ? part : null;
  }
  const weeks = [year, year - 1, year + 1].map((one) => partOfYear(one, unit, number));
  return weeks.find((week) => week && week.start <= above.end && week.end >= above.start) ?? null;
}

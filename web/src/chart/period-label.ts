import { civilDate, numberInYear, yearOf } from '../../../src/model/time/period.js';
import { fill, type Words } from '../../../src/protocols/pages/words/index.js';
import { nameOf } from '../table/footnotes.js';
import { labelOf, type Line } from '../table/table.js';
import { DAY_MS, dayOf, type Period } from './timeline.js';

/** Whose language a chart speaks. */
export interface Reader {
  readonly lang: string;
  readonly words: Words;
}

/** Writes the period of some length that starts on a day. */
export function periodWriter(
  unit: Exclude<Period['unit'], 'OTHER'>,
  { lang, words }: Reader,
): (day: number) => string {
  if (unit === 'YEAR') return (day) => String(civilDate(day).year);
  if (unit === 'MONTH' || unit === 'DAY') {
    // Plain English would put the month before the day, which most of its readers do not.
    const format = new Intl.DateTimeFormat([lang === 'en' ? 'en-GB' : lang, 'en-GB'], {
      ...(unit === 'DAY' ? { dateStyle: 'medium' } : { year: 'numeric', month: 'short' }),
      calendar: 'gregory',
      numberingSystem: 'latn',
      timeZone: 'UTC',
    });
    return (day) => format.format(day * DAY_MS);
  }
  const text = { HALF: words.halfOfYear, QUARTER: words.quarterOfYear, WEEK: words.weekOfYear };
  return (day) => {
    const period = { start: day, end: day, unit };
    const [year, number] = [yearOf(period), numberInYear(period, unit)];
    return fill(text[unit], { year: String(year), number: String(number) });
  };
}

/** A category's name. A period that is called just "May" or "Q2" is written out with its year. */
export function fullLabelOf(line: Line, reader: Reader): string {
  const labels = line.map((head) => {
    const [label, { period }] = [labelOf([head]), head.node];
    if (!period || period.unit === 'OTHER' || /\d{4}/.test(label)) return label;
    return periodWriter(period.unit, reader)(dayOf(period));
  });
  return labels.join(' · ');
}

/** In a legend, a bare number such as an age needs its dimension. */
export function seriesLabelOf(line: Line, reader: Reader): string {
  const named = line.map((head) => ({ ...head, node: { ...head.node, name: nameOf(head) } }));
  return fullLabelOf(named, reader);
}

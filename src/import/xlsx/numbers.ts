import Big from 'big.js';
import { format, getFormatDateInfo, isDateFormat, isPercentFormat, isValidFormat } from 'numfmt';
import { digitsOf } from '../../model/number.js';

/** How a cell's number reads as a category. */
export interface NumberStyle {
  readonly isDate: boolean;
  show(digits: string): string;
}

const GENERAL: NumberStyle = { isDate: false, show: (digits) => digits };

const DAYS_FROM_1900_TO_1904 = 1462;
/** Excel's own limit. */
const MAX_FORMAT_LENGTH = 255;

/** The percentage, date and time formats that ECMA-376 numbers, the East Asian and Thai ones among them. */
export function builtInFormat(id: string): string {
  const isWithin = (...ranges: [number, number][]): boolean =>
    ranges.some(([first, last]) => Number(id) >= first && Number(id) <= last);
  if (id === '9' || id === '10') return '0%';
  if (id === '17') return 'mmm-yy';
  if (id === '22') return 'yyyy-mm-dd hh:mm';
  if (isWithin([18, 21], [32, 33], [45, 47])) return 'hh:mm:ss';
  return isWithin([14, 16], [27, 36], [50, 58], [71, 74]) ? 'yyyy-mm-dd' : 'General';
}

/** Dates are written as ISO 8601, percentages with their sign, and codes with their padding. */
export function numberStyle(pattern: string, is1904: boolean): NumberStyle {
  if (pattern.length > MAX_FORMAT_LENGTH || !isValidFormat(pattern)) return GENERAL;
  if (isDateFormat(pattern)) {
    const iso = isoPattern(pattern);
    const offset = is1904 ? DAYS_FROM_1900_TO_1904 : 0;
    const show = (digits: string): string =>
      format(iso, Number(digits) + offset, { dateErrorNumber: true })
        .replace(/(\d\d:\d\d):00$/, '$1')
        .replace(/ 00:00$/, '');
    return { isDate: true, show };
  }
  if (isPercentFormat(pattern))
    return { isDate: false, show: (digits) => `${new Big(digits).times(100).toFixed()}%` };
  if (!/^[^#?.,%]*0[^#?.,%]*0[^#?,%]*$/.test(pattern.replace(/\[[^\]]*\]|;.*/g, '')))
    return GENERAL;
  return {
    isDate: false,
    show: (digits) => format(pattern, Number(digits), { nbsp: false }).trim(),
  };
}

function isoPattern(pattern: string): string {
  const { year, month, day, hours, minutes, seconds } = getFormatDateInfo(pattern);
  const hasTime = hours || minutes || seconds;
  if (!year && !month && !day) return '[hh]:mm:ss';
  if (hasTime) return 'yyyy-mm-dd hh:mm:ss';
  // LibreOffice has codes for quarters and weeks too, which a year alone would run together.
  if (day || /q|ww/i.test(pattern.replace(/"[^"]*"|\\.|\[[^\]]*\]/g, ''))) return 'yyyy-mm-dd';
  return month ? 'yyyy-mm' : 'yyyy';
}

/**
 * The digits of a number in a worksheet, or null if it is none. A spreadsheet keeps binary
 * fractions and writes 1.1 + 2.2 as 3.3000000000000003. Where the 15 digits that it shows end in
 * zeros, what comes after them is that noise.
 */
export function digitsIn(text: string): string | null {
  const digits = digitsOf(text);
  if (digits === null || /^-?(\d+|[\d.]{1,16})$/.test(digits)) return digits;
  const exact = new Big(digits);
  const shown = exact.prec(15);
  return (shown.c.length < 14 ? shown : exact).toFixed();
}

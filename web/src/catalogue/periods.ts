import type { ListedPeriodFragment as Period } from '../api/operations.generated.js';

/** Such as `1968–2022`, or `Jan 2020 – Jun 2024`. */
export function rangeText({ first, last }: { first: Period; last: Period }, lang: string): string {
  const ends = [...new Set([first, last].map((one) => periodText(one, lang)))];
  return ends.join(ends.every((one) => /^\d+$/.test(one)) ? '–' : ' – ');
}

function periodText({ iso, unit, start, end }: Period, lang: string): string {
  // Plain English would put the month first, which most of its readers do not.
  const format = (day: string, options: Intl.DateTimeFormatOptions): string =>
    new Date(day).toLocaleDateString([lang === 'en' ? 'en-GB' : lang, 'en-GB'], {
      ...options,
      timeZone: 'UTC',
    });
  // Finnish does not shorten the names of months in running text.
  const month = lang === 'fi' ? 'long' : 'short';
  if (unit === 'MONTH') return format(start, { year: 'numeric', month });
  if (unit === 'DAY') return format(start, { dateStyle: 'medium' });
  if (unit !== 'OTHER') return iso.replace('-S', ' H').replace(/-(?=[QW])/, ' ');
  const [from, to] = [start.slice(0, 4), end.slice(0, 4)];
  if (from !== to) return `${from}/${to}`;
  return [start, end].map((day) => format(day, { dateStyle: 'medium' })).join('/');
}

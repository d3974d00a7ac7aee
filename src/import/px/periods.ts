import type { PxStatement } from './statements.js';

const PERIODS_A_YEAR: Readonly<Record<string, number>> = { A1: 1, H1: 2, Q1: 4, M1: 12 };

/** The periods of `TLIST(A1),"2020","2021"` or `TLIST(A1,"2020"-"2021")`. Weeks must be listed. */
export function periodsOf(timeval: PxStatement | undefined): string[] {
  const tokens = timeval?.items.flat() ?? [];
  const periods = tokens.filter(({ isQuoted }) => isQuoted).map(({ text }) => text.trim());
  const isRange = tokens.some(({ text, isQuoted }) => text === '-' && !isQuoted);
  const range = /^(\d{4})(\d{0,2})-(\d{4})(\d{0,2})$/.exec(periods.join(isRange ? '-' : ','));
  if (!range) return periods;

  const perYear = PERIODS_A_YEAR[tokens[2]?.text.toUpperCase() ?? ''];
  if (perYear === undefined) return [];
  const [, firstYear, firstPart, lastYear, lastPart] = range;
  const first = Number(firstYear) * perYear + Number(firstPart || 1) - 1;
  const last = Number(lastYear) * perYear + Number(lastPart || 1) - 1;
  return Array.from({ length: last - first + 1 }, (_, step) => {
    const [year, part] = [Math.floor((first + step) / perYear), ((first + step) % perYear) + 1];
    return `${year}${perYear === 1 ? '' : String(part).padStart(String(perYear).length, '0')}`;
  });
}

import type { Report } from '../../import/report.js';
import type { StarDimension, StarLevel } from '../../model/star.js';
import { quote } from '../../model/suggest.js';

/**
 * PostgreSQL's weeks are those of ISO 8601, and belong to the year of their Thursday. Under the
 * calendar year 2024, week 1 holds both 2 January and 30 December.
 */
export function warnOfMixedWeeks({ key, hierarchies }: StarDimension, report: Report): void {
  for (const { levels } of hierarchies) {
    const parts = levels.map(partOfDate);
    const [year, week] = [parts.indexOf('year'), parts.indexOf('week')];
    // A quarter or a month between them keeps the two weeks apart.
    const isSplit = parts.slice(0, week).some((part) => /^(quarter|month|isoyear)$/.test(part));
    const at = levels[year]?.term.at;
    if (at === undefined || week < year || isSplit) continue;
    const problem = `in the dimension ${quote(key)}, a week under a calendar year mixes two weeks`;
    const example = 'week 1 of 2024 holds both 2 January and 30 December';
    report.warn(at, { file: at }, `${problem}: ${example}. Extract "isoyear" instead of "year".`);
  }
}

function partOfDate({ term }: StarLevel): string {
  return /(?:date_part|extract)\s*\(\s*'?(\w+)/i.exec(term.sql)?.[1]?.toLowerCase() ?? '';
}

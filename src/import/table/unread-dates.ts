// Labels that look like dates, in a form that gives the cube no periods.
import { MEASURE } from '../../model/dataset.js';
import { shellWord } from '../../model/shell-word.js';
import { quote } from '../../model/suggest.js';
import { DAY_AND_MONTH } from '../../model/time/label.js';
import type { Variable } from '../parsed/cube.js';
import { categoryPeriods } from '../periods.js';
import type { Report, Spot } from '../report.js';
import { isPeriod } from './headings.js';
import { namesPeriod, namesTime } from './infer/header-words.js';
import type { Members } from './members.js';
import { partOfYear } from './parts-of-year.js';
import { assignedIn, type Reading } from './reading.js';
import type { Survey } from './survey.js';

const SAMPLE = 50;
const SHORT_DATE = /^[0-3]?\d([-/.])[0-3]?\d\1\d\d$/;
/** A spreadsheet's count of days, from 1954 to 2064. */
const SERIAL = /^[2-5]\d{4}(\.\d+)?$/;
const ADVICE = 'write them with the whole year first, as in 2024-12 or 2024-12-31';

/** Warns of dimensions and headings that seem to be time and are not, unless an option names them. */
export function checkUnreadDates(
  { plan }: Survey,
  dimensions: readonly Members[],
  variables: readonly Variable[],
  { reading, given }: Record<'reading' | 'given', Reading>,
  spot: Spot,
  report: Report,
): void {
  const settled = new Set([...assignedIn(given), ...given.across]);
  dimensions.forEach(({ columns, name, all }, at) => {
    const [variable, [level, lower]] = [variables[at], columns.levels];
    if (!variable || variable.role === MEASURE || !level || lower) return;
    const column = level.codes.name;
    if (settled.has(column)) return;
    const option = reading.across.includes(column) ? '--across' : '--dimension';
    const labels = all.slice(0, SAMPLE).map((one) => one.name);
    const example = dateAmong(labels, name);
    if (example === undefined || categoryPeriods(variable).size > 0) return;
    const message = `${quote(name)} is not read as time, since labels such as ${quote(example)} tell no sure date. If they are dates, ${ADVICE}. To keep them as labels, give ${option} ${shellWord(column)}.`;
    report.warn('unread dates', spot, message);
  });

  const headings = plan.values.map(({ level }) => level.codes.name);
  const example =
    headings.length > 1 && reading.across.length === 0
      ? dateAmong(headings.slice(0, SAMPLE), '')
      : undefined;
  if (example === undefined || given.values.length > 0) return;
  const message = `headings such as ${quote(example)} are read as measures, since they tell no sure date. If they are dates, ${ADVICE}. To keep them as measures, give --value ${shellWord(`${headings[0]}..${headings.at(-1)}`)}.`;
  report.warn('unread dates', spot, message);
}

/** One of the labels, if most of them look like dates. */
function dateAmong(labels: readonly string[], header: string): string | undefined {
  const [isTime, isPeriodAlone] = [namesTime(header), namesPeriod(header)];
  const dates = labels.filter((text) => {
    // `checkDates` tells of a day and a month that could swap, and no spelling makes an hour a period.
    if (DAY_AND_MONTH.test(text) || /\d:\d\d/.test(text)) return false;
    const words = /\d\d/.test(text) ? (text.match(/\p{L}{3,}/gu) ?? []) : [];
    const hasMonth = words.length > 0 && words.every((word) => partOfYear(word) === 'Month');
    const hasYear = /(?<!\d)(19|20)\d\d/.test(text) && !isPeriod(text);
    return (
      hasMonth ||
      SHORT_DATE.test(text) ||
      (isTime && hasYear) ||
      (isPeriodAlone && SERIAL.test(text))
    );
  });
  return dates.length * 2 > labels.length ? dates[0] : undefined;
}

// How the first release read a table. Its datasets and `--plain` depend on these rules staying as they are.
import { MEASURE } from '../../model/dataset.js';
import { fold } from '../../model/language.js';
import { quote } from '../../model/suggest.js';
import { unreadable, type Report, type Spot } from '../report.js';
import type { Column } from './columns.js';
import { holdsText, holdsYears, periodColumns, splitPeriod } from './headings.js';
import { markedPairs, recognizeLayout, worldBank, type KnownLayout } from './layouts.js';
import { assignedIn, TIME, type Reading } from './reading.js';
import { isWord, type SourceRow } from './row-source.js';

/** Headers of numbers that are not figures. */
export const NOT_FIGURES =
  /^(year|vuosi|ar|aar|jahr|annee|ann?o|time|period|date|month|quarter|week)$|(^|[ _])(id|key|code)$/;

/** Completes a reading: the values are the periods across, a known column, or else the last. */
export function completePlainly(
  given: Reading,
  columns: readonly Column[],
  sample: readonly SourceRow[],
  spot: Spot,
  report: Report,
): Reading {
  const reading = structuredClone(given);
  const free = (): Column[] => {
    const assigned = assignedIn(reading);
    return columns.filter(({ name }) => !assigned.has(name));
  };
  if (reading.values.length === 0) reading.values = periodsAcross(reading, columns, sample, spot);
  const isWide =
    reading.values.length > 0 && (given.values.length === 0 || given.across.length > 0);
  if (isWide && reading.across.length === 0) reading.across = [TIME];
  const stubs = columns.filter(({ name }) => !isWide || !reading.values.includes(name));
  const layout = isWide ? worldBank(stubs) : recognizeLayout(columns, sample);
  applyLayout(reading, layout, stubs);
  if (layout.remark && given.values.length === 0) report.warn('layout', spot, layout.remark);
  if (reading.values.length === 0) {
    reading.values = free()
      .slice(-1)
      .map(({ name }) => name);
    refuseAsValues(reading, spot);
  }
  const texts = columns.flatMap(({ name, at }) =>
    reading.values.includes(name) ? (sample[0]?.cells[at] ?? '') : [],
  );
  if (texts.length > 1 && texts.every(isWord) && !sample[0]?.cells[0])
    throw unreadable(
      spot,
      'the header seems to go on in the next row. Give --header-rows, or choose one row with --header-line.',
    );

  const measures = isWide
    ? new Set(reading.values.map((name) => splitPeriod(name)?.measure)).size
    : reading.values.length;
  const named = [...free().map(({ name }) => [name]), ...reading.dimensions].find(
    ([name = '', second]) => !second && name.toLowerCase() === MEASURE,
  );
  if (named && measures === 1 && !reading.measure) {
    reading.measure = named[0];
    reading.dimensions = reading.dimensions.filter((levels) => levels !== named);
  }
  for (let [next] = free(); next; [next] = free()) reading.dimensions.push([next.name]);
  return reading;
}

/** Gives columns the roles of a known layout, unless `--value` names other values than it does. */
export function applyLayout(
  reading: Reading,
  known: KnownLayout,
  columns: readonly Column[],
): void {
  const { values, across, labels, dimensions } = reading;
  const isOverruled =
    values.length > 0 && across.length === 0 && !values.includes(known.value?.name ?? '');
  const layout = isOverruled ? {} : known;
  const labelled = new Set(labels.flat());
  const ifFree = (some: readonly (Column | undefined)[] = []): string[] => {
    const assigned = assignedIn({ ...reading, labels: [] });
    return some.flatMap((column) => (column && !assigned.has(column.name) ? column.name : []));
  };
  reading.ignored.push(...ifFree(layout.ignored).filter((name) => !labelled.has(name)));
  values.push(...ifFree([layout.value]));
  reading.statuses.push(...ifFree(layout.statuses));
  if (values.length <= 1 || across.length > 0) reading.measure ??= ifFree([layout.measure])[0];
  if (layout.measure && reading.measure === layout.measure.name)
    reading.attributes.push(...ifFree([layout.unit]));
  const usable = new Set([...ifFree(columns), ...dimensions.flat(), reading.measure]);
  for (const { codes, names } of [...(layout.pairs ?? []), ...markedPairs(columns)]) {
    const pair = [codes.name, names.name];
    if (pair.every((name) => usable.has(name) && !labels.flat().includes(name))) labels.push(pair);
  }
}

function periodsAcross(
  { ignored, across }: Reading,
  columns: readonly Column[],
  sample: readonly SourceRow[],
  spot: Spot,
): string[] {
  const others = columns.filter(({ name }) => !ignored.includes(name));
  const periods = periodColumns(others, sample).map(({ column }) => column);
  const [first] = periods;
  if (!first && across.length > 0)
    throw unreadable(spot, 'with --across, name the columns of that dimension with --value.');
  if (!first || (across.length === 0 && holdsYears(first, sample))) return [];
  const stray = others.find(
    (one) => one.at > first.at && !periods.includes(one) && !holdsText(one, sample),
  );
  if (!stray) return periods.map(({ name }) => name);
  throw unreadable(
    spot,
    `there is a column for each period, but ${quote(stray.name)} is not one. Leave it out with --ignore, or name the value columns with --value and their dimension with --across.`,
  );
}

/** Refuses a last column that is unlikely to hold the values. */
function refuseAsValues({ values: [name] }: Reading, spot: Spot): void {
  if (name === undefined) return;
  if (NOT_FIGURES.test(fold(name))) {
    const problem = `the last column, ${quote(name)}, does not look like the values.`;
    throw unreadable(spot, `${problem} Name the value columns with --value.`);
  }
}

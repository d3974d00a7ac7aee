import { required } from '../../../model/errors.js';
import type { Column } from '../columns.js';
import { isStructure, pxStat, sdmx, worldBank } from '../layouts.js';
import { applyLayout } from '../plain.js';
import { assignedIn, type Reading } from '../reading.js';
import { mayHoldValues, namesAcross, seriesAcross } from './across.js';
import { namesValue } from './header-words.js';
import type { Level } from './key.js';
import { assignLabels } from './labels.js';
import { findPairs, holdsCodesAndNames } from './pairs.js';
import { combined, holdsPeriods, isEmpty, profileOf, type Profile } from './profile.js';
import type { Sample } from './sample.js';
import { findFigures, findFlagColumns, mayBeFigures } from './values.js';

/** A completed reading, and what was seen on the way to it. */
export interface Inference {
  readonly reading: Reading;
  /** The levels of all dimensions that come from columns. */
  readonly levels: readonly Level[];
  /** Columns of numbers that became dimensions only because the rows need them. */
  readonly promoted: readonly Level[];
  /** Columns of figures that stand beside a series across, and are not in it. */
  readonly strays: readonly Level[];
  readonly measures: readonly Profile[];
  /** Whether the values are a series of periods, months or ages. */
  readonly isSeries: boolean;
  /** The columns that have the same text on every row. */
  readonly constants: readonly string[];
}

/**
 * Gives a role to each column that has none. With `hasAllValues`, the options have named the values,
 * and no other column becomes one.
 */
export function inferReading(
  given: Reading,
  columns: readonly Column[],
  sample: Sample,
  { hasAllValues, hasFlags }: { hasAllValues: boolean; hasFlags: boolean },
): Inference {
  const reading = structuredClone(given);
  const profiles = columns.map((column) => profileOf(column, sample.rows));
  const byName = new Map(profiles.map((profile) => [profile.name, profile]));
  const named = (names: readonly string[]): Profile[] =>
    names.flatMap((name) => byName.get(name) ?? []);
  const unassigned = (): Profile[] => {
    const assigned = assignedIn(reading);
    return profiles.filter(({ name }) => !assigned.has(name));
  };
  const free = (): Profile[] =>
    unassigned().filter(({ name }) => !reading.labels.flat().includes(name));
  const namesOf = (some: readonly Column[]): string[] => some.map(({ name }) => name);

  // These are standards, whose headers say what each column is. Their attributes are looked at below.
  const standard = reading.across.length > 0 ? undefined : (sdmx(columns) ?? pxStat(columns));
  applyLayout(reading, { ...standard, ignored: standard && columns.filter(isStructure) }, columns);
  const isSettled = hasAllValues || (standard !== undefined && reading.values.length > 0);
  const declared = namesOf(
    standard || hasFlags ? columns.filter((one) => !standard?.ignored?.includes(one)) : [],
  );
  const unused = new Set([...namesOf(free()), ...reading.statuses]);
  reading.labels.push(
    ...(standard?.otherPairs ?? [])
      .map(({ codes, names }) => [codes.name, names.name])
      .filter((pair) => pair.every((name) => unused.has(name))),
  );

  const open = new Set(free());
  const flags = findFlagColumns(profiles).filter((column) => open.has(column));
  reading.statuses.push(...namesOf(flags));
  reading.ignored.push(
    ...namesOf(free().filter((column) => column.header === '' && isEmpty(column))),
  );
  const isTall = required(columns[0]).parts.length > 1;
  const series =
    isSettled || isTall
      ? []
      : seriesAcross([...named(reading.values), ...free()], findFigures(free()));
  if (series.length > 0 && (given.values.length === 0 || given.across.length > 0))
    reading.values = namesOf(
      profiles.filter((one) => series.includes(one) || given.values.includes(one.name)),
    );
  const isSeries = series.length > 0 && reading.values.includes(required(series[0]).name);
  if (isSeries || (hasAllValues && given.across.length > 0))
    applyLayout(
      Object.assign(reading, {
        across: reading.across.length > 0 ? reading.across : namesAcross(series, free(), true),
      }),
      worldBank(free()),
      free(),
    );

  const isFree = new Set(namesOf(free()));
  const labelled = named([
    ...reading.dimensions.flat(),
    ...reading.statuses,
    reading.measure ?? '',
  ]);
  const pairable = [...free(), ...labelled]
    .filter(({ name }) => !reading.labels.flat().includes(name))
    .sort((a, b) => a.at - b.at);
  const lastFigures = isSettled || isSeries ? undefined : findFigures(free()).at(-1);
  // A wide table may have thousands of columns of figures, and a code stands among the labels.
  const lastLabel = pairable.findLast((one) => !mayBeFigures(one) && !mayHoldValues(one))?.at ?? 0;
  const candidates = pairable.filter(
    (one) => one !== lastFigures && (one.at <= lastLabel + 1 || !mayBeFigures(one)),
  );
  reading.labels.push(
    ...findPairs(candidates, (a, b) => isFree.has(a.name) || isFree.has(b.name)).map(namesOf),
  );
  const unsplit = [...free(), ...labelled.filter(({ name }) => !assignedIn(given).has(name))];
  for (const column of unsplit)
    if (!reading.labels.flat().includes(column.name) && holdsCodesAndNames(column))
      reading.labels.push([column.name]);

  function levelOf(column: Profile): Level {
    const [codes, names] = named(reading.labels.find((pair) => pair.includes(column.name)) ?? []);
    if (!codes || !names) return column;
    return {
      ...names,
      ...combined([codes, names], sample.rows.length),
      at: Math.min(codes.at, names.at),
      isPair: true,
    };
  }
  const isCodesOfPair = ({ name }: Profile): boolean =>
    reading.labels.some((pair) => pair.length > 1 && pair[0] === name);
  const figures = standard && isSettled ? [] : findFigures(free());
  const isFigures = new Set(figures);
  const found = assignLabels(reading, sample, {
    fixed: named([...reading.dimensions.flat(), reading.measure ?? '']).map(levelOf),
    labels: unassigned()
      .filter((one) => !isFigures.has(one) && !isCodesOfPair(one))
      .map(levelOf),
    figures,
    values: named(reading.values),
    declared: new Set(declared),
    others: hasAllValues ? 'dimensions' : isSeries || isSettled ? 'attributes' : 'values',
  });
  const values = named(reading.values);
  if (
    !isSettled &&
    !isSeries &&
    reading.across.length === 0 &&
    given.values.length === 0 &&
    !values.some(({ header }) => namesValue(header))
  )
    reading.across = namesAcross(
      values,
      profiles.filter((one) => !values.includes(one)),
      false,
    );

  // Months across and years down are one dimension of time.
  const years = found.levels.filter(
    (level) =>
      holdsPeriods(level) &&
      level.numbers.length > 0 &&
      level.numbers.every(({ length }) => length === 4),
  );
  const part = reading.across.find((name) => /^(Month|Quarter)$/.test(name));
  const levels =
    years.length === 1 && reading.dimensions.find((one) => one.join() === years[0]?.name);
  if (part && levels && given.across.length === 0 && !assignedIn(given).has(levels.join()))
    levels.push(part);
  return {
    reading,
    ...found,
    measures: values,
    isSeries,
    constants: namesOf(profiles.filter((one) => one.size === 1 && !isEmpty(one))),
  };
}

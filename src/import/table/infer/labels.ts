// Sorts the columns that are not values into dimensions, statuses and attributes.
import { fold } from '../../../model/language.js';
import { timeWord } from '../../../model/time/words.js';
import type { Reading } from '../reading.js';
import {
  mayNameFlag,
  namesBookkeeping,
  namesFlag,
  namesLabels,
  namesMeasure,
  namesPosition,
  namesRemark,
  namesScale,
  namesUnit,
  namesValue,
  stemOf,
} from './header-words.js';
import { neededForKey, redundantLevels, type Level } from './key.js';
import { countsRows, determines, holdsPeriods, isEmpty, isWholeNumbers } from './profile.js';
import type { Sample } from './sample.js';

export interface OpenColumns {
  /** Those that are dimensions already. */
  readonly fixed: readonly Level[];
  readonly labels: readonly Level[];
  readonly figures: readonly Level[];
  /** Those that are values already. */
  readonly values: readonly Level[];
  /** The columns that a standard layout makes dimensions. */
  readonly declared: ReadonlySet<string>;
  /** What the figures become that the rows do not need. */
  readonly others: 'values' | 'attributes' | 'dimensions';
}

export function assignLabels(
  reading: Reading,
  sample: Sample,
  { fixed, labels, figures, values, declared, others }: OpenColumns,
): Record<'levels' | 'promoted' | 'strays', Level[]> {
  const rows = sample.rows.length;
  const left = new Set(labels);
  const take = (test: (level: Level) => boolean): Level[] =>
    [...left].filter((level) => test(level) && left.delete(level));
  const namesOf = (levels: readonly Level[]): string[] => levels.map(({ name }) => name);
  const isCalled =
    (...tests: ((header: string) => boolean)[]) =>
    ({ header, name }: Level): boolean =>
      !declared.has(name) && tests.some((test) => test(header));

  const valueColumn = [...values, ...figures].findLast(({ header }) => namesValue(header));
  const main = valueColumn ?? values.at(-1) ?? figures.at(-1);
  reading.statuses.push(
    ...namesOf(take((level) => isCalled(namesFlag)(level) && level.at > (main?.at ?? 0))),
  );
  reading.ignored.push(...namesOf(takeCaptions(reading, left)));
  const bookkeeping = take(isCalled(namesBookkeeping));
  const remarks = take(
    (level) =>
      (isEmpty(level) && !mayNameFlag(level.header) && !declared.has(level.name)) ||
      isCalled(namesPosition)(level),
  );
  // A ship has a flag too, so before the figures such a column may be needed as a dimension.
  const flags = take(
    (level) =>
      isCalled(namesFlag)(level) ||
      (isCalled(mayNameFlag)(level) && (level.at > (main?.at ?? 0) || isEmpty(level))),
  );
  const described = take(
    (level) => namesRemark(level.header) || isCalled(namesUnit, namesScale)(level),
  );
  const [measure] =
    others !== 'values' || figures.length === 1 || valueColumn
      ? take(
          ({ header }) =>
            !reading.measure &&
            namesMeasure(header) &&
            (values.length <= 1 || reading.across.length > 0),
        )
      : [];

  // Text after the figures describes them, unless the table starts with its figures.
  const isAfter = ({ at }: Level): boolean => main !== undefined && at > main.at;
  const hasLeading = [...fixed, ...left].some((level) => !isAfter(level));
  const hasTime = [...fixed, ...left].some((level) => !isAfter(level) && holdsPeriods(level));
  const trailing =
    hasLeading && !reading.sum
      ? take(
          (level) =>
            isAfter(level) && !declared.has(level.name) && (hasTime || !holdsPeriods(level)),
        )
      : [];
  const core = [...fixed, ...(measure ? [measure] : []), ...left].sort((a, b) => a.at - b.at);
  const numbers = figures.filter((level) => level !== main);
  const codes =
    others === 'dimensions'
      ? numbers.filter((level) => !isAfter(level) || !valueColumn)
      : numbers.filter(
          (level) =>
            isConstantLabel(level, core) ||
            (rows === 1 && core.length === 0 && level === numbers[0]),
        );
  const spare = numbers.filter((level) => !codes.includes(level));
  const needed = neededForKey(
    [...core, ...codes],
    [...trailing, ...described, ...flags],
    spare,
    sample,
  );
  const lastResort = neededForKey(
    [...core, ...codes, ...needed],
    [...bookkeeping, ...remarks].filter(() => !reading.sum),
    [],
    sample,
  );
  const candidates = [...core, ...codes, ...needed, ...lastResort].sort((a, b) => a.at - b.at);
  const kept = new Set([
    ...fixed,
    ...(measure ? [measure] : []),
    ...candidates.filter(
      (level) => declared.has(level.name) || (reading.sum && !countsRows(level)),
    ),
  ]);
  const { identifiers, descriptions } = redundantLevels(candidates, kept, rows);
  const levels = candidates.filter(
    (level) => !identifiers.includes(level) && !descriptions.includes(level),
  );
  const unneeded = (some: readonly Level[]): Level[] =>
    some.filter((level) => !candidates.includes(level));

  // Beside a column called Value, numbers that one dimension settles are facts about that dimension.
  const isTrait = (level: Level): boolean =>
    level !== main &&
    ((valueColumn !== undefined &&
      levels.some((one) => one.size < rows && determines(one, level))) ||
      (countsRows(level) && levels.every(({ at }) => at > level.at)));
  const rest = unneeded(figures);
  const measures =
    others === 'values'
      ? rest.filter((level) => !isTrait(level) && (!measure || level === main))
      : [];
  const isMeasure = new Set(measures);
  const strays = rest.filter((level) => !isMeasure.has(level));
  const isPerSeries = (level: Level): boolean =>
    level.size === 1 || !levels.some((one) => determines(one, level));
  reading.values.push(...namesOf(measures));
  reading.measure ??= measure?.name;
  reading.dimensions.push(
    ...levels
      .filter((level) => !fixed.includes(level) && level !== measure)
      .map(({ name }) => [name]),
  );
  reading.statuses.push(...namesOf(unneeded(flags)));
  const [unused, traits] = [
    unneeded(bookkeeping).filter(isPerSeries),
    unneeded(bookkeeping).filter((one) => !isPerSeries(one)),
  ];
  reading.ignored.push(...namesOf([...identifiers, ...unused]));
  const attributes = [
    ...unneeded([...described, ...trailing, ...remarks]),
    ...traits,
    ...descriptions,
    ...strays,
  ];
  reading.attributes.push(...namesOf(attributes.sort((a, b) => a.at - b.at)));
  return {
    levels,
    promoted: spare.filter((level) => levels.includes(level)),
    strays: strays.filter((level) => !isTrait(level)),
  };
}

/** One whole number on every row, among the labels, is a category that the table is limited to. */
function isConstantLabel(level: Level, labels: readonly Level[]): boolean {
  return (
    level.size === 1 &&
    level.ids.length > 1 &&
    isWholeNumbers(level) &&
    labels.some(({ at }) => at > level.at)
  );
}

/** Takes the constant columns that only say what the next column is, and names that one by them. */
function takeCaptions(reading: Reading, left: Set<Level>): Level[] {
  const levels = [...left].sort((a, b) => a.at - b.at);
  return levels.filter((level, at) => {
    const [next, text = ''] = [levels[at + 1], level.texts[0]];
    if (!next || level.size > 1 || text === '') return false;
    const stem = stemOf(level.header).replace(/(type|merkmal)$/, '');
    const isMarked = namesLabels(level.header) || stem !== stemOf(level.header);
    const isOfNext = isMarked && stem !== '' && stemOf(next.header).startsWith(stem);
    if (holdsPeriods(next))
      return (
        (isOfNext || (typeof timeWord(fold(text), []) === 'string' && text.length > 2)) &&
        left.delete(level)
      );
    if (isOfNext && !reading.renamed.some(([name]) => name === next.name))
      reading.renamed.push([next.name, text]);
    return isOfNext && left.delete(level);
  });
}

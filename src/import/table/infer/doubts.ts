// Where an inferred reading may be wrong. Each doubt names the option that ends it.
import { required } from '../../../model/errors.js';
import { quote } from '../../../model/suggest.js';
import { shellWord } from '../../../model/shell-word.js';
import { assignedIn, type Reading } from '../reading.js';
import { namesCategory, namesPosition, namesValue } from './header-words.js';
import type { Inference } from './infer.js';
import { nestedChains, nestsIn, type Level } from './key.js';
import { combined, countsRows, holdsPeriods, isWholeNumbers } from './profile.js';
import type { Sample } from './sample.js';

const NEARLY_EMPTY = 0.02;

const listOf = (columns: readonly { name: string }[]): string =>
  shellWord(columns.map(({ name }) => name).join(','));

/** `given` is the part of the reading that was not inferred. */
export function doubtsOf(
  given: Reading,
  { reading, levels, promoted, strays, measures }: Inference,
  sample: Sample,
): string[] {
  const settled = assignedIn(given);
  const open = levels.filter(({ name }) => !settled.has(name));
  const rows = sample.rows.length;
  const doubts: string[] = [];
  const renamed = new Set(reading.renamed.map(([name]) => name));
  for (const level of open) {
    const [name, word] = [quote(level.name), shellWord(level.name)];
    if (
      countsRows(level) &&
      !level.isPair &&
      rows > 2 &&
      !namesCategory(level.header) &&
      !holdsPeriods(level)
    ) {
      doubts.push(
        `${name} only numbers the rows, so the cube is a list of records. To add them up by the other columns, give --ignore ${word} --sum. To keep it, give --dimension ${word}.`,
      );
    } else if (promoted.includes(level) && !looksLikeCategories(level, rows)) {
      doubts.push(
        `${name} looks like figures, but is read as a dimension, since the rows differ in nothing else. If it is one, give --dimension ${word}. If not, name all value columns with --value, and give --sum.`,
      );
    } else if (
      level.counts.figure > rows / 2 &&
      !level.isPair &&
      level.numbers.some((text) => /^[1-9]\d*[.,]\d+$/.test(text)) &&
      !isWholeNumbers(level) &&
      !namesPosition(level.header) &&
      given.values.length === 0 &&
      !holdsPeriods(level)
    ) {
      doubts.push(
        `${name} is read as a dimension, but it looks like figures. If it is, name all value columns with --value. If not, give --dimension ${word}.`,
      );
    } else if (level.header === '' && !renamed.has(level.name)) {
      doubts.push(
        `${name} has no header, and is read as a dimension. To name it, give --rename ${shellWord(`${level.name}=NAME`)}. To leave it out, give --ignore ${word}.`,
      );
    }
  }
  const lastLabel = Math.max(...levels.map(({ at }) => at));
  const last = measures.at(-1);
  const hasValueColumn = measures.some(({ header }) => namesValue(header));
  for (const measure of measures) {
    const isFew = isWholeNumbers(measure) && measure.size <= Math.min(12, rows / 3);
    const isAmongLabels = measure.at < lastLabel && levels.some(({ at }) => at < measure.at);
    const isSuspect =
      (isFew && (isAmongLabels || reading.sum)) ||
      (hasValueColumn &&
        isWholeNumbers(measure) &&
        measure.at < required(last).at &&
        !namesValue(measure.header) &&
        isFew);
    if (!isSuspect || measure === last || settled.has(measure.name) || reading.across.length > 0)
      continue;
    doubts.push(
      `${quote(measure.name)} is read as a measure, but its numbers may be codes. If they are, give --dimension ${shellWord(measure.name)}. If not, give --value ${listOf(measures)}.`,
    );
  }
  if (strays.length > 0) {
    const list = listOf(strays);
    doubts.push(
      `the figures in ${strays.map(({ name }) => quote(name)).join(', ')} are not among the values, and are kept as properties or notes. To confirm that, give --attribute ${list}. To have them as values, name all value columns with --value.`,
    );
  }

  // What nests leaves cells empty by its nature, and has advice of its own.
  const leaves = levels.filter(
    (level) => level.size > 1 && !levels.some((child) => nestsIn(child, level)),
  );
  const cells = leaves.reduce((product, { size }) => product * size, 1);
  const share = combined(leaves, rows).size / cells;
  const isList = leaves.filter(({ size }) => size > rows * 0.9).length > 1 && rows > 4;
  const [largest] = open.filter((level) => leaves.includes(level)).sort((a, b) => b.size - a.size);
  if (largest && sample.isWhole && (share < NEARLY_EMPTY || isList) && !reading.sum) {
    doubts.push(
      `the cube is nearly empty: ${leaves.map(({ name }) => quote(name)).join(' × ')} make ${cells.toLocaleString('en')} combinations, and ${rows.toLocaleString('en')} have a row. Name a column that only describes another with --attribute, or leave it out with --ignore. If all are dimensions, give --dimension ${listOf(open)}.`,
    );
  }
  return doubts;
}

/** Whole numbers that recur, or that go in even steps as ages do. */
function looksLikeCategories(level: Level, rows: number): boolean {
  const numbers = level.numbers.map(Number).sort((a, b) => a - b);
  const steps = new Set(numbers.slice(1).map((number, at) => number - required(numbers[at])));
  return (
    isWholeNumbers(level) && (level.size <= rows / 2 || (steps.size === 1 && numbers.length > 2))
  );
}

/** Options that would make a better cube of a reading that is not in doubt. */
export function adviceOn(given: Reading, { reading, levels }: Inference): string[] {
  const settled = assignedIn(given);
  const isAlone = ({ name }: Level): boolean =>
    !settled.has(name) && reading.dimensions.some((one) => one.join() === name);
  const open = levels.filter(isAlone);
  const years = open.find(
    (level) =>
      holdsPeriods(level) &&
      level.numbers.every(({ length }) => length === 4) &&
      level.numbers.length > 0,
  );
  const months = open.find(
    (level) => /^(month|quarter)$/i.test(level.header) && !holdsPeriods(level),
  );
  return [
    ...nestedChains(open).map(
      (chain) =>
        `Each ${quote(required(chain.at(-1)).name)} has one ${quote(required(chain.at(-2)).name)}. To make them one dimension, give --hierarchy ${listOf(chain)}`,
    ),
    ...(years && months
      ? [
          `To make ${quote(years.name)} and ${quote(months.name)} one dimension of time, give --hierarchy ${listOf([years, months])}`,
        ]
      : []),
  ];
}

// Where an inferred reading may be wrong. Each doubt names the option that ends it.
import { required } from '../../../model/errors.js';
import { shellWord } from '../../../model/shell-word.js';
import { quote } from '../../../model/suggest.js';
import type { Column } from '../columns.js';
import { partOfYear } from '../parts-of-year.js';
import { assignedIn } from '../reading.js';
import { namesCategory, namesPeriod, namesPosition, namesValue } from './header-words.js';
import type { Labels } from './labels.js';
import { nestedChains } from './key.js';
import {
  combined,
  countsRows,
  holdsPeriods,
  holdsYears,
  isEmpty,
  isWholeNumbers,
} from './profile.js';
import { namesOf, type Level, type Roles } from './roles.js';

const NEARLY_EMPTY = 0.03;
const MAX_CODES = 12;

const listOf = (columns: readonly Column[]): string => shellWord(namesOf(columns).join(','));
const quoted = (columns: readonly Column[], joint: string): string =>
  namesOf(columns).map(quote).join(joint);

export function doubtsOf(roles: Roles, labels: Labels): string[] {
  const settled = assignedIn(roles.given);
  const open = labels.levels.filter(({ name }) => !settled.has(name));
  const strays = labels.strays.filter(({ header }) => !namesPosition(header));
  const doubts = open.flatMap((level) => doubtOfDimension(level, roles, labels) ?? []);
  return [
    ...doubtOfNeighbour(roles),
    ...doubtOfPositions(roles),
    ...doubtOfUnnamedValues(roles),
    ...doubts,
    ...doubtsOfMeasures(roles, labels),
    ...(strays.length > 0
      ? [
          `the figures in ${quoted(strays, ', ')} are not among the values, and are kept as properties or notes. To confirm that, give --attribute ${listOf(strays)}. To have them as values, name all value columns with --value.`,
        ]
      : []),
    ...(doubts.length > 0 ? [] : doubtOfFullness(roles, labels, open)),
  ];
}

function doubtOfPositions(roles: Roles): string[] {
  const values = roles.named(roles.reading.values);
  if (roles.given.values.length > 0 || !values.every(({ header }) => namesPosition(header)))
    return [];
  return [
    `the only figures are coordinates, so this seems to be a list of places or events. To read it all the same, give --value ${listOf(values)}.`,
  ];
}

function doubtOfUnnamedValues(roles: Roles): string[] {
  const values = roles.named(roles.reading.values);
  const unnamed = values.filter(({ header }) => header === '');
  if (roles.given.values.length > 0 || unnamed.length === 0) return [];
  return [
    `the figures in ${quoted(unnamed, ', ')} have no header. To leave them out, give --ignore ${listOf(unnamed)}. To keep them, name all value columns with --value.`,
  ];
}

/** Labels between figures start another table if they follow an empty column or repeat a header. */
function doubtOfNeighbour(roles: Roles): string[] {
  const { columns, reading, given } = roles;
  const values = roles.named(reading.values);
  const start = columns.find(({ at, name, header, counts }) => {
    const gap = columns[at - 1];
    const isLabels = counts.text > 0 || reading.dimensions.flat().includes(name);
    return (
      isLabels &&
      ((gap?.header === '' && isEmpty(gap)) || (header !== '' && header === columns[0]?.header)) &&
      values.some((one) => one.at < at) &&
      values.some((one) => one.at > at)
    );
  });
  if (!start || assignedIn(given).has(start.name)) return [];
  const rest = shellWord(`${start.name}..${required(columns.at(-1)).name}`);
  return [
    `another table seems to start at ${quote(start.name)}, beside the first. To leave it out, give --ignore ${rest}. If they are one table, give --dimension ${shellWord(start.name)}.`,
  ];
}

function doubtOfDimension(
  level: Level,
  { reading, given }: Roles,
  { promoted }: Labels,
): string | undefined {
  const [name, word, rows] = [quote(level.name), shellWord(level.name), level.ids.length];
  if (level.isPair || namesPosition(level.header)) return undefined;
  const isKnown = namesCategory(level.header) || namesPeriod(level.header) || holdsPeriods(level);
  if (countsRows(level) && rows > 2 && !isKnown)
    return `${name} only numbers the rows, so the cube is a list of records. To add them up by the other columns, give --ignore ${word} --sum. To keep it, give --dimension ${word}.`;
  if (promoted.includes(level) && !looksLikeCategories(level))
    return `${name} looks like figures, but is read as a dimension, since the rows differ in nothing else. If it is one, give --dimension ${word}. If not, name all value columns with --value, and give --sum.`;
  const hasDecimals =
    !isWholeNumbers(level) && level.numbers.some((text) => /^-?[1-9]\d*[.,]\d+$/.test(text));
  if (hasDecimals && level.counts.figure > rows / 2 && given.values.length === 0 && !isKnown)
    return `${name} is read as a dimension, but it looks like figures. If it is, name all value columns with --value. If not, give --dimension ${word}.`;
  if (level.header === '' && !reading.renamed.some(([column]) => column === level.name))
    return `${name} has no header, and is read as a dimension. To name it, give --rename ${shellWord(`${level.name}=NAME`)}. To leave it out, give --ignore ${word}.`;
  return undefined;
}

/** Whole numbers that recur, or that go in even steps as ages do. */
function looksLikeCategories(level: Level): boolean {
  const numbers = level.numbers.map(Number).sort((a, b) => a - b);
  const steps = new Set(numbers.slice(1).map((number, at) => number - required(numbers[at])));
  return (
    isWholeNumbers(level) &&
    (level.size <= level.ids.length / 2 || (steps.size === 1 && numbers.length > 2))
  );
}

/** A few small numbers may be codes where labels follow them, or where adding them up would hide it. */
function doubtsOfMeasures(roles: Roles, { levels }: Labels): string[] {
  const { reading, given } = roles;
  const measures = reading.across.length > 0 ? [] : roles.named(reading.values);
  const followers = [...levels, ...measures.filter(({ header }) => namesValue(header))];
  return measures
    .slice(0, -1)
    .filter(
      (one) =>
        !given.values.includes(one.name) &&
        isWholeNumbers(one) &&
        one.size <= Math.min(MAX_CODES, one.ids.length / 2),
    )
    .filter((one) => reading.sum || followers.some(({ at }) => at > one.at))
    .map(
      ({ name }) =>
        `${quote(name)} is read as a measure, but its numbers may be codes. If they are, give --dimension ${shellWord(name)}. If not, give --value ${listOf(measures)}.`,
    );
}

function doubtOfFullness(
  { sample, reading }: Roles,
  { levels }: Labels,
  open: readonly Level[],
): string[] {
  const rows = sample.rows.length;
  // What nests leaves cells empty by its nature, and has advice of its own.
  const parents = new Set(nestedChains(levels).flatMap((chain) => chain.slice(0, -1)));
  const leaves = levels.filter((level) => level.size > 1 && !parents.has(level));
  const cells = leaves.reduce((product, { size }) => product * size, 1);
  const filled = sample.isWhole ? combined(leaves, rows).size : sample.total;
  const isList = leaves.length > 1 && rows > 4 && leaves.some(({ size }) => size === rows);
  if (reading.sum || !open.some((level) => leaves.includes(level))) return [];
  if (filled >= cells * NEARLY_EMPTY && !(isList && filled < cells / 4)) return [];
  const counts = `${cells.toLocaleString('en')} combinations, and ${filled.toLocaleString('en')} have a row`;
  return [
    `the cube is nearly empty: ${quoted(leaves, ' × ')} make ${counts}. Name a column that only describes another with --attribute. To add records up, --ignore their ids and give --sum. If all are dimensions, give --dimension ${listOf(open)}.`,
  ];
}

/** Options that would make a better cube of a reading that is not in doubt. */
export function adviceOn({ given, reading }: Roles, { levels }: Labels): string[] {
  const settled = assignedIn(given);
  const open = levels.filter(
    ({ name }) => !settled.has(name) && reading.dimensions.some((one) => one.join() === name),
  );
  const years = open.find(holdsYears);
  const parts = open.find(
    (level) =>
      !holdsPeriods(level) &&
      (/^(month|quarter)$/i.test(level.header) || level.texts.every((text) => partOfYear(text))),
  );
  return [
    ...nestedChains(open).map(
      (chain) =>
        `${quoted(chain, ' and ')} nest. To make them one dimension, give --hierarchy ${listOf(chain)}`,
    ),
    ...(years && parts
      ? [
          `To make ${quoted([years, parts], ' and ')} one dimension of time, give --hierarchy ${listOf([years, parts])}`,
        ]
      : []),
  ];
}

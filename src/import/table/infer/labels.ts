// Sorts the columns that are left into dimensions, measures, statuses and attributes.
import { TIME, type Reading } from '../reading.js';
import { takeCaptions } from './captions.js';
import * as words from './header-words.js';
import { neededForKey, nestsIn } from './key.js';
import {
  combined,
  countsRows,
  determines,
  holdsPeriods,
  isEmpty,
  isWholeNumbers,
  ranksRows,
} from './profile.js';
import { isCode, redundantLevels } from './redundant.js';
import type { Level, Roles } from './roles.js';
import { holdsIntervals, holdsUnits } from './values.js';

interface OpenColumns {
  readonly figures: readonly Level[];
  /** The columns that the file's format makes dimensions. */
  readonly declared: ReadonlySet<string>;
  /** What the figures become that are not needed to tell the rows apart. */
  readonly spareFigures: 'values' | 'attributes' | 'dimensions';
}

export interface Labels {
  /** The levels of all dimensions that come from columns. */
  readonly levels: readonly Level[];
  /** Columns of numbers that became dimensions only because the rows need them. */
  readonly promoted: readonly Level[];
  /** Columns of figures that are not among the values. */
  readonly strays: readonly Level[];
}

/** What a column of labels becomes if the rows can be told apart without it. */
type Fallback = 'dimension' | 'status' | 'attribute' | 'bookkeeping';

export function assignLabels(roles: Roles, open: OpenColumns): Labels {
  const { reading, sample } = roles;
  const { figures, declared, spareFigures } = open;
  const values = roles.named(reading.values);
  const valueColumn = [...values, ...figures].findLast(({ header }) => words.namesValue(header));
  const main = valueColumn ?? values.at(-1) ?? figures.at(-1);
  const isAfter = ({ at }: Level): boolean => main !== undefined && at > main.at;
  const isOpen = (level: Level): boolean => !figures.includes(level);
  const isFlag = (level: Level): boolean =>
    isAfter(level) && words.namesFlag(level.header) && !isWholeNumbers(level);
  roles.assign(
    'statuses',
    roles.freeLevels().filter((one) => isOpen(one) && isFlag(one)),
  );
  takeCaptions(roles, roles.freeLevels().filter(isOpen));

  const fixed = roles
    .named([...reading.dimensions.flat(), reading.measure])
    .map((one) => roles.levelOf(one));
  const labels = roles.freeLevels().filter(isOpen);
  const fallbacks = fallbacksOf(labels, fixed, isAfter, declared, reading);
  const withFallback = (kind: Fallback): Level[] =>
    labels.filter((one) => fallbacks.get(one) === kind);
  const named = [...fixed, ...withFallback('dimension')];
  const numbers = figures.filter((level) => level !== main);
  const codes = numbers.filter((level, at) =>
    spareFigures === 'dimensions'
      ? !valueColumn || !isAfter(level)
      : isCategory(level, named) || (at === 0 && named.length === 0 && sample.rows.length === 1),
  );
  const spare = numbers.filter((level) => !codes.includes(level));
  const core = [...named, ...codes];
  core.push(
    ...neededForKey(core, [...withFallback('attribute'), ...withFallback('status')], spare, sample),
  );
  if (!reading.sum) core.push(...neededForKey(core, withFallback('bookkeeping'), [], sample));
  core.sort((a, b) => a.at - b.at);

  // Rows that are added up are events, whose columns may agree by chance.
  const isKept = (level: Level): boolean =>
    fixed.includes(level) ||
    words.namesMeasure(level.header) ||
    (declared.has(level.name) && fallbacks.get(level) === 'dimension') ||
    (reading.sum && !countsRows(level));
  const { identifiers, descriptions } = redundantLevels(core, isKept, sample);
  const levels = core.filter((one) => !identifiers.includes(one) && !descriptions.includes(one));
  const unneeded = (some: readonly Level[]): Level[] => some.filter((one) => !core.includes(one));
  const isSettled = (level: Level): boolean =>
    levels.some((one) => one.size < level.ids.length && determines(one, level));

  // Beside a column called Value, or among the labels, numbers that one dimension settles describe it.
  const isTrait = (level: Level): boolean =>
    level !== main &&
    (((valueColumn !== undefined || levels.some(({ at }) => at > level.at)) && isSettled(level)) ||
      ((countsRows(level) || ranksRows(level)) && levels.every(({ at }) => at > level.at)));
  const [traits, others] = [
    unneeded(figures).filter(isTrait),
    unneeded(figures).filter((one) => !isTrait(one)),
  ];
  const strays = spareFigures === 'values' ? [] : others;
  if (spareFigures === 'values') roles.assign('values', others);
  const isUseless = (level: Level): boolean =>
    words.namesBookkeeping(level.header) &&
    (level.size === 1 || !levels.some((one) => determines(one, level)));
  const bookkeeping = unneeded(withFallback('bookkeeping'));
  roles.assign('statuses', unneeded(withFallback('status')));
  roles.assign('ignored', [...identifiers, ...bookkeeping.filter(isUseless)]);
  roles.assign('attributes', [
    ...unneeded(withFallback('attribute')),
    ...bookkeeping.filter((one) => !isUseless(one)),
    ...descriptions,
    ...traits,
    ...strays,
  ]);

  const found = levels.filter((level) => !fixed.includes(level));
  if (reading.values.length === 1 || reading.across.length > 0)
    reading.measure ??= found.find(({ header }) => words.namesMeasure(header))?.name;
  reading.dimensions.push(
    ...found.filter(({ name }) => name !== reading.measure).map(({ name }) => [name]),
  );
  return { levels, promoted: spare.filter((level) => levels.includes(level)), strays };
}

function fallbacksOf(
  labels: readonly Level[],
  fixed: readonly Level[],
  isAfter: (level: Level) => boolean,
  declared: ReadonlySet<string>,
  { sum: isSummed, across }: Reading,
): Map<Level, Fallback> {
  function byHeader(level: Level): Fallback | undefined {
    const { header, name } = level;
    if (words.namesRemark(header) || holdsIntervals(level)) return 'attribute';
    if (declared.has(name) || words.namesMeasure(header)) return 'dimension';
    // A ship has a flag and a person a status, so before the figures these may be dimensions.
    if (
      words.namesFlag(header) ||
      (words.mayNameFlag(header) && (isAfter(level) || isEmpty(level)))
    )
      return 'status';
    if (isAfter(level) && holdsMarks(level)) return 'status';
    if (words.namesBookkeeping(header) || words.namesPosition(header)) return 'bookkeeping';
    return isEmpty(level) ||
      holdsUnits(level) ||
      words.namesUnit(header) ||
      words.namesScale(header)
      ? 'attribute'
      : undefined;
  }
  // Text after the figures describes them, unless the table starts with its figures.
  const leading = [
    ...fixed,
    ...labels.filter((one) => (byHeader(one) ?? 'dimension') === 'dimension'),
  ].filter((one) => !isAfter(one));
  const describes = (level: Level): boolean =>
    isAfter(level) &&
    leading.length > 0 &&
    !isSummed &&
    (across.includes(TIME) || leading.some(holdsPeriods) || !holdsPeriods(level));
  // Where that text spells out the id of a series, it makes better dimensions than the id.
  const after = labels.filter((one) => !byHeader(one) && describes(one) && one.size > 1);
  const spelling = leading
    .filter((one) => isCode(one) && !fixed.includes(one))
    .flatMap((id) => {
      const parts = after.filter((one) => determines(id, one) && !isCode(one));
      return id.size < id.ids.length && combined(parts, id.ids.length).size === id.size
        ? parts
        : [];
    });
  return new Map(
    labels.map((level) => [
      level,
      byHeader(level) ??
        (describes(level) && !spelling.includes(level) ? 'attribute' : 'dimension'),
    ]),
  );
}

/** Single letters or signs that most rows lack, or that are called codes. */
function holdsMarks({ counts, header, ids }: Level): boolean {
  const isLetters = counts.letter + counts.marker > 0 && counts.text + counts.figure === 0;
  return isLetters && (counts.blank > ids.length / 3 || words.namesCodes(header));
}

/** Whole numbers among the labels are categories if they are constant, group a label or number a period. */
function isCategory(level: Level, labels: readonly Level[]): boolean {
  const rows = level.ids.length;
  if (rows === 1 || !isWholeNumbers(level) || !labels.some(({ at }) => at > level.at)) return false;
  const next = labels.find(({ at }) => at === level.at + 1);
  const isOtherCalendar =
    next && holdsPeriods(next) && next.size <= rows / 2 && determines(next, level);
  return (
    level.size === 1 ||
    isOtherCalendar ||
    (rows > 4 && labels.some((one) => nestsIn(one, level) && level.size <= one.size * 0.6))
  );
}

// The columns of labels that say nothing which the others do not.
import { isPlaceholder, namesCodes, wordsOf } from './header-words.js';
import { nestsIn } from './key.js';
import { combined, countsRows, determines, holdsPeriods, looksLikeCodes } from './profile.js';
import type { Level } from './roles.js';
import type { Sample } from './sample.js';

/** A thing with more groupings than this is being described, not classified. */
const MAX_PARENTS = 3;
/** Dimensions that have rows for this share of their combinations need no further one. */
const DENSE = 0.6;
/** In fewer rows, one column may follow from others by chance. */
const ENOUGH_ROWS = 12;

export function isCode(level: Level): boolean {
  return (
    !level.isPair && !holdsPeriods(level) && (namesCodes(level.header) || looksLikeCodes(level))
  );
}

function topicOf({ header }: Level): string | undefined {
  return wordsOf(header).split(' ')[0];
}

/**
 * `identifiers` number the rows or the series that the others make. `descriptions` are another name
 * or a trait of one level, or of the row. Of two that could go, the later one does.
 */
export function redundantLevels(
  levels: readonly Level[],
  isKept: (level: Level) => boolean,
  { rows: { length: rows }, isWhole }: Sample,
): { identifiers: Level[]; descriptions: Level[] } {
  const left = new Set(levels.filter(({ size }) => size > 1));
  const drop = (test: (level: Level, others: Level[]) => boolean): Level[] =>
    [...left].toReversed().filter((level) => {
      const others = [...left].filter((other) => other !== level);
      return !isKept(level) && test(level, others) && left.delete(level);
    });
  const cellsOf = (some: readonly Level[]): number => some.reduce((all, { size }) => all * size, 1);
  const twinsOf = (level: Level, others: readonly Level[]): Level[] =>
    others.filter((other) => other.size === level.size && determines(level, other));

  function numbersRows(level: Level, others: readonly Level[]): boolean {
    const isNamedSo = isPlaceholder(level.header) || namesCodes(level.header);
    return isNamedSo && !level.isPair && countsRows(level) && combined(others, rows).size === rows;
  }
  function isSecondCode(level: Level, others: readonly Level[]): boolean {
    return (
      isCode(level) &&
      (level.size > 2 || namesCodes(level.header)) &&
      twinsOf(level, others).length > 0
    );
  }
  function isSecondName(level: Level, others: readonly Level[]): boolean {
    const isAsGood = (twin: Level): boolean =>
      (twin.isPair ?? (!level.isPair && (!namesCodes(twin.header) || namesCodes(level.header)))) &&
      (holdsPeriods(twin) || !holdsPeriods(level));
    return (level.size > 4 || rows > ENOUGH_ROWS) && twinsOf(level, others).some(isAsGood);
  }
  function namesCombinations(level: Level, others: readonly Level[]): boolean {
    const parts = others.filter((other) => determines(level, other));
    if (parts.length < 2 || !determines(combined(parts, rows), level)) return false;
    // A year and a month are better than a decimal year, but no better than a date.
    if (holdsPeriods(level)) return level.numbers.some((text) => text.includes('.'));
    return (
      isCode(level) || (!level.isPair && level.size > 8 && level.size >= cellsOf(parts) * DENSE)
    );
  }
  function isTraitOfLevel(
    level: Level,
    others: readonly Level[],
    crowded: readonly Level[],
  ): boolean {
    const isPatchy =
      level.counts.blank > rows / 3 || level.texts.every((text) => /^(true|false)$/i.test(text));
    const isNearlyName = (child: Level): boolean =>
      level.size > 10 && level.size > child.size * 0.8;
    return others.some(
      (child) =>
        nestsIn(child, level) && (isPatchy || crowded.includes(child) || isNearlyName(child)),
    );
  }
  function isTraitOfRow(level: Level, others: readonly Level[]): boolean {
    if (
      rows < ENOUGH_ROWS ||
      !isWhole ||
      others.some((one) => nestsIn(one, level) || nestsIn(level, one))
    )
      return false;
    const leaves = others.filter((one) => !others.some((child) => nestsIn(child, one)));
    return (
      leaves.length > 1 && rows >= cellsOf(leaves) * DENSE && combined(leaves, rows).size === rows
    );
  }

  // Such as `IND_UUID` beside `IND_NAME`, or `TIME_TYPE` beside `TIME`.
  const isCodeOfOther = (level: Level): boolean =>
    (namesCodes(level.header) || wordsOf(level.header).endsWith(' type')) &&
    levels.some(
      (one) => !namesCodes(one.header) && one !== level && topicOf(one) === topicOf(level),
    );
  const constants = levels.filter((one) => one.size === 1 && !isKept(one) && isCodeOfOther(one));
  const rowNumbers = drop(numbersRows);
  const twins = [...drop(isSecondCode), ...drop(isSecondName)];
  const joint = drop(namesCombinations);
  const crowded = [...left].filter(
    (child) => [...left].filter((one) => nestsIn(child, one)).length > MAX_PARENTS,
  );
  const traits = [
    ...drop((level, others) => isTraitOfLevel(level, others, crowded)),
    ...drop(isTraitOfRow),
  ];
  return {
    identifiers: [...rowNumbers, ...joint.filter(isCode)],
    descriptions: [...constants, ...twins, ...joint.filter((level) => !isCode(level)), ...traits],
  };
}

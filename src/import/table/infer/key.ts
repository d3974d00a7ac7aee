// Which columns tell a table's rows apart, and which only describe what the others name.
import { required } from '../../../model/errors.js';
import { namesCodes } from './header-words.js';
import {
  combined,
  countsRows,
  determines,
  holdsPeriods,
  isWholeNumbers,
  looksLikeCodes,
  type Profile,
} from './profile.js';
import type { Sample } from './sample.js';

/** A column of labels, or a pair of codes and names under the name of the latter. */
export interface Level extends Profile {
  readonly isPair?: boolean;
}

/** Numbers are categories if about this share of their combinations with the other labels occurs. */
const GRID = 0.3;
/** A thing with more groupings than this is being described, not classified. */
const MAX_PARENTS = 3;

/** Those of some labels and numbers that are needed, besides `core`, to tell the rows apart. */
export function neededForKey(
  core: readonly Level[],
  labels: readonly Level[],
  numbers: readonly Level[],
  { rows: { length: rows }, isWhole }: Sample,
): Level[] {
  let key = combined(core, rows);
  let added: Level[] = [];
  function add(level: Level, mustBeGrid: boolean): void {
    const next = combined([key, level], rows);
    // In a draw from a long table few combinations recur, but each category does.
    const isGrid = isWhole
      ? next.size >= key.size * level.size * GRID && next.size > key.size * 1.2
      : level.size < rows / 20;
    if (next.size === key.size || (mustBeGrid && !isGrid)) return;
    added.push(level);
    key = next;
  }
  for (const level of labels) add(level, false);
  const [ofLabels, keyOfLabels] = [[...added], key];
  // Figures make rows distinct too, so numbers count only if a few of them give a whole key.
  for (const level of numbers.filter(isWholeNumbers)) add(level, true);
  for (const level of numbers.filter((one) => !isWholeNumbers(one)))
    if (added.length === ofLabels.length) add(level, true);
  if (key.size < rows) {
    [added, key] = [[...ofLabels], keyOfLabels];
    const first = numbers.find((one) => isWholeNumbers(one) && core.every(({ at }) => at > one.at));
    if (first && combined([key, first], rows).size === rows) add(first, false);
  }
  for (const level of added.toReversed()) {
    const others = added.filter((one) => one !== level);
    if (combined([...core, ...others], rows).size === key.size) added = others;
  }
  return added;
}

/** Whether each category of one level lies within one of another, which has fewer. */
export function nestsIn(child: Level, parent: Level): boolean {
  return parent.size > 1 && parent.size < child.size && determines(child, parent);
}

/**
 * The levels that say nothing new: `identifiers` number the rows or the series that the others
 * make, and `descriptions` are another name or a trait of one other level.
 */
export function redundantLevels(
  levels: readonly Level[],
  fixed: ReadonlySet<Level>,
  rows: number,
): { identifiers: Level[]; descriptions: Level[] } {
  const kept = new Set(levels.filter(({ size }) => size > 1));
  const drop = (test: (level: Level, others: Level[]) => boolean): Level[] =>
    [...kept].toReversed().filter((level) => {
      const others = [...kept].filter((other) => other !== level);
      return !fixed.has(level) && test(level, others) && kept.delete(level);
    });
  const isCode = (level: Level): boolean =>
    !level.isPair && !holdsPeriods(level) && (namesCodes(level.header) || looksLikeCodes(level));
  const isTwin = (a: Level, b: Level): boolean => a.size === b.size && determines(a, b);

  const rowNumbers = drop(
    (level, others) =>
      countsRows(level) &&
      !level.isPair &&
      (level.header === '' || namesCodes(level.header)) &&
      others.length > 0 &&
      combined(others, rows).size === rows,
  );
  const twins = [
    ...drop(
      (level, others) =>
        isCode(level) &&
        (level.size > 2 || namesCodes(level.header)) &&
        others.some((other) => isTwin(level, other)),
    ),
    ...drop(
      (level, others) =>
        (level.size > 4 || rows > 20) &&
        others.some(
          (other) =>
            isTwin(level, other) &&
            (!holdsPeriods(level) || holdsPeriods(other)) &&
            (other.isPair || !level.isPair),
        ),
    ),
  ];
  const joint = drop((level, others) => {
    const parts = others.filter((other) => determines(level, other));
    if (holdsPeriods(level) || parts.length < 2 || !determines(combined(parts, rows), level))
      return false;
    const cells = parts.reduce((product, { size }) => product * size, 1);
    return isCode(level) || (!level.isPair && level.size > 8 && level.size >= cells * GRID * 2);
  });
  const crowded = [...kept].filter(
    (child) => [...kept].filter((one) => nestsIn(child, one)).length > MAX_PARENTS,
  );
  const traits = drop((level, others) =>
    others.some(
      (child) =>
        nestsIn(child, level) &&
        (crowded.includes(child) ||
          level.counts.blank > rows / 3 ||
          (level.size > 10 && level.size > child.size * 0.8)),
    ),
  );
  return {
    identifiers: [...rowNumbers, ...joint.filter(isCode)],
    descriptions: [...twins, ...joint.filter((level) => !isCode(level)), ...traits],
  };
}

/** The longest runs of levels that nest, each from the top down. */
export function nestedChains(levels: readonly Level[]): Level[][] {
  const left = new Set(levels.toSorted((a, b) => b.size - a.size));
  const chains: Level[][] = [];
  for (const leaf of left) {
    const chain = [leaf];
    for (const level of left)
      if (nestsIn(required(chain[0]), level) && left.delete(level)) chain.unshift(level);
    if (chain.length > 1) chains.push(chain);
    left.delete(leaf);
  }
  return chains;
}

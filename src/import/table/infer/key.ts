// Which columns tell a table's rows apart, and which nest in each other.
import { required } from '../../../model/errors.js';
import { combined, determines, isWholeNumbers } from './profile.js';
import type { Level } from './roles.js';
import type { Sample } from './sample.js';

/** Numbers are categories if about this share of their combinations with the other labels occurs. */
const GRID = 0.3;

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
export function nestsIn(child: Level, parent: Level, skip: readonly number[] = []): boolean {
  return parent.size > 1 && parent.size < child.size && determines(child, parent, skip);
}

/** The longest runs of levels that nest, each from the top down. */
export function nestedChains(levels: readonly Level[]): Level[][] {
  const left = new Set(levels.toSorted((a, b) => b.size - a.size));
  const chains: Level[][] = [];
  for (const leaf of left) {
    const chain = [leaf];
    for (const level of left) {
      // Where a level is empty, the row is the total of the one above.
      const child = required(chain[0]);
      if (nestsIn(child, level, [child.texts.indexOf('')]) && left.delete(level))
        chain.unshift(level);
    }
    if (chain.length > 1) chains.push(chain);
    left.delete(leaf);
  }
  return chains;
}

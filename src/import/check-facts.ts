import { groupBy } from '../model/maps.js';
import { didYouMean, quote } from '../model/suggest.js';
import { factNodes, type Draft, type DraftCube, type DraftFact } from './draft.js';
import { Fingerprints } from './fingerprints.js';
import { cellKeyCheck } from './key-length.js';
import { Report } from './report.js';

/** For each dimension of a cube, something for each of its keys. Undefined if it has no tree. */
export function keyTables<T>(
  draft: Draft,
  cube: DraftCube,
  valueOf: (key: string, index: number) => T,
): (ReadonlyMap<string, T> | undefined)[] {
  const rows = groupBy(factNodes(draft), (row) => row.dimension);
  return cube.dimensions.map((dimension) => {
    const own = rows.get(dimension);
    return own && new Map(own.map(({ key }, index) => [key, valueOf(key, index)]));
  });
}

/** Checks a cube's facts without a database, in eight bytes of memory each. Gives their number. */
export async function checkFacts(draft: Draft, cube: DraftCube, report: Report): Promise<number> {
  const tables = keyTables(draft, cube, (_, index) => index);
  const isComplete = !tables.includes(undefined);

  /** A number that is the same for two facts of one cell, and seldom for any other two. */
  function fingerprint(fact: DraftFact, found?: Report): number | undefined {
    let [low, high] = [0, 0];
    let isKnown = isComplete;
    tables.forEach((keys, column) => {
      const index = keys?.get(fact.keys[column] ?? '');
      if (index === undefined) {
        if (keys && found) reportKey(draft, cube, fact, column, found);
        isKnown = false;
        return;
      }
      low = Math.imul(low ^ (low >>> 15) ^ index, 0x85ebca6b) + 1;
      high = Math.imul(high ^ (high >>> 13) ^ index, 0xc2b2ae35) + 1;
    });
    return isKnown ? (high >>> 11) * 2 ** 32 + (low >>> 0) : undefined;
  }

  const checkKeys = cellKeyCheck(draft, cube);
  const prints = new Fingerprints();
  let count = 0;
  try {
    for await (const batch of cube.facts(report)) {
      count += batch.length;
      if (checkKeys) for (const fact of batch) checkKeys(fact, report);
      for (const fact of batch) prints.add(fingerprint(fact, report));
    }
  } catch (error) {
    report.caught(error);
  }

  const suspects = cube.repeats === 'summed' ? new Set<number>() : prints.repeated(MAX_SUSPECTS);
  const firstLines = new Map<string, number>();
  try {
    for await (const batch of suspects.size > 0 ? cube.facts(new Report()) : []) {
      for (const fact of batch.filter((one) => suspects.has(fingerprint(one) ?? -1))) {
        const cell = JSON.stringify(fact.keys.slice(0, cube.dimensions.length));
        const first = firstLines.get(cell);
        if (first === undefined) firstLines.set(cell, fact.line);
        else reportRepeat(cube, fact, first, report);
      }
    }
  } catch (error) {
    // The first reading stopped at the same place, and has said why.
    new Report().caught(error);
  }
  return count;
}

function reportRepeat(
  cube: DraftCube,
  { keys, line }: DraftFact,
  first: number,
  report: Report,
): void {
  report.error('two values', { file: cube.file, line }, () => {
    const isTable = cube.repeats !== undefined;
    const cell = cube.dimensions.map((name, at) => {
      const key = keys[at] ?? '';
      return isTable ? `${name} ${quote(key.slice(name.length + 1))}` : `${name}_key ${quote(key)}`;
    });
    const hint = isTable
      ? ' To add such rows up, give --sum. If a column tells them apart, name it with --dimension.'
      : '';
    return `two values for one cell: line ${first} also has ${cell.join(', ')}.${hint}`;
  });
}

function reportKey(
  draft: Draft,
  cube: DraftCube,
  { keys, line }: DraftFact,
  column: number,
  report: Report,
): void {
  const [dimension, key] = [cube.dimensions[column], keys[column] ?? ''];
  report.error('unknown key', { file: cube.file, line }, () => {
    const lead = `${dimension}_key ${quote(key)}`;
    const elsewhere = draft.tree.find((row) => row.key === key);
    if (elsewhere)
      return `${lead} is in the wrong dimension: it is a key of ${quote(elsewhere.dimension)}.`;
    const own = draft.tree.filter((row) => row.dimension === dimension);
    return `${lead} is not in ${own[0]?.file}.${didYouMean(
      key,
      own.map((row) => row.key),
    )}`;
  });
}

/** Enough to report on; a file that is repeated whole would otherwise fill the memory. */
const MAX_SUSPECTS = 10_000;

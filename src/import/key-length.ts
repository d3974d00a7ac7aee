// PostgreSQL refuses a row whose keys do not fit in an index entry. These checks say so first.
import { quote } from '../model/suggest.js';
import { factNodes, type Draft, type DraftCube, type DraftFact } from './draft.js';
import type { Report } from './report.js';

/** A B-tree entry holds 2,704 bytes. Its header takes 8, and a shard's index of cell names 4 more. */
const MAX_ENTRY_BYTES = 2692;
const LIMIT = 'and PostgreSQL can index about 2,600';

/** With its length word, and the most padding that a long one can need. */
function indexedBytes(key: string): number {
  const bytes = Buffer.byteLength(key);
  return bytes + (bytes < 127 ? 1 : 7);
}

const isTooLong = (key: string): boolean => indexedBytes(key) > MAX_ENTRY_BYTES;
const sizeOf = (text: string): string => `${Buffer.byteLength(text).toLocaleString('en')} bytes`;

/** Reports each key of a node or a document that is too long by itself. */
export function checkKeyLengths({ tree, documents }: Draft, report: Report): void {
  for (const item of [...tree, ...documents].filter(({ key }) => isTooLong(key))) {
    const size = `has ${sizeOf(item.key)}, ${LIMIT}`;
    report.error('long key', item, `the key ${quote(item.key)} ${size}. Give it a shorter one.`);
  }
}

/**
 * Gives a check that a fact's keys fit in one entry together. Undefined for the usual cube, in which
 * even the longest keys of all its dimensions would.
 */
export function cellKeyCheck(
  draft: Draft,
  cube: DraftCube,
): ((fact: DraftFact, report: Report) => void) | undefined {
  const tree = factNodes(draft);
  const longest = new Map(cube.dimensions.map((dimension) => [dimension, 0]));
  for (const { key, dimension } of tree) {
    const most = longest.get(dimension);
    if (most !== undefined && !isTooLong(key))
      longest.set(dimension, Math.max(most, indexedBytes(key)));
  }
  if (sum([...longest.values()]) <= MAX_ENTRY_BYTES) return undefined;

  // Summing makes a row for each ancestor too, whose key may be the longer.
  const parents = new Map(
    cube.repeats === 'summed' ? tree.map((row) => [row.key, row.parentKey]) : [],
  );
  function longestOf(key: string): string {
    const line = new Set([key]);
    for (const one of line) line.add(parents.get(one) ?? one);
    return [...line].reduce((a, b) => (indexedBytes(b) > indexedBytes(a) ? b : a));
  }
  const stored = new Map(tree.map(({ key }) => [key, longestOf(key)]));
  const bytes = new Map(
    [...stored].map(([key, one]) => [key, isTooLong(one) ? 0 : indexedBytes(one)]),
  );

  return ({ keys, line }, report) => {
    const own = keys.slice(0, cube.dimensions.length);
    if (sum(own.map((key) => bytes.get(key) ?? 0)) <= MAX_ENTRY_BYTES) return;
    report.error('long keys', { file: cube.file, line }, () => {
      const size = sizeOf(own.map((key) => stored.get(key)).join(''));
      return `the keys of this cell have ${size} together, ${LIMIT}. Use shorter keys or codes, or fewer dimensions.`;
    });
  };
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, one) => total + one, 0);
}

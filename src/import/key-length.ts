// PostgreSQL refuses a row whose keys do not fit in an index entry. These checks say so first.
import { deflateRawSync } from 'node:zlib';
import { quote } from '../model/suggest.js';
import { factNodes, type Draft, type DraftCube, type DraftFact } from './draft.js';
import type { Report, Spot } from './report.js';

/** A B-tree entry holds 2,704 bytes, of which its header takes 8. */
const MAX_ENTRY_BYTES = 2696;
/** A shard's index of cell names takes a few more. */
const SAFE_ENTRY_BYTES = 2692;
/** PostgreSQL tries to compress an indexed text that is longer than this. */
const MAX_UNCOMPRESSED_BYTES = 506;
const LIMIT = 'and PostgreSQL can index about 2,600';

/** A key's size as it is, and the least that PostgreSQL's compression could make of it. */
interface KeySize {
  readonly bytes: number;
  readonly least: number;
}

/** Whether more than one in twenty of a text's runs of six bytes have come before. */
function hasRepeats(key: string): boolean {
  const bytes = Buffer.from(key).toString('latin1');
  const runs = Array.from({ length: bytes.length - 5 }, (_, at) => bytes.slice(at, at + 6));
  return new Set(runs).size < runs.length * 0.95;
}

/**
 * PostgreSQL's compression only shortens repeats. Where a key has them, deflate is the stronger, so
 * a key that PostgreSQL takes is not refused.
 */
function sizeOf(key: string): KeySize {
  const bytes = Buffer.byteLength(key);
  const isCompressed = bytes > MAX_UNCOMPRESSED_BYTES && hasRepeats(key);
  return { bytes, least: isCompressed ? deflateRawSync(key).length : bytes };
}

/** A short text follows one byte of length. A long one follows four, aligned to four. */
function entryBytes(sizes: readonly number[]): number {
  return sizes.reduce((at, size) => size + (size < 127 ? at + 1 : Math.ceil(at / 4) * 4 + 4), 0);
}

const surelyFits = (sizes: readonly KeySize[]): boolean =>
  entryBytes(sizes.map(({ bytes }) => bytes)) <= SAFE_ENTRY_BYTES;
const mayFit = (sizes: readonly KeySize[]): boolean =>
  entryBytes(sizes.map(({ least }) => least)) <= MAX_ENTRY_BYTES;

function checkEntry(
  sizes: readonly KeySize[],
  spot: Spot,
  report: Report,
  describe: (size: string) => string,
): void {
  if (surelyFits(sizes)) return;
  const total = sizes.reduce((sum, { bytes }) => sum + bytes, 0);
  const lead = `${describe(`${total.toLocaleString('en')} bytes`)}, ${LIMIT}`;
  if (mayFit(sizes))
    report.warn('long key', spot, `${lead}. The import fails unless it can compress them enough.`);
  else report.error('long key', spot, `${lead}. Use shorter keys or codes.`);
}

/** Reports each key of a node or a document that is too long by itself. */
export function checkKeyLengths({ tree, documents }: Draft, report: Report): void {
  for (const item of [...tree, ...documents])
    checkEntry(
      [sizeOf(item.key)],
      item,
      report,
      (size) => `the key ${quote(item.key)} has ${size}`,
    );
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
    if (most !== undefined) longest.set(dimension, Math.max(most, Buffer.byteLength(key)));
  }
  if (entryBytes([...longest.values()]) <= SAFE_ENTRY_BYTES) return undefined;

  // Summing makes a row for each ancestor too, whose key may be the longer.
  const parents = new Map(
    cube.repeats === 'summed' ? tree.map((row) => [row.key, row.parentKey]) : [],
  );
  function longestOf(key: string): string {
    const line = new Set([key]);
    for (const one of line) line.add(parents.get(one) ?? one);
    return [...line].reduce((a, b) => (Buffer.byteLength(b) > Buffer.byteLength(a) ? b : a));
  }
  const sizes = new Map(tree.map(({ key }) => [key, sizeOf(longestOf(key))]));

  return ({ keys, line }, report) => {
    const own = keys.slice(0, cube.dimensions.length).flatMap((key) => sizes.get(key) ?? []);
    // A key that is too long by itself has been reported with its node.
    if (own.some((size) => !mayFit([size]))) return;
    const spot = { file: cube.file, line };
    checkEntry(own, spot, report, (size) => `the keys of this cell have ${size} together`);
  };
}

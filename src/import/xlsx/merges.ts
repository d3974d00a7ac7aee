import type { Archive } from './archive.js';

const MAX_MERGES = 5_000_000;
const MERGE = /<(?:\w+:)?mergeCell\s+ref\s*=\s*["']([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})["']/g;
const LONGEST_TAG = 100;

/** The last row of each range of merged cells that spans rows, by the name of its first cell. */
export async function readMerges(archive: Archive, part: string): Promise<Map<string, number>> {
  const merges = new Map<string, number>();
  let text = '';
  // They are listed after the rows, and a search gets there much sooner than a parser.
  for await (const piece of archive.read(part, 'maxSheetSize')) {
    text = text.slice(-LONGEST_TAG) + piece;
    for (const [, column = '', top = '', bottom] of text.matchAll(MERGE)) {
      if (bottom !== top) merges.set(column + top, Number(bottom));
    }
    if (merges.size > MAX_MERGES) throw archive.tooLarge('more than five million merged ranges');
  }
  return merges;
}

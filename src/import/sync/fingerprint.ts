// Tells whether a table would be read as it was for an earlier run.
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import path from 'node:path';
import { getOrCreate } from '../../model/maps.js';
import { namesIn } from '../hydra/files.js';
import { FILE_LIMITS } from '../limits.js';
import { createGroupingFinder, type GroupingFinder } from '../px/grouping-finder.js';
import type { Aggregation, DomainGroupings } from '../px/value-sets.js';
import { isLabelFile } from './labels.js';
import { OPTIONS_FILE, splitClassify, type TableOptions } from './options-file.js';
import type { Origin } from './origin.js';
import type { TableFile } from './walk.js';

/** File systems keep time as coarsely as this, so a file so young may change again unnoticed. */
const SETTLING_MS = 2000;

/** The options that have no part in what is stored. */
const IMMATERIAL = new Set([...Object.keys(FILE_LIMITS), 'key', 'name', 'skip', 'reread']);

export interface Stamp {
  /** A digest of the sizes, times and inodes of a table's files. */
  readonly stamp: string;
  readonly isSettled: boolean;
  readonly bytes: number;
  readonly files: readonly string[];
}

export interface Fingerprint extends Stamp {
  readonly content: string;
}

function digestOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('base64url');
}

async function digestOfFile(file: string): Promise<string> {
  const hash = createHash('sha256');
  const chunks: AsyncIterable<Buffer> = createReadStream(file);
  for await (const chunk of chunks) hash.update(chunk);
  return hash.digest('base64url');
}

export async function stampOf({ file, labels }: TableFile): Promise<Stamp> {
  const isRead = (name: string): boolean => !isLabelFile(name) && !OPTIONS_FILE.test(name);
  const paths = labels
    ? (await namesIn(file)).filter(isRead).map((name) => path.join(file, name))
    : [file];
  const all = await Promise.all(paths.map(async (one) => ({ one, status: await stat(one) })));
  const files = all.filter(({ status }) => status.isFile());
  return {
    // A copy may keep the time of modification, but nothing can keep that of the inode's change.
    stamp: digestOf(
      files.map(({ one, status: { size, mtimeMs, ctimeMs, ino } }) => [
        path.basename(one),
        size,
        mtimeMs,
        ctimeMs,
        ino,
      ]),
    ),
    isSettled: files.every(({ status }) => status.ctimeMs < Date.now() - SETTLING_MS),
    bytes: files.reduce((sum, { status }) => sum + status.size, 0),
    files: files.map(({ one }) => one),
  };
}

/** `contents` has the digests of earlier runs by stamp. */
export async function fingerprintOf(
  table: TableFile,
  contents: ReadonlyMap<string, string>,
): Promise<Fingerprint> {
  const stamp = await stampOf(table);
  const known = contents.get(stamp.stamp);
  if (known !== undefined) return { ...stamp, content: known };
  const digests: string[] = [];
  for (const file of stamp.files)
    digests.push(table.labels ? path.basename(file) : '', await digestOfFile(file));
  return { ...stamp, content: digestOf(digests) };
}

export function digestOfOptions({ classify = [], ...options }: TableOptions): string {
  const given = Object.entries(options).filter(
    ([name, value]) => !IMMATERIAL.has(name) && value !== undefined && value !== false,
  );
  // A classification counts by its content, so that the tree can be moved.
  const classified = classify.map(splitClassify).map(({ dimension, rest }) => [dimension, rest]);
  return digestOf([given.sort(([a], [b]) => (a < b ? -1 : 1)), classified]);
}

/** The groupings and classifications of a tree, each read once. */
export class SharedInputs {
  readonly #find = createGroupingFinder();
  readonly #aggregations = new WeakMap<Aggregation, string>();
  readonly #files = new Map<string, Promise<string>>();

  /** A finder for one table's reader, which notes in `used` what it gave. */
  finder(used: Map<string, string>): GroupingFinder {
    return async (table, domain, options) => {
      const found = await this.#find(table, domain, options);
      used.set(domain, this.#digestOfGroupings(found));
      return found;
    };
  }

  /** The digests of a table's classifications, by dimension. */
  async classifications({ classify = [] }: TableOptions): Promise<Map<string, string>> {
    const digests = new Map<string, string>();
    for (const { dimension, file } of classify.map(splitClassify)) {
      // What is wrong with the file is for the reader of a table that needs it to say.
      const read = (from: string): Promise<string> => digestOfFile(from).catch(() => 'unreadable');
      digests.set(dimension, file ? await getOrCreate(this.#files, file, () => read(file)) : '');
    }
    return digests;
  }

  async isUnchanged(table: TableFile, content: string, origin: Origin): Promise<boolean> {
    if (origin.content !== content || origin.options !== digestOfOptions(table.options))
      return false;
    for (const [domain, digest] of origin.groupings) {
      const found = await this.#find(table.file, domain, table.options);
      if (this.#digestOfGroupings(found) !== digest) return false;
    }
    const now = await this.classifications(table.options);
    return origin.classifications.every(([dimension, digest]) => now.get(dimension) === digest);
  }

  #digestOfGroupings({ aggregations }: DomainGroupings): string {
    return digestOf(
      aggregations.map((one) => {
        const digest =
          this.#aggregations.get(one) ?? digestOf([one.name, one.groups, [...one.texts]]);
        this.#aggregations.set(one, digest);
        return digest;
      }),
    );
  }
}

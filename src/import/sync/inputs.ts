// What goes into a run besides its table's own files: options, groupings and classifications.
import { isDeepStrictEqual } from 'node:util';
import { getOrCreate } from '../../model/maps.js';
import { FILE_LIMITS } from '../limits.js';
import { createGroupingFinder, type GroupingFinder } from '../px/grouping-finder.js';
import type { Aggregation, DomainGroupings } from '../px/value-sets.js';
import { digestOf, digestOfFile } from './fingerprint.js';
import { splitClassify, type TableOptions } from './options-file.js';
import type { Origin } from './origin.js';
import type { TableFile } from './walk.js';

/** The options that have no part in what is stored. */
const IMMATERIAL = new Set([...Object.keys(FILE_LIMITS), 'key', 'name', 'skip', 'reread']);
const NOT_OF_SHAPE = new Set([
  'encoding',
  'separator',
  'decimal',
  'language',
  'classify',
  'lastLine',
]);

/** The options that decide what is stored, each as text. */
export function materialOptions({ classify, ...options }: TableOptions): Origin['options'] {
  // A classification counts by its content, so that the tree can be moved.
  const classified = classify?.map(splitClassify).map(({ dimension, rest }) => [dimension, rest]);
  return Object.fromEntries(
    Object.entries({ ...options, classify: classified })
      .filter(([name, value]) => !IMMATERIAL.has(name) && value !== undefined && value !== false)
      .map(([name, value]) => [name, JSON.stringify(value)]),
  );
}

/** A run's stored reading has its options in it, and would keep one that has been taken back. */
export function hasRevokedOption(options: TableOptions, earlier: Origin): boolean {
  const now = materialOptions(options);
  return Object.entries(earlier.options).some(
    ([name, value]) => !NOT_OF_SHAPE.has(name) && now[name] !== value,
  );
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
    if (
      origin.content !== content ||
      !isDeepStrictEqual(origin.options, materialOptions(table.options))
    )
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

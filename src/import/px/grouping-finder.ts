// Which value set a table's DOMAIN leads to.
import path from 'node:path';
import { LRUCache } from 'lru-cache';
import { glob } from 'tinyglobby';
import { comparable } from '../../model/language.js';
import { getOrCreate } from '../../model/maps.js';
import { entriesIn, readDomains, readValueSet } from './value-sets.js';
import type { DomainGroupings, DomainTest, FileOptions } from './value-sets.js';

/** Gives the aggregations of the first value set that lists a domain, as seen from a table. */
export type GroupingFinder = (
  table: string,
  domain: string,
  options: FileOptions,
) => Promise<DomainGroupings>;

const KEPT_VALUE_SETS = 200;

/** The nearest `Aggregations` folder in a folder or above it. */
export async function sharedGroupingsFolder(start: string): Promise<string | undefined> {
  for (let folder = start; folder !== path.dirname(folder); folder = path.dirname(folder)) {
    const [found] = await entriesIn(folder, (name) => name === 'aggregations');
    if (found) return found;
  }
  return undefined;
}

/** An office's tables share hundreds of value sets, so a finder remembers what it has read. */
export function createGroupingFinder(): GroupingFinder {
  const visible = new Map<string, Promise<string[]>>();
  const shared = new Map<string, Promise<string[]>>();
  const domains = new Map<string, Promise<DomainTest>>();
  const valueSets = new LRUCache<string, Promise<DomainGroupings>>({ max: KEPT_VALUE_SETS });

  /** The value sets beside a table, and then the shared ones. */
  async function filesFor(folder: string): Promise<string[]> {
    const beside = await entriesIn(folder, (name) => name.endsWith('.vs'));
    const cwd = await sharedGroupingsFolder(folder);
    if (cwd === undefined) return beside;
    const list = async (): Promise<string[]> =>
      (await glob('**/*.[vV][sS]', { cwd, absolute: true })).sort();
    return [...beside, ...(await getOrCreate(shared, cwd, list))];
  }

  return async (table, domain, options) => {
    const folder = path.dirname(path.resolve(table));
    const [wanted, how] = [comparable(domain), `${options.encoding} ${options.maxFileSize} `];
    const faults: string[] = [];
    for (const file of await getOrCreate(visible, folder, () => filesFor(folder))) {
      const key = how + file;
      const test = (await getOrCreate(domains, key, () => readDomains(file, options)))(wanted);
      faults.push(...test.faults);
      if (!test.isListed) continue;
      const reading = valueSets.get(key) ?? readValueSet(file, options);
      valueSets.set(key, reading);
      const found = await reading;
      return { aggregations: found.aggregations, faults: [...faults, ...found.faults] };
    }
    return { aggregations: [], faults };
  };
}

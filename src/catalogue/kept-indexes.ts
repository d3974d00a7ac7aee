// The indexes that providers keep, with the passwords that the caller holds in each.
import { required } from '../model/errors.js';
import { repeat } from '../model/work.js';
import type { DatasetVersion } from '../providers/provider.js';
import { cubesOf, passwordsOf } from './access.js';
import { whenIndexed } from './index-stores.js';
import type { IndexedDataset } from './indexed.js';
import { replacementsOf, type Catalogue, type DatasetEntry } from './listing.js';

const NONE: ReadonlySet<string> = new Set();

/** The runs that are the same to every caller. Thousands need not be judged anew for each request. */
const openToAll = new WeakMap<DatasetVersion, IndexedDataset>();

/** What the providers' own indexes tell. Null for a broken run, and undefined for one to be loaded. */
export async function keptIndexes(
  catalogue: Catalogue,
  entries: readonly DatasetEntry[],
): Promise<(IndexedDataset | null | undefined)[]> {
  // Nothing replaces a current run in the last state.
  const shared = entries.map((entry) =>
    catalogue.state === 'prod' || replacementsOf(entry).length === 0
      ? openToAll.get(entry.version)
      : undefined,
  );
  const rest = await judgeIndexes(
    catalogue,
    entries.filter((_, at) => !shared[at]),
  );
  let next = 0;
  return shared.map((dataset) => dataset ?? rest[next++]);
}

async function judgeIndexes(
  catalogue: Catalogue,
  entries: readonly DatasetEntry[],
): Promise<(IndexedDataset | null | undefined)[]> {
  const { requestContext, credentials } = catalogue;
  const newer = entries.map((entry) => replacementsOf(entry).map(({ version }) => version));
  const indexes = await whenIndexed(catalogue, [
    ...entries.map(({ version }) => version),
    ...newer.flat(),
  ]);
  const opened = new Map<DatasetEntry, ReadonlySet<string>>();
  await Promise.all(
    entries.flatMap((entry) => {
      const card = indexes.get(entry.version)?.card;
      const stored = card ? passwordsOf(card) : [];
      if (stored.length === 0) return [];
      return credentials.matches(entry.path, stored).then((held) => opened.set(entry, held));
    }),
  );
  const restricts = (version: DatasetVersion): boolean => {
    const card = indexes.get(version)?.card;
    return !card || passwordsOf(card).length > 0 || card.cubes.some(({ denied }) => denied);
  };

  const found: (IndexedDataset | null | undefined)[] = [];
  await requestContext.inTurns(
    repeat(entries.length, (at) => {
      const entry = required(entries[at]);
      const index = indexes.get(entry.version);
      // What a newer run closes in an older one is known only from the trees of both.
      if (!index || newer[at]?.some(restricts))
        return found.push(index === null ? null : undefined);
      const { path, version } = entry;
      const owner = {
        entry: { path, version },
        dataset: index.card,
        opened: opened.get(entry) ?? NONE,
      };
      const dataset = { owner, index, cubes: cubesOf(owner) };
      if (!opened.has(entry)) openToAll.set(version, dataset);
      return found.push(dataset);
    }),
  );
  return found;
}

// The current datasets with their indexes, as one caller may see them.
import DataLoader from 'dataloader';
import type { Guarded, IndexEntry } from '../model/catalogue-index.js';
import { required } from '../model/errors.js';
import { chooseLanguage } from '../model/language.js';
import { opensLocks } from '../model/tree.js';
import { repeat } from '../model/work.js';
import type { DatasetVersion } from '../providers/provider.js';
import { cubesOf, openedIn, passwordsOf } from './access.js';
import { indexLoaded, passOverBroken } from './index-loaded.js';
import { whenIndexed } from './index-stores.js';
import type { ListedCube, ListedDataset } from './listed.js';
import { currentDatasets, oncePerCatalogue, replacementsOf, runsOf } from './listing.js';
import type { Catalogue, DatasetEntry } from './listing.js';
import { openDataset } from './view.js';

export interface IndexedDataset {
  readonly owner: ListedDataset;
  readonly index: IndexEntry;
  readonly cubes: readonly ListedCube[];
}

/** The cubes in which the caller may see a part of a dataset's index. All access to it is decided here. */
export function cubesShowing(
  { cubes }: IndexedDataset,
  { cubes: places, locks, isPublic }: Guarded & { readonly isPublic?: boolean },
): ListedCube[] {
  return places
    .map((at) => required(cubes[at]))
    .filter((cube) => isPublic ?? (!cube.locked && (!locks || opensLocks(openedIn(cube), locks))));
}

/** Every current dataset that is not broken, by path. Of a provider without an index, only the cubes. */
export const listedDatasets = oncePerCatalogue((catalogue) => indexAll(catalogue, false));

/** The same with all their nodes. */
export const indexedDatasets = oncePerCatalogue((catalogue) => indexAll(catalogue, true));

async function indexAll(catalogue: Catalogue, withNodes: boolean): Promise<IndexedDataset[]> {
  if (catalogue.failure) throw catalogue.failure;
  const entries = currentDatasets(catalogue);
  const kept = await keptIndexes(catalogue, entries);
  const datasets: IndexedDataset[] = [];
  for (const [at, entry] of entries.entries()) {
    const own = kept[at];
    if (own) datasets.push(own);
    // One at a time, so that a cold gateway does not load many datasets at once.
    else if (own === undefined)
      datasets.push(...(await indexLoaded(entry, withNodes).then((one) => [one], passOverBroken)));
  }
  return datasets;
}

const loaderOf = oncePerCatalogue(
  (catalogue) =>
    new DataLoader((entries: readonly DatasetEntry[]) => keptIndexes(catalogue, entries)),
);

/** A dataset from the index if it is a current run that has one, or else loaded. */
export async function listDataset(entry: DatasetEntry): Promise<ListedDataset> {
  const { catalogue, path, version } = entry;
  const current = runsOf(catalogue, path).find(({ states }) => states.includes(catalogue.state));
  const kept =
    current === version && (await catalogue.requestContext.track(loaderOf(catalogue).load(entry)));
  return kept ? kept.owner : openDataset(entry);
}

const NONE: ReadonlySet<string> = new Set();

/** What the providers' own indexes tell. Null for a broken run, and undefined for one to be loaded. */
async function keptIndexes(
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
  const { caller, service } = requestContext;
  await requestContext.inTurns(
    repeat(entries.length, (at) => {
      const entry = required(entries[at]);
      const index = indexes.get(entry.version);
      // What a newer run closes in an older one is known only from the trees of both.
      if (!index || newer[at]?.some(restricts))
        return found.push(index === null ? null : undefined);
      const language = chooseLanguage(caller.languages, index.card.languages, service.lang);
      const owner = { entry, dataset: index.card, language, opened: opened.get(entry) ?? NONE };
      return found.push({ owner, index, cubes: cubesOf(owner) });
    }),
  );
  return found;
}

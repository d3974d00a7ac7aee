// The current datasets with their indexes, as one caller may see them.
import DataLoader from 'dataloader';
import type { Guarded, IndexEntry } from '../model/catalogue-index.js';
import { required } from '../model/errors.js';
import { opensLocks } from '../model/tree.js';
import { openedIn } from './access.js';
import { indexLoaded, passOverBroken } from './index-loaded.js';
import { keptIndexes } from './kept-indexes.js';
import { listedDataset, type KnownCube, type KnownDataset, type ListedDataset } from './listed.js';
import { currentDatasets, oncePerCatalogue, runsOf } from './listing.js';
import type { Catalogue, DatasetEntry } from './listing.js';
import { openDataset, versionsLoadedIn } from './view.js';

export interface IndexedDataset {
  readonly owner: KnownDataset;
  readonly index: IndexEntry;
  readonly cubes: readonly KnownCube[];
}

/** The cubes in which the caller may see a part of a dataset's index. All access to it is decided here. */
export function cubesShowing(
  { cubes }: IndexedDataset,
  { cubes: places, locks, isPublic }: Guarded & { readonly isPublic?: boolean },
): KnownCube[] {
  const showing: KnownCube[] = [];
  for (const at of places) {
    const cube = required(cubes[at]);
    if (isPublic || (!cube.locked && (!locks || opensLocks(openedIn(cube), locks))))
      showing.push(cube);
  }
  return showing;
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

/** The index that a provider keeps of a run, if that is the current one. */
export async function keptIndex(entry: DatasetEntry): Promise<IndexedDataset | null | undefined> {
  const { catalogue, path, version } = entry;
  const current = runsOf(catalogue, path).find(({ states }) => states.includes(catalogue.state));
  return current === version
    ? catalogue.requestContext.track(loaderOf(catalogue).load(entry))
    : null;
}

/** A dataset from the index if it is a current run that has one, or else loaded. */
export async function listDataset(entry: DatasetEntry): Promise<ListedDataset> {
  const { catalogue, version } = entry;
  // The page of a cube names its dataset, and must not wait for that to be indexed.
  const kept = !versionsLoadedIn(catalogue.requestContext).has(version) && (await keptIndex(entry));
  return kept ? listedDataset(catalogue, kept.owner) : openDataset(entry);
}

/** One current dataset with all its nodes. Null if it is broken. */
export async function indexDataset(entry: DatasetEntry): Promise<IndexedDataset | null> {
  const [kept] = await keptIndexes(entry.catalogue, [entry]);
  return kept === undefined ? indexLoaded(entry, true) : kept;
}

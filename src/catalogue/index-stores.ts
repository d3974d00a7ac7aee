// Reaches the providers' indexes, within a request's limits.
import type { IndexEntry, IndexStore } from '../model/catalogue-index.js';
import { KuutioError } from '../model/errors.js';
import { getOrCreate } from '../model/maps.js';
import type { DatasetVersion, IndexState } from '../providers/provider.js';
import type { IndexedDataset } from './indexed.js';
import type { Catalogue } from './listing.js';

/** Waits for the indexes that are being built. An answer without them would look complete. */
export async function whenIndexed(
  { offers, requestContext }: Catalogue,
  versions: readonly DatasetVersion[],
  seconds = requestContext.limits.statementTimeout,
): Promise<Map<DatasetVersion, IndexEntry | null>> {
  const indexes = new Map<DatasetVersion, IndexEntry | null>();
  const awaited: Promise<unknown>[] = [];
  const take = (state: IndexState, version: DatasetVersion): unknown =>
    state instanceof Promise
      ? awaited.push(state.then((index) => indexes.set(version, index)))
      : indexes.set(version, state);
  for (const { provider } of offers) provider.indexesOf?.(versions).forEach(take);
  if (awaited.length === 0) return indexes;

  const all = indexes.size + awaited.length;
  let timer: NodeJS.Timeout | undefined;
  const tooLong = new Promise<never>((_, reject) => {
    timer = setTimeout(() => {
      const message = `The catalogue is being indexed: ${indexes.size} of ${all} datasets are done. Ask again in a while.`;
      reject(new KuutioError('UNAVAILABLE', message));
    }, seconds * 1000);
  });
  await Promise.race([Promise.all(awaited), tooLong]).finally(() => clearTimeout(timer));
  return indexes;
}

const storesIn = new WeakMap<object, Map<IndexStore, Map<number, IndexedDataset>>>();

/** Asks each store that holds some of the datasets. `byId` has only those: a store may hold more. */
export async function askStores<T>(
  { requestContext }: Catalogue,
  datasets: readonly IndexedDataset[],
  ask: (
    store: IndexStore,
    byId: ReadonlyMap<number, IndexedDataset>,
    signal?: AbortSignal,
  ) => Promise<T>,
): Promise<T[]> {
  const stores = getOrCreate(storesIn, datasets, () => {
    const made = new Map<IndexStore, Map<number, IndexedDataset>>();
    for (const one of datasets)
      getOrCreate(made, one.index.store, () => new Map()).set(one.index.id, one);
    return made;
  });
  const answers: T[] = [];
  for (const [store, byId] of stores) {
    answers.push(
      await (store.isRemote
        ? requestContext.statement((signal) => ask(store, byId, signal))
        : requestContext.timedInTurn(() => ask(store, byId))),
    );
  }
  return answers;
}

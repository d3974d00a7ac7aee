import { LRUCache } from 'lru-cache';
import type pg from 'pg';
import type { Dataset } from '../../model/dataset.js';
import { codeOf, KuutioError, messageOf, required } from '../../model/errors.js';
import type { Log } from '../../model/log.js';
import { getOrCreate } from '../../model/maps.js';
import { STATES } from '../../model/state.js';
import type { Database, Queryable } from '../../sql/database.js';
import { readRun } from '../../sql/read-run.js';
import { Replicas } from '../../sql/replicas.js';
import { currentRuns, type StoredRun } from '../../sql/runs.js';
import { sql } from '../../sql/sql.js';
import { readSettings } from '../../sql/storage.js';
import type { Provider, DatasetVersion } from '../provider.js';
import { hydraBackend } from './backend.js';
import { BROKEN_MS, Indexer } from './indexer.js';
import { watchListing, type ListedRun } from './listing.js';
import { readDataset } from './read-dataset.js';
import { createUsageLog, type UsageMode } from './usage-log.js';

export interface HydraOptions {
  /** How many triples and nodes the loaded runs may hold together. */
  readonly cacheSize?: number;
  /** Whether `user_log` is written. By default `on`. */
  readonly usageLog?: UsageMode;
  /** Streaming replicas of the database, to read facts from. */
  readonly replicas?: readonly pg.PoolConfig[];
}

export const DEFAULT_CACHE_SIZE = 2_000_000;

interface LoadedRun {
  readonly dataset: Dataset;
  /** How many triples and nodes it has. */
  readonly size: number;
}

type Loaded = LoadedRun | { readonly error: KuutioError };

function datasetOf(outcome: Loaded): Dataset {
  if ('error' in outcome) throw outcome.error;
  return outcome.dataset;
}

/** A graph takes about a kilobyte a triple while it is read, so large ones are read one at a time. */
const LARGE_RUN = 50_000;
let largeReads: Promise<void> = Promise.resolve();

export async function loadRun(
  database: Database,
  runId: string,
  factsFrom: Queryable = database,
): Promise<LoadedRun> {
  const contents = await readRun(database, runId);
  const size = contents.triples.length + contents.tree.length;
  const read = (): Promise<Dataset> =>
    readDataset(contents, (facts) => hydraBackend(factsFrom, facts));
  if (size < LARGE_RUN) return { dataset: await read(), size };
  const reading = largeReads.then(read);
  largeReads = reading.then(
    () => {},
    () => {},
  );
  return { dataset: await reading, size };
}

/** Serves the runs in a database's hydra tables. */
export function hydraProvider(database: Database, log: Log, options: HydraOptions = {}): Provider {
  const maxSize = options.cacheSize ?? DEFAULT_CACHE_SIZE;
  const replicas = new Replicas(database, options.replicas ?? [], log);
  const loading = new Map<string, Promise<Loaded>>();
  const loaded = new LRUCache<string, Loaded>({
    maxSize,
    // A run larger than the whole cache takes all of it, rather than being loaded for each request.
    sizeCalculation: (run) => ('size' in run ? Math.min(run.size + 1, maxSize) : 1),
  });

  async function read({ runId, subject, key }: StoredRun): Promise<Loaded> {
    try {
      const run = await loadRun(database, runId, replicas.holding(runId));
      indexer.markSound(runId);
      return run;
    } catch (cause) {
      if (cause instanceof KuutioError && cause.extensions.code === 'UNAVAILABLE') throw cause;
      const path = `${subject}/${key}`;
      log.error({ path, runId, code: codeOf(cause), cause: messageOf(cause) }, 'A run is broken');
      const reason = cause instanceof KuutioError ? cause.message : 'its tables cannot be read';
      const error = new KuutioError('BAD_DATASET', `Dataset "${path}" is broken: ${reason}.`);
      loaded.set(runId, { error }, { ttl: BROKEN_MS });
      if (indexer.markBroken(runId)) listing.renew();
      return { error };
    }
  }

  async function readAndKeep(stored: StoredRun): Promise<Loaded> {
    const run = await read(stored).finally(() => loading.delete(stored.runId));
    if ('dataset' in run) loaded.set(stored.runId, run);
    return run;
  }

  async function load(stored: StoredRun): Promise<Dataset> {
    const { runId } = stored;
    return datasetOf(
      await (loaded.get(runId) ?? getOrCreate(loading, runId, () => readAndKeep(stored))),
    );
  }

  // What is loaded only to be indexed must not push what requests use out of the cache.
  const indexer = new Indexer(database, log, async (run) =>
    datasetOf(await (loaded.peek(run.runId) ?? loading.get(run.runId) ?? read(run))),
  );
  // A program may serve a changed copy of a version, of which the stored index is not true.
  const listed = new WeakMap<DatasetVersion, ListedRun>();
  const listing = watchListing(database, load, (runs) => {
    for (const run of runs) listed.set(run, run);
    const current = STATES.flatMap((state) => currentRuns(runs, state));
    indexer.keepOnly(new Set(current.map(({ runId }) => runId)));
    void indexer.statesOf(currentRuns(runs, 'prod'));
  });
  const usage = createUsageLog(database, log, options.usageLog ?? 'on');

  return {
    list: async () => (await listing.current()).runs,
    tableOfContents: async () => (await listing.current()).tableOfContents(),
    indexesOf(versions) {
      const runs = versions.flatMap((version) => listed.get(version) ?? []);
      return new Map(indexer.statesOf(runs).map((state, at) => [required(runs[at]), state]));
    },
    record: (run, use) => usage.add({ run, use }),
    async ping() {
      await database.query(sql`SELECT 1`);
    },
    tokenSecret: async () => (await readSettings(database)).get('token_secret'),
    async close() {
      indexer.close();
      await Promise.all([usage.close(), listing.close(), replicas.close()]);
    },
  };
}

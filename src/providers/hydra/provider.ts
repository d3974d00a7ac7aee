import { LRUCache } from 'lru-cache';
import type pg from 'pg';
import type { Dataset } from '../../model/dataset.js';
import { codeOf, KuutioError, messageOf } from '../../model/errors.js';
import type { Log } from '../../model/log.js';
import type { Database, Queryable } from '../../sql/database.js';
import { listen } from '../../sql/listen.js';
import { readRun } from '../../sql/read-run.js';
import { Replicas } from '../../sql/replicas.js';
import { CATALOGUE_CHANNEL, listRuns, type StoredRun } from '../../sql/runs.js';
import { sql } from '../../sql/sql.js';
import { readSettings } from '../../sql/storage.js';
import type { Provider, DatasetVersion } from '../provider.js';
import { hydraBackend } from './backend.js';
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

/** Others may write to the database without announcing it, so a listing is trusted only so long. */
const LISTING_MS = 500;
/** A broken run may be repaired in place. */
const BROKEN_MS = 10_000;

interface LoadedRun {
  readonly dataset: Dataset;
  /** How many triples and nodes it has. */
  readonly size: number;
}

type Loaded = LoadedRun | { readonly error: KuutioError };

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
      loaded.set(runId, run);
      return run;
    } catch (cause) {
      if (cause instanceof KuutioError && cause.extensions.code === 'UNAVAILABLE') throw cause;
      const path = `${subject}/${key}`;
      log.error({ path, runId, code: codeOf(cause), cause: messageOf(cause) }, 'A run is broken');
      const reason = cause instanceof KuutioError ? cause.message : 'its tables cannot be read';
      const error = new KuutioError('BAD_DATASET', `Dataset "${path}" is broken: ${reason}.`);
      loaded.set(runId, { error }, { ttl: BROKEN_MS });
      return { error };
    } finally {
      loading.delete(runId);
    }
  }

  async function load(stored: StoredRun): Promise<Dataset> {
    let run = loaded.get(stored.runId) ?? loading.get(stored.runId);
    if (!run) loading.set(stored.runId, (run = read(stored)));
    const outcome = await run;
    if ('error' in outcome) throw outcome.error;
    return outcome.dataset;
  }

  const usage = createUsageLog(database, log, options.usageLog ?? 'on');
  let listing: { readonly versions: Promise<DatasetVersion[]>; readonly until: number } | undefined;
  const stopListening = listen(database, CATALOGUE_CHANNEL, (schema) => {
    if (schema === database.schema) listing = undefined;
  });

  return {
    list() {
      if (!listing || listing.until < performance.now()) {
        listing = {
          until: performance.now() + LISTING_MS,
          versions: listRuns(database).then((runs) =>
            runs.map((run): DatasetVersion => ({ load: () => load(run), ...run })),
          ),
        };
      }
      return listing.versions;
    },
    record: (run, use) => usage.add({ run, use }),
    async ping() {
      await database.query(sql`SELECT 1`);
    },
    tokenSecret: async () => (await readSettings(database)).get('token_secret'),
    async close() {
      await Promise.all([usage.close(), stopListening(), replicas.close()]);
    },
  };
}

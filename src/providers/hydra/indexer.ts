// Keeps the cards of a database's runs, and indexes in the background the runs that have none.
import type { DatasetIndex, IndexEntry } from '../../model/catalogue-index.js';
import type { Dataset } from '../../model/dataset.js';
import { codeOf, KuutioError, messageOf } from '../../model/errors.js';
import type { Log } from '../../model/log.js';
import type { Database } from '../../sql/database.js';
import { readCards, storedIndex } from '../../sql/read-index.js';
import type { StoredRun } from '../../sql/runs.js';
import { lockCatalogue, migrateIfOwner } from '../../sql/storage.js';
import { writeIndex } from '../../sql/write-index.js';
import { indexWhole } from '../index/build.js';
import { keepInMemory } from '../index/in-memory.js';
import type { IndexState } from '../provider.js';

/** A broken run may be repaired in place. */
export const BROKEN_MS = 10_000;
/** So many cards are parsed at a time, while other requests wait. */
const CARDS_AT_ONCE = 1000;
/** A request for no more runs than this does not wait for all the others to be indexed. */
const FEW = 20;

export class Indexer {
  readonly #entries = new Map<string, IndexEntry>();
  readonly #brokenAt = new Map<string, number>();
  readonly #pending = new Map<string, Promise<IndexEntry | null>>();
  readonly #queue = new Map<string, () => Promise<void>>();
  readonly #urgent = new Set<string>();
  readonly #store;
  #working: Promise<void> | undefined;
  #mayWrite: Promise<boolean> | undefined;
  #isClosed = false;

  constructor(
    readonly database: Database,
    readonly log: Log,
    /** Fails with BAD_DATASET for a run that is broken. */
    readonly load: (run: StoredRun) => Promise<Dataset>,
  ) {
    this.#store = storedIndex(database);
  }

  /** The state of each run's index. Those that are not at hand are read, or else built. */
  statesOf(runs: readonly StoredRun[]): IndexState[] {
    const lacking = runs.filter(({ runId }) => this.#stateOf(runId) === undefined);
    for (let at = 0; at < lacking.length; at += CARDS_AT_ONCE)
      this.#fetch(lacking.slice(at, at + CARDS_AT_ONCE));
    for (const { runId } of runs.length <= FEW ? runs : [])
      if (this.#pending.has(runId)) this.#urgent.add(runId);
    return runs.map(({ runId }) => this.#stateOf(runId) ?? null);
  }

  /** Leaves a run out of the catalogue, until it is found to load. Tells whether that is news. */
  markBroken(runId: string): boolean {
    const isNews = !this.#brokenAt.has(runId);
    this.#brokenAt.set(runId, performance.now());
    this.#entries.delete(runId);
    return isNews;
  }

  markSound(runId: string): void {
    this.#brokenAt.delete(runId);
  }

  /** Forgets the cards of all other runs. */
  keepOnly(runIds: ReadonlySet<string>): void {
    for (const kept of [this.#entries, this.#brokenAt])
      for (const runId of kept.keys()) if (!runIds.has(runId)) kept.delete(runId);
  }

  /** A run that is being read is not waited for: its index is stored whole or not at all. */
  close(): void {
    this.#isClosed = true;
  }

  #stateOf(runId: string): IndexState | undefined {
    const isBroken = performance.now() - (this.#brokenAt.get(runId) ?? -Infinity) < BROKEN_MS;
    return isBroken ? null : (this.#entries.get(runId) ?? this.#pending.get(runId));
  }

  #fetch(runs: readonly StoredRun[]): void {
    const stored = this.#readStored(runs.filter(({ runId }) => !this.#brokenAt.has(runId)));
    for (const run of runs) {
      const entry = stored.then((found) => found.get(run.runId) ?? this.#enqueue(run));
      this.#pending.set(run.runId, entry);
      const settle = (found?: IndexEntry | null): void => {
        if (found && !this.#brokenAt.has(run.runId)) this.#entries.set(run.runId, found);
        this.#pending.delete(run.runId);
        this.#urgent.delete(run.runId);
      };
      entry.then(settle, () => settle());
    }
  }

  async #readStored(runs: readonly StoredRun[]): Promise<Map<string, IndexEntry>> {
    const cards = await readCards(
      this.database,
      runs.map(({ runId }) => runId),
    );
    return new Map(cards.map(({ runId, id, card }) => [runId, { id, card, store: this.#store }]));
  }

  #enqueue(run: StoredRun): Promise<IndexEntry | null> {
    return new Promise((resolve, reject) => {
      this.#queue.set(run.runId, () => this.#build(run).then(resolve, reject));
      if (!this.#working) this.#working = this.#work();
    });
  }

  /** One run at a time, so that only one is in memory. */
  async #work(): Promise<void> {
    while (this.#queue.size > 0) {
      const [oldest = ''] = this.#queue.keys();
      const runId = [...this.#urgent].find((one) => this.#queue.has(one)) ?? oldest;
      const build = this.#queue.get(runId);
      this.#queue.delete(runId);
      await build?.();
    }
    this.#working = undefined;
  }

  async #build(run: StoredRun): Promise<IndexEntry | null> {
    if (this.#isClosed) throw new KuutioError('UNAVAILABLE', 'The server is shutting down.');
    const stored = async (): Promise<IndexEntry | undefined> =>
      (await this.#readStored([run])).get(run.runId);
    // Another gateway may have got to it first.
    const early = this.#brokenAt.has(run.runId) ? undefined : await stored();
    if (early) return early;
    try {
      const index = await indexWhole(await this.load(run), run.key);
      return ((await this.#write(run, index)) && (await stored())) || keepInMemory(index);
    } catch (error) {
      if (!(error instanceof KuutioError) || error.extensions.code !== 'BAD_DATASET') throw error;
      this.markBroken(run.runId);
      return null;
    }
  }

  async #write({ runId }: StoredRun, index: DatasetIndex): Promise<boolean> {
    try {
      if (!(await (this.#mayWrite ??= migrateIfOwner(this.database)))) return false;
      await this.database.transaction(async (tx) => {
        await lockCatalogue(tx);
        await writeIndex(tx, runId, index);
      });
      return true;
    } catch (error) {
      const isPassing = error instanceof KuutioError;
      this.#mayWrite = isPassing ? undefined : Promise.resolve(false);
      if (isPassing) throw error;
      // A data exception may quote a closed node's name.
      const code = codeOf(error);
      const cause = code?.startsWith('22') ? 'data exception' : messageOf(error);
      this.log.info?.({ code, cause }, 'The index cannot be stored, so it is kept in memory');
      return false;
    }
  }
}

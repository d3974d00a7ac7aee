import type { IndexEntry } from '../model/catalogue-index.js';
import type { Dataset } from '../model/dataset.js';
import type { TableOfContents } from '../model/headings.js';
import type { State } from '../model/state.js';
import type { Use } from '../model/usage.js';

/** One version of a dataset that a provider offers. */
export interface DatasetVersion {
  readonly subject: string;
  readonly key: string;
  /** Null for a dataset that has no runs. */
  readonly runId: string | null;
  readonly states: readonly State[];
  readonly addedAt: Date | null;
  /** The same by the database's clock, as `2024-06-01 01:30:00`, where that may not be UTC. */
  readonly addedLocally?: string | null;
  /** Called once by each request that reads the dataset, so keep what it loads. */
  load(): Promise<Dataset>;
}

/** A version's index, or a promise of it while it is read or built. Null if the version is broken. */
export type IndexState = IndexEntry | null | Promise<IndexEntry | null>;

/** Turns one kind of storage into datasets. */
export interface Provider {
  /**
   * Every version on offer, the newer of a dataset's runs first. Called once for each request. What
   * is worked out from a frozen array is kept for as long as the same array is given.
   */
  list(): Promise<readonly DatasetVersion[]>;
  /** The names and order of subjects, topics and datasets. When they change, give a new `list`. */
  tableOfContents?(): Promise<TableOfContents>;
  /** The indexes that it keeps of its versions. One that has none is loaded to be searched. */
  indexesOf?(versions: readonly DatasetVersion[]): ReadonlyMap<DatasetVersion, IndexState>;
  /** Told of each answered access to a cube or summary, of any provider. It must not wait or throw. */
  record?(version: DatasetVersion, use: Use): void;
  /** Fails while the provider cannot serve, for `/readyz`. */
  ping?(): Promise<void>;
  /** A secret that every gateway on this storage gets, so that they accept each other's tokens. */
  tokenSecret?(): Promise<string | undefined>;
  close?(): Promise<void>;
}

import type { Dataset } from '../model/dataset.js';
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

/** Turns one kind of storage into datasets. */
export interface Provider {
  /** Every version on offer, the newer of a dataset's runs first. Called once for each request. */
  list(): Promise<readonly DatasetVersion[]>;
  /** Told of each answered access to a cube or summary, of any provider. It must not wait or throw. */
  record?(version: DatasetVersion, use: Use): void;
  /** Fails while the provider cannot serve, for `/readyz`. */
  ping?(): Promise<void>;
  /** A secret that every gateway on this storage gets, so that they accept each other's tokens. */
  tokenSecret?(): Promise<string | undefined>;
  close?(): Promise<void>;
}

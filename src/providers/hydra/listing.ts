import type { TableOfContents } from '../../model/headings.js';
import type { Database } from '../../sql/database.js';
import { readTableOfContents } from '../../sql/headings.js';
import { listen } from '../../sql/listen.js';
import { CATALOGUE_CHANNEL, listRuns, readFingerprint, type StoredRun } from '../../sql/runs.js';
import type { DatasetVersion } from '../provider.js';

/** Others may write to the database without announcing it, so a listing is trusted only so long. */
const LISTING_MS = 500;

export type ListedRun = StoredRun & DatasetVersion;

/** A database's catalogue at one time. */
export interface Listing {
  readonly fingerprint: string | null;
  readonly runs: readonly ListedRun[];
  tableOfContents(): Promise<TableOfContents>;
}

export interface ListingWatch {
  /** The same object for as long as nothing changes. */
  current(): Promise<Listing>;
  /** Makes the next listing a new one, so that nothing worked out from this one is kept. */
  renew(): void;
  close(): Promise<void>;
}

/** Keeps a listing fresh. Thousands of runs are read again only when their fingerprint changes. */
export function watchListing(
  database: Database,
  load: (run: StoredRun) => ReturnType<DatasetVersion['load']>,
  onChange: (runs: readonly ListedRun[]) => void,
): ListingWatch {
  let last: Listing | undefined;
  let trusted: { readonly listing: Promise<Listing>; until: number } | undefined;

  async function read(): Promise<Listing> {
    const before = await readFingerprint(database);
    if (before === last?.fingerprint) return last;
    const stored = await listRuns(database);
    // What changed while the runs were read may be changed back, and so go unnoticed.
    const fingerprint = before === (await readFingerprint(database)) ? before : null;
    const runs = Object.freeze(stored.map((run) => ({ load: () => load(run), ...run })));
    let contents: Promise<TableOfContents> | undefined;
    const tableOfContents = (): Promise<TableOfContents> =>
      (contents ??= readTableOfContents(database).catch((error: unknown) => {
        contents = undefined;
        throw error;
      }));
    onChange(runs);
    return (last = { fingerprint, runs, tableOfContents });
  }

  const close = listen(database, CATALOGUE_CHANNEL, (schema) => {
    if (schema === database.schema) trusted = undefined;
  });
  return {
    current() {
      if (!trusted || trusted.until < performance.now())
        trusted = { until: performance.now() + LISTING_MS, listing: read() };
      return trusted.listing;
    },
    renew() {
      last = trusted = undefined;
    },
    close,
  };
}

// What sync knows of the datasets that it has stored before.
import path from 'node:path';
import { z } from 'zod';
import { groupBy } from '../../model/maps.js';
import type { Queryable } from '../../sql/database.js';
import { readOrigins } from '../../sql/origins.js';
import { listRuns, type StoredRun } from '../../sql/runs.js';
import { pathWithin } from './listing.js';

const digests = z.array(z.tuple([z.string(), z.string()]));

/** Where a run came from, and digests of all that went into it. */
const ORIGIN = z.object({
  /** The folder that was synced, and the table's path in it. */
  tree: z.string(),
  path: z.string(),
  /** Stands for `content` while it stays the same, so that the file need not be read. */
  stamp: z.string().nullable(),
  content: z.string(),
  options: z.record(z.string(), z.string()),
  /** By PX domain, and by dimension. */
  groupings: digests,
  classifications: digests,
  /** Set until the run goes live. The warnings are for a later sync to repeat, if this one is killed. */
  pending: z.object({ warnings: z.array(z.string()), isReread: z.boolean() }).nullable(),
  /** Which stored names came from the tree, and so go when the tree no longer has them. */
  named: z.object({ subject: z.boolean(), dataset: z.boolean() }),
});

export type Origin = z.infer<typeof ORIGIN>;

export interface KnownRun extends StoredRun {
  /** Undefined for a run that was imported singly. */
  readonly origin?: Origin;
}

export interface KnownDataset {
  readonly subject: string;
  readonly key: string;
  /** Newest first. */
  readonly runs: readonly KnownRun[];
  /** That of its newest run that has one, with the path as seen from the tree being synced. */
  readonly origin?: Origin;
}

export type SyncedDataset = KnownDataset & { readonly origin: Origin };

export function pathOf({ subject, key }: { subject: string; key: string }): string {
  return `${subject}/${key}`;
}

/** The stored datasets by path, the most lately changed first. */
export async function readKnownDatasets(
  db: Queryable,
  root: string,
): Promise<Map<string, KnownDataset>> {
  const origins = await readOrigins(db);
  const runs = (await listRuns(db)).map((run) => ({
    ...run,
    origin: ORIGIN.safeParse(origins.get(run.runId)).data,
  }));
  const known = new Map<string, KnownDataset>();
  for (const [name, own] of groupBy(runs, pathOf)) {
    const [newest] = own;
    const last = own.find((run) => run.origin)?.origin;
    // A PxWeb database may be given by its own folder one day, and by the one above it the next.
    const origin = last && {
      ...last,
      path: pathWithin(root, path.join(last.tree, last.path)) ?? last.path,
    };
    if (newest) known.set(name, { subject: newest.subject, key: newest.key, runs: own, origin });
  }
  return known;
}

// The steps of a sync, which `sync` and `serve DIR` share.
import path from 'node:path';
import { goLive } from '../import/sync/go-live.js';
import { openTree } from '../import/sync/open-tree.js';
import { splitClassify } from '../import/sync/options-file.js';
import { pathOf, readKnownDatasets } from '../import/sync/origin.js';
import { planSync, type Plan, type PlannedTable } from '../import/sync/plan.js';
import { refuseProtected } from '../import/sync/protection.js';
import { makeStandIn } from '../import/sync/stand-in.js';
import { walkTree } from '../import/sync/walk.js';
import { InputError, required } from '../model/errors.js';
import type { State } from '../model/state.js';
import type { Database } from '../sql/database.js';
import { lockSync } from '../sql/origins.js';
import { prepareStorage } from '../sql/storage.js';
import { acquire } from './cleanup.js';
import { count, say, terminalProgress } from './output.js';
import type { ReadingOptions } from './reading.js';
import { tell, tellOfMissing, tellOfTree, tellOfWithdrawn } from './sync-messages.js';
import { prepareAll } from './sync-queue.js';
import { reused, type Loading, type TableOutcome } from './sync-table.js';
import { parseOptionLines, pickReadingOptions } from './table-options.js';

export interface SyncOptions extends ReadingOptions, Pick<Loading, 'shards'> {
  readonly state: State;
  readonly withdrawMissing?: boolean;
  readonly dryRun?: boolean;
}

export interface SyncResult {
  readonly changes: readonly {
    readonly kind: 'added' | 'updated' | 'withdrawn' | 'failed';
    readonly dataset: string;
    readonly path: string;
  }[];
  readonly unchanged: number;
  /** How many tables the state serves from the files as they are now. */
  readonly sound: number;
  /** How many files and folders could not be synced. */
  readonly failed: number;
  /** The entries of `--classify` that named no table's dimension. */
  readonly unusedClassify: readonly string[];
}

export async function syncFolder(
  database: Database,
  folder: string,
  options: SyncOptions,
): Promise<SyncResult> {
  const onWait = (): void =>
    say('Another sync of this database is running. Waiting for it to end.');
  const lock = options.dryRun ? undefined : await lockSync(database, onWait);
  try {
    return await carryOut(database, await makePlan(database, folder, options), options);
  } finally {
    await lock?.end();
  }
}

async function makePlan(database: Database, folder: string, options: SyncOptions): Promise<Plan> {
  const [root, top] = [path.resolve(folder), await openTree(folder)];
  const { folder: base } = await acquire(makeStandIn(top), (standIn) => standIn.remove());
  const known = await readKnownDatasets(database, root);
  const paths = new Set([...known.values()].map(({ origin }) => origin?.path));
  const sources = { root, base, options: pickReadingOptions(options), parse: parseOptionLines };
  const tree = await walkTree(top, sources, (at) => paths.has(at));
  await refuseProtected(base, tree.tables);
  tellOfTree(tree);
  if (tree.tables.length === 0) {
    throw new InputError(
      `${folder} has no tables that can be read, so nothing was changed. Tables are PX, CSV, TSV, XLSX and JSON-stat files, and hydra folders.`,
    );
  }
  const progress = terminalProgress('file');
  return planSync(
    tree,
    known,
    { root, state: options.state, isReread: options.reread ?? false },
    (done) => progress('Comparing', done),
  );
}

async function carryOut(database: Database, plan: Plan, options: SyncOptions): Promise<SyncResult> {
  const { dryRun: isDryRun, shards, withdrawMissing } = options;
  const changed = plan.tables.filter(({ ready, served }) => !ready || ready !== served);
  tell(...plan.refusals.map((message) => `error: ${message}`));
  say(
    `Found ${count(plan.tables.length, 'table')}, ${changed.length.toLocaleString('en')} new or changed.`,
  );
  if (!isDryRun) await prepareStorage(database);
  const outcomes = await prepareAll(changed, { database, plan, isDryRun, shards });
  const outcomeOf = (table: PlannedTable): TableOutcome =>
    outcomes.get(table) ?? reused(required(table.ready));

  const withdrawn = withdrawMissing ? plan.missing : [];
  const sound = plan.tables.filter((table) => outcomeOf(table).isSound);
  if (!isDryRun) {
    const runIds = new Map(sound.map((table) => [pathOf(table), required(outcomeOf(table).runId)]));
    await goLive(database, plan, { runIds, withdrawn });
  }
  tellOfMissing(plan, withdrawMissing);
  await tellOfWithdrawn(database, withdrawn, plan.state);

  const classified = new Set(plan.tables.flatMap((table) => outcomeOf(table).classified));
  const kindOf = (table: PlannedTable): 'added' | 'updated' | 'failed' =>
    outcomeOf(table).isSound ? (table.served ? 'updated' : 'added') : 'failed';
  return {
    changes: [
      ...changed.map((table) => ({
        kind: kindOf(table),
        dataset: pathOf(table),
        path: table.path,
      })),
      ...withdrawn.map((one) => ({
        kind: 'withdrawn' as const,
        dataset: pathOf(one),
        path: one.origin.path,
      })),
    ],
    unchanged: plan.tables.length - changed.length,
    sound: sound.length,
    failed:
      plan.tables.length - sound.length + plan.unread + (withdrawMissing ? plan.emptied.size : 0),
    unusedClassify: (options.classify ?? []).filter(
      (entry) => !classified.has(splitClassify(entry).dimension),
    ),
  };
}

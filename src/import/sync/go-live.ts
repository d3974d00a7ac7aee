// The one transaction that makes a sync's changes visible.
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../model/errors.js';
import { addState, changeRuns, dropRun, removeState } from '../../sql/change-runs.js';
import type { Database } from '../../sql/database.js';
import { removeStaleOrigins, storeOrigins } from '../../sql/origins.js';
import { contentsOf } from './contents.js';
import {
  pathOf,
  readKnownDatasets,
  type KnownDataset,
  type KnownRun,
  type Origin,
} from './origin.js';
import type { Plan } from './plan.js';
import { storeContents } from './store-contents.js';

/** Dropping all in one transaction could need more locks than PostgreSQL has. */
const DROPPED_AT_ONCE = 50;

export interface Changes {
  /** The run that each sound table is to be served from, by dataset. */
  readonly runIds: ReadonlyMap<string, string>;
  readonly withdrawn: readonly KnownDataset[];
}

export async function goLive(database: Database, plan: Plan, changes: Changes): Promise<void> {
  const { state } = plan;
  const leftovers = await changeRuns(database, async (tx) => {
    // Others may have imported, published or pruned while the files were loading.
    const known = await readKnownDatasets(tx, plan.root);
    const runsOf = (name: string): readonly KnownRun[] => known.get(name)?.runs ?? [];
    const entering = plan.tables.flatMap((table) => {
      const runId = changes.runIds.get(pathOf(table));
      if (runId === undefined || runId === table.served?.runId) return [];
      const run = runsOf(pathOf(table)).find((one) => one.runId === runId);
      if (run) return run.states.includes(state) ? [] : [runId];
      throw new InputError(
        `The new run of ${pathOf(table)} was pruned before it went live, so nothing was changed. Sync again.`,
      );
    });
    await addState(tx, entering, state);
    const leaving = changes.withdrawn.flatMap((dataset) => runsOf(pathOf(dataset)));
    await removeState(
      tx,
      leaving.filter((run) => run.origin),
      state,
    );

    const stored = plan.tables.filter((table) => known.has(pathOf(table)));
    const named = await storeContents(tx, plan, contentsOf(stored), known);
    const tables = new Map(stored.map((table) => [pathOf(table), table]));
    const origins = new Map<string, Origin>();
    const unused: string[] = [];
    // A broken file does not make another tree's dataset this one's to withdraw.
    for (const name of new Set([...changes.runIds.keys(), ...plan.own.map(pathOf)])) {
      const table = tables.get(name);
      for (const { runId, origin, states } of runsOf(name)) {
        if (!origin) continue;
        const isChosen = runId === changes.runIds.get(name);
        const isLive = isChosen || states.length > 0;
        const seen = table?.fingerprint;
        const updated: Origin = {
          ...origin,
          tree: plan.root,
          path: table?.path ?? known.get(name)?.origin?.path ?? origin.path,
          stamp: seen?.isSettled && seen.content === origin.content ? seen.stamp : origin.stamp,
          pending: isLive ? null : origin.pending,
          named: named.get(name) ?? origin.named,
        };
        if (updated.pending) unused.push(runId);
        else if (!isDeepStrictEqual(updated, origin)) origins.set(runId, updated);
      }
    }
    await storeOrigins(tx, origins);
    return unused;
  });
  await dropLeftovers(database, leftovers);
}

/** A killed sync's runs of files that have since changed or gone. No state ever served them. */
async function dropLeftovers(database: Database, runIds: readonly string[]): Promise<void> {
  for (let at = 0; at < runIds.length; at += DROPPED_AT_ONCE) {
    const batch = new Set(runIds.slice(at, at + DROPPED_AT_ONCE));
    await changeRuns(database, async (tx, runs) => {
      for (const { runId, states } of runs)
        if (batch.has(runId) && states.length === 0) await dropRun(tx, runId);
    });
  }
  await database.transaction(removeStaleOrigins);
}

import { datasetIn } from '../import/draft-cubes.js';
import type { Draft } from '../import/draft.js';
import { pathOf } from '../import/sync/origin.js';
import type { Plan, PlannedTable } from '../import/sync/plan.js';
import { loadRun } from '../providers/hydra/provider.js';
import type { Database } from '../sql/database.js';
import { looseningWarnings } from './older-runs.js';
import { loadSound } from './publish.js';
import { schemaWarning } from './schema-changes.js';

/** What `publish` would say of putting the new run in the served one's place. */
export async function replacementWarnings(
  table: PlannedTable,
  { runId, draft }: { runId?: string; draft?: Draft },
  { database, plan }: { database: Database; plan: Plan },
): Promise<string[]> {
  const { served } = table;
  if (!served) return [];
  const isOwn = served.origin && plan.own.some((dataset) => dataset.runs.includes(served));
  const whence = served.origin ? `came from ${served.origin.tree}` : 'was imported singly';
  const lines = isOwn
    ? []
    : [`warning: it replaces run ${served.runId} of ${pathOf(table)}, which ${whence}.`];
  // A dry run has only the draft.
  const after =
    runId === undefined ? draft && (await datasetIn(draft)) : await loadSound(database, runId);
  // A run that no longer loads has no clients to break.
  const before = (await loadRun(database, served.runId).catch(() => undefined))?.dataset;
  if (!before || !after) return lines;
  return [...lines, ...looseningWarnings(before, after), ...(await schemaWarning(before, after))];
}

import { STATES } from '../model/state.js';
import type { Queryable } from '../sql/database.js';
import { readRun, readStoredReading } from '../sql/read-run.js';
import { listRuns } from '../sql/runs.js';
import type { ReadOptions } from './draft.js';
import type { EarlierRun } from './table/earlier.js';
import { READING } from './table/reading.js';
import { shapeOfRun } from './table/stored-shape.js';

/**
 * The run whose shape a dataset's next one keeps: the newest in the state that it goes to or nearer
 * to publication, and else the newest in any state. A withdrawn run has no clients.
 */
export async function findEarlierRun(
  db: Queryable,
  { subject, key, state }: ReadOptions,
): Promise<EarlierRun | undefined> {
  const own = await listRuns(db, { subject, key });
  const ahead = new Set(STATES.slice(STATES.indexOf(state ?? 'deve')));
  const { runId } =
    own.find(({ states }) => states.some((one) => ahead.has(one))) ??
    own.find(({ states }) => states.length > 0) ??
    {};
  if (runId === undefined) return undefined;
  const stored = await readStoredReading(db, runId);
  if (stored === undefined) {
    const shape = shapeOfRun(await readRun(db, runId));
    return shape && { runId, shape };
  }
  const { data: reading } = READING.safeParse(JSON.parse(stored));
  return reading && { runId, reading };
}

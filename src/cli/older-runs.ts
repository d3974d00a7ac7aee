import type { State } from '../model/state.js';
import type { Database } from '../sql/database.js';
import { listRuns } from '../sql/runs.js';
import { datasetPath, runsOfDataset } from './find-run.js';
import type { DatasetName } from './options.js';
import { count } from './output.js';

/** A warning, as lines, for one who publishes a guarded run and may think the earlier ones gone. */
export async function olderRunsWarning(
  database: Database,
  name: DatasetName,
  state: State,
  sameDatabase: string,
): Promise<string[]> {
  const inState = runsOfDataset(await listRuns(database), name).filter(({ states }) =>
    states.includes(state),
  );
  if (inState.length < 2) return [];
  return [
    `warning: ${count(inState.length - 1, 'older run')} in ${state} can still be read by id, without this run's passwords and restrictions.`,
    `  To drop older runs:  kuutio prune ${datasetPath(name)}${sameDatabase}`,
  ];
}

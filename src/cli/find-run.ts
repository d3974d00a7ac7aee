import { InputError } from '../model/errors.js';
import { didYouMean, quote } from '../model/suggest.js';
import type { StoredRun } from '../sql/runs.js';
import type { DatasetName } from './options.js';

export function datasetPath({ subject, key }: DatasetName): string {
  return `${subject}/${key}`;
}

/** The runs of one dataset, which must have some. */
export function runsOfDataset(
  runs: readonly StoredRun[],
  name: DatasetName,
): [StoredRun, ...StoredRun[]] {
  const path = datasetPath(name);
  const [newest, ...older] = runs.filter((run) => datasetPath(run) === path);
  if (newest) return [newest, ...older];
  const hint =
    didYouMean(path, runs.map(datasetPath)) || ' Nothing has been imported to this schema.';
  throw new InputError(`There is no dataset ${quote(path)}.${hint}`);
}

/** The run of a dataset that has the given id, or without one the newest. */
export function findRun(
  runs: readonly StoredRun[],
  name: DatasetName,
  runId: string | undefined,
): StoredRun {
  const own = runsOfDataset(runs, name);
  const run = runId === undefined ? own[0] : own.find((one) => one.runId === runId);
  if (run) return run;
  const path = datasetPath(name);
  throw new InputError(`${path} has no run ${quote(runId ?? '')}. List them: kuutio runs ${path}`);
}

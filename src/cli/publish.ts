import { Command } from 'commander';
import type { Dataset } from '../model/dataset.js';
import { InputError, KuutioError } from '../model/errors.js';
import type { State } from '../model/state.js';
import { loadRun } from '../providers/hydra/provider.js';
import { addState, changeRuns, removeState } from '../sql/change-runs.js';
import type { Database } from '../sql/database.js';
import { currentRun, listRuns } from '../sql/runs.js';
import { openDatabase, sameDatabase, withDatabaseOptions } from './database.js';
import type { DatabaseOptions } from './database.js';
import { datasetPath, findRun, runsOfDataset } from './find-run.js';
import { reopeningWarnings } from './older-runs.js';
import { option, toDatasetName, toState, type DatasetName } from './options.js';
import { say } from './output.js';
import { schemaWarning } from './schema-changes.js';

interface Options extends DatabaseOptions {
  readonly run?: string;
  readonly state: State;
}

export function publishCommand(): Command {
  const command = new Command('publish')
    .summary('make a run the one that a state serves')
    .description(
      'Makes a run the one that a state serves. Publishing an older run takes the state from the newer ones.',
    )
    .argument('<subject/dataset>', 'the dataset', toDatasetName)
    .addOption(option('--run <id>', 'the run (default: the newest)'))
    .addOption(option('--state <state>', 'the state').argParser(toState).default('prod'));

  return withDatabaseOptions(command).action(async (name: DatasetName, options: Options) => {
    const { state } = options;
    const database = await openDatabase(options);
    const { runId } = findRun(await listRuns(database), name, options.run);
    const dataset = await loadSound(database, runId);

    const before = await changeRuns(database, async (tx, runs) => {
      const run = findRun(runs, name, runId);
      const own = runsOfDataset(runs, name);
      await removeState(tx, own.slice(0, own.indexOf(run)), state);
      if (!run.states.includes(state)) await addState(tx, runId, state);
      return currentRun(runs, name, state)?.runId;
    });

    const path = datasetPath(name);
    if (before === runId) return say(`Run ${runId} of ${path} is already the one in ${state}.`);
    // A run that no longer loads has no clients to break.
    const earlier = before && (await loadRun(database, before).catch(() => undefined));
    if (earlier) say(...(await schemaWarning(earlier.dataset, dataset)));
    if (before && BigInt(before) > BigInt(runId)) {
      say(...(await reopeningWarnings(database, before, runId)));
    }
    const rest = `${state === 'prod' ? '' : ` --state ${state}`}${sameDatabase(command)}`;
    say(
      `Published run ${runId} of ${path} in ${state}.`,
      before === undefined
        ? `To take it back:  kuutio withdraw ${path} --run ${runId}${rest}`
        : `To go back:  kuutio publish ${path} --run ${before}${rest}`,
    );
  });
}

/** Loads a run as a server would, so that a broken one never takes the place of one that works. */
export async function loadSound(database: Database, runId: string): Promise<Dataset> {
  try {
    return (await loadRun(database, runId)).dataset;
  } catch (error) {
    if (!(error instanceof KuutioError) || error.extensions.code !== 'BAD_DATASET') throw error;
    throw new InputError(`Run ${runId} is broken: ${error.message}. Nothing was published.`);
  }
}

import { Command } from 'commander';
import { InputError } from '../model/errors.js';
import type { State } from '../model/state.js';
import { changeRuns, removeState } from '../sql/change-runs.js';
import { readOrigins } from '../sql/origins.js';
import { currentRun, type StoredRun } from '../sql/runs.js';
import { openDatabase, withDatabaseOptions, type DatabaseOptions } from './database.js';
import { findRun, datasetPath, runsOfDataset } from './find-run.js';
import { reopeningWarnings } from './older-runs.js';
import { option, toDatasetName, toState, type DatasetName } from './options.js';
import { say } from './output.js';

interface Options extends DatabaseOptions {
  readonly run?: string;
  readonly all?: boolean;
  readonly state: State;
}

export function withdrawCommand(): Command {
  const command = new Command('withdraw')
    .summary('take a run out of a state')
    .description(
      'Takes a run out of a state, which then serves the newest run that is left in it. The run stays stored.',
    )
    .argument('<subject/dataset>', 'the dataset', toDatasetName)
    .addOption(option('--run <id>', 'the run (default: the one that the state serves)'))
    .addOption(option('--all', 'every run, so that the state serves none').conflicts('run'))
    .addOption(option('--state <state>', 'the state').argParser(toState).default('prod'));

  return withDatabaseOptions(command).action(async (name: DatasetName, options: Options) => {
    const { state } = options;
    const database = await openDatabase(options);
    const { taken, before, after } = await changeRuns(database, async (tx, runs) => {
      const chosen = choose(runs, name, options);
      await removeState(tx, chosen, state);
      const left = runs.filter((run) => !chosen.includes(run));
      return {
        taken: chosen,
        before: currentRun(runs, name, state),
        after: currentRun(left, name, state),
      };
    });
    if (before && after && after !== before) {
      say(...(await reopeningWarnings(database, before.runId, after.runId)));
    }
    const path = datasetPath(name);
    if (before && after !== before && (await readOrigins(database)).has(before.runId)) {
      say(
        `warning: ${path} came from kuutio sync, and the next one puts it back unless its file is removed or skipped.`,
      );
    }
    say(
      ...taken.map(({ runId }) => `Withdrew run ${runId} of ${path} from ${state}.`),
      after
        ? `${state} serves run ${after.runId}. To serve none, withdraw with --all.`
        : `${state} does not serve ${path} any more.`,
    );
  });
}

function choose(runs: readonly StoredRun[], name: DatasetName, options: Options): StoredRun[] {
  const { run: runId, state } = options;
  const named = runId === undefined ? runsOfDataset(runs, name) : [findRun(runs, name, runId)];
  const holders = named.filter((run) => run.states.includes(state));
  if (holders.length > 0) return options.all ? holders : holders.slice(0, 1);
  const what = runId === undefined ? datasetPath(name) : `Run ${runId} of ${datasetPath(name)}`;
  throw new InputError(`${what} is not in ${state}, so there is nothing to withdraw.`);
}

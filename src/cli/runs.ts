import { Command } from 'commander';
import { listRuns, servedStates, type StoredRun } from '../sql/runs.js';
import { openDatabase, withDatabaseOptions, type DatabaseOptions } from './database.js';
import { datasetPath, runsOfDataset } from './find-run.js';
import { option, toDatasetName, type DatasetName } from './options.js';
import { aligned, print, say } from './output.js';

interface Options extends DatabaseOptions {
  readonly json?: boolean;
}

export function runsCommand(): Command {
  const command = new Command('runs')
    .description('list the runs, and the states that serve them')
    .argument('[subject/dataset]', 'only this dataset', toDatasetName)
    .addOption(option('--json', 'print JSON'));

  return withDatabaseOptions(command).action(
    async (name: DatasetName | undefined, options: Options) => {
      const all = await listRuns(await openDatabase(options));
      const shown = name ? runsOfDataset(all, name) : all;
      if (options.json) {
        const records = shown.map((run) => {
          const { runId, states, addedAt } = run;
          return {
            path: datasetPath(run),
            runId,
            addedAt,
            states,
            current: servedStates(all, run),
          };
        });
        print(JSON.stringify(records, null, 2));
      } else if (shown.length > 0) print(...runTable(all, shown));
      else say('There are no runs. Make one: kuutio import FILE --as SUBJECT/DATASET');
    },
  );
}

/** Lines that show some of all the runs, by dataset and then newest first. */
export function runTable(all: readonly StoredRun[], shown: readonly StoredRun[]): string[] {
  const rows = shown
    .toSorted((a, b) => datasetPath(a).localeCompare(datasetPath(b)))
    .map((run) => {
      const served = servedStates(all, run);
      return [
        datasetPath(run),
        run.runId,
        run.addedAt.toISOString().slice(0, 16).replace('T', ' '),
        served.join(',') || '-',
        run.states.filter((state) => !served.includes(state)).join(',') || '-',
      ];
    });
  return aligned([['DATASET', 'RUN', 'ADDED (UTC)', 'CURRENT IN', 'SUPERSEDED IN'], ...rows]);
}

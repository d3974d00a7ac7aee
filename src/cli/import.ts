import { Command } from 'commander';
import type { State } from '../model/state.js';
import type { Database } from '../sql/database.js';
import { parseShardUrls } from '../sql/shards/address.js';
import {
  openDatabase,
  sameDatabase,
  withDatabaseOptions,
  type DatabaseOptions,
} from './database.js';
import { tuneHeapForRows } from './heap.js';
import { storeNames, withNamingOptions, type NamingOptions } from './naming.js';
import { option, toNewDatasetName, toState, type DatasetName } from './options.js';
import { print, say } from './output.js';
import { importFile, withReadingOptions, type ReadingOptions } from './reading.js';
import { urlsOption } from './urls-option.js';

interface Options extends DatabaseOptions, ReadingOptions, NamingOptions {
  readonly as: DatasetName;
  readonly state: State;
  readonly shardUrl?: readonly string[];
}

export function importCommand(): Command {
  const command = new Command('import')
    .summary('check a file or folder, and store it as a new run')
    .description(
      'Checks a file or folder and stores it as a new run. Prints the run id alone on standard output.',
    )
    .argument('<path>', 'the file or hydra folder')
    .addOption(
      option('--as <subject/dataset>', 'the dataset that it is a run of')
        .argParser(toNewDatasetName)
        .makeOptionMandatory(),
    )
    .addOption(
      option('--state <state>', 'the state of the new run').argParser(toState).default('deve'),
    )
    .addOption(urlsOption('--shard-url', 'a PostgreSQL to hold a share of the facts'));

  return withDatabaseOptions(withReadingOptions(withNamingOptions(command))).action(
    async (file: string, options: Options) => {
      tuneHeapForRows();
      const { as, state } = options;
      let opened: Promise<Database> | undefined;
      const open = (): Promise<Database> => (opened ??= openDatabase(options));
      const { runId, contents } = await importFile(
        open,
        file,
        {
          ...as,
          state,
          shards: parseShardUrls(options.shardUrl ?? []),
          alongside: (tx) => storeNames(tx, as, options),
        },
        options,
      );
      print(runId);
      const [path, database] = [`${as.subject}/${as.key}`, sameDatabase(command)];
      const states = state === 'prod' ? '' : ` --states prod,${state}`;
      say(
        `Imported ${path} into ${state}: ${contents}.`,
        `Look at it:  kuutio serve${states}${database}`,
        `             and open http://127.0.0.1:8080/${state}/en/${path}/`,
        state === 'prod'
          ? `It is published. To take it back:  kuutio withdraw ${path} --run ${runId}${database}`
          : `Publish it:  kuutio publish ${path} --run ${runId}${database}`,
      );
    },
  );
}

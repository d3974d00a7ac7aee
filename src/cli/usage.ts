import { Command } from 'commander';
import { hasUsageLog, mostPicked, mostRead } from '../sql/usage.js';
import { openDatabase, withDatabaseOptions, type DatabaseOptions } from './database.js';
import { datasetPath } from './find-run.js';
import { option, toDatasetName, toDays, toWholeNumber, type DatasetName } from './options.js';
import { aligned, count, print, say } from './output.js';

interface Options extends DatabaseOptions {
  readonly days: number;
  readonly top: number;
  readonly json?: boolean;
}

export function usageCommand(): Command {
  const command = new Command('usage')
    .description('show the cubes, summaries and nodes that are read most')
    .argument('[subject/dataset]', 'only this dataset', toDatasetName)
    .addOption(option('--days <number>', 'how far back to look').argParser(toDays).default(30))
    .addOption(
      option('--top <number>', 'how many of each to show').argParser(toWholeNumber(1)).default(20),
    )
    .addOption(option('--json', 'print JSON'));

  return withDatabaseOptions(command).action(
    async (name: DatasetName | undefined, options: Options) => {
      const database = await openDatabase(options);
      const query = { ...options, path: name ? datasetPath(name) : null };
      const [read, picked] = (await hasUsageLog(database))
        ? await Promise.all([mostRead(database, query), mostPicked(database, query)])
        : [[], []];
      if (options.json) return print(JSON.stringify({ read, picked }, null, 2));
      if (read.length === 0)
        return say(`Nothing was read in the last ${count(options.days, 'day')}.`);

      const readRows = read.map(({ reads, path, fact }) => [String(reads), `${path}/${fact}`]);
      print(...aligned([['READS', 'CUBE OR SUMMARY'], ...readRows]));
      const pickedRows = picked.map(({ reads, path, fact, dimension, node }) => [
        String(reads),
        `${path}/${fact}`,
        dimension,
        node,
      ]);
      if (picked.length === 0) return;
      print('', ...aligned([['READS', 'CUBE OR SUMMARY', 'DIMENSION', 'NODE'], ...pickedRows]));
    },
  );
}

import { Command } from 'commander';
import { InputError } from '../model/errors.js';
import { parseShardUrls } from '../sql/shards/address.js';
import { openDatabase, withDatabaseOptions, type DatabaseOptions } from './database.js';
import { tuneHeapForRows } from './heap.js';
import { option, toState } from './options.js';
import { count, print, say } from './output.js';
import { withReadingOptions } from './reading.js';
import { syncFolder, type SyncOptions, type SyncResult } from './sync-folder.js';
import { printable } from './sync-messages.js';
import { urlsOption } from './urls-option.js';

interface Options extends DatabaseOptions, SyncOptions {
  readonly shardUrl?: readonly string[];
}

export function syncCommand(): Command {
  const command = new Command('sync')
    .summary('make the database match a tree of files')
    .description(
      'Loads the new and changed tables of a folder, such as a PxWeb database, and publishes them together. Its top folders are subjects, and deeper ones topics. Prints a line for each change on standard output.',
    )
    .argument('<dir>', 'the folder')
    .addOption(
      option('--state <state>', 'the state to publish in').argParser(toState).default('prod'),
    )
    .addOption(option('--withdraw-missing', 'withdraw the datasets whose files are gone'))
    .addOption(option('--dry-run', 'check the files and tell what would change'))
    .addOption(urlsOption('--shard-url', 'a PostgreSQL to hold a share of the facts'));

  return withDatabaseOptions(withReadingOptions(command)).action(
    async (folder: string, options: Options) => {
      tuneHeapForRows();
      const shards = parseShardUrls(options.shardUrl ?? []);
      const result = await syncFolder(await openDatabase(options), folder, { ...options, shards });
      for (const { kind, dataset, path } of result.changes)
        print([kind, dataset, printable(path)].join('\t'));
      for (const entry of result.unusedClassify)
        say(`warning: --classify ${entry}: none of the tables has that dimension.`);
      say(summary(result, options));
      if (result.failed > 0)
        throw new InputError(
          `${count(result.failed, 'path')} could not be synced. The errors are above. A kuutio.options file can give a table's options, or skip it.`,
        );
    },
  );
}

function summary({ changes, unchanged }: SyncResult, { state, dryRun }: Options): string {
  const counts = (['added', 'updated', 'withdrawn', 'failed'] as const).map(
    (kind) => [changes.filter((change) => change.kind === kind).length, kind] as const,
  );
  const told = [...counts, [unchanged, 'unchanged'] as const]
    .map(([number, kind]) => `${number.toLocaleString('en')} ${kind}`)
    .join(', ');
  return dryRun
    ? `Nothing was changed. A sync of ${state} would give: ${told}.`
    : `Synced ${state}: ${told}.`;
}

import { Command } from 'commander';
import { InputError } from '../model/errors.js';
import { groupBy } from '../model/maps.js';
import type { Database } from '../sql/database.js';
import { openDatabase, openScratch } from './database.js';
import { say } from './output.js';
import { importFile, keyForFile } from './reading.js';
import { serve, withServingOptions, type ServingOptions } from './serving.js';

export function serveCommand(): Command {
  const command = new Command('serve')
    .summary("serve the database's datasets, or the files given")
    .description(
      "Serves the database's datasets. Given files, it serves those instead, each as files/<its name>, and stores nothing.",
    )
    .argument('[file...]', 'files or hydra folders');
  return withServingOptions(command).action(async (files: string[], options: ServingOptions) => {
    const database =
      files.length > 0 ? await loadScratch('files', files, options) : await openDatabase(options);
    await serve(database, options);
  });
}

/** Imports files to `prod` in a schema of the embedded database that goes away with the process. */
export async function loadScratch(
  subject: string,
  files: readonly string[],
  options: ServingOptions,
): Promise<Database> {
  for (const [key, [first, second]] of groupBy(files, keyForFile)) {
    if (second)
      throw new InputError(`${first} and ${second} would both be ${subject}/${key}. Rename one.`);
  }
  if (options.databaseUrl ?? options.properties) {
    say('warning: files are served from the embedded database. The other database is not used.');
  }
  const database = await openScratch(options);
  const unused = new Set(options.classify);
  const reading = { ...options, isOneOfSeveral: files.length > 1 };
  for (const file of files) {
    const target = { subject, key: keyForFile(file), state: 'prod' } as const;
    const connect = (): Promise<Database> => Promise.resolve(database);
    const { contents, classified } = await importFile(connect, file, target, reading);
    for (const entry of classified) unused.delete(entry);
    say(`Loaded ${subject}/${target.key}: ${contents}.`);
  }
  const [entry] = unused;
  if (entry !== undefined)
    throw new InputError(`--classify ${entry}: none of the files has that dimension.`);
  return database;
}

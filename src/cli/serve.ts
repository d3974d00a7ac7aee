import { Command } from 'commander';
import { keyForFile } from '../import/dataset-key.js';
import { isTree } from '../import/sync/open-tree.js';
import { InputError } from '../model/errors.js';
import { groupBy } from '../model/maps.js';
import type { Database } from '../sql/database.js';
import { isModel } from '../star/models/detect.js';
import { openDatabase, openScratch } from './database.js';
import { say } from './output.js';
import { importFile } from './reading.js';
import { serve, withServingOptions, type ServingOptions } from './serving.js';
import { syncFolder } from './sync-folder.js';

export function serveCommand(): Command {
  const command = new Command('serve')
    .summary("serve the database's datasets, or the files given")
    .description(
      "Serves the database's datasets. Given files, it serves those instead, each as files/<its name>, and stores nothing. A folder of tables is read as sync would read it.",
    )
    .argument('[file...]', 'files, hydra folders, or folders of tables');
  return withServingOptions(command).action(async (files: string[], options: ServingOptions) => {
    const database =
      files.length > 0 ? await loadScratch('files', files, options) : await openDatabase(options);
    await serve(database, options);
  });
}

/** Imports files to `prod` in a schema of the embedded database that goes away with the process. */
export async function loadScratch(
  subject: string,
  paths: readonly string[],
  options: ServingOptions,
): Promise<Database> {
  const trees: string[] = [];
  for (const one of paths) if (!(await isModel(one)) && (await isTree(one))) trees.push(one);
  const files = paths.filter((one) => !trees.includes(one));
  for (const [key, [first, second]] of groupBy(files, keyForFile)) {
    if (second)
      throw new InputError(`${first} and ${second} would both be ${subject}/${key}. Rename one.`);
  }
  if (options.databaseUrl ?? options.properties) {
    say('warning: files are served from the embedded database. The other database is not used.');
  }
  const database = await openScratch(options);
  const unused = new Set(options.classify);
  const reading = { ...options, isOneOfSeveral: paths.length > 1 };
  for (const file of files) {
    const target = { subject, key: keyForFile(file), state: 'prod' } as const;
    const connect = (): Promise<Database> => Promise.resolve(database);
    const { contents, classified } = await importFile(connect, file, target, reading);
    for (const entry of classified) unused.delete(entry);
    say(`Loaded ${subject}/${target.key}: ${contents}.`);
  }
  for (const tree of trees) {
    const { sound, unusedClassify } = await syncFolder(database, tree, {
      ...options,
      state: 'prod',
    });
    if (sound === 0) throw new InputError(`None of the tables in ${tree} can be served.`);
    for (const entry of unused) if (!unusedClassify.includes(entry)) unused.delete(entry);
  }
  const [entry] = unused;
  if (entry !== undefined)
    throw new InputError(`--classify ${entry}: none of the files has that dimension.`);
  return database;
}

import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { Command } from 'commander';
import { createLog } from '../http/log.js';
import type { Provider } from '../providers/provider.js';
import type { Database } from '../sql/database.js';
import { runScript } from '../sql/star/script.js';
import { readModels } from '../star/models/read.js';
import { starProvider } from '../star/provider.js';
import { loadScratch } from './serve.js';
import { serve, withServingOptions, type ServingOptions } from './serving.js';

function example(name: string): string {
  return fileURLToPath(new URL(`../../examples/${name}`, import.meta.url));
}

/** The example star schema, with its tables in the demo's own schema. */
async function shopProvider(database: Database): Promise<Provider> {
  await runScript(database, await readFile(example('shop/tables.sql'), 'utf8'));
  const { models } = await readModels(example('shop'));
  const { connection, schema } = database;
  return starProvider(models, createLog(), { connection, searchPath: [schema] });
}

export function demoCommand(): Command {
  const command = new Command('demo').description('serve the example data that comes with Kuutio');
  return withServingOptions(command).action(async (options: ServingOptions) => {
    const files = ['gapminder', 'towns/visits.csv', 'towns/residents.csv'].map(example);
    const classify = ['town', 'kunta'].map((key) => `${key}=${example('towns/towns.ttl')}`);
    const database = await loadScratch('demo', files, { ...options, classify });
    await serve(database, options, [await shopProvider(database)]);
  });
}

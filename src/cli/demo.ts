import { fileURLToPath } from 'node:url';
import { Command } from 'commander';
import { loadScratch } from './serve.js';
import { serve, withServingOptions, type ServingOptions } from './serving.js';

function example(name: string): string {
  return fileURLToPath(new URL(`../../examples/${name}`, import.meta.url));
}

export function demoCommand(): Command {
  const command = new Command('demo').description('serve the example data that comes with Kuutio');
  return withServingOptions(command).action(async (options: ServingOptions) => {
    await serve(await loadScratch('demo', [example('gapminder')], options), options);
  });
}

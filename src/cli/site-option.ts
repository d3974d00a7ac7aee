import type { Command } from 'commander';
import { readSite } from '../site/read.js';
import { option } from './options.js';
import { say } from './output.js';

/** The file is read in place of its path before the command starts, so a fault in it is told at once. */
export function withSiteOption(command: Command): Command {
  return command
    .addOption(
      option('--site <file>', "the pages' name, logo, colours, links, languages and texts"),
    )
    .hook('preAction', async () => {
      const { site: file } = command.opts<{ site?: string }>();
      if (file === undefined) return;
      command.setOptionValue('site', await readSite(file, (message) => say(`warning: ${message}`)));
    });
}

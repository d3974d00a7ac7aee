import { Command } from 'commander';
import { wordsFor } from '../protocols/pages/words/index.js';
import { postgresBinOption } from './database.js';
import { option, toLanguage } from './options.js';
import { print } from './output.js';

export function textsCommand(): Command {
  return new Command('texts')
    .summary("print the pages' interface texts, to change or translate")
    .description(
      "Prints the pages' interface texts as JSON. Name the changed file under `texts` in the file of --site.",
    )
    .addOption(
      option('--lang <code>', 'en, fi or sv; any other starts from English')
        .argParser(toLanguage)
        .default('en'),
    )
    .addOption(postgresBinOption().hideHelp())
    .action(({ lang }: { lang: string }) => print(JSON.stringify(wordsFor(lang), null, 2)));
}

import { InvalidArgumentError, type Command } from 'commander';
import { isEmail, parseRoot, parseWebUrl } from '../protocols/harvest/settings.js';
import { toNames } from './naming.js';
import { option } from './options.js';

function checkedBy(isValid: (text: string) => unknown, example: string): (text: string) => string {
  return (text) => {
    if (isValid(text)) return text;
    throw new InvalidArgumentError(`Give ${example}.`);
  };
}

export function withHarvestingOptions(command: Command): Command {
  return command
    .optionsGroup('The DCAT-AP catalogue and the sitemap. A name is TEXT or LANG=TEXT; repeatable:')
    .addOption(
      option('--public-url <url>', "where the public sees the gateway's root").argParser(
        checkedBy(parseRoot, 'an address such as https://example.org/statistics'),
      ),
    )
    .addOption(option('--publisher <name>', 'who makes the data available').argParser(toNames))
    .addOption(option('--catalogue-title <name>', "(default: the publisher's)").argParser(toNames))
    .addOption(option('--catalogue-description <name>', '(default: the title)').argParser(toNames))
    .addOption(
      option('--licence <url>', 'the licence of the open cubes').argParser(
        checkedBy(parseWebUrl, 'its address, such as https://creativecommons.org/licenses/by/4.0/'),
      ),
    )
    .addOption(
      option('--contact-email <address>', 'where to ask about the data').argParser(
        checkedBy(isEmail, 'an address such as data@example.org'),
      ),
    );
}

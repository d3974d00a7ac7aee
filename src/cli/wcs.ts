import { Command, Option } from 'commander';
import { InputError, KuutioError, messageOf } from '../model/errors.js';
import { groupBy } from '../model/maps.js';
import { didYouMean, quote } from '../model/suggest.js';
import { shellWord } from '../model/shell-word.js';
import { sameDatabase, withDatabaseOptions, type DatabaseOptions } from './database.js';
import { option } from './options.js';
import { count, print, say } from './output.js';
import { readConfig, settingsFor, siteUrl, type Config, type Settings } from './wcs-config.js';
import { copySite } from './wcs-site.js';

interface Options extends DatabaseOptions {
  readonly url?: string;
  readonly all?: boolean;
  readonly orig?: string;
  readonly key?: string;
  readonly pgDsn?: string;
  readonly feed: boolean;
}

export function wcsCommand(): Command {
  const command = new Command('wcs')
    .summary('copy the forms of a w.c.s. site to a star schema, and write its model')
    .description(
      'Copies the submitted forms of a w.c.s. site to a star schema, and writes a Bi-Joe model for it. Prints the path of the model on standard output.',
    )
    .argument('[config]', 'an INI file with a section for the URL of each site')
    .addOption(option('--url <url>', 'the site'))
    .addOption(option('-a, --all', 'every site in the config file').conflicts('url'))
    .addOption(option('--orig <orig>', 'the name that requests are signed with'))
    .addOption(option('--key <key>', 'the key that they are signed with'))
    .addOption(option('--pg-dsn <dsn>', "the database, in libpq's form (default: Kuutio's own)"))
    .addOption(option('--no-feed', 'write only the model'));
  // KUUTIO_SCHEMA names the schema of the datasets, which this command must not take for its own.
  const schema = new Option(
    '--schema <name>',
    'the schema to make (default: wcs_ and the host)',
  ).env('KUUTIO_WCS_SCHEMA');

  return withDatabaseOptions(command, schema).action(
    async (file: string | undefined, options: Options) => {
      const config: Config =
        file === undefined ? { shared: {}, sites: new Map() } : await readConfig(file);
      const given = {
        orig: options.orig,
        key: options.key,
        pg_dsn: options.pgDsn,
        schema: options.schema,
      };
      const sites = chooseSites(command, config, options).map((url) =>
        settingsFor(url, config, given),
      );
      checkSchemasDiffer(sites);
      let failures = 0;
      for (const site of sites) {
        await run(command, site, options).catch((error: unknown) => {
          const cause =
            error instanceof KuutioError && error.cause ? ` (${messageOf(error.cause)})` : '';
          const message = `${site.url}: ${messageOf(error)}${cause}`;
          if (sites.length === 1) throw new InputError(message);
          say(`error: ${message}`);
          failures++;
        });
      }
      if (failures > 0)
        throw new InputError(`${failures} of ${count(sites.length, 'site')} failed.`);
    },
  );
}

function chooseSites(
  command: Command,
  { sites }: Config,
  { url: text, all, orig }: Options,
): string[] {
  const known = [...sites.keys()];
  if (text === undefined) {
    if (known.length === 0)
      command.error('error: give --url, or a config file with a section for a site.');
    if (known.length > 1 && !all)
      command.error('error: the config file has several sites. Give --url or --all.');
    return known;
  }
  const url =
    siteUrl(text) ?? command.error('error: --url should look like https://forms.example.org/');
  if (known.length > 0 && !sites.has(url) && orig === undefined) {
    say(`warning: the config file has no section ${quote(url)}.${didYouMean(url, known)}`);
  }
  return [url];
}

/** A model is named after its schema, so sites need different schemas even in different databases. */
function checkSchemasDiffer(sites: readonly Settings[]): void {
  for (const [schema, [first, second]] of groupBy(sites, (site) => site.schema)) {
    if (first && second) {
      throw new InputError(
        `${first.url} and ${second.url} would both use the schema ${quote(schema)}. Give each its own.`,
      );
    }
  }
}

async function run(command: Command, site: Settings, options: Options): Promise<void> {
  const { file, forms } = await copySite(site, options);
  print(file);
  const submissions = forms.reduce((sum, form) => sum + form.submissions.length, 0);
  const database =
    site.pg_dsn === undefined ? sameDatabase(command).replace(/ --schema \S+/, '') : '';
  say(
    options.feed
      ? `Copied ${count(submissions, 'submission')} of ${count(forms.length, 'form')} from ${site.url} to the schema ${site.schema}.`
      : `Wrote the model of ${count(forms.length, 'form')} of ${site.url}.`,
    `Serve it as models/${site.schema}:  kuutio serve --model ${shellWord(file)}${database}`,
  );
}

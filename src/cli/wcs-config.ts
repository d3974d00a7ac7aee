import path from 'node:path';
import { z } from 'zod';
import { Report } from '../import/report.js';
import { openText, readText } from '../import/text/encoding.js';
import { parseIni, type IniSection } from '../import/text/ini.js';
import { InputError, messageOf } from '../model/errors.js';
import { didYouMean, quote } from '../model/suggest.js';
import { connectionUrl } from '../star/models/connection.js';
import { say } from './output.js';

/** A site's settings as text, by their keys in the config file. */
export type Written = Readonly<Record<string, string | undefined>>;

export interface Config {
  /** What holds for every site. */
  readonly shared: Written;
  readonly sites: ReadonlyMap<string, Written>;
}

const SHARED_SECTIONS = ['DEFAULT', 'wcs-olap'];

const positive = (fallback: number): z.ZodDefault<z.ZodCoercedNumber> =>
  z.coerce
    .number('must be a number')
    .positive('must be above 0')
    .max(100_000, 'is too large')
    .default(fallback);

const Settings = z.object({
  orig: z.string('is missing. Give --orig, or set it in the config file'),
  key: z.string('is missing. Set it in the config file or KUUTIO_KEY, or give --key'),
  pg_dsn: z
    .string()
    .refine((dsn) => connectionUrl(dsn) !== undefined, 'should look like "host=… dbname=… user=…"')
    .optional(),
  schema: z
    .string()
    .regex(
      /^(?!pg_)[\w.-]{1,63}$/,
      'may have up to 63 letters, digits, "_", "-" and ".", and not start with pg_',
    ),
  slugs: z
    .string()
    .transform((text) => text.split(/[\s,]+/).filter(Boolean))
    .default([]),
  cubes_label: z.string().optional(),
  cubes_model_dirs: z.string().default('.'),
  batch_size: positive(500).transform(Math.ceil),
  timeout: positive(60),
});

export type Settings = z.infer<typeof Settings> & { readonly url: string };

/** A site's address with a slash at its end. Undefined if the text is not one. */
export function siteUrl(text: string): string | undefined {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password || url.search)
    return undefined;
  return `${url.origin}${url.pathname.replace(/\/*$/, '/')}`;
}

export async function readConfig(file: string): Promise<Config> {
  const report = new Report();
  const text = await openText(file, report).then(readText, (error: unknown) => {
    throw new InputError(`Cannot read ${file}: ${messageOf(error)}`);
  });
  const sections = parseIni(text, file);
  const written = (section: IniSection = new Map()): Written => writtenIn(section, file, report);
  const shared = SHARED_SECTIONS.map((name) => written(sections.get(name))).reduce((a, b) => ({
    ...a,
    ...b,
  }));
  const sites = new Map<string, Written>();
  for (const [name, section] of sections) {
    const url = siteUrl(name);
    if (url && sites.has(url)) throw new InputError(`${file} has two sections for ${url}.`);
    if (url) sites.set(url, written(section));
    else if (!SHARED_SECTIONS.includes(name)) {
      const shown = quote(name.replace(/\/\/.*@/, '//'));
      report.warn(
        'section',
        { file },
        `the section ${shown} is not the plain URL of a site, and is not used.`,
      );
    }
  }
  say(...report.lines());
  return { shared, sites };
}

function writtenIn(section: IniSection, file: string, report: Report): Written {
  const known = Object.keys(Settings.shape);
  const written: Record<string, string> = {};
  for (const [key, { text, line }] of section) {
    if (!known.includes(key)) {
      // A key that is not a word may be the start of a password on a line of its own.
      const shown = /^\w+$/.test(key) ? `the key ${quote(key)}` : 'this key';
      report.warn('key', { file, line }, `${shown} is not used.${didYouMean(key, known)}`);
    } else if (text !== '') {
      written[key] = key === 'cubes_model_dirs' ? path.resolve(path.dirname(file), text) : text;
    }
  }
  return written;
}

/** The command line overrides the site's section, which overrides the shared sections. */
export function settingsFor(url: string, { shared, sites }: Config, given: Written): Settings {
  const schema = `wcs_${new URL(url).hostname.replace(/\W/g, '_')}`.slice(0, 63);
  const overrides = Object.entries(given).filter(([, value]) => value?.trim());
  const parsed = Settings.safeParse({
    schema,
    ...shared,
    ...sites.get(url),
    ...Object.fromEntries(overrides),
  });
  if (parsed.success) return { ...parsed.data, url };
  const faults = parsed.error.issues.map(
    ({ path: [key], message }) => `${String(key)} ${message}.`,
  );
  throw new InputError(`${url}: ${faults.join(' ')}`);
}

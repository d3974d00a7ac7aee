import { existsSync } from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import { unreadable, type Report } from '../../../import/report.js';
import { parseIni } from '../../../import/text/ini.js';
import { parseLanguage } from '../../../model/language.js';
import { getOrCreate } from '../../../model/maps.js';
import type { SlicerSettings } from '../../../model/slicer.js';
import { quote } from '../../../model/suggest.js';
import { connectionUrl } from '../connection.js';
import { isServerSetting, readServerSettings, type Setting } from '../slicer/settings.js';
import type { SlicerStore } from './model.js';
import { OPTIONS, type Options } from './shapes.js';

/** What a slicer.ini says, with its paths resolved. */
export interface Slicer {
  readonly stores: ReadonlyMap<string, SlicerStore>;
  readonly settings: SlicerSettings;
  readonly models: readonly string[];
  readonly translations: readonly { readonly lang: string; readonly file: string }[];
}

const STORE_OPTIONS = z.object(OPTIONS).omit({ implicit_aggregates: true });

function parseSettings(text: string, file: string): Setting[] {
  return [...parseIni(text, file)].flatMap(([section, values]) =>
    [...values].map(([key, { text: written, line }]) => {
      // Python reads `%%` as one, so that is how a URL's escapes are written for Cubes.
      return { file, line, section, key, value: written.replaceAll('%%', '%') };
    }),
  );
}

export async function readSlicer(text: string, file: string, report: Report): Promise<Slicer> {
  const settings = parseSettings(text, file);
  const inWorkspace = (...keys: string[]): string =>
    settings.find((one) => /^workspace$/i.test(one.section) && keys.includes(one.key))?.value ?? '';
  const root = inWorkspace('root_directory');
  const modelFolder = near(root, inWorkspace('models_directory', 'models_path'));

  const stores = new Map<string, { url: string | null | undefined; options: Options }>();
  const models: string[] = [];
  const translations: { lang: string; file: string }[] = [];
  let infoFile: Setting | undefined;
  for (const setting of settings.filter((one) => !isServerSetting(one))) {
    const { section, key, value } = setting;
    const [, kind = '', named] = /^([a-z]+)(?:[\s_]+(.+))?$/i.exec(section) ?? [];
    const isStore = /^(store|datastore|workspace|db)$/i.test(kind);
    const lang = parseLanguage(
      (/^locale$/i.test(kind) && named) || (/^translations$/i.test(section) ? key : ''),
    );
    const store = (): NonNullable<ReturnType<typeof stores.get>> =>
      getOrCreate(stores, named ?? 'default', () => ({ url: null, options: {} }));

    if (/^models$/i.test(section) || /^(model path|workspace model)$/i.test(`${section} ${key}`)) {
      models.push(locate(modelFolder, setting, report));
    } else if (lang) translations.push({ lang, file: locate(root, setting, report) });
    else if (/^workspace info_file$/i.test(`${section} ${key}`))
      infoFile = { ...setting, value: locate(root, setting, report) };
    else if (isStore && key === 'url') store().url = urlOf(setting, report);
    else if (isStore && Object.hasOwn(STORE_OPTIONS.shape, key))
      Object.assign(store().options, optionOf(setting));
    else if (isStore && key === 'type' && value === 'sql') store();
    else if (!/^workspace (root_directory|models_(directory|path))$/i.test(`${section} ${key}`)) {
      report.warn(
        `${section} ${key}`,
        setting,
        `Kuutio does not act on ${quote(key)} in [${section}].`,
      );
    }
  }
  if (models.length === 0) {
    throw unreadable({ file }, 'it names no model. Add one as "path" in the section [model].');
  }
  const server = await readServerSettings(settings.filter(isServerSetting), infoFile, report);
  return { settings: server, stores, models: [...new Set(models)], translations };
}

function near(folder: string, name: string): string {
  return path.isAbsolute(name) ? name : path.join(folder, name);
}

/** Finds a file from the INI file's folder, or else from the working directory, as Cubes does. */
function locate(folder: string, setting: Setting, report: Report): string {
  const fromHere = near(folder, setting.value);
  const beside = near(path.dirname(setting.file), fromHere);
  if (!existsSync(fromHere) || path.resolve(beside) === path.resolve(fromHere)) return beside;
  if (!existsSync(beside)) return fromHere;
  const message = `${beside} is read, though the working directory has ${fromHere} too.`;
  report.warn(`two of ${fromHere}`, setting, message);
  return beside;
}

function optionOf(setting: Setting): Options {
  const { data } = STORE_OPTIONS.safeParse({ [setting.key]: setting.value });
  if (!data) throw unreadable(setting, `${quote(setting.key)} should be yes or no.`);
  return data;
}

function urlOf(setting: Setting, report: Report): string | null | undefined {
  const url = setting.value === '' ? null : connectionUrl(setting.value);
  if (url === undefined) {
    const way = "Give a postgresql:// URL, or none to use Kuutio's own database.";
    report.error('store', setting, `Kuutio reads only PostgreSQL. ${way}`);
  }
  return url;
}

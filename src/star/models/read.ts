import { fileURLToPath } from 'node:url';
import { Report, type Spot } from '../../import/report.js';
import type { Document } from '../../model/dataset.js';
import { isBreakage, type StarModel } from '../../model/star.js';
import { expandBijoe, isBijoe, readBijoe } from './bijoe.js';
import { readCubes, type Bundle, type Workspace } from './cubes/model.js';
import { readSlicer } from './cubes/slicer.js';
import { documentsBeside, isSlicer, readBundle, readTextAt, stemOf } from './files.js';
import { infoPasswords } from './info-passwords.js';
import {
  child,
  declaredName,
  jsonItems,
  ModelFault,
  parseModelJson,
  timeZoneName,
} from './json.js';
import { metadataBeside, type Stated } from './metadata.js';
import { DEFAULT_SETTINGS } from './slicer/settings.js';
import { ownTranslations, readTranslations } from './translations.js';
import { warnOfMixedWeeks } from './weeks.js';

/** A model that has been read from somewhere. */
export interface Model extends StarModel {
  readonly format: 'bijoe' | 'cubes';
  /** Its file or URL. For a bundle, its `model.json`. */
  readonly file: string;
  readonly documents: readonly (Document & Spot)[];
  /** The triples of the files beside it, with their places. */
  readonly stated?: readonly Stated[];
  /** Its JSON with every template and default written out. Null if it has errors. */
  readonly expanded: Readonly<Record<string, unknown>> | null;
}

/**
 * Reads a Bi-Joe or Cubes model from a file, a bundle or a URL, or all those of a slicer.ini. What
 * is broken is served as broken, and `problems` says why: warnings first, and then errors.
 */
export async function readModels(
  location: string | URL,
): Promise<{ models: Model[]; problems: string[] }> {
  const report = new Report();
  const text = String(location);
  const models = await readModelsAt(text.startsWith('file:') ? fileURLToPath(text) : text, report);
  return { models, problems: report.lines() };
}

/**
 * Reads a model that is not in a file, from its JSON text or the object that the text stands for.
 * Messages call it `name`, which is also its key unless it has a `name` of its own.
 *
 * @example
 * const { model, problems } = parseModel(row.definition, 'sales');
 * const provider = starProvider([model], console, { connection });
 */
export function parseModel(
  definition: string | object,
  name: string,
): { model: Model; problems: string[] } {
  const report = new Report();
  let model: Model;
  try {
    const text = typeof definition === 'string' ? definition : JSON.stringify(definition);
    const json = parseModelJson(text, name);
    const { held, files } = ownTranslations(json);
    if (files.length > 0) {
      const problem = 'a model that is not a file must hold its translations, and not name files';
      throw new ModelFault(child(json, 'translations'), problem);
    }
    const bundle = { model: json, cubes: [], dimensions: [] };
    model = compileModel(name, bundle, { translations: held, others: [] }, report);
  } catch (error) {
    report.caught(error);
    model = unreadModel(name, name);
  }
  return { model, problems: report.lines() };
}

function unreadModel(key: string, file: string): Model {
  return { key, format: 'cubes', file, cubes: null, documents: [], expanded: null };
}

export async function readModelsAt(location: string, report: Report): Promise<Model[]> {
  const unread =
    (at: string) =>
    (error: unknown): Model => {
      report.caught(error);
      return unreadModel(stemOf(at), at);
    };
  try {
    const slicer = isSlicer(location)
      ? await readSlicer(await readTextAt(location, report), location, report)
      : undefined;
    const translations = await readTranslations(slicer?.translations ?? [], report);
    const found = new Map<string, Bundle | Model>();
    for (const at of slicer?.models ?? [location])
      found.set(at, await readBundle(at, report).catch(unread(at)));

    const bundles = [...found.values()].filter((one) => 'model' in one);
    const models: Model[] = [];
    for (const [at, one] of found) {
      const workspace = {
        stores: slicer?.stores,
        settings: slicer?.settings,
        translations,
        others: bundles.filter((other) => other !== one),
      };
      models.push(
        'model' in one
          ? await readModel(at, one, workspace, slicer && location, report).catch(unread(at))
          : one,
      );
    }
    return models;
  } catch (error) {
    return [unread(location)(error)];
  }
}

async function readModel(
  location: string,
  bundle: Bundle,
  workspace: Workspace,
  slicerFile: string | undefined,
  report: Report,
): Promise<Model> {
  const errors = report.count('error');
  const { held, files } = ownTranslations(bundle.model);
  const named = await readTranslations(files, report);
  const translations = new Map([...held, ...named, ...workspace.translations]);
  const model = compileModel(stemOf(location), bundle, { ...workspace, translations }, report);
  const expanded = report.count('error') > errors ? null : model.expanded;
  const stated = await metadataBeside(model, bundle, workspace, slicerFile, report);
  // The part that could not be read may have been a password.
  if (!stated) return unreadModel(model.key, model.file);
  return {
    ...model,
    expanded,
    stated,
    triples: [...(model.triples ?? []), ...stated],
    documents: await documentsBeside(model.file, model.cubes ?? [], report),
  };
}

function compileModel(name: string, bundle: Bundle, workspace: Workspace, report: Report): Model {
  const { model: json } = bundle;
  const errors = report.count('error');
  // A model of a slicer.ini may hold only dimensions, for the others to use.
  if (jsonItems(json, 'cubes').length + bundle.cubes.length + workspace.others.length === 0) {
    throw new ModelFault(json, 'this has no "cubes", so it is neither a Bi-Joe nor a Cubes model');
  }
  const format = isBijoe(json) ? 'bijoe' : 'cubes';
  const { settings = DEFAULT_SETTINGS } = workspace;
  const own = ['name', 'label', 'description'].map((key) => [key, child(json, key).value] as const);
  const { cubes, expanded } =
    format === 'bijoe'
      ? { cubes: readBijoe(json, report, settings.timeZone), expanded: undefined }
      : readCubes(bundle, workspace, report);
  for (const cube of cubes) {
    for (const one of isBreakage(cube) ? [] : cube.dimensions) warnOfMixedWeeks(one, report);
  }
  const timeZone = timeZoneName.safeParse(child(json, 'timezone').value).data ?? settings.timeZone;
  return {
    key: (declaredName(json) ?? name).replaceAll('/', '_'),
    format,
    file: json.file,
    cubes,
    slicer: { ...settings, timeZone, info: { ...Object.fromEntries(own), ...settings.info } },
    expanded: report.count('error') > errors ? null : (expanded ?? expandBijoe(json)),
    documents: [],
    triples: infoPasswords(bundle, cubes),
  };
}

import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { Report, type Spot } from '../../import/report.js';
import type { Document } from '../../model/dataset.js';
import { parseLanguage } from '../../model/language.js';
import type { StarModel } from '../../model/star.js';
import { expandBijoe, isBijoe, readBijoe } from './bijoe.js';
import { readCubes, type Bundle, type Workspace } from './cubes/model.js';
import { readSlicer } from './cubes/slicer.js';
import { documentsBeside, isUrl, readBundle, readJson, readTextAt, stemOf } from './files.js';
import { child, declaredName, isRecord, jsonItems, ModelFault } from './json.js';

/** A model that has been read from somewhere. */
export interface Model extends StarModel {
  readonly format: 'bijoe' | 'cubes';
  /** Its file or URL. For a bundle, its `model.json`. */
  readonly file: string;
  readonly documents: readonly (Document & Spot)[];
  /** Its JSON with every template and default written out. Null if it has errors. */
  readonly expanded: Readonly<Record<string, unknown>> | null;
}

export function isSlicer(location: string): boolean {
  return /\.(ini|cfg)$/i.test(location) && !isUrl(location);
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

export async function readModelsAt(location: string, report: Report): Promise<Model[]> {
  const unread =
    (at: string) =>
    (error: unknown): Model => {
      report.caught(error);
      return {
        key: stemOf(at),
        format: 'cubes',
        file: at,
        cubes: null,
        documents: [],
        expanded: null,
      };
    };
  try {
    const slicer = isSlicer(location)
      ? readSlicer(await readTextAt(location, report), location, report)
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
        translations,
        others: bundles.filter((other) => other !== one),
      };
      models.push(
        'model' in one ? await readModel(at, one, workspace, report).catch(unread(at)) : one,
      );
    }
    return models;
  } catch (error) {
    return [unread(location)(error)];
  }
}

async function readTranslations(
  files: readonly { readonly lang: string; readonly file: string }[],
  report: Report,
): Promise<Map<string, unknown>> {
  const translations = new Map<string, unknown>();
  for (const { lang, file } of files) {
    const json = await readJson(file, report).catch((error: unknown) => report.caught(error));
    if (json) translations.set(lang, merge(translations.get(lang), json.value));
  }
  return translations;
}

/** Merges translations, since one language may have a file for each of several models. */
function merge(earlier: unknown, later: unknown): unknown {
  if (!isRecord(earlier) || !isRecord(later)) return later ?? earlier;
  const keys = Object.keys({ ...earlier, ...later });
  return Object.fromEntries(keys.map((key) => [key, merge(earlier[key], later[key])]));
}

/** A model may hold its translations, or name their files. */
async function ownTranslations({ model }: Bundle, report: Report): Promise<Map<string, unknown>> {
  const { value } = child(model, 'translations');
  const entries = Object.entries(isRecord(value) ? value : {}).map(
    ([key, entry]) => [parseLanguage(key) ?? 'und', entry] as const,
  );
  const beside = (name: string): string =>
    isUrl(model.file)
      ? new URL(name, model.file).href
      : path.resolve(path.dirname(model.file), name);
  const files = entries.flatMap(([lang, entry]) =>
    typeof entry === 'string' ? [{ lang, file: beside(entry) }] : [],
  );
  return new Map([
    ...entries.filter(([, entry]) => isRecord(entry)),
    ...(await readTranslations(files, report)),
  ]);
}

async function readModel(
  location: string,
  bundle: Bundle,
  workspace: Workspace,
  report: Report,
): Promise<Model> {
  const { model: json } = bundle;
  const errors = report.count('error');
  // A model of a slicer.ini may hold only dimensions, for the others to use.
  if (jsonItems(json, 'cubes').length + bundle.cubes.length + workspace.others.length === 0) {
    throw new ModelFault(json, 'this has no "cubes", so it is neither a Bi-Joe nor a Cubes model');
  }
  const format = isBijoe(json) ? 'bijoe' : 'cubes';
  const translations = new Map([
    ...(await ownTranslations(bundle, report)),
    ...workspace.translations,
  ]);
  const { cubes, expanded } =
    format === 'bijoe'
      ? { cubes: readBijoe(json, report), expanded: undefined }
      : readCubes(bundle, { ...workspace, translations }, report);
  return {
    key: (declaredName(json) ?? stemOf(location)).replaceAll('/', '_'),
    format,
    file: json.file,
    cubes,
    expanded: report.count('error') > errors ? null : (expanded ?? expandBijoe(json)),
    documents: await documentsBeside(json.file, cubes, report),
  };
}

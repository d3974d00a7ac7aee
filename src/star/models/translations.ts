import path from 'node:path';
import type { Report } from '../../import/report.js';
import { parseLanguage } from '../../model/language.js';
import { isUrl, readJson } from './files.js';
import { child, isRecord, type ModelJson } from './json.js';

export interface TranslationFile {
  readonly lang: string;
  readonly file: string;
}

export async function readTranslations(
  files: readonly TranslationFile[],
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
export function ownTranslations(model: ModelJson): {
  held: Map<string, unknown>;
  files: TranslationFile[];
} {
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
  return { held: new Map(entries.filter(([, entry]) => isRecord(entry))), files };
}

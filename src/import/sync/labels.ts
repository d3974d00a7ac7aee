// A folder's names and its sort key, from PxWeb's Alias.txt and Menu.sort.
import path from 'node:path';
import type { Names } from '../../model/headings.js';
import { parseLanguage } from '../../model/language.js';
import { describeFailure, type DiskFolder } from './listing.js';
import { readSmallFile } from './small-file.js';

const ALIAS = /^alias(?:_(.+))?\.txt$/i;
const SORT = /^menu(?:_(.+))?\.sort$/i;

export interface FolderLabels {
  /** Undefined if one could not be read, so that the stored names are better kept. */
  readonly aliases: Names | undefined;
  readonly sortKey: string;
}

export function isLabelFile(name: string): boolean {
  return ALIAS.test(name) || SORT.test(name);
}

export async function readLabels(
  folder: DiskFolder,
  place: string,
  encoding: string | undefined,
  warn: (name: string, message: string) => void,
): Promise<FolderLabels> {
  async function textsOf(pattern: RegExp): Promise<Names | undefined> {
    const texts = new Map<string | null, string>();
    for (const { name } of folder.entries.filter((entry) => pattern.test(entry.name))) {
      const tag = pattern.exec(name)?.[1];
      const lang = tag === undefined ? null : languageOf(tag);
      if (lang === undefined) {
        warn(name, `"${tag}" is not a language code, so the file is left out.`);
        continue;
      }
      try {
        const text = await readSmallFile(path.join(place, name), encoding);
        if (text.trim() !== '') texts.set(lang, text.trim().replace(/\s+/g, ' '));
      } catch (error) {
        warn(name, describeFailure(error));
        return undefined;
      }
    }
    return [...texts].map(([lang, value]) => ({ lang, value }));
  }
  const [aliases, sortKeys] = [await textsOf(ALIAS), await textsOf(SORT)];
  return { aliases, sortKey: commonText(sortKeys) ?? commonText(aliases) ?? folder.name };
}

/** `Alias_backup.txt` has the form of a language tag, but no language has so long a code. */
function languageOf(tag: string): string | undefined {
  return /^[a-z]{2,3}([_-]|$)/i.test(tag) ? parseLanguage(tag) : undefined;
}

/** The catalogue has one order for all languages: the default language's, else English. */
function commonText(texts: Names = []): string | undefined {
  const inLanguage = (wanted: string | null): string | undefined =>
    texts.find(({ lang }) => lang === wanted)?.value;
  return inLanguage(null) ?? inLanguage('en') ?? texts[0]?.value;
}

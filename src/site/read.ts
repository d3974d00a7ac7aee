import { stat } from 'node:fs/promises';
import path from 'node:path';
import { findNodeAtLocation, getNodeValue, parseTree, type Node } from 'jsonc-parser';
import { parseJson } from '../import/jsonstat/json.js';
import { describeSpot, Report, unreadable } from '../import/report.js';
import { countLineEnds, openText, readText } from '../import/text/encoding.js';
import { InputError } from '../model/errors.js';
import { baseLanguage } from '../model/language.js';
import type { Site } from '../protocols/pages/site.js';
import { INTERFACE_LANGUAGES, wordsFor } from '../protocols/pages/words/index.js';
import { isRecord } from '../star/models/json.js';
import { checkSite, type KeyPath } from './define.js';

interface JsonFile {
  readonly value: unknown;
  /** The file and the line of a value, or of the nearest one around it. */
  readonly locate: (at: KeyPath) => string;
}

/**
 * Reads and checks a site's file, with the images and the files of texts that it names.
 *
 * @example createGateway({ providers, site: await readSite('site.json') })
 */
export async function readSite(
  file: string,
  warn: (message: string) => void = () => {},
): Promise<Site> {
  const folder = path.dirname(file);
  const { value, locate } = await readJson(file, '', warn);
  const texts = isRecord(value) && isRecord(value['texts']) ? value['texts'] : {};
  const textFiles = new Map<unknown, JsonFile>();
  for (const [lang, named] of Object.entries(texts)) {
    if (typeof named !== 'string') continue;
    const lead = `${locate(['texts', lang])}: texts.${lang}: `;
    const own = await readJson(path.resolve(folder, named), lead, warn);
    textFiles.set(lang, own);
    texts[lang] = own.value;
  }
  const site = checkSite(value, folder, (at) => {
    const own = at[0] === 'texts' && at.length > 2 ? textFiles.get(at[1]) : undefined;
    return own ? own.locate(at.slice(2)) : locate(at);
  });
  for (const message of untranslated(site)) warn(`${path.basename(file)}: ${message}`);
  return site;
}

async function readJson(
  file: string,
  lead: string,
  warn: (message: string) => void,
): Promise<JsonFile> {
  const status = await stat(file).catch(() => undefined);
  if (!status?.isFile()) throw new InputError(`${lead}there is no file ${file}.`);
  const report = new Report();
  const opened = await openText(file, report);
  const { name } = opened;
  if (report.count('warning') > 0)
    warn(`${name} is not UTF-8, so it is read as Windows-1252. Save it as UTF-8.`);
  const text = await readText(opened);
  // This finds faults of syntax and keys that are given twice. The tree knows where each value is.
  if (text.trim() !== '') parseJson(text, name, {});
  const tree = parseTree(text, [], { allowTrailingComma: true });
  if (!tree) throw unreadable({ file: name }, 'the file is empty.');
  const nearest = (at: KeyPath): Node =>
    findNodeAtLocation(tree, [...at]) ?? nearest(at.slice(0, -1));
  return {
    value: getNodeValue(tree),
    locate: (at) =>
      describeSpot({ file: name, line: countLineEnds(text.slice(0, nearest(at).offset)) + 1 }),
  };
}

/** A new version may add texts, so a language that lacks some is no fault. */
function untranslated({ languages = [], texts = {} }: Site): string[] {
  const keys = Object.keys(wordsFor('en'));
  return [...new Set([...languages, ...Object.keys(texts)])].flatMap((lang) => {
    const base = baseLanguage(lang);
    if (INTERFACE_LANGUAGES.some((one) => one === base)) return [];
    const lacking = keys.filter((key) => !texts[lang]?.[key] && !texts[base]?.[key]);
    if (lacking.length === 0) return [];
    const some = lacking.slice(0, 5).join(', ') + (lacking.length > 5 ? ', …' : '');
    return `${lang} lacks ${lacking.length} of the ${keys.length} interface texts, which are shown in English: ${some}`;
  });
}

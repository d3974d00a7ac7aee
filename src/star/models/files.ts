import { readdir, stat } from 'node:fs/promises';
import path from 'node:path';
import { readDocuments } from '../../import/hydra/documents.js';
import { unreadable, type Report, type Spot } from '../../import/report.js';
import { openText, readHead, readText } from '../../import/text/encoding.js';
import type { Document } from '../../model/dataset.js';
import { codeOf, messageOf } from '../../model/errors.js';
import { didYouMean, quote } from '../../model/suggest.js';
import type { Bundle } from './cubes/model.js';
import { isRecord, jsonItems, parseModelJson, type ModelJson } from './json.js';

const FETCH_TIMEOUT_MS = 30_000;
/** Enough of a file to tell a summary or a map from other XML and JSON. */
const HEAD_BYTES = 65_536;

/** The names of a bundle's files, beside its `model.json`. */
export const CUBE_FILE = /^cube_(.+)\.json$/i;
export const DIMENSION_FILE = /^dim(?:ension)?_(.+)\.json$/i;

export function isUrl(location: string): boolean {
  return /^https?:\/\//i.test(location);
}

export function isSlicer(location: string): boolean {
  return /\.(ini|cfg)$/i.test(location) && !isUrl(location);
}

export async function readTextAt(location: string, report: Report): Promise<string> {
  if (isUrl(location)) return fetchText(location);
  try {
    return await readText(await openText(location, report));
  } catch (error) {
    const code = codeOf(error);
    if (code === undefined) throw error;
    const problem =
      code === 'ENOENT' ? 'there is no such file or folder' : `it cannot be read (${code})`;
    throw unreadable({ file: location }, `${problem}.`);
  }
}

/** A URL as messages give it, without a password or a token. */
function shown(location: string): string {
  return isUrl(location) ? location.replace(/\/\/[^/]*@/, '//').replace(/[?#].*/, '') : location;
}

async function fetchText(url: string): Promise<string> {
  const spot = { file: shown(url) };
  const response = await fetch(url, { signal: AbortSignal.timeout(FETCH_TIMEOUT_MS) }).catch(
    (error: unknown) => {
      const cause = error instanceof Error && error.cause ? messageOf(error.cause) : 'no answer';
      throw unreadable(spot, `it cannot be fetched: ${cause}.`);
    },
  );
  if (!response.ok) throw unreadable(spot, `the server answers with status ${response.status}.`);
  return response.text();
}

export async function readJson(location: string, report: Report): Promise<ModelJson> {
  return parseModelJson(await readTextAt(location, report), shown(location));
}

export async function isFolder(location: string): Promise<boolean> {
  return (await stat(location).catch(() => undefined))?.isDirectory() ?? false;
}

/** The name of a model's file or folder, without its ending. */
export function stemOf(location: string): string {
  const last = path.basename(isUrl(location) ? shown(location) : path.resolve(location));
  return last.replace(/\.(json5?|model|cubesmodel|ini|cfg)$/i, '');
}

/** Reads a file, a URL or a bundle. A `model.json` without cubes stands for its folder. */
export async function readBundle(location: string, report: Report): Promise<Bundle> {
  const isBundle = await isFolder(location);
  const file = isBundle ? path.join(location, 'model.json') : location;
  const model = await readJson(file, report);
  const isHead =
    !isUrl(file) && path.basename(file) === 'model.json' && jsonItems(model, 'cubes').length === 0;
  const folder = path.dirname(file);
  const names = isBundle || isHead ? (await readdir(folder)).sort() : [];

  async function partsFrom(pattern: RegExp): Promise<ModelJson[]> {
    const parts: ModelJson[] = [];
    for (const one of names.filter((candidate) => pattern.test(candidate))) {
      const json = await readJson(path.join(folder, one), report).catch((error: unknown) =>
        report.caught(error),
      );
      const name = pattern.exec(one)?.[1];
      if (json)
        parts.push(isRecord(json.value) ? { ...json, value: { name, ...json.value } } : json);
    }
    return parts;
  }
  return {
    model,
    cubes: await partsFrom(CUBE_FILE),
    dimensions: await partsFrom(DIMENSION_FILE),
  };
}

/** The summaries and map shapes in a model's folder, which may hold anything else, other models too. */
export async function documentsBeside(
  file: string,
  cubes: readonly { readonly key: string }[],
  report: Report,
): Promise<(Document & Spot)[]> {
  if (isUrl(file)) return [];
  const folder = path.dirname(file);
  const wanted: string[] = [];
  for (const name of (await readdir(folder))
    .filter((one) => /\.(xml|(geo|topo)?json)$/i.test(one))
    .sort()) {
    // A model's own files may hold passwords, and a word that looks like a map's.
    if (name === path.basename(file) || CUBE_FILE.test(name) || DIMENSION_FILE.test(name)) continue;
    const head = await readHead(path.join(folder, name), HEAD_BYTES).catch(() => Buffer.alloc(0));
    const text = head.toString('latin1').replaceAll('\0', '');
    if (
      /\.(geo|topo)json$/i.test(name) ||
      /<summary\b|"(FeatureCollection|Topology)"/i.test(text)
    ) {
      wanted.push(path.join(folder, name));
    }
  }
  return (await readDocuments(wanted, report)).filter((document) => {
    const named = document.kind === 'summary' ? cubeNamedBy(document.text) : undefined;
    if (!named || cubes.some(({ key }) => key.toLowerCase() === named.toLowerCase())) return true;
    const hint = didYouMean(
      named,
      cubes.map(({ key }) => key),
    );
    const message = `the model has no cube ${quote(named)}, so this summary is left out.${hint}`;
    report.warn('summary of another model', document, message);
    return false;
  });
}

/** Undefined unless a summary names its cube in plain text. */
function cubeNamedBy(summary: string): string | undefined {
  return /<fact>([^<&]*)<\/fact>/i.exec(summary.replace(/<!--[^]*?-->/g, ''))?.[1]?.trim();
}

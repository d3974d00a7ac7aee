// The meta.csv and Turtle files beside a model, in a folder that other models may share.
import path from 'node:path';
import { namesIn, openTable } from '../../import/hydra/files.js';
import { readMetaRows } from '../../import/hydra/read.js';
import { readTurtleFiles } from '../../import/hydra/turtle.js';
import { Report, unreadable, type Spot } from '../../import/report.js';
import { TURTLE_FILE } from '../../import/turtle.js';
import type { Triple } from '../../model/dataset.js';
import { codeOf } from '../../model/errors.js';
import { isModel } from './detect.js';
import { isFolder, isSlicer, readJson, stemOf } from './files.js';
import { declaredName } from './json.js';

/** `meta.csv`, or one that is named after its model, such as `shop.meta.csv`. */
const META_TABLE = /(^|[._ -])meta(data)?\.(csv|tsv|txt)$/i;
const ENDING = /([._ -]meta(data)?)?\.\w+$/i;

export interface Beside {
  readonly triples: readonly (Triple & Spot)[];
  /** The names of the other models that the files may speak of. */
  readonly others: ReadonlySet<string>;
}

/** What a model may be called: by its `name`, by its file, and a `model.json` by its folder. */
export function namesOfModel(file: string, declared: string | undefined): string[] {
  const folder = path.basename(file) === 'model.json' ? [stemOf(path.dirname(file))] : [];
  return [...(declared ? [declared.replaceAll('/', '_')] : []), stemOf(file), ...folder];
}

/**
 * Reads the files in some folders, but for those that are named after another model. `fellows` are
 * the names of the other models of a slicer.ini.
 */
export async function readMetadataFiles(
  folders: readonly string[],
  names: readonly string[],
  fellows: readonly string[],
  report: Report,
): Promise<Beside> {
  const files: string[] = [];
  for (const folder of new Set(folders.map((one) => path.resolve(one)))) {
    const found = await namesIn(folder).catch(cannotRead(folder));
    files.push(...found.map((name) => path.join(folder, name)));
  }
  const candidates = files.filter((file) => isMetadata(path.basename(file)));
  if (candidates.length === 0) return { triples: [], others: new Set() };

  const others = new Set([...fellows, ...(await modelsAmong(files))]);
  for (const name of names) others.delete(name);
  const own = candidates.filter((file) => {
    const name = path.basename(file);
    return /^meta(data)?\.\w+$/i.test(name) || !others.has(name.replace(ENDING, ''));
  });
  const options = { subject: 'models', key: names[0] ?? '' };
  let triples: (Triple & Spot)[] = [];
  for (const file of own.filter((one) => !TURTLE_FILE.test(one)))
    triples = triples.concat(await readTable(file, report).catch(cannotRead(file)));
  const turtle = own.filter((one) => TURTLE_FILE.test(one));
  const stated = await readTurtleFiles(turtle, triples, options, report).catch(
    cannotRead(turtle.join(' or ')),
  );
  return { triples: [...triples, ...stated], others };
}

function isMetadata(name: string): boolean {
  return META_TABLE.test(name) || TURTLE_FILE.test(name);
}

async function readTable(file: string, report: Report): Promise<(Triple & Spot)[]> {
  const table = await openTable(file, {}, report);
  if (table?.kind === 'meta') return readMetaRows([table], report);
  throw unreadable({ file }, 'it does not have the header ref;tag;lang;data.');
}

async function modelsAmong(files: readonly string[]): Promise<string[]> {
  const names: string[] = [];
  for (const location of files) {
    if (isSlicer(location) || !(await isModel(location))) continue;
    const file = (await isFolder(location)) ? path.join(location, 'model.json') : location;
    // Its faults are its own to report.
    const json = await readJson(file, new Report()).catch(() => undefined);
    names.push(...namesOfModel(file, json && declaredName(json)));
  }
  return names;
}

function cannotRead(file: string): (error: unknown) => never {
  return (error) => {
    const code = codeOf(error);
    throw code === undefined ? error : unreadable({ file }, `it cannot be read (${code}).`);
  };
}

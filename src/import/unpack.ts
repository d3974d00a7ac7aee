// Takes the file to import out of a ZIP or gzip archive, into a temporary folder.
import { createReadStream, createWriteStream, rmSync } from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { codeOf, messageOf } from '../model/errors.js';
import { didYouMean, quote } from '../model/suggest.js';
import type { ReadOptions } from './draft.js';
import { enforce } from './limits.js';
import { unreadable, type Report } from './report.js';
import { makeTemporaryFolder } from './temporary.js';
import { Archive } from './xlsx/archive.js';

export interface Unpacked {
  readonly path: string;
  /** Its name in the archive, if there were others to choose from. */
  readonly entry?: string;
  readonly remove: () => void;
}

const DATA_FILE = /\.(csv|tsv|tab|txt|dat|xlsx|xlsm|px|json|jsonstat)$/i;
const ABOUT_DATA = /meta|read.?me|licen[cs]e|notes|flags|symbol|codes|datapackage/i;
const HIDDEN = /(^|\/)(\.|~\$|__MACOSX\/)|\/$/;

/** A draft reads its file again for the facts, so a folder that nobody removes stays until exit. */
const folders = new Set<string>();
function removeAll(): void {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
}

export async function unpack(
  source: string,
  kind: 'zip' | 'gzip',
  options: ReadOptions,
  report: Report,
  preferred?: string,
): Promise<Unpacked> {
  const folder = await makeTemporaryFolder();
  if (folders.size === 0) process.once('exit', removeAll);
  folders.add(folder);
  function remove(): void {
    rmSync(folder, { recursive: true, force: true });
    if (folders.delete(folder) && folders.size === 0) process.off('exit', removeAll);
  }
  const spot = { file: path.basename(source) };
  let size = 0;
  /** Only the last part of a name is used, so an archive cannot write outside the folder. */
  async function write(name: string, chunks: AsyncIterable<Buffer>): Promise<string> {
    const file = path.join(folder, path.basename(name).replace(/^\.*$/, 'data').slice(-120));
    async function* limited(): AsyncGenerator<Buffer> {
      for await (const chunk of chunks) {
        enforce(options, 'maxSheetSize', (size += chunk.length), spot, 'the unpacked file');
        yield chunk;
      }
    }
    await pipeline(limited(), createWriteStream(file));
    return file;
  }

  try {
    if (kind === 'gzip') {
      const gunzip = createGunzip();
      createReadStream(source)
        .on('error', (error) => gunzip.destroy(error))
        .pipe(gunzip);
      return { path: await write(spot.file.replace(/\.gz(ip)?$/i, ''), gunzip), remove };
    }
    const archive = await Archive.open(source, options, 'archive');
    const copy = (name: string): Promise<string> =>
      write(name, archive.bytes(name, 'maxSheetSize'));
    const entries = [...archive.parts.values()].filter(({ fileName }) => !HIDDEN.test(fileName));
    const names = entries
      .sort((a, b) => b.uncompressedSize - a.uncompressedSize)
      .map(({ fileName }) => fileName);
    const isHydra = [/(^|\/)tree\.csv$/i, /(^|\/)fact[^/]*\.csv$/i].every((pattern) =>
      names.some((name) => pattern.test(name)),
    );
    if (isHydra && options.entry === undefined) {
      for (const name of names) await copy(name);
      return { path: folder, remove };
    }
    const entry = chooseEntry(
      names,
      options.entry ?? names.find((name) => name === preferred),
      spot.file,
      report,
    );
    return { path: await copy(entry), entry: names.length > 1 ? entry : undefined, remove };
  } catch (error) {
    remove();
    if (!codeOf(error)?.startsWith('Z_')) throw error;
    throw unreadable(spot, `the archive is damaged or cut short (${messageOf(error)}).`);
  }
}

/** The file that is asked for, or else the largest that is data. `names` has the largest first. */
function chooseEntry(
  names: readonly string[],
  wanted: string | undefined,
  file: string,
  report: Report,
): string {
  if (wanted !== undefined) {
    const found =
      names.find((name) => name === wanted) ??
      names.find((name) => path.basename(name).toLowerCase() === wanted.toLowerCase());
    if (found !== undefined) return found;
    throw unreadable(
      { file },
      `the archive has no file ${quote(wanted)}.${didYouMean(wanted, names)}`,
    );
  }
  const data = names.length === 1 ? names : names.filter((name) => DATA_FILE.test(name));
  const main = data.filter((name) => !ABOUT_DATA.test(path.basename(name)));
  const [chosen, ...others] = main.length > 0 ? main : data;
  if (chosen === undefined)
    throw unreadable({ file }, 'the archive holds no CSV, XLSX, PX or JSON-stat file.');
  if (others.length > 0) {
    const message = `only ${quote(chosen)} is read. To read ${others.slice(0, 10).map(quote).join(' or ')}, give --entry.`;
    report.warn('other files', { file }, message);
  }
  return chosen;
}

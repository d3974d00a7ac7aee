import { readdir } from 'node:fs/promises';
import path from 'node:path';
import { readHead } from '../../import/text/encoding.js';
import { isFolder, isSlicer } from './files.js';

const HEAD_BYTES = 4 * 1024 * 1024;

/** Whether a file or a folder is meant as a model. One that is cut short or mistyped still is. */
export async function isModel(location: string): Promise<boolean> {
  if (await isFolder(location)) {
    const names = await readdir(location).catch((): string[] => []);
    return names.includes('model.json') && !names.includes('tree.csv');
  }
  const name = path.basename(location);
  if (isSlicer(name) || /\.model$|^model\.json$/i.test(name)) return true;
  if (!/\.json5?$/i.test(name)) return false;
  const head = await readHead(location, HEAD_BYTES).catch(() => Buffer.alloc(0));
  const text = head.toString('latin1').replaceAll('\0', '');
  // A translation has `cubes` too, but nothing that says where their data is.
  const lists = /\b(cubes["']?\s*:\s*\[|(dimensions|measures|joins)["']?\s*:\s*\[|fact["']?\s*:)/;
  return /\bcubes["']?\s*:/.test(text) && lists.test(text);
}

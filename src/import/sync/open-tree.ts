import path from 'node:path';
import { InputError } from '../../model/errors.js';
import { listTree, type DiskFolder } from './listing.js';
import { isHydraFolder } from './table-files.js';

/** Whether a path is a folder of tables, and not itself one dataset. */
export async function isTree(location: string): Promise<boolean> {
  const top = listTree(path.resolve(location));
  return top.kind === 'folder' && !(await isHydraFolder(top, location, false, () => false));
}

/** Lists a folder of tables, or says why it is none. */
export async function openTree(location: string): Promise<DiskFolder> {
  const top = listTree(path.resolve(location));
  if (top.kind === 'unreadable') throw new InputError(`${location}: ${top.reason}`);
  if (top.kind === 'folder' && !(await isHydraFolder(top, location, false, () => false)))
    return top;
  throw new InputError(
    `${location} is ${top.kind === 'folder' ? 'a hydra folder, which is one dataset' : 'not a folder'}. Give a folder of tables, or use kuutio import.`,
  );
}

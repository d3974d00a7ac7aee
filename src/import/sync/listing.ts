// A tree as it is on disk. Paths are bytes here, since Node cannot open a name that is not UTF-8 by
// any string.
import { isUtf8 } from 'node:buffer';
import { lstatSync, readdirSync, realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import iconv from 'iconv-lite';
import { codeOf, messageOf } from '../../model/errors.js';
import { FALLBACK_ENCODING } from '../text/encoding.js';

interface Located {
  readonly name: string;
  readonly location: Buffer;
  /** Where it leads, if it is a symbolic link. */
  readonly target?: string;
}

export interface DiskFolder extends Located {
  readonly kind: 'folder';
  readonly entries: readonly DiskEntry[];
}

export type DiskEntry =
  | DiskFolder
  | (Located & { readonly kind: 'file' })
  /** Something that is known to hold no table of its own. */
  | (Located & { readonly kind: 'passed'; readonly reason: string })
  | (Located & {
      readonly kind: 'unreadable';
      readonly reason: string;
      readonly mayBeFolder: boolean;
    });

/** Hidden files, and what editors, archivers, file servers and PxWeb's own search leave about. */
const LITTER =
  /^[.~]|~$|^#.*#$|\.(tmp|bak|swp|part|crdownload)$|^(thumbs\.db|desktop\.ini|__macosx|_index|\$recycle\.bin|system volume information|lost\+found|@eadir|node_modules)$/i;

export function isLitter(name: string): boolean {
  return LITTER.test(name);
}

/** A path relative to a folder, with slashes, or undefined if it is outside the folder. */
export function pathWithin(folder: string, file: string): string | undefined {
  const relative = path.relative(folder, file);
  const parts = relative.split(path.sep);
  return parts[0] === '..' || path.isAbsolute(relative) ? undefined : parts.join('/');
}

export function describeFailure(error: unknown): string {
  const reasons: Readonly<Record<string, string>> = {
    ENOENT: 'there is no such file or folder.',
    EACCES: 'it may not be read.',
    ELOOP: 'it is a link that leads round in a circle.',
  };
  return reasons[codeOf(error) ?? ''] ?? messageOf(error);
}

/** Lists a folder and all under it, by name. Symbolic links are followed, but never in a circle. */
export function listTree(root: string): DiskEntry {
  return listEntry(path.basename(root), Buffer.from(root), []);
}

/** `above` has the real paths of the folders that led here. */
function listEntry(name: string, location: Buffer, above: readonly string[]): DiskEntry {
  let [isLink, isFolder] = [false, false];
  try {
    const own = lstatSync(location);
    isLink = own.isSymbolicLink();
    const status = isLink ? statSync(location) : own;
    isFolder = status.isDirectory();
    if (status.isFile() && !isLink) return { kind: 'file', name, location };
    const real = realpathSync.native(location);
    const located = { name, location, target: isLink ? real : undefined };
    if (status.isFile()) return { kind: 'file', ...located };
    if (!isFolder) return { kind: 'passed', ...located, reason: 'it is a pipe or a device' };
    if (isLink && above.some((folder) => pathWithin(real, folder) !== undefined))
      return { kind: 'passed', ...located, reason: 'it is a link to a folder that it is in' };
    return { kind: 'folder', ...located, entries: listEntries(location, [...above, real]) };
  } catch (error) {
    const isDangling = isLink && codeOf(error) === 'ENOENT';
    const reason = isDangling ? 'it is a link that leads nowhere.' : describeFailure(error);
    const mayBeFolder = isFolder || !/\.[a-z][a-z\d]{0,4}$/i.test(name);
    return { kind: 'unreadable', name, location, reason, mayBeFolder };
  }
}

function listEntries(folder: Buffer, above: readonly string[]): DiskEntry[] {
  const all = readdirSync(folder, 'buffer');
  const taken = new Set(all.filter((bytes) => isUtf8(bytes)).map(String));
  return all
    .flatMap((bytes): DiskEntry[] => {
      // Such names come from unpacking an archive that was made on Windows.
      const name = isUtf8(bytes) ? String(bytes) : iconv.decode(bytes, FALLBACK_ENCODING);
      const location = Buffer.concat([folder, Buffer.from(path.sep), bytes]);
      if (isLitter(name)) return [];
      if (isUtf8(bytes) || (!taken.has(name) && taken.add(name)))
        return [listEntry(name, location, above)];
      const reason = 'the folder has this name twice, in different encodings. Remove one.';
      return [{ kind: 'unreadable', name, location, reason, mayBeFolder: true }];
    })
    .sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name));
}

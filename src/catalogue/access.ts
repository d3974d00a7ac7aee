// Who may read what. Every protocol goes through these, and has no check of its own.
import type { Dataset } from '../model/dataset.js';
import { KuutioError } from '../model/errors.js';
import { quote } from '../model/suggest.js';
import { logUse } from './usage.js';
import type { CubeEntry, CubeView, DatasetView } from './view.js';

export function passwordsOf({ cubes, nodePasswords }: Dataset): string[] {
  return [...nodePasswords, ...cubes.flatMap((cube) => cube.passwords)];
}

export function cubesOf(owner: DatasetView): CubeEntry[] {
  const { dataset, opened, entry } = owner;
  return dataset.cubes.map((cube) => {
    const passwords = [...cube.passwords, ...dataset.nodePasswords];
    const locked = passwords.length > 0 && !passwords.some((password) => opened.has(password));
    return { owner, cube, locked, path: `${entry.path}/${cube.key}` };
  });
}

export function lockedError(what: string, { entry }: DatasetView): KuutioError {
  const token = entry.catalogue.credentials.hasBadToken ? ' The token is not valid any more.' : '';
  const way = 'Send its password by HTTP Basic, or a token from `unlock`.';
  return new KuutioError('LOCKED', `${what} is locked.${token} ${way}`);
}

/** Whether the caller may read a cube's cells directly, and not only through its summaries. */
export function isReadable({ locked, cube }: CubeEntry): boolean {
  return !locked && !cube.denied;
}

/** Why none of a dataset's cubes is readable. */
export function unreadableError(owner: DatasetView): KuutioError {
  const dataset = `Dataset ${quote(owner.entry.path)}`;
  return cubesOf(owner).some(({ locked, cube }) => locked && !cube.denied)
    ? lockedError(dataset, owner)
    : new KuutioError('FORBIDDEN', `${dataset} has no cube whose cells can be read directly.`);
}

/** Lets a direct read of cells or facts begin: it refuses a `deny` cube, and logs the use. */
export function admitRead(view: CubeView): void {
  if (view.cube.denied) {
    const message = `Cube ${quote(view.path)} can be read only as its summaries show it.`;
    throw new KuutioError('FORBIDDEN', message);
  }
  logUse(view);
}

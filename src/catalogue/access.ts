// Who may read what. Every protocol goes through these, and has no check of its own.
import type { CubeCard, DatasetCard } from '../model/catalogue-index.js';
import type { Cube, Dataset } from '../model/dataset.js';
import { KuutioError } from '../model/errors.js';
import { quote } from '../model/suggest.js';
import type { Opened } from '../model/tree.js';
import type { KnownCube, KnownDataset, ListedCube, ListedDataset } from './listed.js';
import { logUse } from './usage.js';
import type { CubeEntry, CubeView, DatasetView } from './view.js';

export function passwordsOf({ cubes, nodePasswords }: DatasetCard): string[] {
  return [...nodePasswords, ...cubes.flatMap((cube) => cube.passwords)];
}

/**
 * The stored passwords that open a cube, or none if it is open to all. A cube with passwords of its
 * own takes only those of its own nodes beside them: a region's must not open a national cube.
 */
export function passwordsFor(dataset: DatasetCard, cube: CubeCard): string[] {
  const ofNodes = cube.passwords.length > 0 ? cube.nodePasswords : undefined;
  return [...cube.passwords, ...(ofNodes ?? dataset.nodePasswords)];
}

/** Those that open every node of a cube. To tiku, only the last of the cube's own does. */
export function mastersOf(dataset: DatasetCard, cube: CubeCard): readonly string[] {
  return dataset.isFromTiku ? cube.passwords.slice(-1) : cube.passwords;
}

/** What decides which of a cube's nodes exist for the caller. */
export function openedIn({ owner: { dataset, opened }, cube }: KnownCube): Opened {
  const isMaster = mastersOf(dataset, cube).some((password) => opened.has(password));
  return isMaster || dataset.nodePasswords.length === 0 ? 'all' : opened;
}

/** What a cube is in a later run: the one of the same key. If that is gone, it may be any of them. */
export function successorsOf({ key }: Cube, later: Dataset): readonly Cube[] {
  const same = later.cubes.filter((cube) => cube.key === key);
  return same.length > 0 ? same : later.cubes;
}

export function cubesOf(owner: DatasetView): CubeEntry[];
export function cubesOf(owner: ListedDataset): ListedCube[];
export function cubesOf(owner: KnownDataset): KnownCube[];
export function cubesOf(owner: KnownDataset): KnownCube[] {
  const { dataset, opened, entry, restrictions } = owner;
  return dataset.cubes.map((cube) => {
    const passwords = passwordsFor(dataset, cube);
    const isOpen = passwords.length === 0 || passwords.some((password) => opened.has(password));
    const locked = !isOpen || restrictions?.get(cube)?.locked === true;
    return { owner, cube, locked, path: `${entry.path}/${cube.key}` };
  });
}

export function lockedError(what: string, { entry, restrictions }: ListedDataset): KuutioError {
  const token = entry.catalogue.credentials.hasBadToken ? ' The token is not valid any more.' : '';
  const way = 'Send its password by HTTP Basic, or a token from `unlock`.';
  const older = restrictions ? " An older run takes the current one's password too." : '';
  return new KuutioError('LOCKED', `${what} is locked.${token} ${way}${older}`);
}

/** Whether the caller may read a cube's cells directly, and not only through its summaries. */
export function isReadable({ locked, cube }: KnownCube): boolean {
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

import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { InputError } from '../../model/errors.js';
import { isRoot, type Account } from './account.js';
import { npmCopy, reachableNpmCopy } from './npm-copy.js';

/** A folder of PostgreSQL's server programs. */
export interface Binaries {
  readonly folder: string;
  readonly majorVersion: string;
  readonly isNpmCopy?: boolean;
}

export interface Wanted {
  /** That of an existing cluster. A new one takes any from `OLDEST_VERSION` on. */
  readonly majorVersion?: string;
  /** The folder that `--postgres-bin` names. */
  readonly given?: string;
  /** The folder whose programs made the cluster. */
  readonly original?: string;
}

export const OLDEST_VERSION = 15;

/** Where Debian, Red Hat and Homebrew keep a folder for each version, off the PATH. */
const VERSION_FOLDERS = [
  ['/usr/lib/postgresql', /^\d+$/],
  ['/usr', /^pgsql-\d+$/],
  ['/opt/homebrew/opt', /^postgresql@\d+$/],
  ['/usr/local/opt', /^postgresql@\d+$/],
] as const;

const POSTGRES = process.platform === 'win32' ? 'postgres.exe' : 'postgres';

/**
 * The first PostgreSQL that fits, and that the account can run. The machine's own comes before the
 * npm copy, because it gets the system's security updates. If none fits, gives what was found.
 */
export function findBinaries(account: Account, wanted: Wanted): Binaries | { found: string[] } {
  const fits = ({ majorVersion }: Binaries): boolean =>
    wanted.majorVersion ? majorVersion === wanted.majorVersion : +majorVersion >= OLDEST_VERSION;
  const found: string[] = [];
  for (const one of candidates(account, wanted)) {
    if (typeof one !== 'string' && fits(one)) return one;
    found.push(typeof one === 'string' ? one : `${one.folder} has ${one.majorVersion}`);
  }
  return { found: [...new Set(found)] };
}

/** Lazy, as each takes a process to ask. A text tells why a folder's programs cannot be used. */
function* candidates(account: Account, wanted: Wanted): Generator<Binaries | string> {
  if (wanted.given !== undefined) yield givenBinaries(wanted.given, account, wanted);
  for (const folder of machineFolders(wanted.original)) yield probe(folder, account);
  try {
    const copy = npmCopy();
    if (copy === undefined) return;
    const inPlace = probe(copy, account);
    const found =
      typeof inPlace === 'string' && isRoot() ? probe(reachableNpmCopy(), account) : inPlace;
    yield typeof found === 'string' ? found : { ...found, isNpmCopy: true };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    yield error.message;
  }
}

/** A mistake in the option is an error, since another PostgreSQL would be used unnoticed. */
function givenBinaries(given: string, account: Account, { majorVersion }: Wanted): Binaries {
  const folder = path.resolve(given);
  const binaries = fs.existsSync(path.join(folder, POSTGRES))
    ? probe(folder, account)
    : `${folder} has no program "postgres". Name the folder that has it and initdb`;
  if (typeof binaries === 'string') throw new InputError(`--postgres-bin: ${binaries}.`);
  if (!majorVersion && +binaries.majorVersion < OLDEST_VERSION) {
    throw new InputError(
      `--postgres-bin: ${folder} has PostgreSQL ${binaries.majorVersion}, and Kuutio needs ` +
        `${OLDEST_VERSION} or later.`,
    );
  }
  return binaries;
}

function machineFolders(original = ''): Set<string> {
  const onPath = (process.env['PATH'] ?? '').split(path.delimiter);
  const newestFirst = VERSION_FOLDERS.flatMap(([parent, pattern]) =>
    (fs.existsSync(parent) ? fs.readdirSync(parent) : [])
      .filter((name) => pattern.test(name))
      .sort((a, b) => b.localeCompare(a, 'en', { numeric: true }))
      .map((name) => path.join(parent, name, 'bin')),
  );
  const programs = [original, ...onPath, ...newestFirst]
    .map((folder) => path.join(folder, POSTGRES))
    .filter((program) => path.isAbsolute(program) && fs.existsSync(program));
  // A link on the PATH need not have initdb beside it.
  return new Set(programs.map((program) => path.dirname(fs.realpathSync(program))));
}

function probe(folder: string, account: Account): Binaries | string {
  const { stdout, stderr, error } = spawnSync(path.join(folder, POSTGRES), ['--version'], {
    ...account,
    cwd: path.parse(folder).root,
    encoding: 'utf8',
  });
  const majorVersion = /\(PostgreSQL\) (\d+)/.exec(stdout || '')?.[1];
  if (majorVersion !== undefined) return { folder, majorVersion };
  const user = account.uid === undefined ? '' : ` as user ${account.uid}`;
  return `${folder} does not run${user} (${error?.message ?? stderr.trim()})`;
}

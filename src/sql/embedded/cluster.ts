import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';
import { codeOf, InputError, messageOf } from '../../model/errors.js';
import { accountFor, handOver, isRoot, type Account } from './account.js';
import { findBinaries, OLDEST_VERSION, type Binaries } from './binaries.js';
import { initdb, type Installation } from './programs.js';

/**
 * The embedded database's files. `<data dir>/postgres` holds `cluster/`, `password`, `log` and
 * `programs`, which names the PostgreSQL that made it, since a later PATH may not lead there.
 */
export interface Cluster extends Installation {
  readonly log: string;
  readonly password: string;
}

export function defaultDataDir(): string {
  if (isRoot()) return '/var/lib/kuutio';
  const base = process.env['XDG_DATA_HOME'] ?? process.env['LOCALAPPDATA'];
  return path.join(base || path.join(homedir(), '.local', 'share'), 'kuutio');
}

export function databaseFolder(dataDir: string): string {
  return path.resolve(dataDir, 'postgres');
}

/** Opens the cluster under a folder, creating it on first use. */
export async function openCluster(dataDir: string, postgresBin?: string): Promise<Cluster> {
  const home = databaseFolder(dataDir);
  const folder = path.join(home, 'cluster');
  try {
    const account = accountFor(folder);
    if (!fs.existsSync(home)) await create(home, account, binariesForNew(account, postgresBin));
    const binaries = binariesFor(home, account, postgresBin);
    const password = fs.readFileSync(path.join(home, 'password'), 'utf8').trim();
    return { folder, log: path.join(home, 'log'), password, account, binaries };
  } catch (cause) {
    if (!codeOf(cause)) throw cause;
    const message = `Cannot keep the database in ${home} (${messageOf(cause)}).`;
    throw new InputError(`${message} Give another --data-dir.`, { cause });
  }
}

function binariesForNew(account: Account, given: string | undefined): Binaries {
  const binaries = findBinaries(account, { given });
  if ('folder' in binaries) return binaries;
  throw new InputError(
    `Found no PostgreSQL ${OLDEST_VERSION} or later${listed(binaries.found)}. Install one, name ` +
      'the folder of its programs with --postgres-bin, or give --database-url.',
  );
}

/** A cluster opens only with the major version that made it. */
function binariesFor(home: string, account: Account, given: string | undefined): Binaries {
  const read = (file: string): string => fs.readFileSync(path.join(home, file), 'utf8').trim();
  const majorVersion = read('cluster/PG_VERSION');
  const original = fs.existsSync(path.join(home, 'programs')) ? read('programs') : undefined;
  const binaries = findBinaries(account, { majorVersion, given, original });
  if ('folder' in binaries) return binaries;
  throw new InputError(
    `${home} was made by PostgreSQL ${majorVersion}, which was not found${listed(binaries.found)}. ` +
      'Nothing was changed. Install that version, or name the folder of its programs with ' +
      '--postgres-bin.',
  );
}

function listed(found: readonly string[]): string {
  return found.length > 0 ? ` (${found.join('; ')})` : '';
}

/** Builds the cluster beside its place and then moves it there, so that none is left half made. */
async function create(home: string, account: Account, binaries: Binaries): Promise<void> {
  fs.mkdirSync(path.dirname(home), { recursive: true });
  const staging = fs.mkdtempSync(`${home}-new-`);
  const [folder, password] = [path.join(staging, 'cluster'), path.join(staging, 'password')];
  try {
    fs.mkdirSync(folder, { mode: 0o700 });
    fs.writeFileSync(password, randomBytes(24).toString('base64url'), { mode: 0o600 });
    // The npm copy is found anew each time: it moves with Kuutio, and root's must pass a check.
    if (!binaries.isNpmCopy)
      fs.writeFileSync(path.join(staging, 'programs'), `${binaries.folder}\n`);
    for (const made of [staging, folder, password]) handOver(made, account);
    await initdb({ folder, account, binaries }).catch((error: unknown) => {
      throw new InputError(`Cannot create the database in ${home}: ${messageOf(error)}`);
    });
    fs.renameSync(staging, home);
  } catch (error) {
    fs.rmSync(staging, { recursive: true, force: true });
    // Another process may have got there first.
    if (!fs.existsSync(home)) throw error;
  }
}

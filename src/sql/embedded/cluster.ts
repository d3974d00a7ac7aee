import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';
import { codeOf, InputError, messageOf } from '../../model/errors.js';
import { accountFor, handOver, isRoot, type Account } from './account.js';
import { findBinaries, type Binaries } from './binaries.js';

export const USER = 'kuutio';

/** The embedded database's files: `<data dir>/postgres` holds `cluster/`, `password` and `log`. */
export interface Cluster {
  readonly folder: string;
  readonly log: string;
  readonly password: string;
  readonly account: Account;
  readonly binaries: Binaries;
}

export function defaultDataDir(): string {
  if (isRoot()) return '/var/lib/kuutio';
  const base = process.env['XDG_DATA_HOME'] ?? process.env['LOCALAPPDATA'];
  return path.join(base || path.join(homedir(), '.local', 'share'), 'kuutio');
}

/**
 * How a program that starts in `folder` is told where it is. The folders above may be closed to
 * its account, and on Linux it does not have to pass through them.
 */
export function ownFolder(folder: string, account: Account): string {
  return account.uid !== undefined && process.platform === 'linux' ? '/proc/self/cwd' : folder;
}

/** Opens the cluster under a folder, creating it on first use. */
export async function openCluster(dataDir: string): Promise<Cluster> {
  const home = path.resolve(dataDir, 'postgres');
  const folder = path.join(home, 'cluster');
  try {
    const account = accountFor(folder);
    const binaries = findBinaries(account);
    if (!fs.existsSync(home)) await create(home, account, binaries);
    const version = fs.readFileSync(path.join(folder, 'PG_VERSION'), 'utf8').trim();
    if (version !== binaries.majorVersion) {
      throw new InputError(
        `${home} was made by PostgreSQL ${version}, and this Kuutio embeds ` +
          `${binaries.majorVersion}. Nothing was changed. Export the datasets with the Kuutio ` +
          'that made it, and import them under another --data-dir.',
      );
    }
    const password = fs.readFileSync(path.join(home, 'password'), 'utf8').trim();
    return { folder, log: path.join(home, 'log'), password, account, binaries };
  } catch (cause) {
    if (!codeOf(cause)) throw cause;
    const message = `Cannot keep the database in ${home} (${messageOf(cause)}).`;
    throw new InputError(`${message} Give another --data-dir.`, { cause });
  }
}

/** Builds the cluster beside its place and then moves it there, so that none is left half made. */
async function create(home: string, account: Account, binaries: Binaries): Promise<void> {
  fs.mkdirSync(path.dirname(home), { recursive: true });
  const staging = fs.mkdtempSync(`${home}-new-`);
  const [cwd, password] = [path.join(staging, 'cluster'), path.join(staging, 'password')];
  try {
    fs.mkdirSync(cwd, { mode: 0o700 });
    fs.writeFileSync(password, randomBytes(24).toString('base64url'), { mode: 0o600 });
    for (const made of [staging, cwd, password]) handOver(made, account);
    const options = ['--encoding=UTF8', '--locale=C', '--auth=scram-sha-256', `--username=${USER}`];
    await promisify(execFile)(
      path.join(binaries.folder, 'initdb'),
      [...options, '--pwfile=../password', '--pgdata', ownFolder(cwd, account)],
      { ...account, cwd },
    ).catch((error: unknown) => {
      throw new InputError(`Cannot create the database in ${home}: ${messageOf(error)}`);
    });
    fs.renameSync(staging, home);
  } catch (error) {
    fs.rmSync(staging, { recursive: true, force: true });
    // Another process may have got there first.
    if (!fs.existsSync(home)) throw error;
  }
}

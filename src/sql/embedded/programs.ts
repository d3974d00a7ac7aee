import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { required } from '../../model/errors.js';
import type { Account } from './account.js';
import type { Binaries } from './binaries.js';

export const USER = 'kuutio';

/** A cluster's folder, and by whom and with what it is run. */
export interface Installation {
  readonly folder: string;
  readonly account: Account;
  readonly binaries: Binaries;
}

/**
 * Starts one of PostgreSQL's programs on a cluster, as its account. The folders above the cluster
 * may be closed to that account, so on Linux the program reaches it through an open descriptor.
 */
export function spawnOn(
  { folder, account, binaries }: Installation,
  program: string,
  argsFor: (pgdata: string) => string[],
  { output, detached }: { output: number | 'ignore' | 'pipe'; detached?: boolean },
): ChildProcess {
  const isByDescriptor = account.uid !== undefined && process.platform === 'linux';
  const descriptors = isByDescriptor ? [fs.openSync(folder, 'r')] : [];
  const pgdata = isByDescriptor ? '/proc/self/fd/3' : folder;
  try {
    return spawn(path.join(binaries.folder, program), ['-D', pgdata, ...argsFor(pgdata)], {
      ...account,
      // Version 15 leaves its working folder on starting, and must be able to come back by its path.
      cwd: path.parse(folder).root,
      stdio: ['ignore', output, output, ...descriptors],
      detached,
      windowsHide: true,
    });
  } finally {
    for (const descriptor of descriptors) fs.closeSync(descriptor);
  }
}

/** Fills an empty folder with a cluster, whose password is in the file `password` beside it. */
export async function initdb(installation: Installation): Promise<void> {
  const options = ['--encoding=UTF8', '--locale=C', '--auth=scram-sha-256', `--username=${USER}`];
  const argsFor = (pgdata: string): string[] => [...options, `--pwfile=${pgdata}/../password`];
  const child = spawnOn(installation, 'initdb', argsFor, { output: 'pipe' });
  child.stdout?.resume();
  const [errors] = await Promise.all([text(required(child.stderr)), once(child, 'close')]);
  if (child.exitCode !== 0) throw new Error(errors.trim());
}

import { mkdtemp, readdir, rm } from 'node:fs/promises';
import { hostname, tmpdir } from 'node:os';
import path from 'node:path';
import { codeOf } from '../model/errors.js';

/** Containers that share a temporary folder number their processes apart, and differ by this name. */
const PREFIX = `kuutio-${hostname().replace(/\W/g, '')}-process-`;

let swept: Promise<void> | undefined;

/** A new folder for the caller to remove. If the process is killed first, a later one does. */
export async function makeTemporaryFolder(): Promise<string> {
  await (swept ??= removeAbandoned());
  return mkdtemp(path.join(tmpdir(), `${PREFIX}${process.pid}-`));
}

async function removeAbandoned(): Promise<void> {
  const names = await readdir(tmpdir()).catch((): string[] => []);
  for (const name of names.filter((one) => one.startsWith(PREFIX))) {
    try {
      // Signal 0 only asks whether the process exists.
      process.kill(Number.parseInt(name.slice(PREFIX.length)), 0);
    } catch (error) {
      // Another user's may not be removed, and does no harm.
      if (codeOf(error) === 'ESRCH')
        await rm(path.join(tmpdir(), name), { recursive: true }).catch(() => {});
    }
  }
}

import { statfsSync } from 'node:fs';
import { codeOf, KuutioError } from '../model/errors.js';

/**
 * PostgreSQL survives a table that cannot grow, but stops at a write-ahead log that cannot. That
 * grows by files of 16 MB, so room for one is kept.
 */
const RESERVE_BYTES = 20_000_000;
const POLL_MS = 10;
const DISK_FULL = '53100';

/** Whether the disk of a folder is down to the room that its PostgreSQL needs to go on. */
export function isDiskFull(folder: string): boolean {
  try {
    const { blocks, bavail, bsize } = statfsSync(folder);
    // A file system that does not know its size gives zeros.
    return blocks > 0 && bavail * bsize < RESERVE_BYTES;
  } catch {
    return false;
  }
}

/** Calls `onFull` once if the disk of a folder fills up. Returns a function that stops watching. */
export function watchDisk(folder: string, onFull: () => void): () => void {
  const timer = setInterval(() => {
    if (!isDiskFull(folder)) return;
    clearInterval(timer);
    onFull();
  }, POLL_MS);
  return () => clearInterval(timer);
}

export function isDiskFullError(error: unknown): boolean {
  return codeOf(error) === DISK_FULL;
}

export function diskFull(folder: string | undefined, cause?: unknown): KuutioError {
  const disk = folder === undefined ? "The database's disk" : `The disk of ${folder}`;
  const way = 'Make room, as by dropping old runs with `kuutio prune`, and try again.';
  return new KuutioError('UNAVAILABLE', `${disk} is full, so nothing was stored. ${way}`, {
    cause,
  });
}

// Tells whether a table's files have changed, where possible without reading them.
import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import path from 'node:path';
import { namesIn } from '../hydra/files.js';
import { chunksOf } from '../text/encoding.js';
import { isLabelFile } from './labels.js';
import { OPTIONS_FILE } from './options-file.js';
import type { TableFile } from './walk.js';

/** File systems keep time as coarsely as this, so a file so young may change again unnoticed. */
const SETTLING_MS = 2000;

export interface Stamp {
  /** A digest of the sizes, times and inodes of a table's files. */
  readonly stamp: string;
  readonly isSettled: boolean;
  readonly bytes: number;
  readonly files: readonly string[];
}

export interface Fingerprint extends Stamp {
  readonly content: string;
}

export function digestOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('base64url');
}

export async function digestOfFile(file: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of chunksOf(file)) hash.update(chunk);
  return hash.digest('base64url');
}

export async function stampOf({ file, labels }: TableFile): Promise<Stamp> {
  const isRead = (name: string): boolean => !isLabelFile(name) && !OPTIONS_FILE.test(name);
  const paths = labels
    ? (await namesIn(file)).filter(isRead).map((name) => path.join(file, name))
    : [file];
  const all = paths.map((one) => ({ one, status: statSync(one) }));
  const files = all.filter(({ status }) => status.isFile());
  return {
    // A copy may keep the time of modification, but nothing can keep that of the inode's change.
    stamp: digestOf(
      files.map(({ one, status: { size, mtimeMs, ctimeMs, ino } }) => [
        path.basename(one),
        size,
        mtimeMs,
        ctimeMs,
        ino,
      ]),
    ),
    isSettled: files.every(({ status }) => status.ctimeMs < Date.now() - SETTLING_MS),
    bytes: files.reduce((sum, { status }) => sum + status.size, 0),
    files: files.map(({ one }) => one),
  };
}

/** `contents` has the digests of earlier runs by stamp. */
export async function fingerprintOf(
  table: TableFile,
  contents: ReadonlyMap<string, string>,
): Promise<Fingerprint> {
  const stamp = await stampOf(table);
  const known = contents.get(stamp.stamp);
  if (known !== undefined) return { ...stamp, content: known };
  const digests: string[] = [];
  for (const file of stamp.files)
    digests.push(table.labels ? path.basename(file) : '', await digestOfFile(file));
  return { ...stamp, content: digestOf(digests) };
}

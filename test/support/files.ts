import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { inject } from 'vitest';

/** The folder of real sample files, which are not ours to keep. Without it, their tests are skipped. */
export const realData = process.env.KUUTIO_TEST_DATA;

export const realFile = (name) => path.join(realData, name);

/** Writes files, given as name to text or bytes, in a folder that goes away after the run. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(path.join(inject('folder'), 'files-'));
  for (const [name, content] of Object.entries<any>(files)) {
    if (content === undefined) continue;
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), content);
  }
  return folder;
}

import { execFileSync, spawnSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import path from 'node:path';
import { folderWith } from '../support/files.js';

const RELEASE = 'af5bda1';

/** False in a clone that lacks the release's commit. */
export const hasRelease = spawnSync('git', ['cat-file', '-e', RELEASE]).status === 0;

/** The release's source, in a folder of its own. */
export function releasedSource() {
  const folder = folderWith();
  const archive = execFileSync('git', ['archive', RELEASE, 'src', 'package.json'], {
    maxBuffer: 1e8,
  });
  execFileSync('tar', ['-xC', folder], { input: archive });
  symlinkSync(path.resolve('node_modules'), path.join(folder, 'node_modules'));
  return path.join(folder, 'src');
}

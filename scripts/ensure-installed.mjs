// Lets `npm start` and `npm test` work in a fresh clone, and after a change of dependencies.
import { execSync } from 'node:child_process';
import { statSync } from 'node:fs';

const changedAt = (file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) {
  // `npm ci` empties node_modules first, which is only safe where there is nothing to lose.
  const verb = changedAt('node_modules') ? 'install' : 'ci';
  execSync(`npm ${verb} --include=dev --ignore-scripts --no-audit --no-fund`, { stdio: 'inherit' });
}

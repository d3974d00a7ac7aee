// Runs the benchmarks that are named, or all but the soak. A missed target makes the exit status 1.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const USUAL = [
  'slices',
  'calculations',
  'growth',
  'first-request',
  'star',
  'notes',
  'download',
  'import',
  'office',
  'related',
  'hostile',
];

for (const name of process.argv.length > 2 ? process.argv.slice(2) : USUAL) {
  console.log(`\n== ${name}`);
  const file = fileURLToPath(new URL(`${name}.ts`, import.meta.url));
  const { status } = spawnSync(process.execPath, [...process.execArgv, file], { stdio: 'inherit' });
  if (status !== 0) process.exitCode = 1;
}

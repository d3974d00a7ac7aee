import {
  chmodSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  rmSync,
  readFileSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { describe, expect, inject, onTestFinished, test } from 'vitest';
import { createProgram } from '../../src/cli/main.js';
import { openCluster } from '../../src/sql/embedded/cluster.js';
import { kuutio } from '../support/cli.js';
import { folderWith } from '../support/files.js';

const real = (await openCluster(inject('folder'))).binaries;

/** An installation that notes each use, and passes it on to the real one unless it claims a version. */
function installation(version?) {
  const folder = mkdtempSync(path.join(tmpdir(), 'kuutio-programs-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const log = path.join(folder, 'uses');
  writeFileSync(log, '');
  for (const program of ['postgres', 'initdb']) {
    const work = version
      ? `echo 'postgres (PostgreSQL) ${version}'`
      : `exec '${real.folder}/${program}' "$@"`;
    const script = `#!/bin/sh\necho "${program} $1" >> '${log}'\n${work}\n`;
    writeFileSync(path.join(folder, program), script, { mode: 0o755 });
  }
  // Under root, the programs run as another user.
  chmodSync(log, 0o666);
  chmodSync(folder, 0o755);
  const count = (use) => readFileSync(log, 'utf8').split(use).length - 1;
  return { folder, made: () => count('initdb'), started: () => count('postgres -D') };
}

const onPath = (...installed) => ({
  env: { PATH: [...installed.map(({ folder }) => folder), process.env.PATH].join(path.delimiter) },
});
const runs = (dataDir, args = [], options?) =>
  kuutio(['runs', '--data-dir', dataDir, ...args], options);

test('every command takes --postgres-bin', () => {
  const without = createProgram().commands.filter(
    ({ options }) => !options.some(({ long }) => long === '--postgres-bin'),
  );
  expect(without.map((command) => command.name())).toEqual([]);
});

describe('a new data folder', () => {
  test('is made by the first PostgreSQL on the PATH that is 15 or later', async () => {
    const [old, first, second] = [installation('14.9'), installation(), installation()];
    expect(await runs(folderWith(), [], onPath(old, first, second))).toMatchObject({ status: 0 });
    expect([old.made(), first.made(), first.started(), second.made()]).toEqual([0, 1, 1, 0]);
  });

  test.runIf(existsSync('/usr/lib/postgresql/15/bin/postgres'))(
    "is made by Debian's PostgreSQL, which is not on the PATH, before the npm copy",
    async () => {
      const dataDir = folderWith();
      const { status } = await runs(dataDir, [], { env: { PATH: '/usr/bin:/bin' } });
      expect(status).toBe(0);
      const programs = readFileSync(path.join(dataDir, 'postgres/programs'), 'utf8');
      expect(programs).toMatch(/^\/usr\/lib\/postgresql\//);
    },
  );

  test('is made by --postgres-bin, which later commands need not repeat', async () => {
    const [given, other, dataDir] = [installation(), installation(), folderWith()];
    await runs(dataDir, ['--postgres-bin', given.folder], onPath(other));
    expect(await runs(dataDir, [], onPath(other))).toMatchObject({ status: 0 });
    expect([given.made(), given.started(), other.started()]).toEqual([1, 2, 0]);
  });

  test.each([
    [
      'too old',
      () => installation('14.9').folder,
      /has PostgreSQL 14, and Kuutio needs 15 or later/,
    ],
    ['empty', () => folderWith(), /has no program "postgres"/],
    ['broken', () => folderWith({ postgres: 'not a program' }), /does not run.*EACCES/],
  ])('is not made if --postgres-bin is %s', async (_, folder, message) => {
    const dataDir = folderWith();
    expect(await runs(dataDir, ['--postgres-bin', folder()])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(message),
    });
    expect(existsSync(path.join(dataDir, 'postgres'))).toBe(false);
  });
});

describe('an existing data folder', () => {
  test('is opened by whichever PostgreSQL has its major version', async () => {
    const [maker, newer, same] = [installation(), installation('99.1'), installation()];
    const dataDir = folderWith();
    await runs(dataDir, ['--postgres-bin', maker.folder]);
    // Its own installation is upgraded in place.
    writeFileSync(
      path.join(maker.folder, 'postgres'),
      `#!/bin/sh\necho 'postgres (PostgreSQL) 98.0'`,
    );
    const outcome = await runs(dataDir, ['--postgres-bin', newer.folder], onPath(newer, same));
    expect(outcome).toMatchObject({ status: 0 });
    expect([newer.started(), same.started()]).toEqual([0, 1]);
  });

  test('of a version that is not there names those that are', async () => {
    const [newer, dataDir] = [installation('99.1'), folderWith()];
    mkdirSync(path.join(dataDir, 'postgres/cluster'), { recursive: true });
    writeFileSync(path.join(dataDir, 'postgres/cluster/PG_VERSION'), '97\n');
    const { stderr } = await runs(dataDir, [], onPath(newer));
    expect(stderr).toContain(`made by PostgreSQL 97, which was not found (${newer.folder} has 99;`);
  });
});

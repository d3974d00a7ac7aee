import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync, statfsSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startEmbedded } from '../../src/sql/embedded/embedded.js';
import { Database } from '../../src/index.js';
import { sql } from '../../src/sql/sql.js';
import { care } from '../support/care.js';
import { kuutio, server } from '../support/cli.js';
import { folderWith } from '../support/files.js';
import { grid } from '../support/grid.js';

// A disk of its own takes the right to mount one.
const disk = folderWith();
const hasDisk = spawnSync('mount', ['-t', 'tmpfs', '-o', 'size=200m', 'tmpfs', disk]).status === 0;
afterAll(() => void (hasDisk && spawnSync('umount', ['-l', disk])));

const filler = path.join(disk, 'filler');
const freeBytes = () => statfsSync(disk).bavail * statfsSync(disk).bsize;
function leave(megabytes) {
  rmSync(filler, { force: true });
  writeFileSync(filler, Buffer.alloc(freeBytes() - megabytes * 2 ** 20));
}

const here = ['--data-dir', disk];
const importing = (folder, name, where = here) =>
  kuutio(['import', folder, '--as', name, '--state', 'prod', ...where]);
const serverLog = () => readFileSync(path.join(disk, 'postgres/log'), 'utf8');

describe.runIf(hasDisk)('a disk that fills up', () => {
  let api, embedded, large;
  beforeAll(async () => {
    // Its table takes 15 MB, and its index 10 more.
    large = folderWith(grid({ years: 2000 }));
    embedded = await startEmbedded(disk);
    await importing(folderWith(care), 'health/care');
    api = await server(['serve', ...here, '--answer-cache', '0']);
  });

  async function expectUnharmed() {
    expect(
      await api.data('{ subjects { key } cube(path: "health/care") { cell { value } } }'),
    ).toEqual({
      subjects: [{ key: 'health' }],
      cube: { cell: { value: 1500 } },
    });
    expect(serverLog()).not.toMatch(/PANIC|terminated by signal/);
  }

  test.each([
    ['before an import', 0],
    ['while facts are loaded', 25],
    ['while they are indexed', 40],
  ])('%s is named, and the server goes on with its room back', async (_, megabytes) => {
    leave(megabytes);
    const { status, stderr } = await importing(large, 'test/grid');
    expect(stderr).toMatch(`error: The disk of ${disk}/postgres is full, so nothing was stored.`);
    expect(status).toBe(1);
    await expectUnharmed();
    await expect.poll(freeBytes).toBeGreaterThan((megabytes - 1) * 2 ** 20);
  });

  test('is named when the database is reached by its URL, and the disk cannot be watched', async () => {
    leave(5);
    const { host, password } = embedded.connection;
    const url = `postgres://kuutio:${password}@${encodeURIComponent(host)}/postgres`;
    const { stderr } = await importing(large, 'test/grid', ['--database-url', url]);
    expect(stderr).toMatch(/^error: The database's disk is full.*No space left on device/m);
    await expectUnharmed();
  });

  test('does not stop the server at a checkpoint', async () => {
    const database = new Database(embedded.connection);
    await database.query(sql`CHECKPOINT`);
    leave(0);
    expect(await database.query(sql`CHECKPOINT`).finally(() => database.close())).toEqual([]);
    await expectUnharmed();
  });

  test('takes the import once there is room', async () => {
    leave(100);
    expect(await importing(large, 'test/grid')).toMatchObject({ status: 0 });
  });

  test('is named when it keeps the server from starting', async () => {
    await api.stop();
    await embedded.release();
    leave(0);
    const { stderr } = await kuutio(['runs', ...here]);
    expect(stderr).toMatch(`did not start, and the disk of ${disk}/postgres is full`);
    leave(1);
    expect((await kuutio(['runs', ...here])).stdout).toMatch('test/grid');
  });
});

import {
  chownSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { spawnSync } from 'node:child_process';
import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { startEmbedded } from '../../src/sql/embedded/embedded.js';
import { Database } from '../../src/index.js';
import { sql } from '../../src/sql/sql.js';
import { care } from '../support/care.js';
import { BIN, kuutio, server } from '../support/cli.js';
import { folderWith } from '../support/files.js';

const TOTAL = (name) => `{ cube(path: "${name}") { cell { value } } }`;
const FOUND = { cube: { cell: { value: 1500 } } };

const pidFile = (dataDir) => path.join(dataDir, 'postgres/cluster/postmaster.pid');
const postmasterIn = (dataDir) => parseInt(readFileSync(pidFile(dataDir), 'utf8'));
const importCare = (dataDir) =>
  kuutio([
    'import',
    folderWith(care),
    '--as',
    'health/care',
    '--state',
    'prod',
    '--data-dir',
    dataDir,
  ]);

describe('the embedded database', () => {
  const dataDir = path.join(folderWith(), 'a folder');
  const serve = (...files) => server(['serve', ...files, '--data-dir', dataDir]);

  test('is made once by two commands at a time, and stops with the last', async () => {
    const outcomes = await Promise.all([importCare(dataDir), importCare(dataDir)]);
    expect(outcomes.map(({ status }) => status)).toEqual([0, 0]);
    expect(readdirSync(dataDir)).toEqual(['postgres']);
    expect(existsSync(pidFile(dataDir))).toBe(false);
  });

  test('takes an import beside a server, and stays off the network', async () => {
    const api = await serve();
    const { stdout } = await importCare(dataDir);
    await vi.waitFor(async () => {
      const { dataset } = await api.data('{ dataset(path: "health/care") { runId } }');
      expect(dataset.runId).toBe(stdout.trim());
    }, 10_000);
    const listenAddress = readFileSync(pidFile(dataDir), 'utf8').split('\n')[5];
    expect(listenAddress).toBe('');
    expect((await api.stop('SIGINT')).status).toBe(0);
    expect(existsSync(pidFile(dataDir))).toBe(false);
  });

  test('is adopted after its server was killed, and then stopped', async () => {
    await (await serve()).stop('SIGKILL');
    const orphan = postmasterIn(dataDir);
    const api = await serve();
    expect(await api.data(TOTAL('health/care'))).toEqual(FOUND);
    expect(postmasterIn(dataDir)).toBe(orphan);
    await api.stop();
    expect(existsSync(pidFile(dataDir))).toBe(false);
  });

  test('recovers its data after being killed itself', async () => {
    const first = await serve();
    process.kill(postmasterIn(dataDir), 'SIGKILL');
    await first.stop('SIGKILL');
    const api = await serve();
    expect(await api.data(TOTAL('health/care'))).toEqual(FOUND);
    await api.stop();
  });

  test('serves files apart from what is stored, and keeps nothing of them', async () => {
    const folder = path.join(
      folderWith(
        Object.fromEntries(Object.entries(care).map(([name, text]) => [`My care/${name}`, text])),
      ),
      'My care',
    );
    await (await serve(folder)).stop('SIGKILL');
    const api = await serve(folder);
    expect(await api.data(TOTAL('files/My_care'))).toEqual(FOUND);
    expect(await api.data('{ subjects { key } }')).toEqual({ subjects: [{ key: 'files' }] });
    await api.stop();

    const embedded = await startEmbedded(dataDir);
    const database = new Database(embedded.connection);
    const schemas = await database.query(sql`SELECT DISTINCT schemaname FROM pg_stat_user_tables`);
    await database.close();
    await embedded.release();
    expect(schemas).toEqual([{ schemaname: 'amor_prod' }]);
  });

  test('has room for the locks of a dump of 30,000 runs', async () => {
    const embedded = await startEmbedded(dataDir);
    const database = new Database(embedded.connection);
    onTestFinished(() => database.close().then(() => embedded.release()));
    // Advisory locks share one table with the locks that pg_dump takes on a run's three tables.
    const locks = sql`SELECT count(pg_advisory_xact_lock(n))::int FROM generate_series(1, 90000) n`;
    expect(await database.query(locks)).toEqual([{ count: 90_000 }]);
  });

  test('of another major version is refused with the way out, and left as it is', async () => {
    const version = path.join(dataDir, 'postgres/cluster/PG_VERSION');
    writeFileSync(version, '9.6\n');
    const { status, stderr } = await kuutio(['runs', '--data-dir', dataDir]);
    expect(status).toBe(1);
    expect(stderr).toMatch(
      /made by PostgreSQL 9\.6.*Nothing was changed\. Install.*--postgres-bin/,
    );
    expect(readFileSync(version, 'utf8')).toBe('9.6\n');
  });
});

// Run by an ordinary user, every other test shows this.
const ordinary = { uid: 65534, gid: 65534 };
const canSwitch =
  process.getuid?.() === 0 &&
  spawnSync(process.execPath, [BIN, '--version'], ordinary).status === 0;

describe.runIf(canSwitch)('an ordinary user', () => {
  let home;
  afterAll(() => rmSync(home, { recursive: true, force: true }));

  test('gets a database of their own, under their home', async () => {
    home = mkdtempSync(path.join(tmpdir(), 'kuutio-home-'));
    for (const [name, text] of Object.entries(care)) writeFileSync(path.join(home, name), text);
    chownSync(home, ordinary.uid, ordinary.gid);
    const env = { HOME: home, XDG_DATA_HOME: '', KUUTIO_DATA_DIR: '' };
    const { status } = await kuutio(['import', home, '--as', 'a/b'], { ...ordinary, env });
    expect(status).toBe(0);
    expect(existsSync(path.join(home, '.local/share/kuutio/postgres/cluster/PG_VERSION'))).toBe(
      true,
    );
  });
});

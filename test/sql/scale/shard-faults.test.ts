import { readdirSync } from 'node:fs';
import pg from 'pg';
import { describe, expect, test } from 'vitest';
import { listRuns } from '../../../src/sql/runs.js';
import { parseShardUrls } from '../../../src/sql/shards/address.js';
import { listServers } from '../../../src/sql/shards/servers.js';
import { kuutio } from '../../support/cli.js';
import { folderWith } from '../../support/files.js';
import { gatewayOn, load, newSchema } from '../../support/gateway.js';
import { eventually } from './clusters.js';
import { cellsQuery, freshCell, grid } from '../../support/grid.js';
import { ALL, diagonal, expectWhole, newOwner, primary, publisher } from './sharded.js';
import { shardOptions, shards, shardUrls, site } from './sharded.js';

describe('a lost shard', () => {
  async function expectUnavailable(api) {
    const cells = Array.from({ length: 12 }, freshCell);
    const { data, errors } = await api.ask(cellsQuery(cells));
    expect(errors.map(({ message, extensions }) => [message, extensions])).toEqual(
      cells.map(() => [
        'A server that holds part of cube "fact_grid" is not available.',
        { code: 'UNAVAILABLE' },
      ]),
    );
    expect(JSON.stringify(data)).not.toMatch(/"value":\d/);
    expect(JSON.stringify(api.logged)).not.toContain('secret');
  }

  async function expectNoExport(run) {
    const folder = folderWith();
    const { status, stderr } = await run('export', 'test/grid', folder);
    expect([status, readdirSync(folder)]).toEqual([1, []]);
    expect(stderr).toContain('part of cube "fact_grid" is not available');
  }

  /** By the routes that answer with a file, whose status cannot be taken back once it is sent. */
  async function expectNoFile(api) {
    const { cube } = await api.data(`{ cube(path: "test/grid") {
      slice(by: [{ dimension: "area" }, { dimension: "year" }]) { download(format: CSV) } } }`);
    const files = ['.json', '/cells.csv'].map((end) => `/prod/en/test/grid/fact_grid${end}`);
    for (const path of [`/${cube.slice.download}`, ...files]) {
      const response = await api.fetch(path);
      expect([response.status, await response.json()]).toMatchObject([
        503,
        { errors: [{ extensions: { code: 'UNAVAILABLE' } }] },
      ]);
    }
  }

  test('is an error while its server is down, and prune clears it later', async () => {
    const { shard, api, run, tableCounts } = site();
    await shard(grid({ version: 2 }));
    await shard(grid());
    await api.data(cellsQuery(diagonal(4)));
    await shards[1].stop();
    try {
      await expectUnavailable(api);
      expect(api.logged.at(-1).cause).toContain(shards[1].socket);
      await expectNoExport(run);
      await expectNoFile(api);
      const pruned = await run('prune', '--yes');
      expect(pruned.status).toBe(1);
      expect(pruned.stderr).not.toContain('secret');
      expect(pruned.stderr).toContain(`The shard ${shards[1].socket}:5432/postgres cannot be used`);
    } finally {
      await shards[1].start();
    }
    await expectWhole(api);
    expect(await tableCounts()).toEqual([1, 2]);
    expect((await run('prune')).stderr).toContain('Dropped 1 unused table on the shard');
    expect(await tableCounts()).toEqual([1, 1]);
  });

  test('that hangs is an error when the time for a statement is up', async () => {
    const { shard, database } = site();
    await shard(grid());
    const api = gatewayOn(database, { statementTimeout: 1 });
    await shards[0].freeze();
    const { data, errors } = await api.ask(ALL).finally(shards[0].thaw);
    expect(errors[0].extensions.code).toBe('LIMIT_EXCEEDED');
    expect(data?.cube?.slice?.values).toBeUndefined();
    await expectWhole(api);
  });

  test('is an error when its server has lost the table', async () => {
    const { shard, api, database } = site();
    await shard(grid());
    for (const { name } of await listServers(database)) {
      await shards[0].query(`DROP SCHEMA IF EXISTS ${name} CASCADE`);
    }
    await expectUnavailable(api);
    expect(api.logged.at(-1).cause).toContain('does not exist');
  });

  test('is an error when it refuses the stored password, which is not shown', async () => {
    const { shard, api } = site();
    const owner = await newOwner(shards[0], 'an old secret');
    await shard(grid(), { urls: [owner.url] });
    await shards[0].query(`ALTER ROLE ${owner.name} PASSWORD 'renewed';
      SELECT pg_terminate_backend(pid, 9000) FROM pg_stat_activity WHERE usename = '${owner.name}'`);
    await expectUnavailable(api);
    expect(api.logged.at(-1).cause).toContain('password authentication failed');
  });

  test('is an error when its partition has been dropped from the primary', async () => {
    const { shard, api, database, run } = site();
    await shard(grid());
    await api.data(cellsQuery(diagonal(4)));
    for (const { name } of await listServers(database)) {
      await primary.query(`DROP SERVER ${name} CASCADE`);
      await expectUnavailable(api);
      await expectUnavailable(gatewayOn(database));
    }
    expect(api.logged.at(-1).cause).toContain('dropped or detached');
    await expectNoExport(run);
  });
});

describe('an import', () => {
  test('with a repeated cell names its line, and leaves no table', async () => {
    const { shard, tableCounts, database } = site();
    const files = grid({ extraFacts: 'year0;count;area0;5\n' });
    const { runId, report } = await shard({ ...files, 'fact_first.csv': grid()['fact_grid.csv'] });
    expect(runId).toBeUndefined();
    const last = files['fact_grid.csv'].trim().split('\n').length;
    expect(report.lines().join('\n')).toContain(`fact_grid.csv line ${last}`);
    expect([await listRuns(database), await tableCounts()]).toEqual([[], [0, 0]]);
  });

  test('with an unknown key names it, and leaves no table', async () => {
    const { shard, tableCounts } = site();
    const { report } = await shard(grid({ extraFacts: 'year0;count;atlantis;5\n' }));
    expect(report.lines().join('\n')).toContain('"atlantis"');
    expect(await tableCounts()).toEqual([0, 0]);
  });

  test('that is killed between commits leaves nothing served, and prune clears the shards', async () => {
    const { database, startImport, run, tableCounts } = site();
    await load(database, 'test/other', grid());
    // The primary's commit waits in this trigger, when the shards have committed already.
    await primary.query(`SET search_path = ${database.schema};
      CREATE FUNCTION stall() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_sleep(100); RETURN NULL; END';
      CREATE CONSTRAINT TRIGGER stall AFTER INSERT ON meta_state INITIALLY DEFERRED
        FOR EACH ROW EXECUTE FUNCTION stall()`);
    const importing = startImport(folderWith(grid()));
    await eventually(async () => expect(await tableCounts()).toEqual([1, 1]));

    expect((await run('prune')).stderr).toContain('An import is under way');
    expect(await tableCounts()).toEqual([1, 1]);

    await importing.stop('SIGKILL');
    await primary.query(
      `SELECT pg_terminate_backend(pid, 9000) FROM pg_stat_activity WHERE wait_event = 'PgSleep'`,
    );
    expect((await listRuns(database)).map(({ key }) => key)).toEqual(['other']);
    expect((await run('prune', '--dry-run')).stderr).toContain('Would drop 1 unused table');
    expect(await tableCounts()).toEqual([1, 1]);

    const names = (await listServers(database)).map(({ name }) => name);
    expect((await run('prune')).status).toBe(0);
    expect(await listServers(database)).toEqual([]);
    for (const shard of shards) {
      expect(
        await shard.query('SELECT FROM pg_namespace WHERE nspname = ANY($1)', [names]),
      ).toEqual([]);
    }
  });

  test('that loses a shard halfway names it without its password, and stores nothing', async () => {
    const { database, startImport, tableCounts } = site();
    await load(database, 'test/other', grid());
    // The import waits behind this lock to list its run, with its facts on the shards uncommitted.
    const holder = new pg.Client({ connectionString: primary.url });
    await holder.connect();
    await holder.query(`BEGIN; LOCK ${database.schema}.meta_table IN SHARE MODE`);
    const importing = startImport(folderWith(grid()));
    await eventually(async () =>
      expect(await primary.query('SELECT FROM pg_locks WHERE NOT granted')).not.toEqual([]),
    );
    await shards[1].stop();
    await shards[1].start();
    await holder.end();

    const { status, stdout, stderr } = await importing.done;
    expect([status, stdout]).toEqual([1, '']);
    expect(stderr).toContain(`The shard ${shards[1].socket}:5432/postgres cannot be used`);
    expect(stderr).not.toContain('secret');
    expect((await listRuns(database)).map(({ key }) => key)).toEqual(['other']);
    expect(await tableCounts()).toEqual([0, 0]);
  });

  test('runs beside others, and prune touches only the dropped runs of its own schema', async () => {
    const [ours, theirs] = [site(), site()];
    await Promise.all([ours.shard(grid()), ours.shard(grid()), theirs.shard(grid())]);
    await ours.shard(grid({ version: 3 }), { urls: shardUrls().slice(1) });
    expect(await ours.tableCounts()).toEqual([2, 3]);
    expect((await ours.run('prune', '--yes')).status).toBe(0);
    expect([await ours.tableCounts(), await theirs.tableCounts()]).toEqual([
      [0, 1],
      [1, 1],
    ]);
    await expectWhole(ours.api, 3);
    await expectWhole(theirs.api);
  });

  test("with a wrong password keeps the stored one, and with a shard's new one replaces it", async () => {
    const { shard, database } = site();
    const owner = await newOwner(shards[0]);
    await shard(grid(), { urls: [owner.url] });
    const renewed = { key: 'other', urls: [shards[0].urlFor(owner.name, 'renewed')] };
    const anew = () => gatewayOn(primary.database(database.schema, publisher.url));

    await expect(shard(grid(), renewed)).rejects.toThrow(`${shards[0].socket}:5432/postgres`);
    await expectWhole(anew());
    await shards[0].query(`ALTER ROLE ${owner.name} PASSWORD 'renewed'`);
    await shard(grid(), renewed);
    await expectWhole(anew());
  });

  test('by a role without the right says what to grant', async () => {
    const role = await primary.newRole();
    await primary.query(`GRANT CREATE ON DATABASE postgres TO ${role.name}`);
    const where = ['--database-url', role.url, '--schema', newSchema()];
    const { status, stderr } = await kuutio([
      'import',
      folderWith(grid()),
      '--as',
      'test/grid',
      ...where,
      ...shardOptions(),
    ]);
    expect(status).toBe(1);
    expect(stderr).toContain('GRANT USAGE ON FOREIGN DATA WRAPPER postgres_fdw');
  });

  test('refuses a shard given twice, and a parameter that the primary would not get', () => {
    const [url] = shardUrls();
    expect(() => parseShardUrls([url, url])).toThrow('is given twice');
    expect(() => parseShardUrls([`${url}?ssl=true`])).toThrow('takes only the parameters');
  });
});

import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import pg from 'pg';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { importDraft } from '../../src/import/import.js';
import { readDraft } from '../../src/import/read.js';
import { Report } from '../../src/import/report.js';
import { listRuns } from '../../src/sql/runs.js';
import { parseShardUrls } from '../../src/sql/shards/address.js';
import { listServers } from '../../src/sql/shards/servers.js';
import { kuutio, start } from '../support/cli.js';
import { folderWith, realData, realFile } from '../support/files.js';
import { gatewayOn, load, newSchema } from '../support/gateway.js';
import { eventually, newServer, replicasOf } from './clusters.js';
import { AREAS, cellsQuery, freshCell, grid, valueAt, valuesOf, YEARS } from './grid.js';

let primary, shards, publisher;

/** Nobody here is a superuser: the roles have the rights that docs/deployment.md gives them. */
beforeAll(async () => {
  [primary, ...shards] = await Promise.all([newServer(), newServer(), newServer()]);
  publisher = await primary.newRole();
  await primary.query(`CREATE EXTENSION postgres_fdw;
    GRANT USAGE ON FOREIGN DATA WRAPPER postgres_fdw TO ${publisher.name};
    GRANT CREATE ON DATABASE postgres TO ${publisher.name}`);
  for (const shard of shards) {
    shard.owner = await shard.newRole(`it's a \\ secret, @ ${shard.socket.slice(-6)}`);
    await shard.query(`GRANT CREATE ON DATABASE postgres TO ${shard.owner.name}`);
  }
});

const shardUrls = () => shards.map(({ owner }) => owner.url);
const shardOptions = () => shardUrls().flatMap((url) => ['--shard-url', url]);

/** A new schema, and ways to import to it and to look at it and its shards. */
function site() {
  const database = primary.database(newSchema(), publisher.url);
  const where = ['--database-url', publisher.url, '--schema', database.schema];
  async function shard(source, { key = 'grid', urls = shardUrls() } = {}) {
    const target = { subject: 'test', key, state: 'prod', shards: parseShardUrls(urls) } as const;
    const report = new Report();
    const folder = typeof source === 'string' ? source : folderWith(source);
    return importDraft(
      async () => database,
      await readDraft(folder, target, report),
      target,
      report,
    );
  }
  const schemas = new Set<string>();
  /** For each shard, how many rows each of its tables has. */
  async function stored() {
    for (const { name } of await listServers(database)) schemas.add(name);
    const counts = `SELECT reltuples::int AS rows FROM pg_class
                    WHERE relkind = 'r' AND relnamespace::regnamespace::text = ANY($1)`;
    const on = async (one) => (await one.query(counts, [[...schemas]])).map(({ rows }) => rows);
    return Promise.all(shards.map(on));
  }
  const tableCounts = async () => (await stored()).map((tables) => tables.length);
  const run = (...args) => kuutio([...args, ...where]);
  return { database, where, shard, stored, tableCounts, run, api: gatewayOn(database) };
}

const ALL = `{ cube(path: "test/grid") { slice(by: [{ dimension: "area" }, { dimension: "year" }]) {
  axes { nodes { key } } values } } }`;

async function expectWhole(api, version = 1) {
  const { axes, values } = (await eventually(() => api.data(ALL))).cube.slice;
  const [areas, years] = axes.map(({ nodes }) => nodes.map(({ key }) => Number(key.slice(4))));
  expect(values).toHaveLength(AREAS * YEARS);
  expect(values).toEqual(
    areas.flatMap((area) => years.map((year) => valueAt(area, year, version))),
  );
}

const diagonal = (length, shift = 0) =>
  Array.from({ length }, (_, index): [number, number] => [index * 3 + shift, index]);

const sortedLines = (text) => text.trim().split('\n').sort();

test('import spreads the facts over the shards, and export gives them back', async () => {
  const { run, stored, api } = site();
  const files = grid();
  const imported = await run(
    'import',
    folderWith(files),
    '--as',
    'test/grid',
    '--state',
    'prod',
    ...shardOptions(),
  );
  expect(imported).toMatchObject({ status: 0, stdout: expect.stringMatching(/^\d{17}\n$/) });
  const facts = sortedLines(files['fact_grid.csv']);
  const [[first], [second]] = await stored();
  expect(first + second).toBe(facts.length - 1);
  expect(Math.min(first, second)).toBeGreaterThan(facts.length / 3);
  await expectWhole(api);

  const folder = folderWith();
  expect((await run('export', 'test/grid', folder)).status).toBe(0);
  expect(sortedLines(readFileSync(path.join(folder, 'fact_grid.csv'), 'utf8'))).toEqual(facts);
});

test('totals worked out at import take in the rows of every shard', async () => {
  const { run, stored, api } = site();
  // Enough rows, with letters of two bytes, for some to be cut in two on their way.
  const rows = Array.from(
    { length: 9000 },
    (_, n) => `Määttälä ${n % 3000},${2020 + (n % 2)},${n}`,
  );
  const file = path.join(
    folderWith({ 'a.csv': `town,year,visits\n${rows.join('\n')}\n` }),
    'a.csv',
  );
  const how = ['--as', 'test/sums', '--state', 'prod', '--sum', ...shardOptions()];
  expect(await run('import', file, ...how)).toMatchObject({ status: 0 });
  const [[first], [second]] = await stored();
  expect([first > 0, second > 0, first + second]).toEqual([true, true, 3000 + 3000 + 2 + 1]);
  const { cube } = await eventually(() =>
    api.data(
      '{ cube(path: "test/sums") { cell { value } slice(by: [{ dimension: "town" }]) { values } } }',
    ),
  );
  expect(cube.cell.value).toBe((8999 * 9000) / 2);
  expect(cube.slice.values.toSorted((a, b) => a - b)).toEqual(
    Array.from({ length: 3000 }, (_, n) => 3 * n + 9000),
  );
});

describe('a statement', () => {
  let api, database;
  beforeAll(async () => {
    const made = site();
    ({ api, database } = made);
    await made.shard(grid());
  });

  /** Asks for cells, and gives the foreign scans of the one statement that read them, as run. */
  async function scansFor(cells: [number, number][]) {
    const spy = vi.spyOn(pg.Client.prototype, 'query');
    const data = await api.data(cellsQuery(cells));
    const sent: any[] = spy.mock.calls.map(([query]) => query);
    spy.mockRestore();
    expect(valuesOf(data)).toEqual(cells.map((cell) => valueAt(...cell)));
    const statements = sent.filter(({ text }) => /x\d{17}_fact/.test(text));
    expect(statements).toHaveLength(1);
    const [{ text, values }] = statements;
    const [explained] = await primary.query(
      `EXPLAIN (ANALYZE, VERBOSE, FORMAT JSON) ${text}`,
      values,
    );
    const nodesOf = (node) => [node, ...(node.Plans ?? []).flatMap(nodesOf)];
    return nodesOf(explained['QUERY PLAN'][0].Plan).filter((node) => node['Remote SQL']);
  }

  test('for one cell goes to one shard, with the filter', async () => {
    const scans = await scansFor([[5, 3]]);
    expect(scans).toHaveLength(1);
    for (const key of ['area5', 'year3', 'count'])
      expect(scans[0]['Remote SQL']).toContain(`'${key}'`);
  });

  test.each([
    [
      'a box',
      diagonal(4).flatMap(([area]) => [
        [area, 0],
        [area, 9],
      ]),
    ],
    ['a few distant cells', diagonal(14, 1)],
    ['more distant cells than get a branch each', diagonal(40, 2)],
  ])('for %s gets from the shards only the rows asked for', async (_, cells: any) => {
    const scans = await scansFor(cells);
    expect(scans.filter((scan) => scan.Filter || !scan['Remote SQL'].includes('WHERE'))).toEqual(
      [],
    );
    const fetched = scans.reduce(
      (sum, scan) => sum + scan['Actual Rows'] * scan['Actual Loops'],
      0,
    );
    expect(fetched).toBe(cells.filter(([area, year]) => valueAt(area, year) !== null).length);
  });

  test('for scattered cells reads the shards side by side, each through an index', async () => {
    const scans = (await scansFor(diagonal(40, 3))).filter((scan) =>
      scan['Remote SQL'].includes('||'),
    );
    expect(scans.map((scan) => scan['Async Capable'])).toEqual([true, true]);
    const servers = await listServers(database);
    for (const { 'Remote SQL': remote } of scans) {
      const { address } = servers.find(({ name }) => remote.includes(name));
      const shard = shards.find(({ socket }) => socket === address.host);
      const plan = await shard.query(`EXPLAIN DECLARE c CURSOR FOR ${remote}`);
      expect(JSON.stringify(plan)).toMatch(/Index Cond: [^"]*\|\|/);
    }
  });
});

test('keys of any characters, statuses and cells with one name come back as they went in', async () => {
  const odd = ['a/b', 'a', 'tab\there', 'back\\slash', 'it\'s "x"', '{ä,ö}', 'NULL'];
  const areas = [...Array.from({ length: 30 }, (_, index) => `area${index}`), ...odd];
  const years = [
    ...Array.from({ length: 30 }, (_, index) => `year${index}`),
    'c',
    'b/c',
    'y1',
    'y2',
    'y3',
    'y4',
  ];
  const field = (text) => `"${text.replaceAll('"', '""')}"`;
  const nodes = (dimension, keys) => [
    `${dimension};;${dimension};root;urn:${dimension}`,
    ...keys.map(
      (key, index) => `${field(key)};${dimension};${dimension};leaf;urn:${dimension}:${index}`,
    ),
  ];
  const valueOf = (a, y) => ({ value: a * 100 + y, status: a % 2 ? 'p' : null });
  const facts = areas.flatMap((area, a) =>
    years.map((year, y) => `${field(area)};${field(year)};n;${a * 100 + y};${a % 2 ? 'p' : ''}`),
  );
  const { shard, api } = site();
  await shard({
    'tree.csv': [
      'key;parent_key;dim;stage;ref',
      ...nodes('p', areas),
      ...nodes('q', years),
      'n;;measure;root;urn:n',
    ].join('\n'),
    'meta.csv': 'ref;tag;lang;data\nurn:n;name;en;Count\n',
    'fact_odd.csv': ['p_key;q_key;measure_key;val;status', ...facts].join('\n'),
  });
  // "a/b" with "c" and "a" with "b/c" are among these.
  const cells = areas.map((_, a) => [a, a % years.length]);
  const fields = cells.map(
    ([a, y]) => `c${a}: cell(at: [{ dimension: "p", keys: [${JSON.stringify(areas[a])}] },
      { dimension: "q", keys: ["${years[y]}"] }]) { value status }`,
  );
  const { cube } = await api.data(`{ cube(path: "test/grid") { ${fields.join(' ')} } }`);
  expect(Object.values(cube)).toEqual(cells.map(([a, y]) => valueOf(a, y)));
});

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
      const pruned = await run('prune', '--yes');
      expect(pruned.status).toBe(1);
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
    const { database, where, run, tableCounts } = site();
    await load(database, 'test/other', grid());
    // The primary's commit waits in this trigger, when the shards have committed already.
    await primary.query(`SET search_path = ${database.schema};
      CREATE FUNCTION stall() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_sleep(100); RETURN NULL; END';
      CREATE CONSTRAINT TRIGGER stall AFTER INSERT ON meta_state INITIALLY DEFERRED
        FOR EACH ROW EXECUTE FUNCTION stall()`);
    const importing = start([
      'import',
      folderWith(grid()),
      '--as',
      'test/grid',
      ...where,
      ...shardOptions(),
    ]);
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
    const owner = await shards[0].newRole();
    await shards[0].query(`GRANT CREATE ON DATABASE postgres TO ${owner.name}`);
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

test("a role that only serves reads the facts, but no shard's password", async () => {
  const { shard, database } = site();
  await shard(grid(), { key: 'first' });
  const reader = await primary.newRole();
  await primary.query(`ALTER ROLE ${reader.name} SET default_transaction_read_only = on;
    GRANT USAGE ON SCHEMA ${database.schema} TO ${reader.name};
    GRANT SELECT ON ALL TABLES IN SCHEMA ${database.schema} TO ${reader.name};
    ALTER DEFAULT PRIVILEGES FOR ROLE ${publisher.name} IN SCHEMA ${database.schema}
      GRANT SELECT ON TABLES TO ${reader.name}`);
  await shard(grid());
  await expectWhole(gatewayOn(primary.database(database.schema, reader.url)));

  /** The tables and views open to a role that hold a shard's password. */
  async function tellers({ url }) {
    const client = new pg.Client({ connectionString: url });
    await client.connect();
    const { rows } = await client.query(
      `SELECT oid::regclass::text AS name FROM pg_class
       WHERE relkind IN ('r', 'v') AND has_table_privilege(oid, 'SELECT')
         AND (relname ~ 'foreign|user_mapping|pg_stat_activity|description' OR relnamespace = $1::regnamespace)`,
      [database.schema],
    );
    const found = [];
    for (const { name } of rows) {
      const text = JSON.stringify((await client.query(`TABLE ${name}`)).rows);
      if (text.includes('secret, @')) found.push(name);
    }
    await client.end();
    return found;
  }
  expect(await tellers(publisher)).toContain('pg_user_mappings');
  expect(await tellers(reader)).toEqual([]);
});

test('a replica reads a sharded run from the shards', async () => {
  const { shard, database } = site();
  await shard(grid());
  const [replica] = await replicasOf(primary, 1);
  const api = gatewayOn(database, { replicas: [{ connectionString: replica.url }] });
  await eventually(async () => {
    const cell = freshCell();
    expect(valuesOf(await api.data(cellsQuery([cell])))).toEqual([valueAt(...cell)]);
    const reading = `SELECT FROM pg_stat_activity WHERE query LIKE 'SELECT 0 AS branch%'`;
    expect(await replica.query(reading)).not.toEqual([]);
  });
  await expectWhole(api);
  expect(api.logged.filter(({ message }) => message.includes('failed a read'))).toEqual([]);
});

describe.skipIf(!realData)('a real dataset', () => {
  test('has the same facts sharded as in one table', async () => {
    const { shard, database, run } = site();
    await shard(realFile('hydra/thl-hospital'), { key: 'sharded' });
    await load(database, 'test/plain', realFile('hydra/thl-hospital'));
    const factsOf = async (name) => {
      const folder = folderWith();
      await run('export', name, folder);
      const files = readdirSync(folder).filter((file) => file.startsWith('fact'));
      return files.flatMap((file) => sortedLines(readFileSync(path.join(folder, file), 'utf8')));
    };
    const plain = await factsOf('test/plain');
    expect(plain.length).toBeGreaterThan(100);
    expect(await factsOf('test/sharded')).toEqual(plain);
  });
});

import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import pg from 'pg';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { listServers } from '../../../src/sql/shards/servers.js';
import { trusted } from '../../../src/sql/sql.js';
import { GROUPED } from '../../import/lakes.js';
import { folderWith, realData, realFile } from '../../support/files.js';
import { gatewayOn, load, statementsDuring } from '../../support/gateway.js';
import { eventually, replicasOf } from './clusters.js';
import {
  cellsQuery,
  freshCell,
  grid,
  gridFacts,
  gridFactsIn,
  valueAt,
  valuesOf,
} from '../../support/grid.js';
import { diagonal, expectWhole, primary, publisher, shards, site } from './sharded.js';

const sortedLines = (text) => text.trim().split('\n').sort();

test('import spreads the facts over the shards, and export gives them back', async () => {
  const { run, startImport, stored, api } = site();
  const files = grid();
  const imported = await startImport(folderWith(files)).done;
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

test('a whole cube is read from the shards a page at a time', async () => {
  const { shard, api, database } = site();
  await shard(grid({ years: 200 }));
  const download = () => api.fetch('/prod/en/test/grid/fact_grid/cells.csv');
  await eventually(async () => expect((await download()).status).toBe(200));
  const { result, statements } = await statementsDuring(
    async () => gridFactsIn(await download()),
    /LIMIT 10000/,
  );
  expect(result).toEqual(gridFacts(200));
  expect(statements.length).toBeGreaterThan(2);
  const later = statements.find((text) => text.includes('_0" f') && text.includes('$1'));
  const explain = trusted(`EXPLAIN VERBOSE ${later.replace('$1', "'area5'")}`);
  const plan = (await database.query(explain)).map((row) => row['QUERY PLAN']).join('\n');
  const [, remote] = /Remote SQL: (.* WHERE .* ORDER BY .*)/.exec(plan);
  const onShard = await shards[0].query(`EXPLAIN DECLARE page CURSOR FOR ${remote}`);
  expect(plan + JSON.stringify(onShard)).not.toContain('Sort');
});

test("the groups of a further hierarchy are dealt out with their dimension's nodes", async () => {
  const { startImport, api } = site();
  const file = path.join(folderWith(GROUPED), 'db/birds/nests.px');
  expect(await startImport(file).done).toMatchObject({ status: 0 });
  const { cube } = await eventually(() =>
    api.data(
      '{ cube(path: "test/grid") { slice(by: { dimension: "lake", hierarchy: "shores" }) { values } } }',
    ),
  );
  expect(cube.slice.values).toEqual([3, 6]);
});

test('totals worked out at import take in the rows of every shard', async () => {
  const { startImport, stored, api } = site();
  // Enough rows, with letters of two bytes, for some to be cut in two on their way.
  const rows = Array.from(
    { length: 9000 },
    (_, n) => `Määttälä ${n % 3000},${2020 + (n % 2)},${n}`,
  );
  const file = path.join(
    folderWith({ 'a.csv': `town,year,visits\n${rows.join('\n')}\n` }),
    'a.csv',
  );
  expect(await startImport(file, '--sum').done).toMatchObject({ status: 0 });
  const [[first], [second]] = await stored();
  expect([first > 0, second > 0, first + second]).toEqual([true, true, 3000 + 3000 + 2 + 1]);
  const { cube } = await eventually(() =>
    api.data(
      '{ cube(path: "test/grid") { cell { value } slice(by: [{ dimension: "town" }]) { values } } }',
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
    // Large enough that an index is the cheapest plan, by the costs of every PostgreSQL version.
    await made.shard(grid({ years: 500 }));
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

test("a role that only serves reads the facts, but no shard's password", async () => {
  const { shard, database } = site();
  await shard(grid(), { key: 'first' });
  const reader = await primary.newRole();
  await primary.query(`GRANT USAGE ON SCHEMA ${database.schema} TO ${reader.name};
    GRANT SELECT ON ALL TABLES IN SCHEMA ${database.schema} TO ${reader.name};
    GRANT INSERT ON ${database.schema}.user_log, ${database.schema}.user_log_selection TO ${reader.name};
    ALTER DEFAULT PRIVILEGES FOR ROLE ${publisher.name} IN SCHEMA ${database.schema}
      GRANT SELECT ON TABLES TO ${reader.name}`);
  await shard(grid());
  const api = gatewayOn(primary.database(database.schema, reader.url));
  await expectWhole(api);
  await api.close();
  expect(await primary.query(`SELECT FROM ${database.schema}.user_log`)).not.toEqual([]);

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
    const reading = `SELECT FROM pg_stat_activity WHERE query LIKE '%_fact_grid%' AND pid <> pg_backend_pid()`;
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

import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { buildDataset, cellsOf } from '../../src/index.js';
import { createService } from '../../src/gateway.js';
import { createAdmission } from '../../src/request/admission.js';
import { RequestContext } from '../../src/request/context.js';
import { identifier, sql } from '../../src/sql/sql.js';
import { GROUPED } from '../import/lakes.js';
import { care, careWith } from '../support/care.js';
import { kuutio, onSchema } from '../support/cli.js';
import { folderWith } from '../support/files.js';
import { basic, gatewayOn, load, serving, statementsDuring } from '../support/gateway.js';
import { grid, gridFacts, gridFactsIn } from '../support/grid.js';
import { linesOf, parquetOf } from './download.js';

const YEARS = 300;
const PASSWORDS = `urn:cube:care;password;;master
  urn:area:south;password;;south
  urn:area:north;password;;north`;
const api = await serving({
  'a/care': care,
  'a/regions': careWith({ meta: PASSWORDS }),
  'a/denied': careWith({ meta: 'urn:cube:care;deny;;1' }),
  'test/grid': grid({ years: YEARS }),
});
const { database } = api;
const urlOf = (dataset, format = 'csv') => `/prod/en/a/${dataset}/fact_care/cells.${format}`;
const GRID = '/prod/en/test/grid/fact_grid/cells';
const run = (statement) => database.query(statement);

test('the CSV has every stored cell unrounded, with the levels that tell totals from parts', async () => {
  const [head, ...lines] = await linesOf(await api.fetch(urlOf('care')));
  expect(head).toBe(
    'Area (id),Area,Area (level),Year (id),Year,Year (level),measure (id),measure,value,status,note',
  );
  expect(lines).toHaveLength(23);
  expect(lines).toEqual(
    expect.arrayContaining([
      'fi,Whole country,root,years,All years,root,patients,Patients,1500,,',
      'fi,Whole country,root,2024,2024,year,rate_low,rate_low,0.995,,',
      'fi,Whole country,root,2024,2024,year,cost,Cost,12345678901234567890.123,,',
      '564,Oulu,town,2024,2024,year,patients,Patients,,..,',
    ]),
  );
});

test("a cube of many pages comes whole, past the limit on a request's cells", async () => {
  const limited = gatewayOn(database, { maxCells: 10 });
  const { rows, groups } = await parquetOf(await limited.fetch(`${GRID}.parquet`));
  expect(rows.map((row) => `${row.year} ${row.area} ${row.value}`).sort()).toEqual(
    gridFacts(YEARS),
  );
  expect(groups.length).toBeGreaterThan(1);
  expect(await gridFactsIn(await limited.fetch(`${GRID}.csv`))).toEqual(gridFacts(YEARS));
});

test('pages are read only as the client takes them, and none for HEAD or a known tag', async () => {
  const { result, statements } = await statementsDuring(async () => {
    const { headers } = await api.fetch(`${GRID}.csv`, { method: 'HEAD' });
    const known = { headers: { 'if-none-match': headers.get('etag') } };
    const reader = (await api.fetch(`${GRID}.csv`)).body.getReader();
    await reader.read();
    await reader.cancel();
    return (await api.fetch(`${GRID}.csv`, known)).status;
  });
  expect([result, statements.length]).toEqual([304, 1]);
});

test('a sparse cube of a billion cells lists its rows, and says that the others are zeros', async () => {
  const nodes = ['a', 'b', 'c'].flatMap((one) => [
    `${one};;${one};root;urn:${one}`,
    ...Array.from({ length: 1000 }, (_, n) => `${one}${n};${one};${one};leaf;urn:${one}:${n}`),
  ]);
  await load(database, 'a/sparse', {
    'tree.csv': `key;parent_key;dim;stage;ref\nn;;measure;root;urn:n\n${nodes.join('\n')}\n`,
    'meta.csv': 'ref;tag;lang;data\nurn:cube;is;;fact_care\nurn:cube;omits_zeros;;1\n',
    'fact_care.csv': 'a_key;b_key;c_key;measure_key;val\na1;b2;c3;n;4\na999;b9;c0;n;5\n',
  });
  const response = await gatewayOn(database).fetch(urlOf('sparse', 'parquet'));
  expect(response.headers.get('kuutio-omitted-cells')).toBe('zero');
  expect(await parquetOf(response)).toMatchObject({
    rows: [
      { a: 'a1', value: 4 },
      { a: 'a999', value: 5 },
    ],
    metadata: { omitted: 'zero' },
  });
});

test('the groups of a further hierarchy are there, and their members only once', async () => {
  await load(database, 'a/lakes', path.join(folderWith(GROUPED), 'db/birds/nests.px'));
  const own = gatewayOn(database);
  const { cube } = await own.data(`{ cube(path: "a/lakes") { path
    main: slice(by: { dimension: "lake" }) { values }
    groups: slice(by: { dimension: "lake", hierarchy: "shores" }) { axes { nodes { name } } values } } }`);
  const { rows } = await parquetOf(await own.fetch(`/prod/en/${cube.path}/cells.parquet`));
  for (const [at, { name }] of cube.groups.axes[0].nodes.entries())
    expect(rows).toContainEqual(expect.objectContaining({ lake_name: name, value: [3, 6][at] }));
  expect(new Set(rows.map((row) => `${row.lake_name} ${row.time ?? row.year}`)).size).toBe(
    rows.length,
  );
});

test("a provider's backend that cannot list its cells is read box by box", async () => {
  const nodes = (key) =>
    Array.from({ length: 150 }, (_, n) => ({ key: `${key}${n}`, level: 'leaf' }));
  const dataset = await buildDataset([
    {
      key: 'own',
      dimensions: ['a', 'b'].map((key) => ({
        key,
        root: { key, level: 'root', children: nodes(key) },
      })),
      measures: [{ key: 'n' }],
      backend: {
        read: async (boxes) =>
          boxes.map((box) => ({
            raw: [...cellsOf(box)].map(
              ([a, b]: any) => (a.key.slice(1) === b.key.slice(1) && a.key.slice(1)) || null,
            ),
          })),
      },
    },
  ] as any);
  const version = { subject: 'a', key: 'own', runId: null, states: ['prod'], addedAt: null };
  const providers = [{ list: async () => [{ ...version, load: async () => dataset }] }];
  const response = await gatewayOn(database, { providers }).fetch(
    '/prod/en/a/own/own/cells.parquet',
  );
  expect(response.headers.get('etag')).toBeNull();
  expect((await parquetOf(response)).rows.map(({ value }) => value)).toEqual([
    ...Array(150).keys(),
  ]);
});

describe('access', () => {
  const areasFor = async (url, password, own = api) => {
    const response = await own.fetch(url, { headers: basic(password) });
    const areas = (await linesOf(response)).slice(1).map((line) => line.split(',')[0]);
    return { areas: [...new Set<string>(areas)].sort(), tag: response.headers.get('etag') };
  };

  test('a password gives its own nodes, under a tag of its own', async () => {
    const [north, all] = [
      await areasFor(urlOf('regions'), 'north'),
      await areasFor(urlOf('regions'), 'master'),
    ];
    expect(north.areas).toEqual(['564', 'aland', 'fi', 'north']);
    expect(all.areas).toEqual(['049', '091', '564', 'aland', 'fi', 'north', 'south']);
    expect(north.tag).not.toBe(all.tag);
  });

  test("an older run is held to the current one's passwords", async () => {
    const runId = await load(database, 'a/later', care);
    await load(database, 'a/later', careWith({ meta: PASSWORDS }));
    const [own, url] = [gatewayOn(database), `${urlOf('later')}?run_id=${runId}`];
    expect((await own.fetch(url)).status).toBe(401);
    expect((await areasFor(url, 'north', own)).areas).toEqual(['564', 'aland', 'fi', 'north']);
  });

  test.each([
    [urlOf('regions'), 401, 'locked'],
    [urlOf('denied', 'parquet'), 403, 'summaries'],
    [urlOf('care', 'xlsx'), 404, 'cells.csv or cells.parquet'],
  ])('%s is refused with %i', async (url, status, reason) => {
    const response = await api.fetch(url);
    expect([response.status, await response.text()]).toEqual([
      status,
      expect.stringContaining(reason),
    ]);
  });

  test('a download is in the usage log', async () => {
    const record = vi.fn();
    const own = gatewayOn(database, { providers: [{ list: async () => [], record }] });
    await (await own.fetch(urlOf('care'))).text();
    expect(record.mock.calls).toMatchObject([
      [{ key: 'care' }, { fact: 'fact_care', route: 'whole_cube' }],
    ]);
  });
});

describe("another loader's table, which has no primary key", () => {
  async function withRows(name, rows) {
    const table = identifier(
      database.schema,
      `x${await load(database, `a/${name}`, care)}_fact_care`,
    );
    await run(sql`CREATE TABLE ${identifier(database.schema, name)} AS SELECT * FROM ${table}`);
    await run(sql`DROP TABLE ${table}`);
    await run(
      sql`CREATE VIEW ${table} AS SELECT * FROM ${identifier(database.schema, name)} UNION ALL ${rows}`,
    );
    return gatewayOn(database).fetch(urlOf(name));
  }

  test('gives a cell once, though its copies fill more than a page', async () => {
    const copies = sql`SELECT 'hki', 'y2023', 'patients', '400' FROM generate_series(1, 100001)
      UNION ALL VALUES (NULL, 'y2023', 'patients', '1'), ('nowhere', 'y2023', 'patients', '1')`;
    expect(await linesOf(await withRows('copies', copies))).toEqual(
      await linesOf(await api.fetch(urlOf('care'))),
    );
  });

  test('is refused if a cell has two values', async () => {
    const response = await withRows('twice', sql`VALUES ('hki', 'y2023', 'patients', '401')`);
    expect([response.status, await response.text()]).toEqual([
      500,
      expect.stringContaining('two values'),
    ]);
  });
});

test('a download whose run is dropped on the way fails, and does not just end', async () => {
  const runId = await load(database, 'test/dropped', grid({ years: YEARS }));
  const own = gatewayOn(database);
  const server = createServer(own.gateway.handle).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const query = database.query.bind(database);
  let pages = 0;
  const spy = vi.spyOn(database, 'query').mockImplementation(async (statement: any, signal) => {
    if (statement.texts.join().includes(') page LIMIT') && ++pages === 2)
      await query(sql`DROP TABLE ${identifier(database.schema, `x${runId}_fact_grid`)}`);
    return query(statement, signal);
  });
  onTestFinished(() => spy.mockRestore());
  const { port } = server.address() as any;
  const response = await fetch(`http://127.0.0.1:${port}/prod/en/test/dropped/fact_grid/cells.csv`);
  expect(response.status).toBe(200);
  await expect(response.text()).rejects.toThrow();
});

test('downloads wait once they hold half the budget, and other heavy requests do not', async () => {
  const admission = createAdmission(0.01, 100e6);
  const service = { ...createService({ providers: [] }), admission };
  async function claim(readsWhileSent) {
    const request = Object.assign(new RequestContext(service, {} as any), { readsWhileSent });
    request.used.heldBytes = 30e6;
    await request.admitted();
    admission.send(request);
    return request;
  }
  const [first] = [await claim(true), await claim(true)];
  await expect(claim(true)).rejects.toThrow('busy');
  await claim(false);
  admission.release(first);
  await claim(true);
});

test('`export --format` writes all the cells of each cube, and warns of closed ones', async () => {
  for (const [dataset, format] of [
    ['regions', 'parquet'],
    ['denied', 'csv'],
  ]) {
    const folder = folderWith();
    const options = ['--format', format, '--lang', 'sv', ...onSchema(database.schema)];
    const { status, stderr } = await kuutio(['export', `a/${dataset}`, folder, ...options]);
    expect([status, readdirSync(folder)]).toEqual([0, [`fact_care.${format}`]]);
    expect(stderr).toContain('closed to the public');
    const written = readFileSync(path.join(folder, `fact_care.${format}`));
    const served = await api.fetch(
      `/prod/sv/a/${format === 'csv' ? 'care' : dataset}/fact_care/cells.${format}`,
      { headers: basic('master') },
    );
    const read = async (response) =>
      format === 'csv' ? linesOf(response) : (await parquetOf(response)).rows;
    expect(await read(new Response(written))).toEqual(await read(served));
  }
});

import { beforeAll, describe, expect, it, vi } from 'vitest';
import { identifier, sql } from '../../src/sql/sql.js';
import { download, linesOf } from '../export/download.js';
import { care } from '../support/care.js';
import { basic, load, statementsDuring } from '../support/gateway.js';
import { shop, TABLES } from './shop.js';
import { selections, servingModels, tablesOf } from './support.js';

const VISITS = {
  cubes: [
    {
      name: 'visits',
      fact_table: 'visit',
      dimensions: [
        { name: 'date', type: 'date', value: 'day' },
        { name: 'time', levels: [{ name: 'year', value: "date_part('year', day)" }] },
        { name: 'buyer', value: 'buyer' },
        { name: 'paid', value: 'secret_column' },
      ],
    },
  ],
};

const SUMMARY = `<summary><title>Sales in $$year.value$$</title><fact>sales</fact>
  <select id="year"><dim>date</dim><stage>year</stage><default>2024</default></select>
  <presentation><type>bar</type><dim>item</dim><stage>kind</stage>
    <measure>amount_sum</measure><filterref>year</filterref></presentation></summary>`;

let database, api;
beforeAll(async () => {
  database = await tablesOf(`${TABLES}
    CREATE TABLE visit (id serial, day date, buyer text);
    INSERT INTO visit (day, buyer) VALUES
      ('2023-01-01', 'ann'), ('2024-01-09', 'ann'), ('2024-01-09', 'dan'), ('2025-04-01', 'dan');`);
  await load(database, 'health/care', care);
  const locked = `${care['meta.csv'].trimEnd()}\nurn:cube:care;password;;sesame\n`;
  await load(database, 'health/locked', { ...care, 'meta.csv': locked });
  api = await servingModels(database, [
    { 'shop.json': shop(), 'kinds.xml': SUMMARY },
    { 'web.model': VISITS },
  ]);
});

describe('a star cube', () => {
  const slice = (fields) => `{ cube(path: "models/shop") {
    slice(by: [{ dimension: "item", total: true }], where: ${selections({ date: ['2023', '2024,4'] })}) { ${fields} } } }`;
  const valuesIn = async (query) => (await (await download(api, query)).json()).value;

  it('is exported, with a set as its filter, and so is a side of a split', async () => {
    const csv = await linesOf(await download(api, slice('download(format: CSV)')));
    expect(csv.slice(1)).toEqual(
      [/Fruit.*30/, /Bread.*100/, /Total.*130/].map((line) => expect.stringMatching(line)),
    );
    expect(await valuesIn(slice('download(format: JSON_STAT)'))).toEqual([30, 100, 130]);
    const outside = `split(by: ${selections({ buyer: 'ann' })}) { outside { download(format: JSON_STAT) } }`;
    expect(await valuesIn(slice(outside))).toEqual([20, null, 20]);
    expect(await (await download(api, slice('download(format: TURTLE)'))).text()).toContain('130');
  });

  it('has a typed schema, which guards a level of high cardinality too', async () => {
    const typed = { path: '/prod/fi/models/shop/graphql' };
    const { sales } = await api.data(
      '{ sales(item: { level: KIND }) { item { name } amount_avg } }',
      typed,
    );
    expect(sales).toEqual([
      { item: { name: 'Hedelmät' }, amount_avg: 20 },
      { item: { name: 'Leivät' }, amount_avg: 65 },
    ]);
    const buyers = (more) => `{ sales(buyer: { level: BUYER } ${more}) { amount_sum } }`;
    expect((await api.error(buyers(''), typed)).code).toBe('LIMIT_EXCEEDED');
    expect(await api.data(buyers('orderBy: amount_sum, first: 1'), typed)).toEqual({
      sales: [{ amount_sum: 140 }],
    });
  });

  it("answers tiku's URLs", async () => {
    const { dimension } = await api.cube('shop').data('dimension(key: "item") { root { sid } }');
    const get = (rest) => api.fetch(`/prod/en/models/shop/sales${rest}`);
    expect(await linesOf(await get(`.csv?row=item-${dimension.root.sid}`))).toEqual([
      'Item;val',
      'Fruit;60',
      'Bread;130',
      'Total;190',
    ]);
    expect(await (await get('.dimensions.json')).text()).toContain('"Pear"');
    expect(await (await get('.csv?search=id&row=buyer-*')).text()).toContain('high cardinality');
  });

  it('is found by search, with its measures and summaries', async () => {
    const hits = async (text) =>
      (await api.data(`{ search(text: "${text}") { __typename } }`)).search.map(
        (hit) => hit.__typename,
      );
    expect(await hits('sales')).toEqual(['Cube', 'Summary']);
    expect(await hits('amount avg')).toEqual(['Measure']);
  });

  it('is listed and found by its dimensions, without a read of their members', async () => {
    const cold = await servingModels(database, [{ 'web.model': VISITS }]);
    const MEMBERS = /^(?![^]*(LIMIT 0|WHERE false))(?=[^]*buyer)[^]*(DISTINCT|GROUP BY)/i;
    const { result, statements } = await statementsDuring(
      () =>
        cold.data(`{ cubes(text: "visits buyr") { cubes { path } }
          members: cubes(text: "visits ann") { total } all: cubes(subject: "models") { total } }`),
      MEMBERS,
    );
    expect(result).toEqual({
      cubes: { cubes: [{ path: 'models/web/visits' }] },
      members: { total: 0 },
      all: { total: 1 },
    });
    expect(statements).toEqual([]);
    const nodes = '{ cube(path: "models/web") { nodes(select: { dimension: "buyer" }) { key } } }';
    expect((await statementsDuring(() => cold.data(nodes), MEMBERS)).statements).not.toEqual([]);
  });

  it('has the summaries that lie beside its model', async () => {
    const { summary } = await api.data(`{ summary(path: "models/shop/kinds") { view {
      title presentations { ... on ChartPresentation { slice { values } } } } } }`);
    expect(summary.view).toEqual({
      title: 'Sales in 2024',
      presentations: [{ slice: { values: [30, 130] } }],
    });
  });

  it('is in the usage log', async () => {
    const own = await servingModels(database, { 'a.json': shop({}, { name: 'logged' }) });
    await own.cube('logged').value({ date: '2024,1' });
    await own.close();
    const [log, picks] = ['user_log', 'user_log_selection'].map((name) =>
      identifier(database.schema, name),
    );
    expect(
      await database.query(
        sql`SELECT subject, fact, node FROM ${log} JOIN ${picks} USING (log_id) WHERE hydra = 'logged'`,
      ),
    ).toEqual([{ subject: 'models', fact: 'sales', node: '2024,1' }]);
  });
});

describe('across', () => {
  const AMOUNT = '{ cube: "models/shop", measure: "amount_sum" }';
  const COUNT = '{ cube: "models/web", measure: "count" }';
  const patients = (dataset) => `{ cube: "health/${dataset}", measure: "patients" }`;
  const query = (measures, args) => `{ across(measures: [${measures}] ${args}) {
    table(columns: ["measure"]) { rows { nodes { code } cells { value } } } } }`;
  const rows = async (measures, args, options?) =>
    (await api.data(query(measures, args), options)).across.table.rows.map(({ nodes, cells }) => [
      nodes[0].code,
      ...cells.map(({ value }) => value),
    ]);

  it("matches a Cubes cube's months with a Bi-Joe cube's, each under its own year", async () => {
    expect(
      await rows([AMOUNT, COUNT], 'by: [{ dimension: "date", level: "month", to: "2025" }]'),
    ).toEqual([
      ['1', null, 1],
      ['11', 10, null],
      ['12', 20, null],
      ['1', 60, 2],
      ['4', 100, null],
      ['4', null, 1],
    ]);
  });

  it('cuts each cube by those members of a set that it has', async () => {
    const args = `by: [{ dimension: "date", to: "2025" }] where: ${selections({ buyer: ['bob', 'dan'] })}`;
    expect(await rows([AMOUNT, COUNT], args)).toEqual([
      ['2023', 20, null],
      ['2024', null, 1],
      ['2025', null, 1],
    ]);
  });

  it('puts stored and aggregated figures side by side, with a statement for each', async () => {
    const ask = () => rows([patients('care'), COUNT], 'by: [{ dimension: "time", last: 3 }]');
    await ask();
    const { result, statements } = await statementsDuring(ask, /"visit"|x\d{17}_fact/);
    expect(result).toEqual([
      ['2023', 800, 1],
      ['2024', 1000, 2],
      ['2025', null, 1],
    ]);
    expect(statements).toHaveLength(2);
  });

  it("needs a hydra cube's password beside a star cube", async () => {
    const [measures, by] = [
      [COUNT, patients('locked')],
      'by: [{ dimension: "time", codes: ["2024"] }]',
    ];
    expect((await api.error(query(measures, by))).code).toBe('LOCKED');
    expect(await rows(measures, by, { headers: basic('sesame') })).toEqual([['2024', 2, 1000]]);
  });

  it.each([
    ['buyer', 'LIMIT_EXCEEDED', /high cardinality/],
    ['item', 'BAD_SELECTION', /models\/web.*models\/shop/],
    ['paid', 'BAD_DATASET', /"paid" of cube "visits" is broken/],
  ])('refuses the dimension %s', async (dimension, code, message) => {
    expect(await api.error(query([AMOUNT, COUNT], `by: [{ dimension: "${dimension}" }]`))).toEqual({
      code,
      message: expect.stringMatching(message),
    });
  });
});

describe('a statement that takes too long', () => {
  let own;
  const slow = () => shop({ fact: 'slow' });
  beforeAll(async () => {
    own = await tablesOf(`${TABLES}
      CREATE TABLE delay AS SELECT 0 AS seconds;
      CREATE VIEW slow AS SELECT * FROM ft_sales WHERE (SELECT pg_sleep(seconds) FROM delay) IS NOT NULL`);
  });
  const delayBy = (seconds) =>
    own.query(sql`UPDATE ${identifier(own.schema, 'delay')} SET seconds = ${seconds}`);
  const sleepers = async () =>
    (
      await own.query(
        sql`SELECT FROM pg_stat_activity WHERE wait_event = 'PgSleep' AND query LIKE '%"slow"%'`,
      )
    ).length;
  const untilSleepers = (count) =>
    vi.waitFor(async () => expect(await sleepers()).toBe(count), { timeout: 60_000 });
  const warm = async (limits?) => {
    await delayBy(0);
    const served = await servingModels(own, { 'a.json': slow() }, { refreshMs: 3_600_000 }, limits);
    await served.cube('shop').data('measures { key }');
    await delayBy(3600);
    return served;
  };

  it('is cancelled, whether it reads cells or facts', async () => {
    const cube = (await warm({ statementTimeout: 0.3 })).cube('shop');
    for (const field of ['cell { value }', 'facts { total }', 'facts { rows }', 'fact(key: "1")']) {
      expect((await cube.error(field)).code).toBe('LIMIT_EXCEEDED');
      await untilSleepers(0);
    }
  });

  it('is cancelled when its client leaves', async () => {
    const served = await warm({ statementTimeout: 3600 });
    const client = new AbortController();
    const query = encodeURIComponent('{ cube(path: "models/shop") { cell { value } } }');
    const answer = served.fetch(`/graphql?query=${query}`, { signal: client.signal });
    await untilSleepers(1);
    client.abort();
    await untilSleepers(0);
    expect(await (await answer).text()).toContain('The client has left');
  });

  it('is cancelled when it reads members', async () => {
    await delayBy(3600);
    const served = await servingModels(own, { 'a.json': slow() }, { statementTimeout: 1 });
    expect(await served.cube('shop').error('measures { key }')).toEqual({
      code: 'UNAVAILABLE',
      message: 'The members of cube "sales" could not be read in 1 s.',
    });
    await untilSleepers(0);
  });
});

it('has no file of a whole star cube, and the catalogue promises none', async () => {
  const response = await api.fetch('/prod/en/models/shop/sales/cells.csv');
  expect([response.status, await response.text()]).toEqual([
    400,
    expect.stringContaining('Download a slice'),
  ]);
  const graph = (await (await api.fetch('/catalogue.jsonld')).json())['@graph'];
  const sales = graph.find((one) => one['dct:identifier']?.[0] === 'models/shop/sales');
  expect(Object.keys(sales)).not.toContain('dcat:distribution');
});

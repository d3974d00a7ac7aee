import { afterEach, describe, expect, inject, test, vi } from 'vitest';
import { readModels, starProvider } from '../../../src/index.js';
import { runScript } from '../../../src/sql/star/script.js';
import { servingModels, tablesOf, written } from '../../star/support.js';
import { basic, gatewayOn, statementsDuring } from '../../support/gateway.js';
import { rowsIn, slicerOf } from './client.js';

const database = await tablesOf(`
  CREATE TABLE calls (id bigint, day date, at timestamp, caller int, topic text, paid bool, cost numeric, open int);
  INSERT INTO calls VALUES
    (9007199254740993, '2026-05-19', '2026-05-19 10:00', 1, '=1+1', true, 12345678901234567.89, 1),
    (2, '2026-05-20', NULL, 1, 'a, "b"', false, -2, 2);
  CREATE TABLE visits AS SELECT n AS id, n % 12000 AS caller, n * n % 1009 AS cost FROM generate_series(1, 30000) n;
  ANALYZE;`);
const part = (extract) => ({ column: 'day', extract });
const MODEL = {
  dimensions: [
    { name: 'date', role: 'time', levels: ['year', 'month', 'day'] },
    { name: 'caller', cardinality: 'high' },
    ...['topic', 'paid', 'at', 'visit'].map((name) => ({ name })),
  ],
  cubes: [
    {
      name: 'calls',
      dimensions: ['date', 'topic', 'paid', 'at'],
      measures: ['cost', { name: 'open', nonadditive: 'time' }],
      aggregates: ['cost', 'open'].map((measure) => ({
        name: `${measure}_sum`,
        function: 'sum',
        measure,
      })),
      mappings: { 'date.year': part('year'), 'date.month': part('month'), 'date.day': part('day') },
    },
    {
      name: 'visits',
      dimensions: ['caller', 'visit'],
      mappings: { visit: 'id' },
      measures: [{ name: 'cost', aggregates: ['sum'] }],
    },
  ],
};

async function serving(ini = '') {
  const files = { 'slicer.ini': `${ini}\n[model]\npath = desk.json\n`, 'desk.json': MODEL };
  const api = await servingModels(database, files);
  expect(api.problems).toEqual([]);
  return slicerOf(api, api.models[0].key);
}
const desk = await serving();

afterEach(() => void vi.restoreAllMocks());

test("relative dates go by the model's time zone, and are repeated as numbers", async () => {
  const { json } = await serving('[workspace]\ntimezone = Pacific/Auckland');
  await json('cube/calls/model');
  vi.spyOn(Date, 'now').mockReturnValue(Date.parse('2026-05-20T13:00:00Z'));
  const { summary, cell } = await json('cube/calls/aggregate', { cut: 'date:yesterday-nextyear' });
  expect(cell).toMatchObject([{ from: [2026, 5, 20], to: [2027, 1, 1], level_depth: 3 }]);
  expect(summary.cost_sum).toBe(-2);
});

test('values keep their type and all their digits', async () => {
  const body = await desk.text('cube/calls/aggregate', {
    drilldown: 'paid|at',
    cut: 'at:2026\\-05\\-19T10\\:00\\:00',
  });
  expect(body).toContain(
    '{"paid":true,"at":"2026-05-19T10:00:00","cost_sum":12345678901234567.89,',
  );
  expect(await desk.text('cube/calls/fact/9007199254740993')).toContain('{"id":9007199254740993,');
});

test('a stock that cannot be added is null, and is named', async () => {
  expect(await desk.json('cube/calls/aggregate')).toMatchObject({
    summary: { open_sum: null },
    nonadditive: ['open_sum'],
  });
});

test('text stays text in CSV, and a negative number a number', async () => {
  expect(
    await desk.text('cube/calls/facts', { format: 'csv', fields: 'topic,cost', header: 'names' }),
  ).toBe(`id,topic,cost\r\n2,"a, ""b""",-2\r\n9007199254740993,'=1+1,12345678901234567.89\r\n`);
});

test('slicer.ini sets the record limit, and turns the summary and the count off', async () => {
  const { fetch, json } = await serving(
    '[server]\njson_record_limit = 1\n[store]\ninclude_summary = no\ninclude_cell_count = no',
  );
  const response = await fetch('cube/calls/aggregate', { drilldown: 'topic' });
  const { cells, summary, total_cell_count } = await response.json();
  expect([cells.length, summary, total_cell_count]).toEqual([1, {}, undefined]);
  expect(response.headers.get('x-records-truncated')).toBe('true');
  expect((await json('cube/calls/members/topic')).data).toHaveLength(1);
});

test.each([
  ['https://bi.test', 'https://bi.test', basic('x'), 'https://bi.test'],
  ['https://bi.test', 'https://other.test', {}, '*'],
  ['*', 'https://other.test', {}, 'https://other.test'],
  ['*', 'https://other.test', basic('x'), '*'],
])('`allow_cors_origin` %s answers %s with %j as %s', async (allowed, origin, sent, expected) => {
  const { fetch } = await serving(`[server]\nallow_cors_origin = ${allowed}`);
  for (const [path, method] of [
    ['info', 'GET'],
    ['nothing', 'GET'],
    ['cube/calls/report', 'OPTIONS'],
  ]) {
    const { headers } = await fetch(path, {}, { method, headers: { origin, ...sent } });
    expect(headers.get('access-control-allow-origin')).toBe(expected);
    expect(headers.has('access-control-allow-credentials')).toBe(expected !== '*');
  }
});

describe('a level of high cardinality', () => {
  test('needs a page, or a cut that reaches it', async () => {
    expect(await desk.error('cube/visits/aggregate', { drilldown: 'caller' })).toMatchObject({
      status: 400,
      error: 'unknown_user_error',
    });
    expect(
      (await desk.json('cube/visits/aggregate', { drilldown: 'caller', cut: 'caller:5;7' })).cells,
    ).toHaveLength(2);
  });

  test('is sorted, paged and counted by the database', async () => {
    const asked = { drilldown: 'caller', order: 'cost_sum:desc', page: 3, pagesize: 4 };
    const { result, statements } = await statementsDuring(
      () => desk.json('cube/visits/aggregate', asked),
      /kuutio_groups\s+ORDER BY/,
    );
    expect(statements).toHaveLength(1);
    expect(result.total_cell_count).toBe(12_000);
    expect(result.cells).toMatchObject(
      await rowsIn(database)(
        'SELECT caller, sum(cost) AS cost_sum FROM visits GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT 4 OFFSET 12',
      ),
    );
  });
});

test('a member that has just arrived is in the next answer', async () => {
  const topics = async () =>
    (await desk.json('cube/calls/aggregate', { drilldown: 'topic' })).cells.map(
      ({ topic }) => topic,
    );
  expect(await topics()).toHaveLength(2);
  await runScript(database, `INSERT INTO calls (id, topic) VALUES (3, 'new')`);
  expect(await topics()).toContain('new');
  await runScript(database, 'DELETE FROM calls WHERE id = 3');
});

test('a file has every group of a large level, on both sides of a split', async () => {
  const asked = {
    drilldown: 'caller|visit',
    page: 0,
    pagesize: 50_000,
    format: 'csv',
    header: 'none',
  };
  const lines = await desk.text('cube/visits/aggregate', {
    ...asked,
    aggregates: 'cost_sum',
    split: 'caller:-99',
  });
  const expected = await rowsIn(database)(
    `SELECT concat_ws(',', caller, id, initcap((caller < 100)::text), cost) AS line FROM visits ORDER BY caller < 100, caller, id`,
  );
  expect(lines).toBe(expected.map(({ line }) => `${line}\r\n`).join(''));
});

test('a Bi-Joe model is served too, with the labels of its `members_query`', async () => {
  const paid = {
    name: 'paid',
    type: 'bool',
    value: 'paid',
    members_query: "VALUES (true, 'Paid'), (false, 'Due')",
  };
  const measures = [{ name: 'count', type: 'integer', expression: 'count(id)' }];
  const cubes = [
    {
      name: 'calls',
      fact_table: 'calls',
      key: 'id',
      dimensions: [paid, { name: 'date', type: 'date', value: 'day' }],
      measures,
    },
  ];
  const { json } = slicerOf(
    await servingModels(database, { 'joe.model': { name: 'joe', cubes } }),
    'joe',
  );
  const { cells } = await json('cube/calls/aggregate', { drilldown: 'paid', cut: '!paid:false' });
  expect(cells.map((cell) => Object.values(cell))).toEqual([[true, 'Paid', 1]]);
  expect((await json('cube/calls/members/paid')).data).toHaveLength(2);
  expect(await json('cube/calls/facts', { cut: 'paid:false' })).toMatchObject([{ id: 2 }]);
});

test('a read goes to the usage log, once', async () => {
  const uses = [];
  const { models } = await readModels(written({ 'desk.json': MODEL }));
  const connection = { connectionString: inject('databaseUrl'), idleTimeoutMillis: 500 };
  const stars = starProvider(models, console, { connection, searchPath: [database.schema] });
  const providers = [{ ...stars, record: (_, use) => uses.push(use) }];
  await slicerOf(gatewayOn(database, { providers }), 'desk').json('cube/calls/aggregate', {
    drilldown: 'topic',
  });
  expect(uses).toMatchObject([{ fact: 'calls', route: 'slicer' }]);
});

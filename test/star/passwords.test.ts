import { describe, expect, inject, onTestFinished, test } from 'vitest';
import { parseModel, readModels, starProvider } from '../../src/index.js';
import { runScript } from '../../src/sql/star/script.js';
import { basic, bearer } from '../support/gateway.js';
import { CHAIN, CHAIN_TABLES, meta, SALES, STORE } from './chain.js';
import { servingModels, tablesOf, written } from './support.js';

const database = await tablesOf(CHAIN_TABLES);

const REGIONS = [
  'cube:sales;password;;own',
  'member:store:north;password;;n',
  'member:store:south;password;;s',
  'member:store:east;password;;e',
];

async function serving(rows: string[], model: object = CHAIN, tables = database) {
  const api = await servingModels(tables, { 'chain.json': model, 'meta.csv': meta(...rows) });
  const as = (password?: string, cube = 'sales') => {
    const options = { headers: password ? basic(password) : {} };
    const ask = (fields) =>
      api.ask(`{ cube(path: "models/chain/${cube}") { ${fields} } }`, options);
    const data = (fields) => api.cube(`chain/${cube}`).data(fields, options);
    return {
      data,
      error: async (fields) => (await ask(fields)).errors?.[0],
      value: async (at) => (await data(`cell(at: [${at}]) { value }`)).cell.value,
      amounts: async (where = '') => {
        const { facts } = await data(`facts(where: [${where}]) { total rows }`);
        expect(facts.total).toBe(facts.rows.length);
        return facts.rows.map((row) => row.amount);
      },
      along: async (by, where = '') => {
        const { slice } = await data(
          `slice(by: [{ ${by} }], where: [${where}]) { axes { nodes { key } } values }`,
        );
        return Object.fromEntries(slice.axes[0].nodes.map(({ key }, i) => [key, slice.values[i]]));
      },
    };
  };
  return { api, as };
}

const store = (selection: string) => `{ dimension: "store", ${selection} }`;
const codeOf = (error) => error?.extensions.code;

describe("a region's password", async () => {
  const { api, as } = await serving(REGIONS);
  const north = as('n');

  test('is needed to open the cube, and `unlock` trades it for a token', async () => {
    expect(codeOf(await as().error('facts { total }'))).toBe('LOCKED');
    const { unlock } = await api.data(
      'mutation { unlock(path: "models/chain", password: "s") { token } }',
    );
    const found = await api
      .cube('chain/sales')
      .data('facts { total }', { headers: bearer(unlock.token) });
    expect(found.facts.total).toBe(3);
  });

  test('opens its own nodes, those without a password and the total', async () => {
    expect(await north.along('dimension: "store", total: true')).toEqual({
      north: 3,
      west: 16,
      '*': 31,
    });
    expect(await as('own').along('dimension: "store"')).toEqual({ north: 3, south: 12, west: 16 });
  });

  test('lists and counts only the rows under open nodes', async () => {
    expect(await north.amounts()).toEqual([1, 2, 16]);
    expect(await north.amounts(store('keys: ["*"]'))).toEqual([1, 2, 16]);
    expect(await north.amounts('{ dimension: "product", keys: ["tea"] }')).toEqual([1, 16]);
    expect(await as('own').amounts()).toEqual([1, 2, 4, 8, 16]);
  });

  test('gets the same error for a closed row or node as for one that is not there', async () => {
    const errors = async (key, code) => [
      (await north.error(`fact(key: "${key}")`)).message.replace(key, ''),
      (await north.error(`cell(at: [${store(`codes: ["${code}"]`)}]) { value }`)).message.replace(
        code,
        '',
      ),
    ];
    expect(await errors('3', 'south')).toEqual(await errors('9', 'sorth'));
    expect((await north.data('fact(key: "1")')).fact.amount).toBe(1);
  });

  test('keeps closed facts out of cuts, the other side of a split, and `others`', async () => {
    expect(await north.value(store('except: ["north"]'))).toBe(16);
    expect(await north.value(store('except: ["north,oulu"]'))).toBe(18);
    expect(await north.value(store('from: "north", to: "west"'))).toBe(19);
    expect(await north.value(store('search: "i"'))).toBe(19);
    const { slice } = await north.data(`slice(by: [{ dimension: "measure" }]) {
      split(by: [${store('keys: ["north", "west"]')}]) { inside { values } outside { values } } }`);
    expect(slice.split).toEqual({
      inside: { values: [19, 16] },
      outside: { values: [null, null] },
    });
    const ranked = await north.data(`slice(by: [{ dimension: "store" }]) {
      top(dimension: "store", first: 1) { others { values } } }`);
    expect(ranked.slice.top.others.values).toEqual([3]);
  });

  test('opens a member of another hierarchy only if all that it adds up is open', async () => {
    const kinds = 'dimension: "store", hierarchy: "kind"';
    expect(await north.along(kinds)).toEqual({ kiosk: 2, 'mall,oulu': 1, stall: 16 });
    expect(await as('own').along(kinds)).toEqual({ depot: 8, kiosk: 2, mall: 5, stall: 16 });
  });
});

test('a closed root has no figure, and a set that holds it has only the open facts', async () => {
  const { as } = await serving([...REGIONS, 'dimension:store;password;;hq']);
  expect(await as('n').value('')).toBeNull();
  expect(await as('n').value(store('keys: ["*", "north"]'))).toBe(3);
  expect(await as('n').amounts()).toEqual([1, 2]);
  expect(await as('hq').along('dimension: "store", total: true')).toEqual({ west: 16, '*': 31 });
});

test('a row does not describe the closed member above an open one', async () => {
  const { as } = await serving([
    'member:store:*;password;;hq',
    'member:store:south,espoo;password;;t',
  ]);
  const { facts } = await as('t').data('facts { rows }');
  expect(facts.rows).toMatchObject([{ 'store.town': 'espoo', amount: 4 }]);
  expect(JSON.stringify(facts)).not.toContain('Sami');
});

test("a level's password closes its members and their rows, and leaves those above", async () => {
  const { as } = await serving(['level:store:town;password;;t', 'member:store:west;password;;w']);
  expect(await as('w').along('dimension: "store", leaves: true')).toEqual({
    north: 3,
    south: 12,
    west: 16,
  });
  expect(await as('w').amounts()).toEqual([]);
  expect(await as('t').amounts()).toEqual([1, 2, 4, 8, 16]);
});

test('a closed measure is not listed, and closes the rows', async () => {
  const { as } = await serving([
    'measure:sales:most;password;;m',
    'member:store:north;password;;n',
  ]);
  expect(await as('n').along('dimension: "measure"')).toEqual({ sum: 31 });
  expect(codeOf(await as('n').error('facts { total }'))).toBe('FORBIDDEN');
  expect(await as('m').amounts()).toEqual([4, 8, 16]);
});

test("a closed measure is not in the model that Slicer's clients get", async () => {
  const { models } = await readModels(
    written({ 'chain.json': CHAIN, 'meta.csv': meta('measure:sales:most;password;;m') }),
  );
  const connection = { connectionString: inject('databaseUrl') };
  const provider = starProvider(models, console, { connection, searchPath: [database.schema] });
  onTestFinished(() => provider.close());
  const { slicer, cubes } = await (await provider.list())[0].load();
  const contents = await cubes[0].contents(undefined, new Set());
  const { model } = slicer.cubes.get('sales').describe(contents, { asked: 'en', server: 'en' });
  expect(model.aggregates.map(({ name }) => name)).toEqual(['sum']);
});

test('`deny` refuses cells and rows', async () => {
  const { as } = await serving(['cube:sales;deny;;yes']);
  for (const fields of ['cell { value }', 'facts { total }', 'fact(key: "1")'])
    expect(codeOf(await as().error(fields))).toBe('FORBIDDEN');
});

test('members that arrive later are open or closed as their passwords say', async () => {
  const tables = await tablesOf(CHAIN_TABLES);
  const { as } = await serving(REGIONS, CHAIN, tables);
  const [north, kiosk] = [as('n'), store('hierarchy: "kind", keys: ["kiosk"]')];
  expect(await north.value(kiosk)).toBe(2);
  expect(await as('own').value(store('except: ["north"]'))).toBe(28);
  expect(await as('e').amounts()).toEqual([16]);
  await runScript(
    tables,
    `INSERT INTO sales (store_id, product, amount) VALUES (6, 'tea', 32), (7, 'tea', 64)`,
  );
  expect(await north.value(kiosk)).toBe(2);
  expect(await north.amounts()).toEqual([1, 2, 16, 64]);
  expect(await north.value(store('level: "town", except: ["oulu"]'))).toBe(82);
  expect(await as('e').value(store('codes: ["east"]'))).toBe(32);
  expect(await as('own').value(store('except: ["north"]'))).toBe(60);
});

describe('a cube that cannot keep to the passwords', () => {
  const byKind = { ...SALES, dimensions: [{ name: 'store', hierarchies: ['kind'] }] };
  const unjoined = { ...SALES, mappings: { 'store.town': 'store.missing' } };
  test.each([
    ['lacks their hierarchy', byKind, /lacks a level/],
    ['has their dimension broken', unjoined, /is broken/],
  ])("is refused if it %s, but not to its own password's holder", async (_, cube, why) => {
    const cubes = [SALES, { ...cube, name: 'other', fact: 'sales' }];
    const rows = [
      'model;password;;own',
      'node:store:place:north;password;;n',
      'node:store:place:south;password;;s',
    ];
    const { as } = await serving([...rows, 'member:product:tea;password;;n'], { ...CHAIN, cubes });
    expect((await as('n', 'other').error('facts { total }')).message).toMatch(why);
    expect(await as('own', 'other').value('')).toBe(31);
  });

  test('is refused if a key with a password is misspelt, without naming it', async () => {
    const { as } = await serving([
      'member:store:north;password;;n',
      'member:store:South;password;;s',
    ]);
    const error = await as('n').error('facts { total }');
    expect(codeOf(error)).toBe('BAD_DATASET');
    expect(error.message).not.toMatch(/south/i);
  });
});

describe('a password in `info`', () => {
  const info = { password: 'hush', deep: { password: 'hush-deep' } };
  const withStore = (changes) => ({ dimensions: [{ ...STORE, ...changes }, { name: 'product' }] });
  const withSales = (changes) => ({ cubes: [{ ...SALES, ...changes }] });
  test.each(
    Object.entries({
      model: { info },
      cube: withSales({ info }),
      measure: withSales({ measures: [{ name: 'amount', info }] }),
      aggregate: withSales({ aggregates: [{ ...SALES.aggregates[0], info }] }),
      detail: withSales({ details: [{ name: 'store_id', info }] }),
      dimension: withStore({ info }),
      hierarchy: withStore({ hierarchies: [{ ...STORE.hierarchies[0], info }] }),
      level: withStore({ levels: [{ name: 'region', info }, 'town', 'kind'] }),
      attribute: withStore({
        levels: [{ name: 'region', attributes: [{ name: 'region', info }] }, 'town', 'kind'],
      }),
    }),
  )('of a %s locks, and is never shown', async (_, changes) => {
    const { api, as } = await serving([], { ...CHAIN, ...changes });
    expect(codeOf(await as().error('facts { rows }'))).toBe('LOCKED');
    expect(await as('hush').amounts()).toEqual([1, 2, 4, 8, 16]);
    const all = await api.data('{ dataset(path: "models/chain") { triples { value } } }', {
      headers: basic('hush'),
    });
    expect(JSON.stringify(all)).not.toContain('hush');
  });

  test('of the model is still there when the model has been written out', () => {
    const { model } = parseModel({ ...CHAIN, info }, 'chain');
    expect(model.expanded).toMatchObject({ info });
  });
});

test.each([
  ['a mistyped cube', { 'meta.csv': meta('cube:sale;password;;hush') }, /line 2.*"cube:sales"/],
  [
    'a mistyped model',
    { 'meta.csv': meta('urn:kuutio:model:chian:cube:sales;password;;hush') },
    /names nothing/,
  ],
  [
    'too deep a member',
    { 'meta.csv': meta('member:store:a,b,c;password;;hush') },
    /<region>,<town>/,
  ],
  ['a mistyped tag', { 'meta.csv': meta('cube:sales;pasword;;hush') }, /Write "password"/],
  ['a short row', { 'meta.csv': meta('cube:sales;password;hush') }, /3 fields/],
  ['no header', { 'meta.csv': 'cube:sales;password;;hush\n' }, /header/],
  ['nothing in it', { 'meta.csv': '' }, /header|empty/],
  ['bad Turtle', { 'access.ttl': '<cube:sales> <password> "hush' }, /not valid Turtle/],
  ['a denied member', { 'meta.csv': meta('member:store:north;deny;;1') }, /only a cube/],
])('a file with %s breaks the model', async (_, files, problem) => {
  const { models, problems } = await readModels(written({ 'chain.json': CHAIN, ...files }));
  expect(models[0].cubes).toBeNull();
  expect(problems.join()).toMatch(problem);
  expect(problems.join()).not.toContain('hush');
});

test('a window over a closed period is empty, and not a sum of the others', async () => {
  const tables = await tablesOf(`CREATE TABLE sales (id serial, year int, amount int);
    INSERT INTO sales (year, amount) VALUES (2021, 1), (2022, 2), (2023, 4), (2024, 8)`);
  const model = {
    name: 'chain',
    cubes: [{ ...SALES, dimensions: ['year'], joins: [] }],
    dimensions: [{ name: 'year', role: 'time' }],
  };
  const { as } = await serving(
    ['member:year:2021;password;;a', 'member:year:2022;password;;b'],
    model,
    tables,
  );
  const { slice } = await as('a').data(
    'slice(by: [{ dimension: "year" }], compute: [{ key: "m", formula: "moving_sum(sum, 2)" }]) { values }',
  );
  expect(slice.values).toEqual([null, null, 12]);
});

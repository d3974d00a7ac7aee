import { expect, test } from 'vitest';
import { CHAIN, CHAIN_TABLES, meta } from '../../star/chain.js';
import { servingModels, tablesOf } from '../../star/support.js';
import { basic } from '../../support/gateway.js';
import { slicerOf } from './client.js';

// The amounts are 1 and 2 in the north, 4 and 8 in the south, and 16 in the west.
const database = await tablesOf(CHAIN_TABLES);
const REGIONS = [
  'cube:sales;password;;own',
  'member:store:north;password;;n',
  'member:store:south;password;;s',
];

async function serving(...rows: string[]) {
  const api = await servingModels(database, { 'chain.json': CHAIN, 'meta.csv': meta(...rows) });
  return (password?: string) => slicerOf(api, 'chain', password ? basic(password) : {});
}
const as = await serving(...REGIONS);
const sums = async (client, params) => {
  const { cells, summary } = await client.json('cube/sales/aggregate', params);
  return [summary.sum, ...cells.map(({ sum }) => sum)];
};

test('a locked cube is listed, and asks for its password', async () => {
  expect(await as().json('cubes')).toMatchObject([{ name: 'sales' }]);
  expect(await as().json('aggregates')).toEqual([]);
  const response = await as('wrong').fetch('cube/sales/model');
  expect(response.status).toBe(401);
  expect(response.headers.get('www-authenticate')).toMatch(/^Basic realm=/);
  expect((await response.json()).error.type).toBe('not_authenticated');
});

test.each([
  [{ drilldown: 'store' }, [31, 3, 16]],
  [{ cut: 'store:south' }, [null]],
  [{ cut: 'store:south,espoo;west' }, [16]],
  [{ cut: '!store:north' }, [16]],
  [{ cut: '!store:north,oulu' }, [18]],
  [{ cut: 'store:o-' }, [16]],
  [{ cut: 'store:o-t', drilldown: 'product' }, [null]],
  [{ split: 'store:north;west' }, [31, 19]],
  [{ split: 'store:south' }, [31, 19]],
  [{ drilldown: 'store@kind' }, [31, 2, 16]],
])(
  "a region's password gets from %j only the open nodes and the total",
  async (params, expected) => {
    expect(await sums(as('n'), params)).toEqual(expected);
  },
);

test("the cube's own password gets everything", async () => {
  expect(await sums(as('own'), { cut: '!store:north', drilldown: 'store' })).toEqual([28, 12, 16]);
});

test.each(['aggregate', 'members/store', 'members/product', 'facts', 'cell'])(
  '/%s tells a closed member from one that is not there in no way',
  async (path) => {
    for (const cut of [
      'store:KEY',
      '!store:KEY',
      'store:KEY,espoo',
      'store:KEY-KEY',
      'store:north;KEY',
    ]) {
      const [closed, absent] = await Promise.all(
        ['south', 'sorth'].map(async (key) => {
          const params = { cut: cut.replaceAll('KEY', key), drilldown: 'store:town|product' };
          return (await as('n').text(`cube/sales/${path}`, params)).replaceAll(key, 'KEY');
        }),
      );
      expect(closed).toBe(absent);
    }
  },
);

test('members and facts are only the open ones', async () => {
  const { json, error } = as('n');
  expect(JSON.stringify(await json('cube/sales/members/store'))).not.toMatch(/south|espoo/);
  expect((await json('cube/sales/facts')).map(({ amount }) => amount)).toEqual([1, 2, 16]);
  expect((await error('cube/sales/fact/3')).status).toBe(404);
});

test('where the whole is closed, figures are of the open nodes', async () => {
  const north = (await serving(...REGIONS, 'dimension:store;password;;hq'))('n');
  expect(await sums(north, { drilldown: 'store' })).toEqual([3, 3]);
  expect(await sums(north, { split: 'product:tea' })).toEqual([3, 2, 1]);
});

test('a closed member above an open one is not described', async () => {
  const town = (
    await serving('member:store:*;password;;hq', 'member:store:south,espoo;password;;t')
  )('t');
  for (const path of ['aggregate', 'members/store', 'facts', 'cell']) {
    const body = await town.text(`cube/sales/${path}`, {
      drilldown: 'store:town',
      cut: 'store:south,espoo',
    });
    expect(body).toContain('"store.town":"espoo"');
    expect(body).not.toContain('Sami');
  }
});

test('a closed aggregate is not in the model or the cells', async () => {
  const north = (await serving('measure:sales:most;password;;m', 'member:store:north;password;;n'))(
    'n',
  );
  for (const path of ['cube/sales/model', 'cube/sales/aggregate', 'aggregates'])
    expect(await north.text(path)).not.toContain('most');
  expect((await north.error('cube/sales/aggregate', { aggregates: 'most' })).status).toBe(400);
});

test('`deny` refuses every read', async () => {
  const { error } = (await serving('cube:sales;deny;;yes'))();
  for (const path of ['aggregate', 'members/store', 'facts', 'fact/1', 'cell'])
    expect(await error(`cube/sales/${path}`, { cut: 'store:north' })).toMatchObject({
      status: 403,
      error: { type: 'not_authorized' },
    });
});

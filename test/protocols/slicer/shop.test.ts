import { describe, expect, test } from 'vitest';
import { servingModels } from '../../star/support.js';
import { servingShop, slicerOf } from './client.js';

const { json, text, error, fetch, rows, database } = await servingShop();

const FROM = `FROM sales JOIN product p ON p.id = product_id LEFT JOIN store s ON s.id = store_id`;
const [YEAR, QUARTER, MONTH] = ['year', 'quarter', 'month'].map(
  (part) => `extract(${part} FROM sold_on)`,
);
const FIGURES = 'sum(quantity * price) AS revenue, count(*) AS orders';
const sales = (params) => json('cube/sales/aggregate', { aggregates: 'revenue|orders', ...params });

describe('aggregate', () => {
  test('has the documented envelope', async () => {
    const where = `WHERE ${YEAR} = 2024`;
    expect(await sales({ cut: 'date:2024', drilldown: 'date' })).toEqual({
      summary: (await rows(`SELECT ${FIGURES} ${FROM} ${where}`))[0],
      remainder: {},
      cells: await rows(`SELECT ${YEAR} AS "date.year", ${MONTH} AS "date.month",
        to_char(sold_on, 'YYYY-MM') AS "date.month_name", ${FIGURES}
        ${FROM} ${where} GROUP BY 1, 2, 3 ORDER BY 2`),
      total_cell_count: 12,
      aggregates: ['revenue', 'orders'],
      cell: [
        {
          type: 'point',
          dimension: 'date',
          hierarchy: 'months',
          level_depth: 1,
          invert: false,
          hidden: false,
          path: ['2024'],
        },
      ],
      levels: { date: ['year', 'month'] },
      attributes: ['date.year', 'date.month', 'date.month_name'],
      has_split: false,
    });
  });

  test('has only a summary without a drilldown, and counts no facts as 0', async () => {
    const answer = await sales({ cut: 'date:1999' });
    expect(answer).toMatchObject({
      summary: { revenue: null, orders: 0 },
      cells: [],
      attributes: [],
    });
    expect(Object.keys(answer)).not.toContain('total_cell_count');
    expect(Object.keys(answer)).not.toContain('levels');
  });

  test.each([
    ['', 'true'],
    ['date@default:2024,11-2025,2', `sold_on BETWEEN '2024-11-01' AND '2025-02-28'`],
    ['date:2024,13-', `${YEAR} = 2025`],
    ['date:-2024,02', `sold_on < '2024-03-01'`],
    ['date:2024;2025,3', `${YEAR} = 2024 OR ${MONTH} = 3`],
    ['date@quarters:2025,2|date:2025,5-', `sold_on BETWEEN '2025-05-01' AND '2025-06-30'`],
    ['!store:FI', `country <> 'FI'`],
    ['store:__null__', 'country IS NULL'],
    ['!store:__null__;FI,Oulu', `city <> 'Oulu'`],
    ['product:c-h|!date:2025-', `category = 'gear' AND ${YEAR} = 2024`],
    ['product:bikes,x', 'false'],
  ])('under the cut "%s" gives what SQL gives', async (cut, where) => {
    const { cells, summary } = await sales({
      cut,
      drilldown: 'date@quarters:quarter|store:country',
    });
    const picked = cells.map((one) => [
      one['date.year'],
      one['date.quarter'],
      one['store.country'],
      one.revenue,
      one.orders,
    ]);
    const expected = await rows(`SELECT ${YEAR} y, ${QUARTER} q, country, ${FIGURES} ${FROM}
      WHERE ${where} GROUP BY 1, 2, 3 ORDER BY 1, 2, 3`);
    expect(picked).toEqual(expected.map(Object.values));
    expect([summary]).toEqual(await rows(`SELECT ${FIGURES} ${FROM} WHERE ${where}`));
  });

  test('splits within the cut, with null keys outside', async () => {
    const answer = await sales({
      cut: 'product:gear',
      split: 'store:FI',
      drilldown: 'date:year',
      order: 'orders:desc',
    });
    expect(answer.cells).toEqual(
      await rows(`SELECT ${YEAR} AS "date.year", (country = 'FI') IS TRUE AS __within_split__, ${FIGURES}
        ${FROM} WHERE category = 'gear' GROUP BY 1, 2 ORDER BY 2, orders DESC`),
    );
    expect(answer.levels).toEqual({ date: ['year'], __within_split__: ['__within_split__'] });
  });

  test('orders by attributes and aggregates, and pages, in the language that is asked for', async () => {
    const order = 'product.name:DESCENDING,revenue';
    const answer = await sales({
      drilldown: 'product:product|date',
      order,
      page: 1,
      pagesize: 5,
      lang: 'fi',
    });
    expect(answer.total_cell_count).toBe(12);
    expect(answer.cells).toMatchObject(
      await rows(`SELECT p.id AS "product.id", name_fi AS "product.name", list_price AS "product.list_price", ${YEAR} AS "date.year", ${FIGURES}
        ${FROM} GROUP BY 1, 2, 3, 4 ORDER BY 2 DESC, revenue LIMIT 5 OFFSET 5`),
    );
  });

  test('moves a window over the months within the cut, on each side of a split', async () => {
    const { cells, aggregates } = await sales({
      aggregates: 'revenue_trend',
      cut: 'date:2024,11-2025,4',
      split: 'product:bikes',
      drilldown: 'date:month',
    });
    expect(aggregates).toEqual(['revenue_trend', 'revenue']);
    const expected =
      await rows(`SELECT avg(revenue) OVER (PARTITION BY inside ORDER BY y, m ROWS 2 PRECEDING)
      FROM (SELECT category = 'bikes' inside, ${YEAR} y, ${MONTH} m, ${FIGURES} ${FROM}
        WHERE sold_on BETWEEN '2024-11-01' AND '2025-04-30' GROUP BY 1, 2, 3) months ORDER BY inside, y, m`);
    expect(cells.map((one) => one.revenue_trend)).toEqual(
      expected.map(({ avg }) => expect.closeTo(avg, 6)),
    );
  });

  test('has the members that an outer join keeps', async () => {
    const { cells } = await json('cube/repairs/aggregate', { drilldown: 'store:city' });
    expect(cells.map((one) => [one['store.city'], one.repairs])).toEqual(
      (
        await rows(
          `SELECT city, count(r.id) FROM repairs r RIGHT JOIN store s ON s.id = store_id GROUP BY country, 1 ORDER BY country, 1`,
        )
      ).map(Object.values),
    );
  });

  test('goes to CSV with labels or names', async () => {
    const params = { split: 'date:2024', aggregates: 'orders', format: 'CSV' };
    const [a, b] = await rows(
      `SELECT count(*) FROM sales GROUP BY ${YEAR} = 2024 ORDER BY ${YEAR} = 2024`,
    );
    const response = await fetch('cube/sales/aggregate', params);
    expect(response.headers.get('content-disposition')).toBe(
      'attachment; filename="aggregate.csv"',
    );
    const lines = `False,${a.count}\r\nTrue,${b.count}\r\n`;
    expect(Buffer.from(await response.arrayBuffer()).toString()).toBe(
      `Matches Filters,Orders\r\n${lines}`,
    );
    expect(await text('cube/sales/aggregate', { ...params, header: 'names' })).toBe(
      `__within_split__,orders\r\n${lines}`,
    );
    expect(await text('cube/sales/aggregate', { ...params, header: 'none' })).toBe(lines);
  });
});

describe('several cubes', () => {
  const expected = () =>
    rows(`SELECT country AS "store.country", orders, repairs FROM
      (SELECT country, count(*) orders ${FROM} WHERE ${YEAR} = 2025 GROUP BY 1) a FULL JOIN
      (SELECT country, count(*) repairs FROM repairs JOIN store s ON s.id = store_id
        WHERE done_on >= '2025-01-01' GROUP BY 1) b USING (country) ORDER BY 1`);
  const asked = { drilldown: 'store', cut: 'date:2025' };

  test('stand side by side with `across`', async () => {
    const { cells } = await json('cube/sales/aggregate', { ...asked, across: 'repairs' });
    expect(cells.map((one) => [one['store.country'], one.orders, one['repairs.repairs']])).toEqual(
      (await expected()).map(Object.values),
    );
  });

  test('are named by their aggregates, which /aggregates lists', async () => {
    const listed = (await json('aggregates')).map(({ ref }) => ref);
    expect(listed).toEqual(expect.arrayContaining(['sales.orders', 'repairs.repairs']));
    const { cells, summary } = await json('aggregate', {
      ...asked,
      aggregates: 'repairs.repairs,sales.orders',
    });
    expect(
      cells.map((one) => [one['store.country'], one['sales.orders'], one['repairs.repairs']]),
    ).toEqual((await expected()).map(Object.values));
    expect([summary['sales.orders']]).toEqual(
      (await rows(`SELECT count(*) FROM sales WHERE ${YEAR} = 2025`)).map(({ count }) => count),
    );
  });

  test('refuse a cut that one of them cannot take', async () => {
    expect(
      await error('cube/sales/aggregate', { across: 'repairs', cut: 'product:gear' }),
    ).toMatchObject({
      status: 400,
      message: expect.stringContaining('has no dimension "product"'),
    });
  });
});

test('members are those with facts within the cut', async () => {
  const cut = 'date:2024,1|store:SE,Umeå';
  expect(await json('cube/sales/members/product', { cut, level: 'category' })).toEqual({
    dimension: 'product',
    hierarchy: 'default',
    depth: 1,
    data: await rows(`SELECT DISTINCT category AS "product.category", category_name_en AS "product.category_name"
      ${FROM} WHERE sold_on < '2024-02-01' AND city = 'Umeå' ORDER BY 1`),
  });
  expect(
    await text('cube/sales/members/date', { depth: 1, format: 'json_lines', page: 1, pagesize: 1 }),
  ).toBe('{"date.year":2025}\n');
});

test('facts start with their key, and sort by several fields', async () => {
  const asked = {
    cut: '!product:bikes',
    fields: 'amount,store.city',
    order: 'quantity:desc,price:desc,customer',
    page: 2,
    pagesize: 7,
  };
  expect(await json('cube/sales/facts', asked)).toEqual(
    await rows(`SELECT sales.id, quantity * price AS amount, coalesce(city, 'Web') AS "store.city" ${FROM}
      WHERE category <> 'bikes' ORDER BY quantity DESC, price DESC, customer, 1 LIMIT 7 OFFSET 14`),
  );
  expect(await json('cube/sales/fact/7', { cut: 'date:1999' })).toMatchObject(
    (
      await rows(
        `SELECT sales.id, name_en AS "product.name", ${MONTH} AS "date.month", price ${FROM} WHERE sales.id = 7`,
      )
    )[0],
  );
});

test('the record limit cuts JSON, which says so, and no other format', async () => {
  const response = await fetch('cube/sales/facts');
  expect(await response.json()).toHaveLength((await json('info')).json_record_limit);
  expect(response.headers.get('x-records-truncated')).toBe('true');
  const whole = await fetch('cube/sales/facts', { page: 0, pagesize: 1000 });
  expect(whole.headers.has('x-records-truncated')).toBe(false);
  for (const format of ['csv', 'json_lines'])
    expect((await text('cube/sales/facts', { format, header: 'none' })).match(/\n/g)).toHaveLength(
      1200,
    );
  expect(await text('cube/sales/facts', { format: 'xlsx' })).toMatch(/^PK/);
});

test('a file over the limit on cells is refused, and not cut', async () => {
  const small = slicerOf(
    await servingModels(database, 'examples/shop/model.json', {}, { maxCells: 20 }),
    'shop',
  );
  for (const path of ['facts', 'aggregate', 'members/date']) {
    expect(
      await small.error(`cube/sales/${path}`, { format: 'csv', drilldown: 'date:month' }),
    ).toMatchObject({ status: 429, error: 'limit_exceeded' });
  }
});

test('/cell describes the members of each cut', async () => {
  const { cube, cuts } = await json('cube/sales/cell', {
    cut: 'product:gear,03|store:FI;DK|date:2025-',
  });
  expect(cube).toBe('sales');
  expect(cuts.map(({ details }) => details)).toEqual([
    [
      { 'product.category': 'gear', 'product.category_name': 'Gear', _key: 'gear', _label: 'Gear' },
      {
        'product.id': 3,
        'product.name': 'Helmet',
        'product.list_price': 59.9,
        _key: 3,
        _label: 'Helmet',
      },
    ],
    [
      [{ 'store.country': 'FI', 'store.country_name': 'Finland', _key: 'FI', _label: 'Finland' }],
      null,
    ],
    { from: [{ 'date.year': 2025, _key: 2025, _label: 2025 }], to: null },
  ]);
});

test("/report answers each query as its own route does, under the body's cell", async () => {
  const page = { page: 0, page_size: 2 };
  const queries = {
    top: {
      query: 'aggregate',
      drilldown: ['store'],
      aggregates: ['revenue', 'orders'],
      order: [['orders', 'desc']],
      ...page,
    },
    months: { query: 'values', dimension: 'date' },
    first: { query: 'facts', fields: ['price'], ...page },
    one: { query: 'fact', id: 7 },
    about: { query: 'cell' },
  };
  const body = JSON.stringify({
    queries,
    cell: [{ type: 'point', dimension: 'date', path: [2025] }],
  });
  const asked = { cut: 'date:2025', page: 0, pagesize: 2 };
  expect(await json('cube/sales/report', { cut: 'date:2024' }, { method: 'POST', body })).toEqual({
    top: await sales({ ...asked, drilldown: 'store', order: 'orders:desc' }),
    months: (await json('cube/sales/members/date', { cut: asked.cut })).data,
    first: await json('cube/sales/facts', { ...asked, fields: 'price' }),
    one: await json('cube/sales/fact/7'),
    about: await json('cube/sales/cell', asked),
  });
});

test('`prettyprint` indents by four', async () => {
  const asked = { drilldown: 'store', prettyprint: 'Yes' };
  const pretty = await text('cube/sales/aggregate', { ...asked, aggregates: 'orders' });
  expect(pretty).toBe(JSON.stringify(JSON.parse(pretty), null, 4));
});

const nested = (status, type, more = {}) => ({
  status,
  error: { type, message: expect.any(String), ...more },
});
const flat = (status, type, more = {}) => ({
  status,
  error: type,
  message: expect.any(String),
  ...more,
});

test.each([
  ['cube/sales/aggregate', 'cut=date', flat(400, 'unknown_user_error')],
  ['cube/sales/aggregate', 'cut=date:x-', flat(400, 'unknown_user_error')],
  [
    'cube/sales/aggregate',
    'aggregates=revenu',
    flat(400, 'unknown_user_error', { message: expect.stringContaining('"revenue"?') }),
  ],
  ['cube/sales/aggregate', 'drilldown=date&order=price', flat(400, 'unknown_user_error')],
  ['cube/sales/aggregate', 'cut=date:2024,1,1', flat(400, 'hierarchy')],
  ['cube/sales/aggregate', 'cut=date:2024,1&drilldown=date', flat(400, 'hierarchy')],
  ['cube/sales/aggregate', 'cut=date@quarters:2024&drilldown=date', flat(400, 'hierarchy')],
  ['cube/sales/aggregate', 'drilldown=date:quarter', flat(400, 'hierarchy')],
  [
    'cube/sales/aggregate',
    'drilldown=dat',
    flat(404, 'missing_object', { object: 'dat', object_type: 'dimension' }),
  ],
  ['cube/sale/facts', '', flat(404, 'missing_object', { object: 'sale', object_type: 'cube' })],
  ['aggregate', 'aggregates=orders', flat(400, 'unknown_user_error')],
  ['cube/sales/search', '', flat(404, 'not_found')],
  ['cube/sale/model', '', nested(404, 'object_not_found', { object: 'sale', object_type: 'cube' })],
  ['cube/sales/fact/x', '', nested(404, 'object_not_found', { object: 'x', object_type: 'fact' })],
  ['cube/sales/facts', 'page=one', nested(400, 'request')],
  ['cube/sales/facts', 'header=titles', nested(400, 'request')],
  ['cube/sales/aggregate', 'format=json_lines', nested(400, 'request')],
  ['cube/sales/members/date', 'depth=1&level=year', nested(400, 'request')],
  ['cube/sales/report', '', nested(400, 'request')],
])('%s?%s is refused in the shape that Slicer uses', async (path, params, expected) => {
  expect(await error(path, params)).toEqual(expected);
});

describe('CubesViewer and cubes.js', () => {
  test('connect, and find each level its key and label by name', async () => {
    expect(await json('info')).toMatchObject({
      cubes_version: '1.1',
      api_version: 2,
      authentication: { type: 'none' },
    });
    expect(await json('version')).toEqual({
      version: '1.1',
      server_version: '1.1',
      api_version: 2,
    });
    expect(await text('')).toContain('href="./cube/sales/model"');
    expect((await json('cubes'))[0]).toEqual({
      name: 'sales',
      label: 'Sales of an imaginary shop',
      category: null,
      info: {},
    });
    const model = await json('cube/sales/model');
    for (const { name, hierarchies, levels } of model.dimensions) {
      for (const hierarchy of hierarchies) {
        // Both spell out the hierarchy, name no aggregates, and expect all of them in each cell.
        const drilldown = `${name}@${hierarchy.name}:${hierarchy.levels.at(-1)}`;
        const { cells } = await json('cube/sales/aggregate', { drilldown });
        const { data } = await json(`cube/sales/members/${name}`, {
          hierarchy: hierarchy.name,
          depth: hierarchy.levels.length,
        });
        const refs = levels
          .filter((level) => hierarchy.levels.includes(level.name))
          .flatMap((level) =>
            [level.key, level.label_attribute].map(
              (one) => level.attributes.find((each) => each.name === one).ref,
            ),
          );
        expect(Object.keys(cells[0])).toEqual(
          expect.arrayContaining([...refs, ...model.aggregates.map(({ ref }) => ref)]),
        );
        expect(cells).toMatchObject(data);
      }
    }
  });

  test("draw a series whose axis and drilldown are of one dimension, under a date filter's range", async () => {
    const cut = 'date@months:2024,11-2025,2|!store@default:SE;__null__';
    const expected =
      await rows(`SELECT ${YEAR} AS "date.year", ${MONTH} AS "date.month", ${FIGURES} ${FROM}
      WHERE sold_on BETWEEN '2024-11-01' AND '2025-02-28' AND country = 'FI' GROUP BY 1, 2 ORDER BY 1, 2`);
    for (const other of ['date@months:year', 'date@quarters:quarter']) {
      const { cells } = await json('cube/sales/aggregate', {
        cut,
        drilldown: `date@months:month|${other}`,
      });
      expect(cells).toMatchObject(expected);
    }
  });
});

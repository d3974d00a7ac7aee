import pg from 'pg';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { servingModels, tablesOf } from './support.js';

// Customer n lives in city n % 3 and has bought product n % 1001 for n. No level is declared large.
const CUSTOMERS = 12_000;
const TOTAL = (CUSTOMERS * (CUSTOMERS + 1)) / 2;

let served, cube;

beforeAll(async () => {
  const database = await tablesOf(`
    CREATE TABLE customer AS
      SELECT n AS id, n % 3 AS city, 'Åsa ' || lpad((20000 - n)::text, 5, '0') AS name
      FROM generate_series(1, ${CUSTOMERS + 1}) n;
    CREATE TABLE f AS
      SELECT n AS id, n AS customer_id, n % 1001 AS product, n % 1001 AS brand, n AS v
      FROM generate_series(1, ${CUSTOMERS}) n;
    ANALYZE customer, f`);
  const level = { name: 'person', attributes: ['id', 'name'] };
  const model = {
    dimensions: [
      {
        name: 'customer',
        levels: ['city', level, { ...level, name: 'named', order_attribute: 'name' }],
        hierarchies: [
          { name: 'cities', levels: ['city', 'person'] },
          { name: 'names', levels: ['named'] },
        ],
      },
      { name: 'product' },
      { name: 'brand' },
    ],
    cubes: [
      {
        name: 'f',
        dimensions: ['customer', 'product', 'brand'],
        measures: ['v'],
        aggregates: [
          { name: 'sum', function: 'sum', measure: 'v' },
          { name: 'count', function: 'count' },
        ],
        joins: [{ master: 'customer_id', detail: 'customer.id' }],
      },
    ],
  };
  served = await servingModels(database, { 'w.json': model }, {}, { liveCache: 0 });
  cube = served.cube('w');
  // Finds out that the two levels are large.
  for (const hierarchy of ['cities', 'names'])
    await cube.data(
      `nodes(select: { dimension: "customer", hierarchy: "${hierarchy}", leaves: true, first: 1 }) { key }`,
    );
});

const PEOPLE = '{ dimension: "customer", level: "person" }';
const keysOf = (nodes) => nodes.map(({ key }) => key);

/** The answer to some fields, which must not have read a level whole. */
async function cheaply(fields) {
  const { result, rows } = await rowsDuring(() => cube.data(fields));
  expect(rows).toBeLessThan(3000);
  return result;
}

/** How many members PostgreSQL gave meanwhile. */
async function rowsDuring(work) {
  const spy = vi.spyOn((pg as any).Result.prototype, 'addRow');
  try {
    const result = await work();
    return { result, rows: spy.mock.calls.filter(([row]: any) => 'hasFacts' in row).length };
  } finally {
    spy.mockRestore();
  }
}

describe('a level of many members', () => {
  it('is not read for the total, for the level above it, or for a cut on it', async () => {
    expect(
      await cheaply(`all: cell { value }
        cities: slice(by: [{ dimension: "customer" }]) { values }
        found: cell(at: [{ dimension: "customer", level: "person", search: "asa 1999" }]) { value }
        but: cell(at: [{ dimension: "customer", level: "person", except: ["1,1"] }]) { value }`),
    ).toEqual({
      all: { value: TOTAL },
      cities: { values: [24_006_000, 23_998_000, 24_002_000] },
      // Customers 1 to 10, and 8001, who is Åsa 11999.
      found: { value: 55 + 8001 },
      but: { value: TOTAL - 1 },
    });
  });

  it.each([
    ['level: "person", first: 2', ['0,3', '0,6']],
    ['level: "person", from: "0,12000", first: 2', ['0,12000', '1,1']],
    ['level: "person", last: 2', ['2,11996', '2,11999']],
    ['keys: ["2"], children: true, first: 2', ['2,2', '2,5']],
    ['codes: ["77"]', ['2,77']],
    ['names: ["åsa 19999"]', ['1,1']],
    ['level: "person", search: "19998"', ['2,2']],
    ['hierarchy: "names", first: 2', ['12000', '11999']],
    ['hierarchy: "names", from: "500", first: 2', ['500', '499']],
    ['hierarchy: "names", from: "500", to: "498"', ['500', '499', '498']],
  ])('gives the selection %s from the database', async (selection, keys) => {
    expect(
      keysOf(
        (await cheaply(`nodes(select: { dimension: "customer", ${selection} }) { key }`)).nodes,
      ),
    ).toEqual(keys);
  });

  it('is paged, searched and counted as a dimension', async () => {
    const { dimension } = await cheaply(`dimension(key: "customer") {
      page: nodes(level: "person", first: 2, offset: 4000) { key name parent { key childCount } }
      tree: nodes(first: 3, offset: 1) { key }
      found: nodes(search: "19990", first: 5) { key }
      levels { size } }`);
    const parent = { key: '1', childCount: 4000 };
    expect(dimension.page).toEqual([
      { key: '1,1', name: 'Åsa 19999', parent },
      { key: '1,4', name: 'Åsa 19996', parent },
    ]);
    expect([dimension.tree, dimension.found].map(keysOf)).toEqual([['0', '0,3', '0,6'], ['1,10']]);
    expect(dimension.levels).toEqual([{ size: 3 }, { size: CUSTOMERS }]);
  });

  it.each([
    'keys: ["1,12001"]',
    'keys: ["1,x"]',
    'codes: ["99999999999"]',
    String.raw`names: ["\u0000"]`,
  ])('has no member %s', async (pick) => {
    const error = await cube.error(`nodes(select: { dimension: "customer", ${pick} }) { key }`);
    expect(error.code).toBe('NOT_FOUND');
  });

  it('does not turn numbers that look like years into time', async () => {
    const { nodes } = await cheaply(
      'nodes(select: { dimension: "customer", hierarchy: "names", from: "2020", first: 9 }) { period { iso } }',
    );
    expect(nodes).toEqual(new Array(9).fill({ period: null }));
  });

  it('is listed whole to those who ask for that', async () => {
    const { result, rows } = await rowsDuring(() => cube.data(`slice(by: [${PEOPLE}]) { values }`));
    expect([result.slice.values.length, rows]).toEqual([CUSTOMERS, CUSTOMERS]);
  });
});

describe('a slice of more cells than a request may have', () => {
  const BY = `by: [${PEOPLE}, { dimension: "product" }]`;

  it('gives its largest cells, and moves from them', async () => {
    const { slice } = await cheaply(`slice(${BY}) { cells(order: DESC, first: 2) {
      value share(dimension: "product") node(dimension: "customer") { name } } }`);
    expect(slice.cells).toEqual([
      { value: 12_000, share: 1, node: { name: 'Åsa 08000' } },
      { value: 11_999, share: 1, node: { name: 'Åsa 08001' } },
    ]);
  });

  it('pages cells of equal value without overlap', async () => {
    const page = (offset) => `slice(${BY}, where: [{ dimension: "measure", keys: ["count"] }]) {
      cells(order: ASC, first: 2, offset: ${offset}) { node(dimension: "customer") { key } } }`;
    const { a, b } = await cheaply(`a: ${page(0)} b: ${page(2)}`);
    expect([...a.cells, ...b.cells].map(({ node }) => node.key)).toEqual([
      '0,3',
      '0,6',
      '0,9',
      '0,12',
    ]);
  });

  it('gives its top members, and the others as one', async () => {
    const { slice } = await cheaply(`slice(${BY}) { top(dimension: "customer", first: 2) {
      slice { cells(omit: EMPTY) { value } } others { cells(order: DESC, first: 1) { value } } } }`);
    expect(slice.top.slice.cells).toEqual([{ value: 12_000 }, { value: 11_999 }]);
    // Product 987 was bought by customers 987, 1988 and so on to 11998.
    expect(slice.top.others.cells).toEqual([{ value: 12 * 987 + 66 * 1001 }]);
  });

  it('gives the cells and the lines of a table that are not empty', async () => {
    const { slice } =
      await cheaply(`slice(by: [{ dimension: "product" }, { dimension: "brand" }, { dimension: "measure" }]) {
      cells(omit: EMPTY, first: 3) { value }
      table(columns: ["measure"], omit: EMPTY) { rows { nodes { key } cells { value } } } }`);
    expect(slice.cells).toEqual([{ value: 66 * 1001 }, { value: 11 }, { value: 12 + 66 * 1001 }]);
    expect(slice.table.rows).toHaveLength(1001);
    expect(slice.table.rows[1]).toEqual({
      nodes: [{ key: '1' }, { key: '1' }],
      cells: [{ value: 12 + 66 * 1001 }, { value: 12 }],
    });
  });

  it("gives its best rows in the dataset's own schema", async () => {
    const query = `{ f(customer: { level: PERSON }, product: { children: true }, orderBy: sum, first: 2) { customer { key } sum count } }`;
    const { result, rows } = await rowsDuring(() =>
      served.data(query, { path: '/prod/en/models/w/graphql' }),
    );
    expect(result.f).toEqual([
      { customer: { key: '0,12000' }, sum: 12_000, count: 1 },
      { customer: { key: '2,11999' }, sum: 11_999, count: 1 },
    ]);
    expect(rows).toBeLessThan(3000);
  });

  it('is refused where all its cells are asked for', async () => {
    const error = await cube.error(
      'slice(by: [{ dimension: "product" }, { dimension: "brand" }]) { values }',
    );
    expect(error.code).toBe('LIMIT_EXCEEDED');
  });
});

it('takes a large level of dates for time, and cuts it by the calendar', async () => {
  const database = await tablesOf(
    `CREATE TABLE f AS SELECT n AS id, date '2020-01-01' + n AS day FROM generate_series(0, 99) n`,
  );
  const model = {
    dimensions: [{ name: 'day', cardinality: 'high' }],
    cubes: [{ name: 'f', dimensions: ['day'] }],
  };
  const days = (await servingModels(database, { 'd.json': model })).cube('d');
  expect(
    await days.data(`dimension(key: "time") { role }
      cell(at: [{ dimension: "day", from: "2020-02", to: "2020-02" }]) { value }
      nodes(select: { dimension: "day", last: 1 }) { period { iso } }`),
  ).toEqual({
    dimension: { role: 'time' },
    cell: { value: 29 },
    nodes: [{ period: { iso: '2020-04-09' } }],
  });
});

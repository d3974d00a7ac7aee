import { beforeAll, describe, expect, it } from 'vitest';
import { identifier, sql, trusted } from '../../src/sql/sql.js';
import { statementsDuring } from '../support/gateway.js';
import { servingModels, tablesOf } from './support.js';

const SALES = `('2024-01-10', 'a', 1000), ('2024-11-05', 'a', 1), ('2024-12-05', 'test', 2),
  ('2025-01-05', 'a', 4), ('2025-02-05', 'c', 8), ('2025-06-05', 'a', 2000)`;

const extracts = Object.fromEntries(
  ['year', 'month', 'day'].map((part) => [`date.${part}`, { column: 'd', extract: part }]),
);

async function sales(year: object | string = 'year', mappings: object = extracts, options = {}) {
  const database = await tablesOf(`
    CREATE TABLE f (id serial, d date, k text, v int,
      y text GENERATED ALWAYS AS (extract(year FROM d)::text) STORED,
      m text GENERATED ALWAYS AS (extract(month FROM d)::text) STORED,
      dd text GENERATED ALWAYS AS (extract(day FROM d)::text) STORED);
    INSERT INTO f (d, k, v) VALUES ${SALES}`);
  const cube = (name) => ({
    name,
    fact: 'f',
    dimensions: ['date', 'k'],
    measures: ['v'],
    aggregates: [{ name: 'sum', function: 'sum', measure: 'v' }],
    mappings,
  });
  const model = {
    dimensions: [{ name: 'date', role: 'time', levels: [year, 'month', 'day'] }, { name: 'k' }],
    cubes: [cube('f'), cube('g')],
  };
  const served = await servingModels(database, { 's.json': model }, options, { liveCache: 0 });
  const own = served.cube('s/f');
  return {
    ...own,
    served,
    add: (rows) =>
      database.query(
        sql`INSERT INTO ${identifier(database.schema, 'f')} (d, k, v) VALUES ${trusted(rows)}`,
      ),
    total: async (where) => (await own.data(`cell(at: [{ ${where} }]) { value }`)).cell.value,
    /** The values along an axis, as pairs of a key and a value. */
    async pairs(by, where = '', more = '') {
      const { slice } = await own.data(
        `slice(by: [{ ${by} }], where: [${where && `{ ${where} }`}] ${more}) { axes { nodes { key } } values }`,
      );
      return slice.axes[0].nodes.map(({ key }, at) => [key, slice.values[at]]);
    },
  };
}

const WINTER = 'dimension: "date", level: "month", from: "2024,11", to: "2025,2"';

describe.each([
  ['numbers', 'year', extracts],
  ['numbers, newest first', { name: 'year', order: 'desc' }, extracts],
  [
    'texts, which sort 10 before 2',
    'year',
    { 'date.year': 'y', 'date.month': 'm', 'date.day': 'dd' },
  ],
])('on dates whose keys are %s', (_, year, mappings) => {
  let cube;
  beforeAll(async () => void (cube = await sales(year, mappings)));

  it.each([
    ['level: "month", from: "2025,1"', 2012],
    ['level: "year", to: "2024"', 1003],
    ['level: "month", from: "2024,11", to: "2025,2"', 15],
    ['level: "day", from: "2024,11,1", to: "2024,12,31"', 3],
    ['level: "month", from: "2024-11-02", to: "2025-02-27"', 6],
    ['from: "2024-11-06", to: "2025-02-05"', 14],
    ['except: ["2024,12", "2025,3"]', 3013],
    ['keys: ["2024,11", "2024,10"]', 1],
    ['level: "day", from: "2030"', null],
  ])('the cut %s gives %s', async (cut, value) => {
    expect(await cube.total(`dimension: "date", ${cut}`)).toBe(value);
  });

  it('the last month is the latest', async () => {
    expect(await cube.pairs('dimension: "date", level: "month", last: 1')).toEqual([
      ['2025,6', 2000],
    ]);
  });

  it('a range of months gives partial years, and their total', async () => {
    const pairs = await cube.pairs('dimension: "date", level: "year", total: true', WINTER);
    expect(Object.fromEntries(pairs)).toEqual({ 2024: 3, 2025: 12, '*': 15 });
  });

  it('a range that runs backwards is refused', async () => {
    const error = await cube.error(
      'cell(at: [{ dimension: "date", level: "month", from: "2025-03", to: "2024-10" }]) { value }',
    );
    expect(error.message).toMatch(/Swap them/);
  });
});

describe('a cut on the dimension of an axis', () => {
  let cube;
  beforeAll(async () => void (cube = await sales()));

  it('may be a range of days under months', async () => {
    const days = 'dimension: "date", level: "day", from: "2024,11,5", to: "2025,1,5"';
    expect(await cube.pairs('dimension: "date", level: "month"', days)).toEqual([
      ['2024,11', 1],
      ['2024,12', 2],
      ['2025,1', 4],
    ]);
  });

  it('may be a set of its lowest members, whose total is theirs alone', async () => {
    const set = 'dimension: "k", keys: ["c", "test"]';
    expect(await cube.pairs('dimension: "k"', set)).toEqual([
      ['c', 8],
      ['test', 2],
    ]);
    expect(await cube.pairs('dimension: "k", level: "k", total: true', set)).toEqual([
      ['c', 8],
      ['test', 2],
      ['*', 10],
    ]);
  });

  it('holds for the cells that a partial node leads to', async () => {
    const { slice } =
      await cube.data(`slice(by: [{ dimension: "date", level: "year" }], where: [{ ${WINTER} }]) {
      cells { share(dimension: "date") drill(by: { dimension: "date" }) { value } } }`);
    expect(slice.cells).toEqual([
      { share: 0.2, drill: [{ value: null }, { value: 1 }, { value: 2 }] },
      { share: 0.8, drill: [{ value: 4 }, { value: 8 }, { value: null }] },
    ]);
    const running = ', compute: [{ key: "c", formula: "cumulative(sum)" }]';
    expect(await cube.pairs('dimension: "date", level: "year"', WINTER, running)).toEqual([
      ['2024', 3],
      ['2025', 15],
    ]);
  });

  it('does not hide earlier periods from a formula on whole ones', async () => {
    const change = ', compute: [{ key: "c", formula: "change(sum)" }]';
    const range = 'dimension: "date", level: "month", from: "2025,1", to: "2025,2"';
    expect(
      await cube.pairs('dimension: "date", level: "month", total: true', range, change),
    ).toEqual([
      ['2025,1', 2],
      ['2025,2', 4],
      ['*', null],
    ]);
  });

  it('holds across cubes', async () => {
    const { across } = await cube.served.data(`{ across(
      measures: [{ cube: "models/s/f", measure: "sum" }, { cube: "models/s/g", measure: "sum" }]
      by: [{ dimension: "date", level: "year", total: true }], where: [{ ${WINTER} }]) { values } }`);
    expect(across.values).toEqual([3, 3, 12, 12, 15, 15]);
  });

  it('that has one member is that node', async () => {
    const { cell } =
      await cube.data(`cell(at: [{ dimension: "date", level: "month", from: "2025,6" }]) {
      node(dimension: "date") { key } rollUp(dimension: "date") { value } }`);
    expect(cell).toEqual({ node: { key: '2025,6' }, rollUp: { value: 2012 } });
  });

  it.each(['keys: ["tset"]', 'except: ["tset"]', 'from: "tset"'])(
    'refuses the mistyped %s',
    async (cut) => {
      const error = await cube.error(`cell(at: [{ dimension: "k", ${cut} }]) { value }`);
      expect(error.message).toMatch(/Did you mean "test"/);
    },
  );
});

describe('rows that have just arrived', () => {
  const NEW = `('2025-07-01', 'b', 100)`;

  it.each([
    ['dimension: "k", except: ["test"]', 3113],
    ['dimension: "date", level: "day", from: "2025,2,1"', 2108],
    ['dimension: "k", search: "B"', 100],
    ['dimension: "k", from: "a", to: "c"', 3113],
  ])('count in the cut %s, which takes one statement', async (cut, value) => {
    const cube = await sales();
    await cube.total(cut);
    await cube.add(NEW);
    const { result, statements } = await statementsDuring(() => cube.total(cut), /"f"/);
    expect([result, statements.length]).toEqual([value, 1]);
  });

  it.each([
    ['dimension: "k"', ['b', 100]],
    ['dimension: "k", except: ["test"]', ['b', 100]],
    ['dimension: "date", level: "month", from: "2025-02"', ['2025,7', 100]],
    ['dimension: "date", level: "month", last: 1', ['2025,7', 100]],
  ])('get their node on the axis %s', async (by, pair) => {
    const cube = await sales();
    await cube.pairs(by);
    await cube.add(NEW);
    expect(await cube.pairs(by)).toContainEqual(pair);
  });

  it('make the latest month of a cut', async () => {
    const cube = await sales();
    const latest = 'dimension: "date", level: "month", last: 1';
    expect(await cube.total(latest)).toBe(2000);
    await cube.add(NEW);
    expect(await cube.total(latest)).toBe(100);
  });

  it('can be picked by key', async () => {
    const cube = await sales();
    await cube.pairs('dimension: "k"');
    await cube.add(NEW);
    expect(await cube.total('dimension: "k", keys: ["b"]')).toBe(100);
  });

  it('count in a window, though their period had no facts', async () => {
    const cube = await sales();
    const ask = () =>
      cube.pairs(
        'dimension: "date", keys: ["2025,6"]',
        '',
        ', compute: [{ key: "m", formula: "moving_sum(sum, 3)" }]',
      );
    expect(await ask()).toEqual([['2025,6', 2000]]);
    await cube.add(`('2025-05-01', 'a', 7)`);
    expect(await ask()).toEqual([['2025,6', 2007]]);
  });

  it('count in a cut across cubes', async () => {
    const cube = await sales();
    const ask = async () =>
      (
        await cube.served.data(`{ across(measures: [{ cube: "models/s/f", measure: "sum" }],
      where: [{ dimension: "k", except: ["test"] }]) { values } }`)
      ).across.values;
    expect(await ask()).toEqual([3013]);
    await cube.add(NEW);
    expect(await ask()).toEqual([3113]);
  });
});

describe('a gateway that keeps no members', () => {
  let cube;
  beforeAll(async () => void (cube = await sales('year', extracts, { refreshMs: 0 })));

  it.each(['CSV', 'JSON_STAT', 'TURTLE'])(
    'has read them before it sends a slice as %s',
    async (format) => {
      const { slice } = await cube.data(
        `slice(by: [{ dimension: "k" }], where: [{ ${WINTER} }]) { download(format: ${format}) }`,
      );
      expect(await (await cube.served.fetch(`/${slice.download}`)).text()).toMatch(/test/);
    },
  );

  it.each(['s.ttl', 's/f.dimensions.json', 's/f.csv?row=k-*&search=id'])(
    'has read them before it sends %s',
    async (path) => {
      const response = await cube.served.fetch(`/prod/en/models/${path}`);
      expect(await response.text()).toMatch(/test/);
    },
  );
});

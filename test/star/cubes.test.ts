import { beforeAll, describe, expect, it } from 'vitest';
import { statementsDuring } from '../support/gateway.js';
import { DIMENSIONS, SALES, shop, TABLES } from './shop.js';
import { selections, servingModels, tablesOf } from './support.js';

let database, served, cube;
const cubeWith = async (...changes) =>
  (await servingModels(database, { 'shop.json': shop(...changes) })).cube('shop');
const valueAt = async (selection) =>
  (await cube.data(`cell(at: [{ ${selection} }]) { value }`)).cell.value;

beforeAll(async () => {
  database = await tablesOf(TABLES);
  served = await servingModels(database, { 'shop.json': shop() });
  cube = served.cube('shop');
});

describe('a Cubes model', () => {
  it('has an aggregate for each function of a measure, and a count', async () => {
    expect(served.problems).toEqual([]);
    expect(await cube.along('dimension: "measure"')).toEqual({
      amount_sum: 190,
      amount_avg: 38,
      price_sum: 100000.8,
      fact_count: 6,
    });
  });

  it("takes a template's hierarchies, the default one first", async () => {
    const { dimension } = await cube.data('dimension(key: "date") { name hierarchies { key } }');
    expect(dimension).toEqual({
      name: 'Date',
      hierarchies: [{ key: 'ym' }, { key: 'yqm' }, { key: 'y' }],
    });
    expect(await cube.along('dimension: "date", hierarchy: "yqm", level: "quarter"')).toEqual({
      '2023,4': 30,
      '2024,1': 60,
      '2024,2': 100,
      '\\N,\\N': null,
    });
  });

  it('keeps only the hierarchies that a cube, a link or a derived dimension names', async () => {
    const keys = async (...changes) => {
      const one = await cubeWith(...changes);
      const { dimension } = await one.data('dimension(key: "date") { hierarchies { key } }');
      return dimension.hierarchies.map(({ key }) => key);
    };
    const link = { name: 'date', hierarchies: ['ym', 'y'], default_hierarchy_name: 'y' };
    const derived = { name: 'date', template: 'calendar', hierarchies: ['y', 'yqm'] };
    expect(await keys({ hierarchies: { date: ['yqm'] } })).toEqual(['yqm']);
    expect(await keys({ dimensions: [link] })).toEqual(['y', 'ym']);
    expect(await keys({}, { dimensions: DIMENSIONS.with(1, derived as any) })).toEqual([
      'y',
      'yqm',
    ]);
  });

  it('follows a snowflake, with the order, properties and empty members of its levels', async () => {
    const { slice } = await cube.data(`slice(by: [{ dimension: "item", level: "item" }]) {
      axes { nodes { key name weight: property(predicate: "weight") } } values }`);
    expect(slice.axes[0].nodes.map(Object.values)).toEqual([
      ['1,2', 'Pear', '?'],
      ['1,1', 'Apple', '0.2'],
      ['2,3', 'Rye', '1'],
      ['2,4', 'Bun', '1'],
    ]);
    expect(slice.values).toEqual([30, 30, 130, null]);
  });

  it('joins one table in two roles, on two columns', async () => {
    expect(await cube.value({ from: 'SE,2', to: 'SE,1' })).toBe(30);
    expect(await cube.value({ from: 'SE,1', to: 'SE,2' })).toBe(20);
    expect(await cube.value({ from: 'FI,1' })).toBe(110);
  });

  it("reads a localized attribute in the caller's language", async () => {
    const fields = `nodes(select: { dimension: "item" }) { name }
      facts(fields: ["item.kind_name"], first: 1) { rows }`;
    expect(await cube.data(fields, { path: '/graphql?lang=fi' })).toEqual({
      nodes: [{ name: 'Hedelmät' }, { name: 'Leivät' }],
      facts: { rows: [{ 'item.kind_name': 'Hedelmät' }] },
    });
    expect((await cube.data(fields, { path: '/graphql?lang=de' })).nodes[0].name).toBe('Fruit');
  });

  it('reads lists keyed by name, and dimensions that are defined in their cube', async () => {
    const old = await cubeWith(
      {},
      {
        dimensions: { paid: {} },
        cubes: {
          sales: {
            dimensions: ['paid', { name: 'who', levels: { buyer: { attributes: ['buyer'] } } }],
            measures: { amount: { aggregations: ['max'] } },
          },
        },
      },
    );
    expect(await old.along('dimension: "who"', { paid: 'true' })).toEqual({
      ann: 100,
      bob: 20,
      cat: 30,
      '\\N': null,
    });
  });
});

describe('cuts', () => {
  it.each([
    ['a point', 'keys: ["2024,1"]', 60],
    ['a set on two levels', 'keys: ["2023", "2024,4", "2023,11"]', 130],
    ['a range', 'level: "month", from: "2023,12", to: "2024,1"', 80],
    ['a range up to a year', 'level: "month", to: "2023"', 30],
    ['an inverted point', 'level: "month", except: ["2024,1"]', 130],
    ['another hierarchy', 'hierarchy: "yqm", keys: ["2024,2", "2023,4"]', 130],
  ])('take %s', async (_, selection, value) => {
    expect(await valueAt(`dimension: "date", ${selection}`)).toBe(value);
  });

  it('leave facts without a date out of an open range and the latest years, but not a page', async () => {
    const counts = (more) => cube.along(`dimension: "date", ${more}`, { measure: 'fact_count' });
    expect(await counts('from: "2024"')).toEqual({ 2024: 3 });
    expect(await counts('last: 1')).toEqual({ 2024: 3 });
    expect(await counts('from: "2024", first: 5')).toEqual({ 2024: 3, '\\N': 1 });
    expect(await counts('except: ["2023"]')).toEqual({ 2024: 3, '\\N': 1 });
  });

  it('split the facts in two, in one statement with the whole', async () => {
    await cube.data('dimensions { nodes(first: 1) { key } }');
    const { result, statements } = await statementsDuring(
      () =>
        cube.data(`slice(by: [{ dimension: "date", total: true }], where: ${selections({ measure: 'fact_count' })}) {
          values split(by: ${selections({ item: '1', paid: 'true' })}) {
            inside { values } outside { values cells(first: 1) { rollUp(dimension: "date") { value } } } } }`),
      /ft_sales/,
    );
    expect(result.slice).toEqual({
      values: [2, 3, 1, 6],
      split: {
        inside: { values: [2, null, null, 2] },
        outside: { values: [null, 3, 1, 4], cells: [{ rollUp: { value: 4 } }] },
      },
    });
    expect(statements).toHaveLength(1);
  });

  it('are ordered by value and paged', async () => {
    const { slice } = await cube.data(`slice(by: [{ dimension: "date", level: "month" }]) {
      cells(order: DESC, first: 2, offset: 1) { value } }`);
    expect(slice.cells).toEqual([{ value: 60 }, { value: 20 }]);
  });
});

describe('aggregates', () => {
  const of = (fn, measure = 'amount', more = {}) => ({ name: fn, function: fn, measure, ...more });

  it('have every function, worked out from the facts', async () => {
    const functions = ['sum', 'count', 'count_nonempty', 'count_distinct', 'min', 'max', 'avg'];
    const all = await cubeWith({
      measures: ['amount'],
      aggregates: [...functions, 'variance', 'stddev'].map((fn) => of(fn)),
    });
    expect(await all.along('dimension: "measure"')).toEqual({
      sum: 190,
      count: 6,
      count_nonempty: 5,
      count_distinct: 4,
      min: 10,
      max: 100,
      avg: 38,
      variance: 1270,
      stddev: expect.closeTo(Math.sqrt(1270), 10),
    });
  });

  it.each([
    ['sum / count', 190 / 6],
    ['sum(twice) - max(amount) ** 2 / 100', 280],
    ['sum / (count - 6)', null],
    ['round(sum / count(*), 1)', 31.7],
    ['min(sum, 7) + 7 % 4', 10],
    ['sum(amount * item.weight)', 136],
    ["sum(if(buyer = 'ann' and not amount + 1 > 50, amount, 0))", 40],
    ['sum(if(not paid && amount > 20, 1, 0))', 1],
    ['count_nonempty(nullif(note, "it\'s \\\\"))', 2],
  ])('take the expression %s', async (expression, value) => {
    const one = await cubeWith({
      measures: ['amount', { name: 'twice', expression: 'amount * 2' }],
      aggregates: [{ name: 'x', expression }, of('sum'), of('count')],
    });
    expect((await one.value({}))?.toFixed(10)).toBe(value?.toFixed(10));
  });

  it('move over the latest periods of the calendar, whichever of them are asked for', async () => {
    const windows = ['sms', 'sma', 'wma', 'smvar', 'smstd', 'smrsd'];
    const moving = await cubeWith({
      measures: ['amount'],
      aggregates: windows.map((fn) => of(fn, 'amount', { window_size: 5 })),
    });
    // November to January have 10, 20 and 60, and April has 100.
    expect(await moving.along('dimension: "measure"', { date: '2024,4' })).toEqual({
      sms: 180,
      sma: 60,
      wma: (20 + 2 * 60 + 5 * 100) / (1 + 2 + 5),
      smvar: 1600,
      smstd: 40,
      smrsd: expect.closeTo(2 / 3, 10),
    });
    const months = await moving.along('dimension: "date", level: "month", total: true');
    expect(Object.values(months)).toEqual([10, 30, 90, 180, null, null]);
    expect(await moving.value({ date: '2024,4', buyer: 'ann' })).toBe(130);
  });

  it('move along the declared time, though an earlier dimension holds periods too', async () => {
    const moving = await cubeWith(
      {
        dimensions: ['year', 'date'],
        measures: ['amount'],
        aggregates: [of('sms', 'amount', { window_size: 4 })],
        mappings: { ...SALES.mappings, year: { column: 'day', extract: 'year' } },
      },
      { dimensions: [...DIMENSIONS, { name: 'year' }] },
    );
    expect(await moving.value({ year: '2024', date: '2024,4' })).toBe(160);
  });

  it("take a window's size from its level, as older models give it", async () => {
    const year = { name: 'year', info: { aggregation_units: 2 } };
    const old = await cubeWith(
      { dimensions: ['date'], measures: [{ name: 'amount', aggregates: ['sma'] }] },
      { dimensions: [{ name: 'date', levels: [year, 'month'] }] },
    );
    expect([await old.value({ date: '2024' }), await old.value({ date: '2024,4' })]).toEqual([
      95, 100,
    ]);
  });

  it('have no sum over several periods of a nonadditive measure, but a mean', async () => {
    const stock = await cubeWith({
      measures: [{ name: 'amount', nonadditive: 'time', aggregates: ['sum', 'avg'] }],
    });
    expect(await stock.value({ date: '2024,1' })).toBe(60);
    for (const at of [{}, { date: '2024' }, { date: ['2024,1', '2024,4'] }])
      expect(await stock.value(at)).toBeNull();
    expect(await stock.along('dimension: "date", hierarchy: "y", first: 1')).toEqual({
      2023: null,
    });
    expect(await stock.value({ date: '2023', measure: 'amount_avg' })).toBe(15);
  });
});

describe('facts', () => {
  it('are cut, sorted and paged, with their total', async () => {
    const { facts } = await cube.data(`facts(where: ${selections({ date: '2024' })},
      fields: ["id", "item.name", "amount"], orderBy: "amount", order: DESC, first: 2, offset: 1) { total rows }`);
    expect(facts).toEqual({
      total: 3,
      rows: [
        { id: 3, 'item.name': 'Pear', amount: 30 },
        { id: 4, 'item.name': 'Rye', amount: 30 },
      ],
    });
  });

  it('are found by key, those that no join matches too', async () => {
    const { a, b } = await cube.data('a: fact(key: "2") b: fact(key: "6")');
    expect(a).toMatchObject({ id: 2, 'date.month': 12, 'to.name': 'Lund', paid: true, note: '-' });
    expect(b).toMatchObject({ id: 6, 'item.name': null, note: 'lost' });
  });

  it.each([
    ['fact(key: "7")', 'NOT_FOUND'],
    ['fact(key: "1 OR true")', 'NOT_FOUND'],
    ['fact(key: "\\u0000")', 'NOT_FOUND'],
    ['facts(fields: ["item_id"]) { rows }', 'NOT_FOUND'],
    ['facts(orderBy: "1; --") { rows }', 'NOT_FOUND'],
    ['facts(first: -1) { rows }', 'BAD_SELECTION'],
    ['facts(first: 2000000000) { rows }', 'LIMIT_EXCEEDED'],
  ])('refuse %s', async (field, code) => {
    expect((await cube.error(field)).code).toBe(code);
  });
});

describe('a level of high cardinality', () => {
  it.each([
    'slice(by: [{ dimension: "buyer" }]) { values }',
    'slice(by: [{ dimension: "buyer", names: ["total"], children: true }]) { values }',
    'slice(by: [{ dimension: "buyer" }]) { cells { value } }',
    'slice(by: [{ dimension: "buyer" }]) { download(format: CSV) }',
    'cell { drill(by: { dimension: "buyer" }) { value } }',
    'nodes(select: { dimension: "buyer" }) { key }',
    'dimension(key: "buyer") { nodes { key } }',
    'dimension(key: "buyer") { root { children { key } } }',
  ])('refuses %s', async (field) => {
    expect(await cube.error(field)).toEqual({
      code: 'LIMIT_EXCEEDED',
      message: expect.stringContaining('"buyer" has a high cardinality'),
    });
  });

  it('gives a page of its members or of its largest cells', async () => {
    expect(await cube.along('dimension: "buyer", first: 2')).toEqual({ ann: 140, bob: 20 });
    const { slice } = await cube.data(
      'slice(by: [{ dimension: "buyer" }]) { cells(order: DESC, first: 2) { value } }',
    );
    expect(slice.cells).toEqual([{ value: 140 }, { value: 30 }]);
  });

  it('is open under a cut above it', async () => {
    const levels = ['country', { name: 'town', attributes: ['id', 'name'], cardinality: 'high' }];
    const towns = await cubeWith(
      { dimensions: [{ name: 'town', alias: 'to' }] },
      { dimensions: [{ name: 'town', levels }] },
    );
    const by = 'dimension: "to", level: "town"';
    expect(await towns.along(by, { to: 'SE' })).toEqual({ 'SE,1': 30, 'SE,2': 50 });
    expect((await towns.error(`slice(by: [{ ${by} }]) { values }`)).code).toBe('LIMIT_EXCEEDED');
  });
});

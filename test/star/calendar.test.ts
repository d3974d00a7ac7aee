import { beforeAll, describe, expect, it } from 'vitest';
import { servingModels, tablesOf } from './support.js';

// One fact of 1 on each day of 2023 and 2024, so a figure is a number of days.
const TABLES = `
  CREATE TABLE f AS SELECT d::date AS d, to_char(d, 'YYYYMMDD')::int AS stamp,
    extract(doy FROM d)::int + 1000 * extract(year FROM d)::int AS serial, 1 AS v
  FROM generate_series('2023-01-01'::date, '2024-12-31', '1 day') d;
  CREATE TABLE placeholders AS SELECT d, stamp, serial, v FROM f
  UNION ALL VALUES ('9999-12-31'::date, 99991231, 0, 1000), ('0001-01-01', -1, 1, 2000)`;

const PARTS = ['year', 'quarter', 'month', 'day', 'isoyear', 'week', 'isodow'];
const high = (name, more = {}) => ({ name, cardinality: 'high', ...more });
const cubeNamed = (name) => ({
  name,
  fact: 'f',
  dimensions: ['date', 'stamp', 'serial'],
  measures: ['v'],
  aggregates: [{ name: 'sum', function: 'sum', measure: 'v' }],
  mappings: {
    ...Object.fromEntries(PARTS.map((part) => [`date.${part}`, { column: 'd', extract: part }])),
    'date.high_day': { column: 'd', extract: 'day' },
  },
});
const MODEL = {
  dimensions: [
    {
      name: 'date',
      role: 'time',
      levels: [...PARTS, high('high_day', { role: 'day' })],
      hierarchies: [
        { name: 'months', levels: ['year', 'month'] },
        { name: 'quarters', levels: ['year', 'quarter', 'month', 'day'] },
        { name: 'weeks', levels: ['isoyear', 'week'] },
        { name: 'weekdays', levels: ['isodow'] },
        { name: 'high', levels: ['year', 'month', 'high_day'] },
      ],
    },
    { name: 'stamp', role: 'time', levels: [high('stamp')] },
    { name: 'serial', levels: [high('serial')] },
  ],
  cubes: [cubeNamed('f'), cubeNamed('g'), { ...cubeNamed('p'), fact: 'placeholders' }],
};

let served, cube;
beforeAll(async () => {
  served = await servingModels(await tablesOf(TABLES), { 'c.json': MODEL });
  cube = served.cube('c/f');
});

const on = (selection, dimension = 'date') => `{ dimension: "${dimension}", ${selection} }`;
const cellAt = (...selection: [string, string?]) => `cell(at: [${on(...selection)}]) { value }`;
const valuesOf = (cells) => cells.map(({ value }) => value);

async function along(by, where) {
  return (await cube.data(`slice(by: [${on(by)}], where: [${on(where)}]) { values }`)).slice.values;
}

describe('a cut by periods', () => {
  it.each([
    ['codes: ["2024-Q1"]', 91],
    ['except: ["2024-Q1"]', 731 - 91],
    ['codes: ["2024-W10", "2024-W11"]', 14],
    ['from: "2024-02-20", to: "2024-04-02"', 43],
  ])('is made in a hierarchy that has them: %s', async (cut, days) => {
    expect((await cube.data(cellAt(cut))).cell.value).toBe(days);
  });

  it.each([
    ['from: "2024-02-20", to: "2024-04-02"', 43],
    ['from: "2024-11"', 61],
    ['from: "2024-12-30"', 2],
    ['to: "2023-02"', 59],
    ['codes: ["2024-Q1"]', 91],
  ])(
    'works beside the dates 0001-01-01 and 9999-12-31, and leaves them out: %s',
    async (cut, days) => {
      expect((await served.cube('c/p').data(cellAt(cut))).cell.value).toBe(days);
    },
  );

  it.each(['codes: ["2024-Q1"]', 'except: ["2024-Q1"]', 'except: ["2024-03-15"]'])(
    'is refused where the named hierarchy has no such level: %s',
    async (cut) => {
      expect((await cube.error(cellAt(`hierarchy: "months", ${cut}`))).code).toBe('NOT_FOUND');
    },
  );

  it.each([
    ['date', 'hierarchy: "high", codes: ["2024-03-15"]', 1],
    ['date', 'hierarchy: "high", except: ["2024-03-15"]', 730],
    ['stamp', 'from: "2024", to: "2024"', 366],
    ['stamp', 'from: "2024-02-20", to: "2024-04-02"', 43],
    ['stamp', 'codes: ["2024-03-15"]', 1],
  ])('finds the days of a large level: %s, %s', async (dimension, cut, days) => {
    expect((await cube.data(cellAt(cut, dimension))).cell.value).toBe(days);
  });

  it.each([
    ['from: "2023-12", to: "2024-02"', [31, 60]],
    ['except: ["2024,2"]', [365, 337]],
  ])('follows its bounds down across cubes too: %s', async (cut, [first, second]) => {
    const { across } = await served.data(`{ across(
      measures: [{ cube: "models/c/f", measure: "sum" }, { cube: "models/c/g", measure: "sum" }]
      by: [${on('level: "year"')}], where: [${on(cut)}]) { values } }`);
    expect(across.values).toEqual([first, first, second, second]);
  });
});

describe('an axis', () => {
  it('finds its level in another hierarchy', async () => {
    expect(await along('level: "quarter"', 'keys: ["2024"]')).toEqual([91, 91, 92, 92]);
    const mondays = 'hierarchy: "weekdays", keys: ["1"]';
    expect(await along('level: "year"', mondays)).toEqual([52, 53]);
  });

  it('has the total of a picked node within the cut', async () => {
    const months = 'keys: ["2024"], children: true, total: true';
    expect(await along(months, 'from: "2023-12", to: "2024-02"')).toEqual([31, 29, 60]);
    expect(await along(months, 'keys: ["2024,2", "2024,4"]')).toEqual([29, 30, 59]);
    expect(await along('keys: ["2023", "2024"], total: true', 'keys: ["2024"]')).toEqual([
      366,
      null,
    ]);
  });
});

describe("a drill gives a cell's parts", () => {
  it.each([
    ['from: "2024-02-20", to: "2024-04-02"', 'level: "month"', [10, 31, 2, 43]],
    ['keys: ["2023,12", "2024,2"]', 'level: "year"', [31, 29, 60]],
    ['keys: ["2024,2"]', 'hierarchy: "weekdays"', [4, 4, 4, 5, 4, 4, 4, 29]],
  ])('from %s by %s', async (cut, by, days) => {
    const { cell } = await cube.data(
      `cell(at: [${on(cut)}]) { drill(by: ${on(`${by}, total: true`)}) { value } }`,
    );
    expect(valuesOf(cell.drill)).toEqual(days);
  });

  it('from a partial year, in another hierarchy', async () => {
    const { slice } = await cube.data(`slice(
      by: [${on('level: "year"')}], where: [${on('from: "2023-12-30", to: "2024-01-08"')}]
    ) { cells { drill(by: ${on('hierarchy: "weekdays"')}, omit: EMPTY) { value } } }`);
    expect(slice.cells.map(({ drill }) => valuesOf(drill))).toEqual([
      [1, 1],
      [2, 1, 1, 1, 1, 1, 1],
    ]);
  });
});

describe('on a large level', () => {
  it('a range that runs backwards is refused', async () => {
    const error = await cube.error(cellAt('from: "2024010", to: "2024001"', 'serial'));
    expect(error.message).toMatch(/Swap them/);
  });

  it('a mistyped key is not told that the root is the only choice', async () => {
    const error = await cube.error(cellAt('keys: ["7777777"]', 'serial'));
    expect(error.message).toBe('Dimension "serial" has no node with the key "7777777".');
  });
});

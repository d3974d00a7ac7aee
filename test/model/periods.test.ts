import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { buildDataset } from '../../src/index.js';
import { gatewayOn, newDatabase } from '../support/gateway.js';
import { sql } from '../../src/sql/sql.js';

const database = newDatabase();
let dataset;
const provider = {
  list: async () => [
    { subject: 's', key: 'd', runId: null, states: ['prod'], addedAt: null, load: () => dataset },
  ],
};
const api = gatewayOn(database, { providers: [provider] });

/** Serves one dimension. A node is a label, or a label and its children. */
function serve(key, labels, about = {}) {
  const nodesOf = (list, path, levels) =>
    list.map((entry) => {
      const [name, children] = Array.isArray(entry) ? entry : [entry, []];
      const own = `${path}/${name}`;
      return {
        key: own,
        level: levels[0],
        about: { code: name },
        children: nodesOf(children, own, levels.slice(1)),
      };
    });
  const [dimension, ...levels] = key.split(' ');
  const children = nodesOf(labels, '', levels.length > 0 ? levels : ['one', 'two', 'three']);
  const root = { key: 'all', level: 'root', children };
  const backend = { read: async () => [] };
  const dimensions = [{ key: dimension, about, root }];
  dataset = buildDataset([{ key: 'c', dimensions, measures: [{ key: 'n' }], backend }]);
}

async function periods(key, labels, about?) {
  serve(key, labels, about);
  const { cube } = await api.data(`{ cube(path: "s/d") { dimensions {
    role nodes { childCount period { iso start end unit } } } } }`);
  const { role, nodes } = cube.dimensions[0];
  return { role, found: nodes.filter((node) => node.childCount === 0).map((node) => node.period) };
}

const isos = async (key, labels, about?) =>
  (await periods(key, labels, about)).found.map((period) => period?.iso ?? null);

describe('a label is read as offices write it', () => {
  test.each([
    ['2024M01', '2024-01'],
    ['2024-01', '2024-01'],
    ['202401', '2024-01'],
    ['2024Q1', '2024-Q1'],
    ['2024K1', '2024-Q1'],
    ['2024T1', '2024-Q1'],
    ['Q3 2024', '2024-Q3'],
    ['2024-W05', '2024-W05'],
    ['2024U05', '2024-W05'],
    ['2024H1', '2024-S1'],
    ['2024-S2', '2024-S2'],
    ['2023/24', '2023-01-01/2024-12-31'],
    ['1999-2001', '1999-01-01/2001-12-31'],
    ['Apr-05', '2005-04'],
    ['31.12.2024', '2024-12-31'],
    ['2024-02-29', '2024-02-29'],
    ['helmikuu 2024', '2024-02'],
    ['März 2024', '2024-03'],
    ['2021 January', '2021-01'],
    ['2023*', '2023'],
    ['Vuosi 2020 Viikko 53', '2020-W53'],
    ['2023-02-29', null],
    ['2021W53', null],
    ['2024M13', null],
    ['2024Q5', null],
  ])('%s is %s', async (label, iso) => {
    expect(await isos('x', [label], { role: 'time' })).toEqual([iso]);
  });

  test('with the help of its ancestors', async () => {
    expect(await isos('date year month day', [['2024', [['2', ['28', '29']]]]])).toEqual([
      '2024-02-28',
      '2024-02-29',
    ]);
    expect(await isos('time year week', [['2021', ['53', '1']]])).toEqual(['2020-W53', '2021-W01']);
    expect(await isos('time', [['2024', ['January', 'Spring']]])).toEqual(['2024-01', null]);
  });

  test('where the other values settle whether the day or the month is first', async () => {
    expect(await isos('x', ['01/02/2024', '13/02/2024'])).toEqual(['2024-02-01', '2024-02-13']);
    expect(await isos('x', ['01/02/2024', '01/13/2024'])).toEqual(['2024-01-02', '2024-01-13']);
    expect(await isos('date', ['01/02/2024', '01/03/2024'])).toEqual([null, null]);
  });

  test('where they settle whether 2011-12 is a month', async () => {
    expect((await isos('x', ['2011-11', '2011-12']))[1]).toBe('2011-12');
    expect((await isos('x', ['2010-11', '2011-12']))[1]).toBe('2011-01-01/2012-12-31');
  });
});

test.each([
  ['x', ['2020', '2021', '2022'], 'time'],
  ['vuosi', ['1990', '2017'], 'time'],
  ['town', ['2001', '2002', '2003'], null],
  ['x', ['1902', '2004', '2011', '2030'], null],
  ['x', ['1101', '1102', '1103'], null],
  ['age', ['0-14', '15-24', '25-64'], null],
  ['income', ['1000-1999', '2000-2999'], null],
])('the dimension %s of %j has the role %s', async (key, labels, role) => {
  expect((await periods(key, labels)).role).toBe(role);
});

test("periods agree with PostgreSQL's calendar", async () => {
  const FORMS = [
    ['year', '1 year', 'YYYY', ['YYYY']],
    ['quarter', '3 months', 'YYYY-"Q"Q', ['YYYY"Q"Q', 'YYYY"K"Q', 'YYYY"T"Q', '"Q"Q YYYY']],
    ['month', '1 month', 'YYYY-MM', ['YYYY"M"MM', 'YYYYMM', 'FMMonth YYYY', 'YYYY MON', 'MM/YYYY']],
    ['week', '7 days', 'IYYY-"W"IW', ['IYYY-"W"IW', 'IYYY"U"IW', '"Week" FMIW IYYY']],
    ['day', '1 day', 'YYYY-MM-DD', ['YYYY-MM-DD', 'FMDD.FMMM.YYYY', 'YYYYMMDD', 'FMDD Mon YYYY']],
  ] as const;
  // The turns of years and the end of February are where calendars go wrong.
  const day = fc
    .tuple(fc.integer({ min: 1850, max: 2110 }), fc.constantFrom(0, 59, 180), fc.nat(12))
    .map(([year, near, off]) => new Date(Date.UTC(year, 0, near + off - 6)).toISOString());
  const property = fc.asyncProperty(
    fc.constantFrom(...FORMS),
    fc.nat(),
    fc.array(day, { minLength: 3, maxLength: 12 }),
    async ([unit, length, iso, spellings], pick, days) => {
      const rows = await database.query<any>(sql`
        SELECT to_char(s, ${spellings[pick % spellings.length]}) AS label, to_char(s, ${iso}) AS iso,
          s::date::text AS start, ((s + ${length}::interval)::date - 1)::text AS "end"
        FROM (SELECT DISTINCT date_trunc(${unit}, d) AS s FROM unnest(${days}::timestamp[]) d) t
        ORDER BY s`);
      const labels = rows.map(({ label }) => label);
      expect((await periods(unit, labels)).found).toEqual(
        rows.map(({ iso, start, end }) => ({ iso, start, end, unit: unit.toUpperCase() })),
      );
    },
  );
  await fc.assert(property, { seed: 14, numRuns: 150 });
});

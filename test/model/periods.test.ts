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
    ['fev/22', '2022-02'],
    ['04 Aug 97', '1997-08-04'],
    ['2Q05', '2005-Q2'],
    ['2024 3/4', '2024-Q3'],
    ['2024. 03', '2024-03'],
    ['2024. 3. 5.', '2024-03-05'],
    ['Monday, January 3, 2022', '2022-01-03'],
    ['01/31/2022 12:00:00 AM', '2022-01-31'],
    ['01/31/2022 12:00:00 PM', null],
    ['2024r', '2024'],
    ['31.12.2024', '2024-12-31'],
    ['2024-02-29', '2024-02-29'],
    ['helmikuu 2024', '2024-02'],
    ['März 2024', '2024-03'],
    ['2021 January', '2021-01'],
    ['2023*', '2023'],
    ['Vuosi 2020 Viikko 53', '2020-W53'],
    ['År 2020 Vecka 05', '2020-W05'],
    ['Year 2020 Week 05', '2020-W05'],
    ['2024M01D15', '2024-01-15'],
    ['2024SM05', '2024-W05'],
    ['1 de enero de 2024', '2024-01-01'],
    ['2024 1e kwartaal', '2024-Q1'],
    ['2024JJ00', '2024'],
    ['2024MM03', '2024-03'],
    ['2024 III kvartal', '2024-Q3'],
    ['Y1961', '1961'],
    ['2019 [YR2019]', '2019'],
    ['2024 (provisional)', '2024'],
    ['2024 [note 3]', '2024'],
    ['2024p', '2024'],
    ['2020¹', '2020'],
    ['2020:2021', '2020-01-01/2021-12-31'],
    ['2018 to 2020', '2018-01-01/2020-12-31'],
    ['Jan-Mar 2020', '2020-Q1'],
    ['Feb-Apr 2020', '2020-02-01/2020-04-30'],
    ['Nov-Jan 2020', '2019-11-01/2020-01-31'],
    ['2019/2020 Q1', null],
    ['2024 (Jan-Jun)', null],
    ['Year ending March 2020', null],
    ['FY2020', null],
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

describe("a level's labels are read together", () => {
  const years = (from, to) => `${from}-01-01/${to}-12-31`;
  const range = (from, to) => Array.from({ length: to - from + 1 }, (_, at) => from + at);

  // The labels, of which the first is checked.
  test.each([
    ['Dutch quarters', '2023KW01 2023KW04 2023JJ00 2024KW01', '2023-Q1'],
    ['German weeks', '2023KW01 2023KW17', '2023-W01'],
    ['what could be either', '2023KW01 2023KW02', null],
    ['Spanish quarters', '2023T1 2023T3 2023T4', '2023-Q1'],
    ['six terms a year', '2023T1 2023T6', null],
    ['three terms a year', '2023T1 2023T2 2023T3 2024T1', null],
    ['padded semesters', '2023S01 2023S02', '2023-S1'],
    ['weeks without padding', '2023S1 2023S2 2023S30', '2023-W01'],
    ['numbered quarters', '2023.1 2023.2 2023.3 2023.4 2024.1', '2023-Q1'],
    ['quarters before the year', '1/2023 4/2023 1/2024', '2023-Q1'],
    ['numbered halves, or two months', '2023-1 2023-2 2024-1', null],
    ['padded quarters, or four months', '202301 202304 202401', null],
    ['middles of years', '1950.5 1951.5', null],
    ['months and a total numbered 13', '202301 202312 202313', '2023-01'],
    ['months and an unknown one', '202301 202312 202399', '2023-01'],
    ['numbered weeks', '2023-01 2023-13 2023-14', '2023-W01'],
    ['spans of five years', '2005-09 2010-14 2015-19', years(2005, 2009)],
    ['spans of several lengths', '2000-09 1990-94 1995-99', years(2000, 2009)],
    ['short years since the 1940s', 'Jan-48 Jan-49 Jan-50 Jan-99 Jan-00', '1948-01'],
    ['short years of no known century', 'Jan-48 Jan-49 Jan-50', null],
    [
      'days of a month',
      range(1, 31)
        .map((day) => `Jan-${String(day).padStart(2, '0')}`)
        .join(' '),
      null,
    ],
    ['hours', '2024-01-01T00:00 2024-01-01T08:00 2024-01-01T16:00', null],
  ])('%s', async (_, labels, iso) => {
    const texts = labels.split(' ');
    serve('date', texts, { role: 'time' });
    const { cube } = await api.data(`{ cube(path: "s/d") {
      nodes(select: { dimension: "date", keys: ["/${texts[0]}"] }) { period { iso } } } }`);
    expect(cube.nodes[0].period?.iso ?? null).toBe(iso);
  });

  test.each([
    ['time year month', [['2024', range(0, 11).map(String)]]],
    ['time year week', [['2021', range(0, 52).map(String)]]],
    ['time year month week_of_month', [['2024', [['1', ['1', '2', '3', '4']]]]]],
    ['time fiscal_year quarter', [['2024', ['1', '2', '3', '4']]]],
    ['fiscal_quarter', ['2024Q1', '2024Q2']],
  ])('the leaves of %s, counted in another way, are no periods', async (key, labels) => {
    expect(new Set(await isos(key, labels))).toEqual(new Set([null]));
  });

  test('however long the list is', async () => {
    const days = range(0, 2500).map((at) => new Date(at * 86_400_000).toISOString().slice(0, 10));
    serve('x', days);
    const { cube } = await api.data(`{ cube(path: "s/d") {
      nodes(select: { dimension: "time", from: "1976-11-04" }) { code } } }`);
    expect(cube.nodes).toEqual([{ code: '1976-11-04' }, { code: '1976-11-05' }]);
  });
});

test('`from` with `first` pages from a key as the list is shown, and from a code by the calendar', async () => {
  const year = (name, sort) => ({
    key: `year/${name}`,
    level: 'year',
    about: { code: name, sort },
  });
  const children = ['2023', '2022', '2021', '2020'].map((name, at) => year(name, String(at)));
  const dimensions = [{ key: 'year', root: { key: 'all', level: 'root', children } }];
  const backend = { read: async () => [] };
  dataset = buildDataset([{ key: 'c', dimensions, measures: [{ key: 'n' }], backend }]);
  const page = async (from) => {
    const { cube } = await api.data(`{ cube(path: "s/d") {
      nodes(select: { dimension: "year", from: "${from}", first: 3 }) { code } } }`);
    return cube.nodes.map(({ code }) => code).join();
  };
  expect(await page('year/2022')).toBe('2022,2021,2020');
  expect(await page('2022')).toBe('2023,2022');
});

test('`last` does not take a total of the years for the latest', async () => {
  serve('year', ['2018', '2019', '2020', '2018-2020', 'No date']);
  const { cube } = await api.data(`{ cube(path: "s/d") {
    nodes(select: { dimension: "year", last: 2 }) { code } } }`);
  expect(cube.nodes).toEqual([{ code: '2019' }, { code: '2020' }]);
});

test.each([
  ['Tilastovuosi', ['1990', '2017'], 'time'],
  ['year_code', ['1990', '2017'], 'time'],
  ['income_year', ['2015', '2016', '2017'], 'time'],
  ['income_per_year', ['1800-1899', '1900-1999', '2000-2099'], null],
  ['model_year', ['2015', '2016', '2017'], null],
  ['power_kw', ['1800', '2000', '2200'], null],
  ['tag', ['1001', '1002', '1003'], null],
  ['nace', ['2011', '2012', '2013'], null],
  ['postinumero', ['2000', '2010', '2020'], null],
  ['x', ['0301', '2002', '2003', '2004'], null],
  ['x', ['1101-01', '1101-02', '1102-01'], null],
  ['x', ['2020', '2021', '2022'], 'time'],
  ['x', ['K2020', 'K2021', 'K2022'], null],
  ['x', ['2020K1', '2020K2', '2020K3'], 'time'],
  ['x', ['2020S5', '2020S6', '2020S7'], 'time'],
  ['x', ['3/2020', '4/2020', '1/2021'], 'time'],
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

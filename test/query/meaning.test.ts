import path from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { careWith } from '../support/care.js';
import { folderWith } from '../support/files.js';
import { basic, gatewayOn, load, newDatabase } from '../support/gateway.js';
import { nests } from '../support/nests.js';

const YEARS = 'VALUES("year")="2021","2022","2023";';
const LAKES = 'VALUES("lake")="All lakes","Alder","Birch";CODES("lake")="T","A","B";';
const WEEKS = `x2020;years;time;year;urn:time:2020
  w1;x2020;time;week;urn:w1
  w53;x2020;time;week;urn:w53
  never;years;time;year;urn:never`;
const FILES = {
  newest: nests('VALUES("lake")="Alder";VALUES("year")="2023","2022","2021";', '3 2 1'),
  total: nests(`${LAKES}${YEARS}ELIMINATION("lake")="All lakes";`, '5 7 9 1 2 3 4 5 6'),
  undeclared: nests(LAKES + YEARS, '5 7 9 1 2 3 4 5 6'),
  ragged: nests(
    `VALUES("lake")="All","North","Alder","Birch","Cedar";CODES("lake")="T","N","A","B","C";
    VALUES("year")="2021";HIERARCHIES("lake")="T","T":"N","N":"A","N":"B","T":"C";`,
    '7 3 1 2 4',
  ),
  months: { 'm.csv': 'Kuukausi,Käynnit\n2023M12,1\n2024M01,2\n2024M02,3\n2024M04,5\n' },
};

let api;
beforeAll(async () => {
  const database = newDatabase();
  for (const [name, files] of Object.entries(FILES)) {
    await load(database, `s/${name}`, path.join(folderWith(files), Object.keys(files)[0]));
  }
  const meta = `urn:time:2020;code;;2020
    urn:w1;code;;2020W01
    urn:w53;code;;2020W53
    urn:never;name;;Unknown
    urn:area:hki;kind;en;city
    urn:area:oulu;kind;en;city
    urn:area:oulu;coast;;yes
    urn:area:espoo;skos:closeMatch;;urn:area:oulu`;
  await load(database, 's/care', careWith({ tree: WEEKS, meta }));
  const passwords = 'urn:area:south;password;;south\nurn:area:north;password;;north';
  await load(database, 's/closed', careWith({ meta: `${meta}\n${passwords}` }));
  api = gatewayOn(database);
});

const cube = async (name, fields, options?) =>
  (await api.data(`{ cube(path: "s/${name}") { ${fields} } }`, options)).cube;
const failure = (name, fields) => api.error(`{ cube(path: "s/${name}") { ${fields} } }`);
const names = async (name, selection, options?) =>
  (await cube(name, `nodes(select: { ${selection} }) { name }`, options)).nodes
    .map((node) => node.name)
    .join();

describe('a selection on periods goes by the calendar', () => {
  test.each([
    ['newest', 'last: 1', '2023'],
    ['newest', 'last: 2', '2023,2022'],
    ['newest', 'first: 1', '2023'],
    ['newest', 'from: "2022"', '2023,2022'],
    ['newest', 'to: "2022"', '2022,2021'],
    ['newest', 'from: "2021", to: "2030"', '2023,2022,2021'],
    ['newest', 'from: "2021", to: "2022"', '2022,2021'],
    ['newest', 'from: "2023", to: "2022"', '2023,2022'],
    ['newest', 'from: "2021-01-02", to: "2023Q3"', '2022'],
    ['months', 'from: "2024"', '2024M01,2024M02,2024M04'],
    ['months', 'from: "2024Q1", to: "2024Q1"', '2024M01,2024M02'],
    ['months', 'to: "15.2.2024", last: 1', '2024M01'],
    ['months', 'codes: ["2024-02"]', '2024M02'],
    ['months', 'except: ["January 2024"]', '2023M12,2024M02,2024M04'],
    ['care', 'last: 1', '2024'],
    ['care', 'from: "2023"', '2023,2024'],
    ['care', 'level: "week", from: "2020", to: "2020"', '2020W01,2020W53'],
    ['care', 'level: "week", from: "2020-01-01"', '2020W53'],
  ])('%s: %s', async (name, selection, expected) => {
    expect(await names(name, `dimension: "time", ${selection}`)).toBe(expected);
  });

  test('and refuses bounds that run backwards, or are neither node nor period', async () => {
    const ask = (bounds) =>
      failure('months', `nodes(select: { dimension: "time", ${bounds} }) { key }`);
    expect((await ask('from: "2025", to: "2024"')).message).toContain('Swap them');
    expect((await ask('from: "soon"')).code).toBe('NOT_FOUND');
  });

  test("in a dataset's own schema too", async () => {
    const query =
      '{ newest(year: { last: 1 }) { year { period { iso start end unit } conceptRef } } }';
    const period = { iso: '2023', start: '2023-01-01', end: '2023-12-31', unit: 'YEAR' };
    expect(await api.data(query, { path: '/prod/en/s/newest/graphql' })).toEqual({
      newest: [{ year: { period, conceptRef: null } }],
    });
  });
});

describe('a dimension', () => {
  test('is found by its label in any language or letter case', async () => {
    expect(await names('care', 'dimension: "ALUE", codes: ["091"]')).toBe('Helsinki');
    const slice = `slice(by: [{ dimension: "Alue", keys: ["fi"] }, { dimension: "Year", last: 2 }]) {
      table(columns: ["year"]) { rows { cells { value } } } }`;
    expect((await cube('care', slice)).slice.table.rows).toEqual([
      { cells: [{ value: 800 }, { value: 1000 }] },
    ]);
  });

  test('is one dimension under all its names', async () => {
    const twice = 'slice(by: [{ dimension: "area" }, { dimension: "Alue" }]) { size }';
    expect((await failure('care', twice)).message).toContain('is given twice');
    const within =
      'slice(by: [{ dimension: "area" }], where: [{ dimension: "Alue", keys: ["north"] }]) { axes { nodes { key } } }';
    expect((await cube('care', within)).slice.axes).toEqual([{ nodes: [{ key: 'oulu' }] }]);
  });

  test('is suggested only when it is near', async () => {
    const ask = async (key) => (await failure('care', `dimension(key: "${key}") { key }`)).message;
    expect(await ask('aera')).toContain('Did you mean "area"?');
    expect(await ask('sex')).toMatch(/"sex"\. The choices are "area", "time", "measure"\.$/);
  });
});

describe('a total that stands among its parts', () => {
  const IN_2021 = '{ dimension: "year", codes: ["2021"] }';

  test('is the total node, as a root with figures is', async () => {
    const totals = async (name) =>
      (await cube(name, 'dimensions { totalNode { name } }')).dimensions.map(
        ({ totalNode }) => totalNode?.name ?? null,
      );
    expect(await totals('total')).toEqual(['All lakes', null, null]);
    expect(await totals('undeclared')).toEqual([null, null, null]);
    expect(await totals('care')).toEqual(['Whole country', 'All years', null]);
  });

  test('is what shares and roll-ups lead to', async () => {
    const { slice } = await cube(
      'total',
      `slice(by: [{ dimension: "lake" }], where: [${IN_2021}]) { cells {
        share(dimension: "lake") whole: share(dimension: "lake", level: "root")
        rollUp(dimension: "lake") { value } } }`,
    );
    expect(slice.cells).toEqual([
      { share: null, whole: 1, rollUp: null },
      { share: 0.2, whole: 0.2, rollUp: { value: 5 } },
      { share: 0.8, whole: 0.8, rollUp: { value: 5 } },
    ]);
  });

  test('is listed once with `total`', async () => {
    expect(await names('total', 'dimension: "lake", total: true')).toBe('All lakes,Alder,Birch');
    expect(await names('total', 'dimension: "lake", last: 1, total: true')).toBe('Birch,All lakes');
  });

  test('is only suggested where the file does not declare it', async () => {
    const { message } = await failure('undeclared', `cell(at: [${IN_2021}]) { value }`);
    expect(message).toMatch(/looks like a total: "All lakes" \(key "[^"]+"\)\.$/);
  });
});

describe('a selection', () => {
  test('moves to the leaves of a ragged tree', async () => {
    expect(await names('ragged', 'dimension: "lake", leaves: true')).toBe('Alder,Birch,Cedar');
    expect(await names('ragged', 'dimension: "lake", codes: ["N", "C"], leaves: true')).toBe(
      'Alder,Birch,Cedar',
    );
    const both = 'nodes(select: { dimension: "lake", leaves: true, children: true }) { key }';
    expect((await failure('ragged', both)).message).toContain('both `children` and `leaves`');
  });

  const towns = (rest, name = 'care', options?) =>
    names(name, `dimension: "area", level: "town", ${rest}`, options);

  test('keeps the nodes whose name holds some words, before it pages', async () => {
    expect(await towns('search: "ALAND"')).toBe('Åland');
    expect(await towns('search: "ki hel", first: 1')).toBe('Helsinki');
  });

  test('keeps the nodes that have all of some properties', async () => {
    const city = '{ predicate: "kind", values: ["city", "village"] }';
    expect(await towns(`having: [${city}]`)).toBe('Oulu,Helsinki');
    expect(await towns(`having: [${city}, { predicate: "coast", values: ["yes"] }]`)).toBe('Oulu');
  });

  test('cannot probe for a password or a closed node', async () => {
    const link = `having: [{ predicate: "http://www.w3.org/2004/02/skos/core#closeMatch", values: ["urn:area:oulu"] }]`;
    const south = { headers: basic('south') };
    expect(await towns(link)).toBe('Espoo');
    expect(await towns(link, 'closed', south)).toBe('');
    const guess = 'dimension: "area", having: [{ predicate: "password", values: ["south"] }]';
    expect(await names('closed', guess, south)).toBe('');
  });
});

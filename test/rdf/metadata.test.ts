import { beforeAll, describe, expect, test } from 'vitest';
import { trusted } from '../../src/sql/sql.js';
import { care, careWith } from '../support/care.js';
import { gatewayOn, load, newDatabase, serving, statementsDuring } from '../support/gateway.js';
import { NodesDocument } from '../support/operations.generated.js';

let api;
beforeAll(async () => {
  api = await serving({
    'health/care': care,
    'health/sorted': careWith({
      meta: `urn:area:south;sort;;10
        urn:area:north;sort;;9
        urn:area:south;sort;sv;1
        urn:area:hki;sort;fi;1
        urn:time:2022;sort;;kaksi`,
    }),
  });
});

const cube = async (fields, options?) =>
  (await api.data(`{ cube(path: "health/care") { ${fields} } }`, options)).cube;

describe('a name', () => {
  test.each([
    [
      'the query string',
      { path: '/graphql?lang=sv', headers: { 'accept-language': 'fi' } },
      'Vård',
    ],
    ['the path', { path: '/prod/fi/graphql', headers: { 'accept-language': 'sv' } }, 'Hoito'],
    ['the best accepted', { headers: { 'accept-language': 'de, fi;q=0.5, sv;q=0.8' } }, 'Vård'],
    ['the base language', { path: '/graphql?lang=sv-FI' }, 'Vård'],
    ["the server's, for want of another", { path: '/graphql?lang=de' }, 'Care'],
  ])('is in the language of %s', async (_, options, name) => {
    expect(await cube('name', options)).toEqual({ name });
  });

  test("can be asked in a language other than the request's", async () => {
    expect(await cube('name fi: name(lang: "fi")')).toEqual({ name: 'Care', fi: 'Hoito' });
  });

  test("falls back to no language, the server's, any, the code and the key", async () => {
    const meta = 'urn:area:fi;name;;Suomi';
    const own = await serving({ 'a/b': careWith({ meta }) }, { lang: 'sv' });
    const { cube: found } = await own.data(
      '{ cube(path: "a/b") { dimensions { nodes { key name } } } }',
      { path: '/graphql?lang=de' },
    );
    const nodes = found.dimensions.flatMap((dimension) => dimension.nodes);
    expect(Object.fromEntries(nodes.map(({ key, name }) => [key, name]))).toMatchObject({
      fi: 'Suomi',
      hki: 'Helsingfors',
      cost: 'Cost',
      y2022: '2022',
      rates: 'rates',
    });
  });
});

describe('siblings', () => {
  const keys = async (dataset, lang, select) => {
    const variables = { path: `health/${dataset}`, select };
    const data = await api.data(NodesDocument, { variables, path: `/graphql?lang=${lang}` });
    return data.cube.nodes.map(({ key }) => key);
  };

  test.each([
    ['en', ['aland', 'north', 'south']],
    ['sv', ['north', 'south', 'aland']],
    ['fi', ['aland', 'south', 'north']],
  ])('are in the collation of %s', async (lang, order) => {
    expect(await keys('care', lang, { dimension: 'area' })).toEqual(order);
  });

  test("with a sort come first, by the language's own number where there is one", async () => {
    expect(await keys('sorted', 'en', { dimension: 'area' })).toEqual(['north', 'south', 'aland']);
    expect(await keys('sorted', 'sv', { dimension: 'area' })).toEqual(['south', 'north', 'aland']);
  });

  test("take another language's sort, and pass over one that is no number", async () => {
    const south = { dimension: 'area', keys: ['south'], children: true };
    expect(await keys('sorted', 'en', south)).toEqual(['hki', 'espoo']);
    expect(await keys('sorted', 'en', { dimension: 'time' })).toEqual(['y2022', 'y2023', 'y2024']);
  });
});

describe('a cube', () => {
  test('has dimensions, levels and properties as its metadata types them', async () => {
    expect(
      await cube(`features property(predicate: "source")
        dimensions { key name role levels { key name size } }`),
    ).toMatchObject({
      features: ['PRECALCULATED'],
      property: 'Made up for tests',
      dimensions: [
        {
          name: 'Area',
          role: 'geo',
          levels: [
            { key: 'region', name: 'region', size: 2 },
            { key: 'town', name: 'Town', size: 4 },
          ],
        },
        { key: 'time', role: 'time' },
        { key: 'measure', role: 'measure' },
      ],
    });
  });

  test("lists its measures without the hidden ones, with their folder's decimals", async () => {
    expect((await cube('measures { key decimals unit }')).measures).toEqual([
      { key: 'patients', decimals: 0, unit: 'persons' },
      { key: 'rate', decimals: 2, unit: null },
      { key: 'cost', decimals: null, unit: null },
    ]);
  });

  test('lists nodes depth first, by level, by search and in pages', async () => {
    const { dimension } = await cube(`dimension(key: "area") {
      all: nodes { key } towns: nodes(level: "town", first: 2, offset: 1) { code }
      found: nodes(search: "ALAND") { key ancestors { key } } }`);
    expect(dimension.all.map(({ key }) => key).join()).toBe('fi,aland,north,oulu,south,espoo,hki');
    expect(dimension.towns).toEqual([{ code: '564' }, { code: '049' }]);
    expect(dimension.found).toEqual([{ key: 'aland', ancestors: [{ key: 'fi' }] }]);
  });

  test('gives ids that differ across types and datasets', async () => {
    const data = await api.data(`{ subjects { id datasets { id cubes { id measures { id }
      dimensions { id hierarchies { id } levels { id } nodes { id } } } } } }`);
    const ids = JSON.stringify(data).match(/"id":"[^"]+"/g);
    expect(ids.length).toBeGreaterThan(60);
    expect(new Set(ids).size).toBe(ids.length);
  });
});

test('triples are filtered by ref and predicate', async () => {
  const { dataset } = await api.data(`{ dataset(path: "health/care") { languages
    triples(ref: "urn:area:hki", predicate: "name") { lang value } } }`);
  expect(dataset).toEqual({
    languages: ['en', 'fi', 'sv'],
    triples: [
      { lang: 'fi', value: 'Helsinki' },
      { lang: 'sv', value: 'Helsingfors' },
    ],
  });
});

test('search finds cubes and measures whatever the case and accents', async () => {
  const data = await api.data(`{
    cubes: search(text: "VARD") { ... on Cube { path } }
    measures: search(text: "tient", first: 1) { ... on Measure { key } } }`);
  expect(data).toEqual({
    cubes: [{ path: 'health/care/fact_care' }, { path: 'health/sorted/fact_care' }],
    measures: [{ key: 'patients' }],
  });
});

test.each([
  ['subject(key: "helth") { key }', 'helth', 'health'],
  ['dataset(path: "health/cure") { key }', 'health/cure', 'health/care'],
  ['cube(path: "health/care/fact_cure") { key }', 'fact_cure', 'fact_care'],
  ['cube(path: "health/care") { dimension(key: "aera") { key } }', 'aera', 'area'],
  [
    'cube(path: "health/care") { nodes(select: { dimension: "area", level: "twn" }) { key } }',
    'twn',
    'town',
  ],
  [
    'cube(path: "health/care") { nodes(select: { dimension: "area", codes: ["91"] }) { key } }',
    '91',
    '091',
  ],
])('%s is not found, and the nearest is offered', async (field, given, nearest) => {
  const { code, message } = await api.error(`{ ${field} }`);
  expect(code).toBe('NOT_FOUND');
  expect(message).toContain(`"${given}". Did you mean "${nearest}"?`);
});

describe('loading runs', () => {
  const META = /x\d{17}_meta/;
  const name = (gateway, path) => gateway.data(`{ cube(path: "${path}") { name } }`);

  test('happens once however many requests want the run', async () => {
    const cold = gatewayOn(api.database);
    const { statements } = await statementsDuring(async () => {
      await Promise.all(Array.from({ length: 20 }, () => name(cold, 'health/care')));
      await name(cold, 'health/care');
    }, META);
    expect(statements).toHaveLength(1);
  });

  test('lets go of a run when the cache is full', async () => {
    const small = gatewayOn(api.database, { cacheSize: 100, answerCache: 0 });
    const { statements } = await statementsDuring(async () => {
      for (const key of ['care', 'care', 'sorted', 'care']) await name(small, `health/${key}`);
    }, META);
    expect(statements).toHaveLength(3);
  });

  test.each([
    ['a missing table', (run) => `DROP TABLE ${run}_meta`],
    ['a cycle', (run) => `UPDATE ${run}_tree SET parent_key = 'hki' WHERE key = 'south'`],
    ['two roots', (run) => `UPDATE ${run}_tree SET parent_key = NULL WHERE key = 'south'`],
    ['a column with no dimension', (run) => `ALTER TABLE ${run}_fact_care ADD sex_key text`],
  ])('gives BAD_DATASET for %s, and leaves the others working', async (_, damage) => {
    const database = newDatabase();
    const runId = await load(database, 'a/broken', care);
    await load(database, 'a/sound', care);
    await database.query(trusted(damage(`${database.schema}.x${runId}`)));
    const api = gatewayOn(database);
    const { data, errors } = await api.ask(
      '{ subjects { datasets { key cubes { cell { value } } } } }',
    );
    expect(data.subjects[0].datasets).toEqual([
      { key: 'broken', cubes: null },
      { key: 'sound', cubes: [{ cell: { value: 1500 } }] },
    ]);
    // The index was written before the damage, which shows only once the run has been loaded.
    expect((await api.data('{ search(text: "care") { __typename } }')).search).toHaveLength(1);
    expect(errors.map(({ extensions }) => extensions.code)).toEqual(['BAD_DATASET']);
  });
});

import path from 'node:path';
import { describe, expect, inject, test } from 'vitest';
import { readModels } from '../../src/index.js';
import { runScript } from '../../src/sql/star/script.js';
import { careWith } from '../support/care.js';
import { kuutio } from '../support/cli.js';
import { basic, load } from '../support/gateway.js';
import { CHAIN, CHAIN_TABLES, meta, SALES, STORE } from './chain.js';
import { servingModels, tablesOf, written } from './support.js';

const database = await tablesOf(CHAIN_TABLES);

const TURTLE = `@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
  <member:store:north,oulu> skos:exactMatch <urn:town:564> .
  <urn:kuutio:model:chain:node:store:place:south%2Cespoo> skos:exactMatch <urn:town:049> .
  <urn:town:564> skos:inScheme <urn:towns> ; skos:notation "564" ; skos:prefLabel "Uleåborg"@sv .
  <urn:town:049> skos:inScheme <urn:towns> .`;

const NAMES = meta(
  'cube:sales;name;sv;Försäljning',
  'dimension:store;name;sv;Butik',
  'level:store:town;name;sv;Stad',
  'measure:sales:sum;name;sv;Summa',
  'measure:sales:sum;unit;;EUR',
  'member:store:*;name;sv;Kedjan',
  'member:store:north,kemi;name;;Snow castle',
  'member:store:north,kemi;coast;;yes',
  'member:store:south,hanko;coast;;yes',
);

const largeTowns = STORE.levels.with(1, { name: 'town', cardinality: 'high' } as any);

describe.each([
  ['small', CHAIN],
  ['large', { ...CHAIN, dimensions: [{ ...STORE, levels: largeTowns }, { name: 'product' }] }],
])('the files beside a model with a %s level', async (_, model) => {
  const files = { 'chain.json': model, 'meta.csv': NAMES, 'towns.ttl': TURTLE };
  // Each test starts with no members read.
  const serve = () => servingModels(database, files);
  const valueAt = async (selection) => {
    const cube = (await serve()).cube('chain/sales');
    return (await cube.data(`cell(at: [{ dimension: "store", ${selection} }]) { value }`)).cell
      .value;
  };

  test('name its parts, and leave a member its code', async () => {
    const api = await serve();
    expect(api.problems).toEqual([]);
    const found = await api.cube('chain/sales').data(`name(lang: "sv")
      measures { name(lang: "sv") unit }
      dimension(key: "store") { name(lang: "sv") levels { name(lang: "sv") } root { name(lang: "sv") } }
      nodes(select: { dimension: "store", keys: ["north,oulu"] }) { code name(lang: "sv") concept { code } }`);
    expect(found).toMatchObject({
      name: 'Försäljning',
      measures: [{ name: 'Summa', unit: 'EUR' }, {}],
      dimension: { name: 'Butik', levels: [{}, { name: 'Stad' }], root: { name: 'Kedjan' } },
      nodes: [{ code: 'oulu', name: 'Uleåborg', concept: { code: '564' } }],
    });
  });

  test.each([
    ['names: ["Snow castle"]', 2],
    ['names: ["Uleåborg"]', 1],
    ['refs: ["urn:town:049"]', 4],
    ['level: "town", search: "castle"', 2],
    ['level: "town", search: "kemi"', null],
    ['level: "town", having: [{ predicate: "coast", values: ["yes"] }]', 10],
    ['level: "town", having: [{ predicate: "name", values: ["Snow castle", "pori"] }]', 18],
  ])('let %s select by what they say', async (selection, value) => {
    expect(await valueAt(selection)).toBe(value);
  });

  test("let a concept's uses be found", async () => {
    const { concept } = await (
      await serve()
    ).data('{ concept(ref: "urn:town:049") { uses { node { key } } } }');
    expect(concept.uses).toEqual([{ node: { key: 'south,espoo' } }]);
  });

  test('let a list of nodes be searched by the names that they give', async () => {
    const cube = (await serve()).cube('chain/sales');
    const { dimension } = await cube.data(
      'dimension(key: "store") { nodes(search: "castle") { key } }',
    );
    expect(dimension.nodes).toEqual([{ key: 'north,kemi' }]);
  });
});

test("a member's concept matches it with a stored cube's node, for those to whom it is open", async () => {
  const tables = await tablesOf(CHAIN_TABLES);
  const ties = `urn:area:oulu;skos:exactMatch;;urn:town:564\nurn:town:564;skos:inScheme;;urn:towns`;
  await load(
    tables,
    'health/care',
    careWith({
      meta: `${ties}\nurn:dim:time;default;;urn:time:2023`,
    }),
  );
  const locks = meta('member:store:north;password;;n', 'member:store:south;password;;s');
  const api = await servingModels(tables, {
    'chain.json': CHAIN,
    'meta.csv': locks,
    'towns.ttl': TURTLE,
  });
  const usesFor = async (password) => {
    const query = '{ concept(ref: "urn:town:564") { uses { cube { path } node { key } } } }';
    const { concept } = await api.data(query, { headers: basic(password) });
    return concept.uses.map(({ cube, node }) => `${cube.path} ${node.key}`);
  };
  expect(await usesFor('n')).toEqual([
    'health/care/fact_care oulu',
    'models/chain/sales north,oulu',
  ]);
  expect(await usesFor('s')).toEqual(['health/care/fact_care oulu']);
  const { across } = await api.data(
    `{ across(measures: [{ cube: "models/chain/sales", measure: "sum" }, { cube: "health/care", measure: "patients" }],
        by: [{ dimension: "store", refs: ["urn:town:564"] }]) { values } }`,
    { headers: basic('n') },
  );
  expect(across.values).toEqual([1, 210]);
});

test('a declared default is where cells stand, and cuts still see new rows', async () => {
  const tables = await tablesOf(CHAIN_TABLES);
  const files = {
    'chain.json': CHAIN,
    'meta.csv': meta('dimension:store;default;;member:store:south'),
  };
  const cube = (await servingModels(tables, files)).cube('chain/sales');
  expect(await cube.value({})).toBe(12);
  await runScript(tables, `INSERT INTO sales (store_id, amount) VALUES (6, 32)`);
  const { cell } = await cube.data(
    'cell(at: [{ dimension: "store", except: ["north,oulu"] }]) { value }',
  );
  expect(cell.value).toBe(62);
});

test("hydra's `is` ties any ref to a cube", async () => {
  const rows = meta(
    'urn:my:cube;is;;sales',
    'urn:my:cube;name;;Takings',
    'urn:my:cube;Password;;x',
  );
  const api = await servingModels(database, { 'chain.json': CHAIN, 'meta.csv': rows });
  expect(await api.cube('chain/sales').data('name locked')).toEqual({
    name: 'Takings',
    locked: true,
  });
});

describe('of two models in a folder', () => {
  const other = { ...CHAIN, name: 'other', cubes: [{ ...SALES, name: 'returns', fact: 'sales' }] };
  async function lockedWith(files) {
    const folder = path.dirname(written({ 'chain.json': CHAIN, 'b.json': other, ...files }));
    const api = await servingModels(
      database,
      ['chain.json', 'b.json'].map((one) => path.join(folder, one)),
    );
    const answers = await Promise.all(
      ['chain/sales', 'other/returns'].map((one) => api.cube(one).ask('locked')),
    );
    return answers.map(({ data, errors }) => errors?.[0].extensions.code ?? data.cube.locked);
  }

  test.each([
    ['a file named after one', { 'b.meta.csv': meta('cube:returns;password;;x') }, [false, true]],
    ['a Turtle file named after one', { 'chain.ttl': '<model> <password> "x" .' }, [true, false]],
    [
      'a ref in full',
      { 'meta.csv': meta('urn:kuutio:model:other:cube:returns;password;;x') },
      [false, true],
    ],
    [
      'a short ref that both have',
      { 'meta.csv': meta('member:store:north;password;;x') },
      [true, true],
    ],
    [
      'a short ref that one lacks',
      { 'meta.csv': meta('cube:sales;password;;x') },
      [true, 'BAD_DATASET'],
    ],
    ['a file named after neither', { 'c.meta.csv': meta('model;password;;x') }, [true, true]],
  ])('%s locks as it says', async (_, files, locked) => {
    expect(await lockedWith(files)).toEqual(locked);
  });
});

test('a meta.csv beside a slicer.ini holds for its models', async () => {
  const model = written({ 'chain.json': CHAIN });
  const ini = written({
    'slicer.ini': `[models]\nmain: ${model}\n`,
    'meta.csv': meta('model;password;;x'),
  });
  expect(await (await servingModels(database, ini)).cube('chain/sales').data('locked')).toEqual({
    locked: true,
  });
});

test('a row that will have no effect is warned of, and the model is served', async () => {
  const rows = meta(
    'dimension:stroe;name;;Shop',
    'member:store:north;code;;N',
    'cube:sales;old_password;;hush',
  );
  const { models, problems } = await readModels(written({ 'chain.json': CHAIN, 'meta.csv': rows }));
  expect(models[0].cubes).toHaveLength(1);
  expect(problems).toEqual([
    expect.stringMatching(/^warning: meta.csv line 2: .*Did you mean "dimension:store"/),
    expect.stringMatching(/^warning: meta.csv line 3: .*code/),
    expect.stringMatching(/^warning: meta.csv line 4: "old_password" locks nothing/),
  ]);
});

test('`kuutio check` holds the file against the members in the database', async () => {
  const cubes = [
    SALES,
    { name: 'national', fact: 'sales', dimensions: ['product'], measures: ['amount'] },
  ];
  const file = written({
    'chain.json': { ...CHAIN, cubes, options: { schema: database.schema } },
    'meta.csv': meta('member:store:South;password;;hush', 'member:store:oulu;password;;hush2'),
  });
  const { stderr, status } = await kuutio(['check', file, '--database-url', inject('databaseUrl')]);
  expect(status).toBe(1);
  expect(stderr).toMatch(/error: meta.csv line 2: .* but it has "south"/);
  expect(stderr).toMatch(/warning: meta.csv line 3: .*guards nothing.*Did you mean "north,oulu"/);
  expect(stderr).toMatch(/opens the whole of the cube "national"/);
  expect(stderr).not.toContain('hush');
});

import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { servingModels, tablesOf } from '../star/support.js';
import { care, careWith } from '../support/care.js';
import { realData, realFile } from '../support/files.js';
import { serving } from '../support/gateway.js';

/** The answers of the queries that GraphiQL opens with, by the queries' names. None may fail. */
async function answersAt(api, path) {
  const page = await (await api.fetch(path, { headers: { accept: 'text/html' } })).text();
  const tabs = JSON.parse(/"defaultTabs":(\[.*?"\}\]),"/.exec(page.slice(-40_000))[1]);
  const answers: any = {};
  for (const { query } of tabs)
    answers[/^query (\w+)/m.exec(query)[1]] = await api.data(query, { path });
  return answers;
}

/** The calculation's name and figures, which must be the same in both schemas. */
async function calculationOn(api, dataset = 'a/b') {
  const [main, own] = [
    await answersAt(api, '/graphql'),
    await answersAt(api, `/prod/en/${dataset}/graphql`),
  ];
  const name = ['Growth', 'Share', 'Thousands'].find((one) => one in main);
  const figures = main[name].cube.slice.table.rows.map(({ cells }) => cells[1].formatted);
  const [rows] = Object.values<any>(own[name]);
  expect(rows.map((row) => (row.computed_ ?? row.computed).formatted)).toEqual(figures);
  return [name, ...figures];
}

const renamed = (from, to) =>
  Object.fromEntries(
    Object.entries(care).map(([name, text]) => [
      name,
      text.replace(new RegExp(`(?<=^|;)${from}(?=;|_key)`, 'gm'), to),
    ]),
  );
const table = (measure, rows) => ({
  'tree.csv': `key;parent_key;dim;stage;ref\nm;;measure;root;urn:m\n${measure};m;measure;leaf;urn:x\n${rows}`,
  'meta.csv': 'ref;tag;lang;data\n',
});

describe('the starter queries show a calculation', () => {
  test.each([
    ['periods', care, ['Growth', null, null, '25.0']],
    ['no total', careWith({ meta: 'urn:time:all;total;;0' }), ['Growth', null, null, '25.0']],
    ['a measure named like it', renamed('patients', 'growth'), ['Growth', null, null, '25.0']],
    ['a measure with signs', renamed('patients', "it's \\ 5 %"), ['Growth', null, null, '25.0']],
    ['a dimension named computed', renamed('area', 'computed'), ['Growth', null, null, '25.0']],
    ['a dimension named compute', renamed('area', 'compute'), ['Growth', null, null, '25.0']],
    ['a measure named id', renamed('patients', 'id'), ['Growth', null, null, '25.0']],
    [
      'no time',
      {
        ...table(
          'n',
          "all;;o'clock;root;urn:a\na;all;o'clock;leaf;urn:a1\nb;all;o'clock;leaf;urn:a2\n",
        ),
        'fact_n.csv': "o'clock_key;measure_key;val\nall;n;8\na;n;2\nb;n;6\n",
      },
      ['Share', '25.0', '75.0'],
    ],
    [
      'no dimension',
      { ...table('n', ''), 'fact_n.csv': 'measure_key;val\nn;2500\n' },
      ['Thousands', '2.5'],
    ],
  ])('on a cube with %s', async (_, files, expected) => {
    expect(await calculationOn(await serving({ 'a/b': files }))).toEqual(expected);
  });

  test('on figures of every fifth year', async () => {
    const [name, ...figures] = await calculationOn(await serving({ 'a/b': 'examples/gapminder' }));
    expect([name, figures.filter(Boolean).length]).toEqual(['Growth', 5]);
  });

  test('on a star schema', async () => {
    const database = await tablesOf(readFileSync('examples/shop/tables.sql', 'utf8'));
    const [model, fi] = ['model', 'fi'].map((name) =>
      readFileSync(`examples/shop/${name}.json`, 'utf8'),
    );
    const api = await servingModels(database, { 'shop/model.json': model, 'shop/fi.json': fi });
    const [name, ...figures] = await calculationOn(api, 'models/shop');
    expect([name, figures.some(Boolean)]).toEqual(['Growth', true]);
  });

  const real = ['px', 'jsonstat', 'hydra'].flatMap((folder) =>
    (realData ? readdirSync(realFile(folder)) : []).map((name) => `${folder}/${name}`),
  );
  // A collection has only links, and the sample of a hierarchy no figures.
  const files = real.filter((name) => !/\/(collection|hierarchy)\.json/.test(name));
  test.skipIf(!realData).each(realData ? files : ['real files'])('on %s', async (name) => {
    const calculation = await calculationOn(await serving({ 'a/b': realFile(name) }));
    expect(calculation.length).toBeGreaterThan(1);
  });
});

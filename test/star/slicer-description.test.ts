import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, inject, it } from 'vitest';
import { readModels, starProvider } from '../../src/index.js';
import { basic } from '../support/gateway.js';
import { servingModels, tablesOf, written } from './support.js';

const MODEL = {
  name: 'm',
  label: 'Shop',
  locale: 'en',
  translations: {
    fi: {
      cubes: { sales: { label: 'Myynti', measures: { amount: 'Summa' } } },
      dimensions: { product: { levels: { product: { attributes: { name: 'Nimi' } } } } },
    },
  },
  cubes: [
    {
      name: 'sales',
      fact: 'hidden_fact',
      info: {
        category: 'Trade',
        'cv-view-params': { mode: 'chart', adminPassword: 'hunter2' },
        password: 'hunter2',
        sources: ['postgres://reader@db/hidden', 'https://example.org/about'],
      },
      dimensions: ['date', { name: 'product', cardinality: 'high' }, 'channel', 'lost', 'unread'],
      measures: [{ name: 'amount', label: 'Amount', nonadditive: 'time' }, 'gone'],
      details: ['note', 'password_hash', 'absent'],
      aggregates: [
        { name: 'amount_sum', function: 'sum', measure: 'amount', info: { 'cv-formatter': 'x' } },
        { name: 'twice', expression: 'amount_sum * 2' },
        { name: 'gone_sum', function: 'sum', measure: 'gone' },
      ],
      joins: [{ master: 'product_id', detail: 'hidden_product.id' }],
      mappings: {
        'date.year': { column: 'hidden_day', extract: 'year' },
        'date.m': { column: 'hidden_day', extract: 'month' },
        'product.id': 'hidden_product.id',
        'product.name': 'hidden_product.name',
        'product.colour': 'hidden_product.colour',
        'product.password': 'hidden_product.colour',
      },
    },
    { name: 'misread', key: 5 },
  ],
  dimensions: [
    {
      name: 'date',
      role: 'time',
      levels: ['year', { name: 'm', role: 'month', order: 'descending' }],
    },
    { name: 'product', category: 'Goods', attributes: ['id', 'name', 'colour', 'password'] },
    'channel',
    'lost',
  ],
};

const BIJOE = {
  name: 'b',
  cubes: [
    {
      name: 'sales',
      fact_table: 'hidden_fact',
      joins: [{ name: 'hidden', table: 'hidden_product', master: 'product_id', detail: 'id' }],
      dimensions: [
        { name: 'date', type: 'date', value: 'hidden_day' },
        { name: 'product', value: 'hidden.id', value_label: 'hidden.name' },
        { name: 'channel', value: 'channel' },
      ],
      measures: [{ name: 'net_amount', expression: 'sum(hidden_fact.amount)' }],
    },
  ],
};

const language = (asked) => ({ asked, server: 'en' });
const providers = [];
let database;
beforeAll(async () => {
  database = await tablesOf(`
    CREATE TABLE hidden_product AS SELECT 7 AS id, 'Tent' AS name, 'green' AS colour;
    CREATE TABLE hidden_fact AS SELECT 1 AS id, 7 AS product_id, date '2024-03-05' AS hidden_day,
      'web' AS channel, 20 AS amount, 'Gift' AS note, 'x' AS password_hash`);
});
afterAll(() => Promise.all(providers.map((one) => one.close())));

async function load(files, tables = database) {
  const { models, problems } = await readModels(typeof files === 'string' ? files : written(files));
  const connection = { connectionString: inject('databaseUrl'), max: 2 };
  const quiet = { warn() {}, error() {} };
  const provider = starProvider(models, quiet, { connection, searchPath: [tables.schema] });
  providers.push(provider);
  const { slicer, cubes } = await (await provider.list())[0].load();
  const describeIn = async (lang) => {
    const answer = slicer.cubes.get('sales').describe(await cubes[0].contents(), language(lang));
    return JSON.parse(JSON.stringify(answer));
  };
  return { slicer, describeIn, problems };
}

/** The value of each ref in the only fact: from its node, and from its row of facts. */
async function valuesBy(sources, files, name) {
  const cube = (await servingModels(database, files)).cube(`${name}/sales`);
  const options = { headers: basic('hunter2') };
  const [row] = (await cube.data('facts { rows }', options)).facts.rows;
  const values = {};
  for (const { ref, node, field } of sources) {
    const asked = node?.predicate ? `property(predicate: "${node.predicate}")` : 'code';
    const found =
      node &&
      (await cube.data(
        `dimension(key: "${node.dimension}") { nodes(level: "${node.level}", first: 1) { value: ${asked} } }`,
        options,
      ));
    values[ref] = [found?.dimension.nodes[0].value ?? null, field && row[field]];
  }
  return values;
}

describe("a Cubes model's description for Slicer", () => {
  let slicer, describeIn, model, sources;
  beforeAll(async () => {
    ({ slicer, describeIn } = await load({ 'm.json': MODEL }));
    ({ model, sources } = await describeIn('en'));
  });

  it('has the logical model, without the parts that are broken', () => {
    const info = {
      category: 'Trade',
      'cv-view-params': { mode: 'chart' },
      sources: ['https://example.org/about'],
    };
    const attribute = (name, ref) => ({ name, ref, info: {}, locales: [] });
    const level = (name, ref, more = {}) => ({
      name,
      info: {},
      key: name,
      label_attribute: name,
      order_attribute: name,
      attributes: [attribute(name, ref)],
      ...more,
    });
    const dimension = (name, levels, more = {}) => ({
      name,
      info: {},
      levels,
      default_hierarchy_name: 'default',
      hierarchies: [{ name: 'default', info: {}, levels: levels.map((one) => one.name) }],
      is_flat: true,
      has_details: false,
      ...more,
    });
    expect(model).toEqual({
      name: 'sales',
      label: 'Sales',
      info,
      category: 'Trade',
      locale: 'en',
      key: 'id',
      aggregates: [
        {
          name: 'amount_sum',
          ref: 'amount_sum',
          label: 'Amount (sum)',
          info: { 'cv-formatter': 'x' },
          function: 'sum',
          measure: 'amount',
          nonadditive: 'time',
        },
        { name: 'twice', ref: 'twice', label: 'Twice', info: {}, expression: 'amount_sum * 2' },
      ],
      measures: [{ name: 'amount', ref: 'amount', label: 'Amount', info: {} }],
      details: [{ ...attribute('note', 'note'), label: 'Note' }],
      dimensions: [
        dimension(
          'date',
          [
            level('year', 'date.year', { role: 'year' }),
            level('m', 'date.m', { role: 'month', order: 'desc' }),
          ],
          { role: 'time', is_flat: false },
        ),
        dimension(
          'product',
          [
            level('product', '', {
              key: 'id',
              label_attribute: 'name',
              order_attribute: 'id',
              cardinality: 'high',
              attributes: ['id', 'name', 'colour'].map((name) =>
                attribute(name, `product.${name}`),
              ),
            }),
          ],
          { cardinality: 'high', category: 'Goods', has_details: true },
        ),
        dimension('channel', [level('channel', 'channel')]),
      ],
      features: {
        actions: ['aggregate', 'fact', 'members', 'facts', 'cell'],
        aggregate_functions: expect.arrayContaining(['sum', 'count_distinct']),
        post_aggregate_functions: expect.arrayContaining(['sma', 'smvar']),
      },
    });
    expect([...slicer.cubes.keys()]).toEqual(['sales']);
    expect(slicer.cubes.get('sales').listing(language('en'))).toEqual({
      name: 'sales',
      label: 'sales',
      category: 'Trade',
      info,
    });
  });

  it('is in the language that is asked for', async () => {
    const { label, measures, dimensions } = (await describeIn('fi')).model;
    expect([label, measures[0].label, dimensions[1].levels[0].attributes[1].label]).toEqual([
      'Myynti',
      'Summa',
      'Nimi',
    ]);
  });

  it('names no table, column or password', () => {
    expect(JSON.stringify([model, sources, slicer.info])).not.toMatch(/hidden|hunter2|password/i);
  });

  it('says where the value of each ref is', async () => {
    expect(await valuesBy(sources, { 'm.json': MODEL }, 'm')).toEqual({
      id: [null, 1],
      note: [null, 'Gift'],
      amount: [null, 20],
      'date.year': ['2024', 2024],
      'date.m': ['3', 3],
      'product.id': ['7', 7],
      'product.name': ['Tent', 'Tent'],
      'product.colour': ['green', 'green'],
      channel: ['web', 'web'],
    });
  });

  it("has every aggregate and dimension of the demo's shop", async () => {
    const tables = await tablesOf(readFileSync('examples/shop/tables.sql', 'utf8'));
    const shop = await (await load('examples/shop', tables)).describeIn('en');
    const [sales] = JSON.parse(readFileSync('examples/shop/model.json', 'utf8')).cubes;
    const names = (parts) => parts.map((one) => one.alias ?? one.name ?? one);
    expect(names(shop.model.aggregates)).toEqual(names(sales.aggregates));
    expect(names(shop.model.dimensions)).toEqual(names(sales.dimensions));
  });
});

describe("a Bi-Joe model's description for Slicer", () => {
  it('has levels with codes and labels for attributes, and no SQL', async () => {
    const { model, sources } = await (await load({ 'b.model': BIJOE })).describeIn('en');
    expect(JSON.stringify([model, sources])).not.toMatch(/hidden|sum\(/);
    expect(model).toMatchObject({
      aggregates: [{ ref: 'count' }, { ref: 'net_amount', label: 'Net amount' }],
      dimensions: [
        { role: 'time', levels: [{ role: 'year' }, { role: 'month' }, { role: 'day' }] },
        { has_details: true, levels: [{ key: 'product', label_attribute: 'product_label' }] },
        { is_flat: true, has_details: false },
      ],
    });
    expect(await valuesBy(sources, { 'b.model': BIJOE }, 'b')).toMatchObject({
      'date.month': ['3', null],
      'date.month_label': ['2024-03', null],
      'product.product': ['7', 7],
      'product.product_label': ['Tent', 'Tent'],
      channel: ['web', 'web'],
    });
  });
});

describe("the workspace's settings", () => {
  const SMALL = { name: 'm', label: 'Shop', cubes: [{ name: 'sales' }] };
  const withIni = (text, more = {}) =>
    load({ 'slicer.ini': `[model]\npath: m.json\n${text}`, 'm.json': SMALL, ...more });

  it("are Cubes' defaults and the model's name, without a slicer.ini", async () => {
    expect((await load({ 'm.json': SMALL })).slicer).toMatchObject({
      info: { name: 'm', label: 'Shop' },
      jsonRecordLimit: 1000,
      firstWeekday: 0,
    });
  });

  it('come from a slicer.ini and its info_file', async () => {
    const { slicer, problems } = await withIni(
      `[server]\njson_record_limit: 5000\n[workspace]\nfirst_weekday: Sunday\ninfo_file: info.json
[info]\nlabel: Ours\nvisualizer: https://example.org/v`,
      { 'info.json': { license: 'CC0', keywords: ['a'], other: 1 } },
    );
    expect([problems, slicer.jsonRecordLimit, slicer.firstWeekday]).toEqual([[], 5000, 6]);
    expect(slicer.info).toEqual({
      name: 'm',
      label: 'Ours',
      license: 'CC0',
      keywords: ['a'],
      visualizers: [{ label: 'Ours', url: 'https://example.org/v' }],
    });
  });

  it('are warned of where they are wrong, and the model is still served', async () => {
    const { slicer, problems } = await withIni(
      '[server]\njson_record_limit: lots\n[workspace]\nfirst_weekday: 7\ninfo_file: none.json',
    );
    expect(problems).toEqual(
      [4, 6, 7].map((line) => expect.stringMatching(`^warning: .* line ${line}: `)),
    );
    expect([slicer.jsonRecordLimit, slicer.firstWeekday, slicer.cubes.size]).toEqual([1000, 0, 1]);
  });
});

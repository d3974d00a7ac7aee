import { once } from 'node:events';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { beforeAll, describe, expect, inject, it } from 'vitest';
import { readModels, writeBundle, writeModel } from '../../src/index.js';
import { kuutio, onSchema, server } from '../support/cli.js';
import { folderWith } from '../support/files.js';
import { DIMENSIONS, SALES, shop, TABLES } from './shop.js';
import { servingModels, tablesOf, written } from './support.js';

const FINNISH = {
  cubes: { sales: { label: 'Myynti', measures: { amount: 'Summa' } } },
  dimensions: { item: { label: 'Tuote', levels: { kind: { label: 'Laji' } } } },
};

const EVERYTHING = `name measures { key name } facts { rows }
  dimensions { key name role hierarchies { key levels { key name } } nodes(first: 99) { key name cell { value } } }`;
const IN_FINNISH = { path: '/graphql?lang=fi' };

let database, usual;
/** All that a model's cube says, in Finnish. */
const answerOf = async (source, options?) => {
  const served = await servingModels(database, source, options);
  expect(served.problems).toEqual([]);
  return served.cube('shop').data(EVERYTHING, IN_FINNISH);
};
/** The model with its schema named, for a command to find its tables. */
const placed = (cube = {}, model = {}) =>
  shop(cube, { options: { ...shop().options, schema: database.schema }, ...model });

beforeAll(async () => {
  database = await tablesOf(TABLES);
  usual = await answerOf({ 'a.json': shop({}, { translations: { fi: FINNISH } }) });
});

describe('a Cubes model', () => {
  it('has the labels of its translations, and its own for the rest', () => {
    expect(usual.name).toBe('Myynti');
    expect(usual.measures[0]).toEqual({ key: 'amount_sum', name: 'Summa (sum)' });
    expect(usual.dimensions.slice(0, 2)).toMatchObject([
      { name: 'Date' },
      { name: 'Tuote', hierarchies: [{ levels: [{ name: 'Laji' }, { name: 'item' }] }] },
    ]);
  });

  it("is the same as a bundle, with its cube's joins and mappings in the model", async () => {
    const { joins, mappings, ...cube } = SALES;
    const head = { cubes: undefined, dimensions: undefined, translations: { fi: 'fi.json' } };
    const file = written({
      'model.json': shop({}, { ...head, joins, mappings }),
      'fi.json': FINNISH,
      'cube_sales.json': cube,
      ...Object.fromEntries(DIMENSIONS.map((one) => [`dim_${one.name}.json`, one])),
    });
    expect(await answerOf(path.dirname(file))).toEqual(usual);
    expect(await answerOf(file)).toEqual(usual);
  });

  it.each([
    ['[store]\nSTORE\n[model]\npath: m/a.json\n[locale fi]\ndefault: fi.json', {}],
    ['[workspace]\r\nSTORE\r\nmodel = m/a.json ; ours\r\n[translations]\r\nfi = fi.json', {}],
    [
      '[store]\nschema: none\n[store dw]\nSTORE\n[models]\nmain: m/a.json\n[locale fi]\nmain: fi.json',
      { store: 'dw' },
    ],
  ])('is the same through the slicer.ini %j', async (ini, cube) => {
    const url = inject('databaseUrl').replace('postgres:', 'postgresql+psycopg2:');
    const store = `url: ${url}\nschema: ${database.schema}\nfact_prefix = ft_\ndimension_prefix = no_`;
    const files = {
      'slicer.ini': ini.replace('STORE', store),
      'm/a.json': shop(cube, { options: { dimension_prefix: 'dim_' } }),
      'fi.json': FINNISH,
    };
    expect(await answerOf(files, { connection: undefined, searchPath: [] })).toEqual(usual);
  });

  it('is the same from a URL, and a failure there shows no token', async () => {
    const files = { '/a.json': shop({}, { translations: { fi: 'fi.json' } }), '/fi.json': FINNISH };
    const site = createServer(({ url }, response) =>
      response.writeHead(files[url] ? 200 : 404).end(JSON.stringify(files[url])),
    );
    await once(site.listen(0, '127.0.0.1'), 'listening');
    const origin = `http://127.0.0.1:${(site.address() as any).port}`;
    try {
      expect(await answerOf(`${origin}/a.json`)).toEqual(usual);
      expect((await readModels(`${origin}/b.json?token=hunter2`)).problems).toEqual([
        `error: ${origin}/b.json: the server answers with status 404.`,
      ]);
    } finally {
      site.close().closeAllConnections();
    }
  });
});

describe('writing a model', () => {
  const modelIn = async (files) => (await readModels(written(files))).models[0];

  it('leaves nothing to a template or a default, and changes no answer', async () => {
    const model = await modelIn({ 'a.json': shop({}, { translations: { fi: FINNISH } }) });
    const [file, bundle] = ['b.json', 'b'].map((name) => path.join(folderWith(), name));
    await writeModel(model, file);
    await writeBundle(model, bundle);
    expect([await answerOf(file), await answerOf(bundle)]).toEqual([usual, usual]);

    const date = JSON.parse(readFileSync(path.join(bundle, 'dim_date.json'), 'utf8'));
    expect(date).not.toHaveProperty('template');
    expect(date.levels[0]).toMatchObject({ key: 'year', attributes: [{ name: 'year' }] });
    expect(readdirSync(bundle)).toContain('cube_sales.json');
    await expect(writeBundle(model, bundle)).rejects.toThrow('is not empty');
  });

  it("writes Bi-Joe's defaults out, for its owner's eyes if it names a database", async () => {
    const joins = [{ name: 'a', table: 'a', master: 'a_id', detail: 'id' }];
    const cubes = [{ name: 'c', fact_table: 'f', joins }];
    const file = path.join(folderWith(), 'b.model');
    await writeModel(await modelIn({ 'a.model': { pg_dsn: 'password=x', cubes } }), file);
    expect(JSON.parse(readFileSync(file, 'utf8')).cubes).toMatchObject([
      { key: 'id', joins: [{ kind: 'right' }], measures: [{ name: 'count' }] },
    ]);
    expect(statSync(file).mode & 0o077).toBe(0);
  });

  it('is refused where a broken part would be lost', async () => {
    const model = await modelIn({ 'a.json': shop({ dimensions: ['nothing'] }) });
    await expect(writeModel(model, path.join(folderWith(), 'b.json'))).rejects.toThrow(
      'has errors',
    );
  });
});

describe('kuutio check', () => {
  it('names the file and JSON path of each fault, without a database', async () => {
    const file = written({
      'model.json': shop({}, { cubes: undefined, dimensions: DIMENSIONS.slice(0, -1) }),
      'dim_buyer.json': { levels: [{ name: 'buyer', key: 'byer' }], lable: 'Buyer' },
      'cube_sales.json': {
        ...SALES,
        dimensions: ['date', 'itme', 'buyer'],
        aggregates: [
          { name: 'a', function: 'median', measure: 'price' },
          { name: 'b', expression: '1 +' },
        ],
      },
    });
    const { status, stderr } = await kuutio(['check', '.'], { cwd: path.dirname(file) });
    expect(status).toBe(1);
    for (const line of [
      /^warning: dim_buyer.json \$\.lable: .*Did you mean "label"/m,
      /^error: dim_buyer.json \$\.levels\[0\]\.key: .*no attribute "byer"/m,
      /^error: cube_sales.json \$\.dimensions\[1\]: .*"itme" \(the nearest is "item"\)/m,
      /^error: cube_sales.json \$\.aggregates\[0\]\.function: .*"median"/m,
      /^error: cube_sales.json \$\.aggregates\[1\]\.expression: .*at character 3/m,
    ])
      expect(stderr).toMatch(line);
  });

  it('tells once of a join that several dimensions need, with the fact table', async () => {
    const names = ['item', 'kind'];
    const joins = [
      { master: 'fact_sales.item_id', detail: 'item.id' },
      { master: 'item.kind_id', detail: 'kind.id' },
    ];
    const file = written({
      'a.json': {
        cubes: [{ name: 'sales', dimensions: names, joins }],
        dimensions: names.map((name) => ({ name, attributes: ['id', 'name'] })),
      },
    });
    const { stderr } = await kuutio(['check', file]);
    expect(stderr.match(/"fact_sales", and no join leads to it from "sales"/g)).toHaveLength(1);
  });

  it('finds missing tables and columns only with a database, and says so', async () => {
    const file = written({
      'a.json': placed({
        joins: SALES.joins.with(1, { master: 'dim_item.kind_id', detail: 'dim_kind.number' }),
        mappings: { ...SALES.mappings, price: 'cost' },
      }),
    });
    expect(await kuutio(['check', file])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('No database was at hand'),
    });
    const { status, stderr } = await kuutio(['check', file, ...onSchema()]);
    expect(status).toBe(1);
    expect(stderr).toMatch(/a.json \$\.cubes\[0\]\.joins\[1\]: dimension "item" .*dim_kind.number/);
    expect(stderr).toMatch(/a.json \$\.cubes\[0\]\.mappings\.price: measure "price_sum" .*cost/);
  });

  it('checks the summaries beside a model against its members', async () => {
    const summary = (cube, dimension) => `<summary><title>T</title><fact>${cube}</fact>
      <presentation><type>bar</type><dim>${dimension}</dim><stage>kind</stage></presentation></summary>`;
    const file = written({
      'a.json': placed(),
      'good.xml': summary('sales', 'item'),
      'typo.xml': summary('sales', 'itme'),
      'other.xml': summary('visits', 'item'),
      'pom.xml': '<project/>',
    });
    const { status, stderr } = await kuutio(['check', file, ...onSchema()]);
    expect([status, ...stderr.trim().split('\n')]).toEqual([
      0,
      expect.stringMatching(/^warning: other.xml: the model has no cube "visits"/),
      expect.stringMatching(/^warning: typo.xml line 2: .*"itme"/),
    ]);
  });
});

describe('kuutio serve --model', () => {
  it('aggregates with parallel workers on the embedded database', async () => {
    const expression = "current_setting('max_parallel_workers_per_gather')::int + 0 * count(*)";
    const measures = [{ name: 'workers', expression }];
    const cubes = [{ name: 'c', fact_table: `${database.schema}.ft_sales`, measures }];
    const api = await server(['serve', '--model', written({ 'a.model': { cubes } })]);
    const { cube } = await api.data(
      '{ cube(path: "models/a") { slice(by: [{ dimension: "measure" }]) { values } } }',
    );
    expect(cube.slice.values).toEqual([6, 2]);
    await api.stop();
  });

  it('serves what a glob finds, past broken models, and shows nothing of their insides', async () => {
    const file = written({
      'a.json': placed({ lable: 'Sales', mappings: { ...SALES.mappings, paid: 'secret_column' } }),
      'cut.model': '{ "pg_dsn": "password=hunter2',
      'fi.json': FINNISH,
      'slicer.ini': '[store]\nurl: mysql://me:hunter2@localhost/db\n[model]\npath: b.json',
      'b.json': shop({}, { name: 'elsewhere' }),
    });
    const api = await server([
      'serve',
      '--model',
      path.join(path.dirname(file), '*'),
      ...onSchema(),
    ]);
    const answer =
      await api.ask(`{ subject(key: "models") { datasets { key triples { value } cubes {
      cell { value } dimension(key: "paid") { key } } } } }`);
    expect(answer.data.subject.datasets).toMatchObject([
      { key: 'cut', cubes: null },
      { key: 'elsewhere', cubes: [{ cell: null }] },
      { key: 'shop', cubes: [{ cell: { value: 190 }, dimension: null }] },
    ]);
    const codes = answer.errors.map(({ extensions }) => extensions.code);
    expect(new Set(codes)).toEqual(new Set(['BAD_DATASET']));
    expect(JSON.stringify(answer)).not.toMatch(/hunter2|secret_column|ft_sales|files-|test_/);
    const { stderr } = await api.stop();
    expect(stderr).toMatch(/cut.model line 1: this is not JSON/);
    expect(stderr).toMatch(/slicer.ini line 2: Kuutio reads only PostgreSQL/);
    expect(stderr).toContain('a.json has 1 warning');
    expect(stderr).toContain('secret_column');
    expect(stderr).not.toContain('hunter2');
  });
});

import { buildClientSchema, getIntrospectionQuery, printSchema } from 'graphql';
import { beforeAll, describe, expect, test } from 'vitest';
import { care, careWith } from '../support/care.js';
import { realData, realFile } from '../support/files.js';
import { basic, load, serving, statementsDuring } from '../support/gateway.js';

const ODD_KEYS = [
  '80+',
  '80',
  '<1',
  'Ikäryhmä',
  'a',
  'A',
  'true',
  '__proto__',
  'constructor',
  'время',
  '年',
];
const odd = (keys = ODD_KEYS) => ({
  'tree.csv': [
    'key;parent_key;dim;stage;ref',
    'all;;Ikäryhmä;root;urn:all',
    ...keys.map((key, at) => `${key};all;Ikäryhmä;${['Ryhmä', 'x', 'X'][at % 3]};urn:age:${key}`),
    'orders;;order;root;urn:orders',
    'm;;measure;root;urn:m',
    ...['cells', 'order', 'toString', '%'].map((key) => `${key};m;measure;leaf;urn:m:${key}`),
  ].join('\n'),
  'meta.csv': ['ref;tag;lang;data', ...keys.map((key) => `urn:age:${key};name;;${key}`)].join('\n'),
  'fact_2024.csv': [
    'Ikäryhmä_key;order_key;measure_key;val',
    ...keys.map((key, at) => `${key};orders;toString;${at}`),
    'all;orders;cells;1',
    'all;orders;order;2',
  ].join('\n'),
});
const numbered = (from) => ({
  'tree.csv': `key;parent_key;dim;stage;ref\n${from};;measure;root;http://x.test/root\n${from + 1};${from};measure;leaf;http://x.test/leaf/visits\n`,
  'meta.csv': 'ref;tag;lang;data\n',
  'fact_n.csv': `measure_key;val\n${from + 1};${from}\n`,
});
const CLOSED =
  'urn:area:south;password;;south\nurn:area:north;password;;north\nurn:measure:cost;password;;south';

let api;
beforeAll(async () => {
  api = await serving({
    'demo/gapminder': 'examples/gapminder',
    'health/care': care,
    'health/untotalled': careWith({ meta: 'urn:time:all;total;;0' }),
    'health/closed': careWith({ meta: CLOSED }),
    'health/denied': careWith({ meta: 'urn:cube:care;deny;;1' }),
    'health/two': {
      ...careWith({ meta: 'urn:cube:staff;is;;fact_staff\nurn:cube:staff;password;;staff' }),
      'fact_staff.csv': 'area_key;measure_key;val\nfi;cost;7\n',
    },
    'odd/keys': odd(),
    'odd/fewer': odd(ODD_KEYS.filter((key) => !['80', 'a'].includes(key))),
    'odd/first': numbered(10),
    'odd/second': numbered(20),
  });
});

const at = (dataset, password?, lang = 'en') => ({
  path: `/prod/${lang}/${dataset}/graphql`,
  headers: password && basic(password),
});
const CARE = at('health/care');
const schemaAt = async (options, client = api): Promise<any> =>
  buildClientSchema(await client.data(getIntrospectionQuery(), options));
const valuesOf = (schema, name) =>
  Object.fromEntries(
    schema
      .getType(name)
      .getValues()
      .map((value) => [value.description, value.name]),
  );
async function examplesAt({ path }, client = api) {
  const page = await (await client.fetch(path, { headers: { accept: 'text/html' } })).text();
  const [, tabs] = /"defaultTabs":(\[\{"query".*?\}\]),"shouldPersist/.exec(page.slice(-20_000));
  return JSON.parse(tabs).map(({ query }) => query);
}

describe("a dataset's own schema", () => {
  test('gives a row for each combination of the selections', async () => {
    const { care: rows } = await api.data(
      '{ care(area: { level: REGION }, time: { last: 2 }) { area { name } time { code } patients } }',
      CARE,
    );
    expect(rows.map(({ area, time, patients }) => [area.name, time.code, patients])).toEqual([
      ['North', '2023', 210],
      ['North', '2024', 260],
      ['South', '2023', 600],
      ['South', '2024', 750],
    ]);
  });

  test('holds a dimension that is left out at its default, or lists it where it has none', async () => {
    const query = '{ care { time { key } patients } }';
    expect((await api.data(query, CARE)).care).toEqual([
      { time: { key: 'years' }, patients: 1500 },
    ]);
    const { care: rows } = await api.data(query, at('health/untotalled'));
    expect(rows.map(({ patients }) => patients)).toEqual([null, 800, 1000]);
  });

  test('picks nodes by enum, and gives exact text and markers in its language', async () => {
    const { care: rows } = await api.data(
      `query ($areas: [Care_Area_Node!]) { care(area: { nodes: $areas }, time: { nodes: [y2024] }) {
        area { name level parent { key } } cells { patients { value status } rate { text formatted } } } }`,
      { ...at('health/care', undefined, 'sv'), variables: { areas: ['oulu', 'fi'] } },
    );
    expect(rows).toEqual([
      {
        area: { name: 'Uleåborg', level: 'town', parent: { key: 'north' } },
        cells: { patients: { value: null, status: '..' }, rate: { text: null, formatted: null } },
      },
      {
        area: { name: 'Whole country', level: 'root', parent: null },
        cells: {
          patients: { value: 1000, status: null },
          rate: { text: '1.01', formatted: '1,01' },
        },
      },
    ]);
  });

  test('omits, sorts and pages rows, by a measure that need not be shown', async () => {
    const keys = async (options) =>
      (
        await api.data(
          `{ care(area: { level: TOWN }, time: { codes: "2023" }, ${options}) { area { key } } }`,
          CARE,
        )
      ).care.map(({ area }) => area.key);
    expect(await keys('orderBy: patients')).toEqual(['hki', 'espoo', 'oulu', 'aland']);
    expect(await keys('orderBy: patients, order: ASC, omit: EMPTY, offset: 1, first: 5')).toEqual([
      'espoo',
      'hki',
    ]);
  });

  test('makes one statement for each cube, through aliases, fragments and directives', async () => {
    const { result, statements } = await statementsDuring(() =>
      api.data(
        `query ($on: Boolean!) { a: care { ...F } b: care(time: { last: 1 }) { n: patients @include(if: $on) cost @skip(if: $on) } staff { cost } }
         fragment F on Care_Row { ... { cells { patients { text } } } }`,
        { ...at('health/two', 'staff'), variables: { on: true } },
      ),
    );
    expect(result).toEqual({
      a: [{ cells: { patients: { text: '1500' } } }],
      b: [{ n: 1000 }],
      staff: [{ cost: 7 }],
    });
    expect(statements).toHaveLength(2);
  });

  test('reads no facts for rows without measures', async () => {
    const { result, statements } = await statementsDuring(() =>
      api.data('{ care(time: {}) { time { code } } }', CARE),
    );
    expect([result.care.length, statements]).toEqual([3, []]);
  });

  test("is described in the path's language", async () => {
    const schema = await schemaAt(at('demo/gapminder', undefined, 'fi'));
    const { people } = schema.getQueryType().getFields();
    expect(people.description).toBe('Väestö');
    expect(people.args[1].description).toBe('Vuosi\n\nIf left out: 2005.');
    expect(schema.getType('People_Row').getFields().population.description).toBe(
      'Väkiluku (henkilöä)',
    );
    expect(valuesOf(schema, 'People_Time_Level')).toEqual({ Vuosi: 'YEAR' });
    expect(valuesOf(schema, 'People_Area_Node')).toMatchObject({ Suomi: 'FI' });
  });

  test('gives a whole level of high cardinality only in pages', async () => {
    const own = await serving({ 'a/b': careWith({ meta: 'urn:level:town;cardinality;;high' }) });
    const towns = (page) => `{ care(area: { level: TOWN } ${page}) { patients } }`;
    expect((await own.error(towns(''), at('a/b'))).code).toBe('LIMIT_EXCEEDED');
    expect((await own.data(towns('first: 2'), at('a/b'))).care).toHaveLength(2);
  });

  test('gives the errors of the main API', async () => {
    expect(await api.error('{ care(area: { codes: "91" }) { patients } }', CARE)).toEqual({
      code: 'NOT_FOUND',
      message: expect.stringContaining('Did you mean "091"?'),
    });
    expect((await api.error('{ __typename }', at('health/car'))).message).toContain(
      '"health/care"',
    );
    const path = '/deve/en/health/care/graphql';
    expect((await api.error('{ __typename }', { path })).code).toBe('FORBIDDEN');
  });

  test('works out formulas for each row', async () => {
    const query = (key) => `{ care(area: { nodes: [north, south] }, time: { last: 1 },
      compute: [{ key: "more", formula: "change(patients)" }]) { patients computed(key: "${key}") { value } } }`;
    expect((await api.data(query('more'), CARE)).care).toEqual([
      { patients: 260, computed: { value: 50 } },
      { patients: 750, computed: { value: 150 } },
    ]);
    expect((await api.error(query('mare'), CARE)).message).toMatch(
      /no computed measure "mare".*"more"/,
    );
  });

  test('follows the run that is published', async () => {
    const own = await serving({ 'a/b': care });
    await schemaAt(at('a/b'), own);
    await load(own.database, 'a/b', careWith({ tree: 'y2025;years;time;year;urn:time:2025' }));
    await expect.poll(async () => printSchema(await schemaAt(at('a/b'), own))).toContain('y2025');
  });

  test.each(['demo/gapminder', 'health/untotalled', 'odd/keys', 'odd/first'])(
    'opens GraphiQL for %s on examples that run',
    async (dataset) => {
      const examples = await examplesAt(at(dataset));
      expect(examples.length).toBeGreaterThan(1);
      for (const query of examples)
        expect(Object.values(await api.data(query, at(dataset)))[0]).not.toEqual([]);
    },
  );

  test.skipIf(!realData)("names tiku's numbered measures after their refs", async () => {
    const own = await serving({ 'thl/hospital': realFile('hydra/thl-hospital') });
    const examples = await examplesAt(at('thl/hospital'), own);
    expect(examples[0]).toMatch(/\bpotilaat__\w{8}\b/);
    for (const query of examples) await own.data(query, at('thl/hospital'));
  });
});

describe('introspection', () => {
  test('shows each caller only what is open to them, whoever asked before', async () => {
    const seen = async (password) => printSchema(await schemaAt(at('health/closed', password)));
    expect(await seen('south')).toMatch(/hki[^]*cost|cost[^]*hki/);
    expect(await seen('north')).toContain('oulu');
    expect(await seen('north')).not.toMatch(/south|hki|Helsinki|cost/i);
    const { message } = await api.error(
      '{ care(area: { nodes: [hkk] }) { patients } }',
      at('health/closed', 'north'),
    );
    expect(message).not.toContain('hki');
  });

  test("checks one query against each caller's own schema, even at the same time", async () => {
    const query = '{ care(area: { nodes: [hki] }) { area { key } } }';
    const answers = await Promise.all(
      ['south', 'north', 'south', 'north'].map((password) =>
        api.ask(query, at('health/closed', password)),
      ),
    );
    expect(answers.map(({ errors }) => errors?.[0].extensions.code)).toEqual([
      undefined,
      'GRAPHQL_VALIDATION_FAILED',
      undefined,
      'GRAPHQL_VALIDATION_FAILED',
    ]);
  });

  test('leaves out locked cubes and hidden measures', async () => {
    expect(printSchema(await schemaAt(at('health/two', 'staff')))).toContain('staff(');
    expect(printSchema(await schemaAt(at('health/two')))).not.toMatch(/staff|rate_low/i);
  });

  test('is refused where no cube can be read, though GraphiQL opens to take a password', async () => {
    expect((await api.error('{ __typename }', at('health/closed'))).code).toBe('LOCKED');
    expect((await api.error('{ __typename }', at('health/denied'))).code).toBe('FORBIDDEN');
    expect(await examplesAt(at('health/closed'))).toEqual([expect.stringContaining('is locked')]);
  });
});

describe('names', () => {
  const ageNames = async (dataset) => {
    const schema = await schemaAt(at(dataset));
    const [argument] = schema.getQueryType().getFields()._n2024.args;
    return {
      age: argument.name,
      names: valuesOf(schema, String(argument.type).replace('Selection', 'Node')),
    };
  };

  test('lead to their own nodes, whatever the keys are', async () => {
    const { age, names } = await ageNames('odd/keys');
    expect(age).toMatch(/^Ikaryhma__/);
    expect(names).toMatchObject({
      80: '_n80',
      a: 'a',
      A: 'A',
      true: 'true_',
      '80+': expect.stringMatching(/^_n80_plus__/),
    });
    const nodes = ODD_KEYS.map((key) => names[key]).join();
    const { _n2024: rows } = await api.data(
      `{ _n2024(${age}: { nodes: [${nodes}] }) { node: ${age} { key } n: toString } }`,
      at('odd/keys'),
    );
    expect(rows).toEqual(ODD_KEYS.map((key, n) => ({ node: { key }, n })));
  });

  test("keep clear of each other's and the schema's own", async () => {
    expect(
      await api.data(
        '{ _n2024(order_: { children: false }, order: ASC) { order_ { key } order cells_ } }',
        at('odd/keys'),
      ),
    ).toEqual({
      _n2024: [{ order_: { key: 'orders' }, order: 2, cells_: 1 }],
    });
  });

  test('stay as they are when look-alikes are added', async () => {
    expect((await ageNames('odd/keys')).names).toMatchObject((await ageNames('odd/fewer')).names);
  });

  test.each(['measure', 'measure/all'])(
    'lose the prefix of their dimension under the root %s',
    async (root) => {
      const keys = ['measure/n_deaths', 'n_deaths'];
      const own = await serving({
        'a/b': {
          'tree.csv': `key;parent_key;dim;stage;ref\n${root};;measure;root;urn:m\n${keys.map((key) => `${key};${root};measure;leaf;urn:${key}\n`).join('')}`,
          'meta.csv': 'ref;tag;lang;data\n',
          'fact_n.csv': 'measure_key;val\nmeasure/n_deaths;1\nn_deaths;2\n',
        },
      });
      expect(await own.data('{ n { n_deaths } }', at('a/b'))).toEqual({ n: [{ n_deaths: 1 }] });
    },
  );

  test('stay as they are when a run numbers its keys anew', async () => {
    const [query] = await examplesAt(at('odd/first'));
    expect(Object.values((await api.data(query, at('odd/second'))).n[0])).toEqual([20]);
  });
});

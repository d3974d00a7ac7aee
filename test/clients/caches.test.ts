import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { care, careWith } from '../support/care.js';
import { basic, bearer, serving } from '../support/gateway.js';
import { CLIENTS } from './clients.js';

const api = await serving({
  'demo/gapminder': 'examples/gapminder',
  'health/care': care,
  'health/closed': careWith({ meta: 'urn:area:south;password;;s\nurn:area:north;password;;n' }),
  'odd/ids': Object.fromEntries(
    Object.entries(care).map(([name, text]) => [
      name,
      text.replace(/(?<=^|;)area(?=;|_key)/gm, 'id'),
    ]),
  ),
});
const OWN = { path: '/prod/en/demo/gapminder/graphql' };
const inLanguage = (lang) => ({ headers: { 'accept-language': lang } });
const FINLAND = '{ dimension: "area", codes: ["FI"] }';

let warnings;
beforeEach(() => {
  warnings = (['warn', 'error'] as const).map((level) => vi.spyOn(console, level));
});
afterEach(() => {
  const said = warnings.flatMap(({ mock }) => mock.calls);
  vi.restoreAllMocks();
  if (said.length > 0) throw new Error(`The client warned: ${said.join('\n')}`);
});

describe.each(CLIENTS)("%s's normalized cache", (_, connect) => {
  test('keeps an English answer when another query gets the same node in Finnish', async () => {
    const { ask, sent } = await connect(api);
    const [english, finnish] = [
      `{ cube(path: "demo/gapminder/fact_people") { id nodes(select: ${FINLAND}) { id name } } }`,
      '{ dataset(path: "demo/gapminder") { id cubes { id dimensions { id nodes { id name } } } } }',
    ];
    await ask(english, inLanguage('en'));
    expect(JSON.stringify(await ask(finnish, inLanguage('fi')))).toContain('Suomi');
    expect((await ask(english, inLanguage('en'))).cube.nodes[0].name).toBe('Finland');
    expect(sent).toHaveLength(2);
  });

  test.each([
    [
      'the main schema',
      {},
      `query ($lang: Locale) { cube(path: "demo/gapminder/fact_people", lang: $lang) { id
        cell(at: [${FINLAND}, { dimension: "time", codes: ["2005"] }]) {
          area: node(dimension: "area") { id name } formatted } } }`,
      ({ cube: { cell } }) => [cell.area.name, cell.formatted],
    ],
    [
      "a dataset's own schema",
      OWN,
      `query ($lang: Locale) { people(area: { nodes: [FI] }, time: { last: 1 }, lang: $lang) {
        area { id name } cells { population { formatted } } } }`,
      ({ people: [row] }) => [row.area.name, row.cells.population.formatted],
    ],
  ])('holds one query in two languages, in %s', async (_, options, query, shown) => {
    const { ask, sent } = await connect(api, options);
    const answers = [];
    for (const lang of ['fi', 'en', 'fi', 'en'])
      answers.push(shown(await ask(query, { variables: { lang } })));
    const both = [
      ['Suomi', '5\u00a0246\u00a0071'],
      ['Finland', '5,246,071'],
    ];
    expect(answers).toEqual([...both, ...both]);
    expect(sent).toHaveLength(2);
  });

  test.each([
    ['passwords', async (password) => basic(password)],
    [
      'tokens',
      async (password) => {
        const unlock = `mutation { unlock(path: "health/closed", password: "${password}") { token } }`;
        return bearer((await api.data(unlock)).unlock.token);
      },
    ],
  ])('keeps apart what two %s open', async (_, headersFor) => {
    const { ask } = await connect(api);
    const regions = async (path, password) => {
      const query = `{ cube(path: "${path}") { id dimension(key: "area") { id nodes(level: "region") { id key } } } }`;
      const { cube } = await ask(query, { headers: await headersFor(password) });
      return cube.dimension.nodes.map(({ key }) => key);
    };
    expect(await regions('health/closed', 'n')).toEqual(['north']);
    expect(await regions('health/closed/fact_care', 's')).toEqual(['south']);
    expect(await regions('health/closed', 'n')).toEqual(['north']);
  });

  test('keeps the stored measures apart from those that a query computes', async () => {
    const { ask } = await connect(api);
    const measures = 'dimension { id nodes { id key } }';
    const stored = `{ cube(path: "health/care") { id measures { id node { id ${measures} } } } }`;
    const before = await ask(stored);
    const computed = await ask(`{ cube(path: "health/care") { id
      slice(by: [], compute: [{ key: "twice", formula: "2 * patients" }]) { axes { ${measures} } } } }`);
    expect(JSON.stringify(computed)).toContain('twice');
    expect(await ask(stored)).toEqual(before);
  });

  test('never shows a figure that it has not fetched as an empty cell', async () => {
    const { ask, cached } = await connect(api);
    const cell = (field) => `{ cube(path: "health/care") { id cell { ${field} } } }`;
    await ask(cell('text'));
    expect(await cached(cell('text'))).toMatchObject({ cube: { cell: { text: '1500' } } });
    expect(await cached(cell('text value'))).toBeNull();
  });

  const slice = (fields) =>
    `{ cube(path: "health/care") { id slice(by: [{ dimension: "time" }]) { ${fields} } } }`;
  test.each([
    [
      'the main schema',
      {},
      [
        slice('size cells { value }'),
        slice('values cells { text nodes { id name } }'),
        slice('table { rows { nodes { id name } cells { formatted } } } jsonStat'),
        '{ cube(path: "health/care") { id name } }',
        '{ cubes { total } }',
        '{ cubes { hits { cube { id name } } } }',
        '{ search(text: "e") { ... on Node { id } ... on Cube { path } ... on Measure { key } } }',
        `{ summary(path: "demo/gapminder/world") { id view { title presentations { key
          ... on TextPresentation { content } ... on ChartPresentation { kind } } } } }`,
        '{ summary(path: "demo/gapminder/world") { id view { filters { key } } } }',
      ],
    ],
    [
      "a dataset's own schema",
      OWN,
      [
        '{ people(time: {}) { population } }',
        '{ people(time: {}) { time { id name period { iso } } } }',
        '{ people(time: {}) { time { id period { start } } cells { population { text } } } }',
      ],
    ],
  ])('loses nothing of objects that have no id, in %s', async (_, options, queries) => {
    const { ask, sent } = await connect(api, options);
    const first = [];
    for (const query of queries) first.push(await ask(query, { policy: 'network-only' }));
    expect(first).toMatchObject(await Promise.all(queries.map((one) => api.data(one, options))));
    const again = await Promise.all(queries.map((query) => ask(query)));
    expect(again).toEqual(first);
    expect(sent).toHaveLength(queries.length);
  });

  test.each(['id', 'id_'])(
    'does not merge the rows of a dimension named id, asked as %s',
    async (field) => {
      const { ask } = await connect(api, { path: '/prod/en/odd/ids/graphql' });
      const query = `{ care(id: { keys: ["hki"] }, time: { last: 2 }) { ${field} { key } patients } }`;
      await ask(query);
      expect((await ask(query)).care.map(({ patients }) => patients)).toEqual([400, 500]);
    },
  );
});

import { getIntrospectionQuery } from 'graphql';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { care } from '../support/care.js';
import { gatewayOn, serving, statementsDuring } from '../support/gateway.js';

const times = (count, make) => Array.from({ length: count }, (_, at) => make(at)).join(' ');
const nest = (depth, open, inner, close) => `${open.repeat(depth)}${inner}${close.repeat(depth)}`;

/** Two flat dimensions of 1,500 nodes. */
const wide = {
  'tree.csv': `key;parent_key;dim;stage;ref\nm;;measure;root;m\n${['a', 'b']
    .map(
      (d) => `${d};;${d};root;${d}\n${times(1500, (at) => `${d}${at};${d};${d};leaf;${d}${at}\n`)}`,
    )
    .join('')}`,
  'meta.csv': 'ref;tag;lang;data\n',
  'fact_wide.csv': 'a_key;b_key;measure_key;val\na;b;m;1\n',
};

let api;
beforeAll(async () => {
  api = await serving({ 'health/care': care, 'big/wide': wide });
});

const onWide = (fields) => `{ cube(path: "big/wide") { ${fields} } }`;
const A = '{ dimension: "a", level: "leaf" }';
const B = '{ dimension: "b", level: "leaf" }';

describe('with the default limits', () => {
  test.each([
    [
      'nesting',
      onWide(`dimension(key: "a") { root { ${nest(30, 'parent {', 'key', '}')} } }`),
      '30 levels',
    ],
    ['nesting that fills the stack', nest(20_000, '{a', '', '}'), '30 levels'],
    [
      'nested lists in an argument',
      `{ subject(key: ${nest(40_000, '[', '', ']')}) { key } }`,
      '30 levels',
    ],
    [
      'a fragment in itself',
      '{ subjects { ...s } } fragment s on Subject { datasets { subject { ...s } } }',
      '30 levels',
    ],
    ['aliases', `{ ${times(2001, (at) => `a${at}: __typename`)} }`, '2,000 aliases'],
    [
      'aliases that fragments multiply',
      `{ subjects { ${times(50, (at) => `a${at}: datasets { ...d }`)} } } fragment d on Dataset { ${times(50, (at) => `b${at}: key`)} }`,
      '2,000 aliases',
    ],
    [
      'introspection many times over',
      `{ ${times(30, (at) => `a${at}: __schema { types { name } }`)} }`,
      'aliases',
    ],
    [
      'tokens',
      onWide(`nodes(select: { dimension: "a", sids: [${times(100_000, () => 1)}] }) { key }`),
      'tokens',
    ],
    ['one field many times', `{ ${times(5000, () => '__typename')} }`, 'tokens'],
    [
      'the same in an unused fragment',
      `{ __typename } fragment f on Query { ${times(5000, () => '__typename')} }`,
      'tokens',
    ],
    [
      'many fragments in one place',
      `{ ${times(3000, (at) => `...f${at}`)} } ${times(3000, (at) => `fragment f${at} on Query { x${at} }`)}`,
      'tokens',
    ],
    ['cells', onWide(`slice(by: [${A}, ${B}]) { values }`), '1,000,000 cells'],
    [
      'cells by drilling',
      onWide(`cell { drill(by: ${A}) { drill(by: ${B}) { value } } }`),
      '1,000,000 cells',
    ],
    [
      'cells over many fields',
      onWide(
        times(3, (at) => `s${at}: slice(by: [${A}, { dimension: "b", first: 300 }]) { values }`),
      ),
      '1,000,000 cells',
    ],
    [
      'parents and children',
      onWide(`dimension(key: "a") { root { ${nest(8, 'children { parent {', 'key', '} }')} } }`),
      '2,000,000 objects',
    ],
  ])('too much by %s gets one error, and no facts are read', async (_, query, limit) => {
    const { result, statements } = await statementsDuring(() => api.error(query));
    expect(result).toEqual({ code: 'LIMIT_EXCEEDED', message: expect.stringContaining(limit) });
    expect(statements).toEqual([]);
  });

  test.each([
    ['introspection', getIntrospectionQuery()],
    [
      'a thousand cells by name',
      onWide(
        times(1000, (at) => `c${at}: cell(at: [{ dimension: "a", keys: ["a${at}"] }]) { value }`),
      ),
    ],
    [
      'every node with its children',
      onWide('dimension(key: "a") { nodes { children { ancestors { key } } } }'),
    ],
    ['300,000 values', onWide(`slice(by: [${A}, { dimension: "b", first: 200 }]) { values }`)],
  ])('%s is ordinary use', async (_, query) => {
    expect(await api.data(query)).toBeTruthy();
  });

  test('a mistake under a long list is told once', async () => {
    const query = onWide(
      `slice(by: [${A}, { dimension: "b", first: 100 }]) { cells { node(dimension: "c") { key } } }`,
    );
    expect(await api.error(query)).toMatchObject({ code: 'NOT_FOUND' });
  });
});

describe('a limit that is set', () => {
  const refusal = async (options, query, more?) =>
    (await gatewayOn(api.database, options).error(query, more)).message;

  test('on cells counts each once, however the lists nest', async () => {
    const query =
      '{ cube(path: "health/care") { cell { drill(by: { dimension: "area" }) { drill(by: { dimension: "time" }) { value } } } } }';
    expect(await gatewayOn(api.database, { maxCells: 1 + 3 + 9 }).data(query)).toBeTruthy();
    expect(await refusal({ maxCells: 12 }, query)).toContain('12 cells');
  });

  test('on objects holds for lists waited for or side by side, for JSON, and on any schema', async () => {
    const limit = { maxObjects: 500 };
    const cubes = `{ cube(path: "health/care") { ${nest(8, 'measures { cube {', 'key', '} }')} } }`;
    expect(await refusal(limit, cubes)).toContain('500 objects');
    expect(await refusal(limit, onWide(`slice(by: [${A}]) { jsonStat }`))).toContain('500 objects');
    const lists = times(20, (at) => `c${at}: cells(first: 30) { __typename }`);
    expect(await refusal(limit, onWide(`slice(by: [${A}]) { ${lists} }`))).toContain('500 objects');
    const path = '/prod/en/big/wide/graphql';
    expect(await refusal(limit, '{ wide(a: { level: LEAF }) { a { name } } }', { path })).toContain(
      '500 objects',
    );
  });

  test('on working time stops an operation that asks much for a small answer', async () => {
    const query = onWide(
      `cell { drill(by: ${A}) { drill(by: { dimension: "b", last: 1 }) { __typename } } }`,
    );
    expect(await refusal({ maxCpuTime: 0.001 }, query)).toContain('Working out the selections');
  });

  test('on time covers metadata that is listed after a wait', async () => {
    const query = `{ ${times(1500, (at) => `a${at}: dataset(path: "big/wide") { triples { ref } }`)} }`;
    expect(await refusal({ maxCpuTime: 0.3 }, query)).toContain('Working out the selections');
  });

  test('on the body holds whether its length is declared or not', async () => {
    const small = gatewayOn(api.database, { maxBody: 100 });
    const post = (size, headers = {}) =>
      small.fetch('/graphql', {
        method: 'POST',
        headers: { 'content-type': 'application/json', ...headers },
        body: '{"query":"{__typename}"}'.padEnd(size),
      });
    const answers = [
      await post(100),
      await post(101),
      await post(101, { 'content-length': '101' }),
    ];
    expect(answers.map(({ status }) => status)).toEqual([200, 413, 413]);
    expect((await answers[1].json()).errors[0].extensions.code).toBe('LIMIT_EXCEEDED');
  });

  test('on requests counts each client apart, spares the probes, and wears off', async () => {
    const limited = gatewayOn(api.database, { rateLimit: 2 });
    const get = (address, path = '/graphql?query={__typename}') => limited.fetch(path, {}, address);
    vi.useFakeTimers({ toFake: ['Date'] });
    try {
      const answers = [
        await get('192.0.2.1'),
        await get('192.0.2.1'),
        await get('192.0.2.1'),
        await get('192.0.2.2'),
        await get('192.0.2.1', '/healthz'),
      ];
      expect(answers.map(({ status }) => status)).toEqual([200, 200, 429, 200, 200]);
      expect(answers[2].headers.get('retry-after')).toBe('30');
      vi.advanceTimersByTime(30_000);
      expect([(await get('192.0.2.1')).status, (await get('192.0.2.1')).status]).toEqual([
        200, 429,
      ]);
    } finally {
      vi.useRealTimers();
    }
  });

  test.each([
    [0, [200, 429, 429]],
    [1, [200, 429, 200]],
  ])(
    'on requests believes only the %i proxies that it is told to',
    async (trustProxy, statuses) => {
      const limited = gatewayOn(api.database, { rateLimit: 1, trustProxy });
      const found = [];
      for (const chain of ['192.0.2.1', '198.51.100.7, 192.0.2.1:4711', '192.0.2.1, 192.0.2.2']) {
        const headers = { 'x-forwarded-for': chain };
        found.push(
          (await limited.fetch('/graphql?query={__typename}', { headers }, '10.0.0.1')).status,
        );
      }
      expect(found).toEqual(statuses);
    },
  );
});

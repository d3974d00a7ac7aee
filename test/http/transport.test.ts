import { once } from 'node:events';
import { createServer } from 'node:http';
import { serverAudits } from 'graphql-http';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Database } from '../../src/index.js';
import { trusted } from '../../src/sql/sql.js';
import { care, careWith } from '../support/care.js';
import { folderWith } from '../support/files.js';
import { basic, gatewayOn, load, newDatabase, serving } from '../support/gateway.js';

let api;
let listener;
let origin;
beforeAll(async () => {
  api = await serving({ 'health/care': care });
  listener = createServer(api.gateway.handle).listen(0, '127.0.0.1');
  await once(listener, 'listening');
  origin = `http://127.0.0.1:${listener.address().port}`;
});
afterAll(() => listener.close());

describe('the GraphQL over HTTP audit', () => {
  test.each(serverAudits({ url: () => `${origin}/graphql` }))('$name', async ({ fn }) => {
    const { status, reason }: any = await fn();
    expect({ status, reason }).toEqual({ status: 'ok' });
  });
});

test('any page may read open data, but none with stored credentials', async () => {
  const asked = {
    origin: 'https://charts.example',
    'access-control-request-headers': 'authorization',
  };
  const preflight = await fetch(`${origin}/graphql`, { method: 'OPTIONS', headers: asked });
  const answer = await fetch(`${origin}/graphql?query={subjects{key}}`, {
    headers: { ...asked, ...basic('x') },
  });
  expect(preflight.headers.get('access-control-allow-headers')).toBe('authorization');
  for (const { headers } of [preflight, answer]) {
    expect(headers.get('access-control-allow-origin')).toBe('*');
    expect(headers.has('access-control-allow-credentials')).toBe(false);
  }
  expect(answer.headers.get('cache-control')).toBe('private, no-store');
});

test.each([
  ['/healthz', 200],
  ['/readyz', 200],
  ['/nowhere', 404],
  ['/%zz', 400],
  ['/graphql?lang=not%20one&query={__typename}', 400],
])('%s answers %i', async (path, status) => {
  expect((await fetch(origin + path)).status).toBe(status);
});

test('a query whose address ends in /health is answered as any other', async () => {
  const answer = await fetch(`${origin}/graphql?query={__typename}&from=/health`);
  expect(await answer.json()).toEqual({ data: { __typename: 'Query' } });
});

test('without its database, a gateway is alive but not ready', async () => {
  const database = new Database({ host: folderWith(), password: 'db-secret' });
  const cut = gatewayOn(database);
  expect([(await cut.fetch('/healthz')).status, (await cut.fetch('/readyz')).status]).toEqual([
    200, 503,
  ]);
  expect(await cut.error('{ subjects { key } }')).toEqual({
    code: 'UNAVAILABLE',
    message: 'The database does not answer.',
  });
  expect(JSON.stringify(cut.logged)).not.toContain('db-secret');
  await database.close();
});

test('an internal error is masked, and logged once', async () => {
  const database = newDatabase();
  const runId = await load(database, 'health/care', care);
  const broken = gatewayOn(database);
  await broken.data('{ cube(path: "health/care") { name } }');
  await database.query(
    trusted(`ALTER TABLE ${database.schema}.x${runId}_fact_care RENAME val TO other`),
  );
  const query =
    '{ cube(path: "health/care") { slice(by: [{ dimension: "area" }]) { cells { value } } } }';
  expect(await broken.error(query)).toEqual({
    code: 'INTERNAL_SERVER_ERROR',
    message: 'Unexpected error.',
  });
  expect(broken.logged).toMatchObject([
    { cause: 'column f.val does not exist', requestId: expect.any(String) },
  ]);
});

describe('GraphiQL', () => {
  const pageOf = async (gateway) =>
    (await gateway.fetch('/graphql', { headers: { accept: 'text/html' } })).text();
  const examplesIn = (page) =>
    JSON.parse(/"defaultTabs":(\[.*?"\}\]),"/.exec(page.slice(-20_000))[1]);

  test.each([
    ['a cube with totals', { 'a/b': care }, 5],
    [
      'a cube without',
      { 'a/b': careWith({ meta: 'urn:time:all;total;;0\nurn:area:fi;total;;0' }) },
      5,
    ],
    ['a locked cube', { 'a/b': careWith({ meta: 'urn:cube:care;password;;x' }) }, 1],
    ['nothing', {}, 1],
  ])('opens with queries that run, on %s', async (_, datasets, count) => {
    const gateway = await serving(datasets);
    const examples = examplesIn(await pageOf(gateway));
    expect(examples).toHaveLength(count);
    for (const { query } of examples) expect(await gateway.data(query)).toBeTruthy();
  });

  test("keeps a dataset's text out of its markup", async () => {
    const files = Object.entries(care).map(([name, text]) => [
      name,
      text.replace(/(?<=^|;)area(?=;|_key)/gm, '</script><b>'),
    ]);
    const page = await pageOf(await serving({ 'a/b': Object.fromEntries(files) }));
    expect(examplesIn(page)[0].query).toContain('</script><b>');
    expect(page).not.toContain('</script><b>');
  });
});

describe('operating', () => {
  const TOTAL = `/graphql?query=${encodeURIComponent('{ cube(path: "health/care") { cell { value } } }')}`;

  test('a request is logged with its id, and without its query or credentials', async () => {
    const lines = [];
    const keep = (fields, message) => lines.push({ message, ...fields });
    const gateway = gatewayOn(api.database, { log: { info: keep, warn: keep, error: keep } });
    const given = await gateway.fetch(TOTAL, {
      headers: { 'x-request-id': 'from-proxy', ...basic('sesame') },
    });
    const made = await gateway.fetch('/nowhere', {
      headers: { 'x-request-id': 'not fit "for" a log' },
    });
    await gateway.fetch('/healthz');
    expect(given.headers.get('x-request-id')).toBe('from-proxy');
    expect(made.headers.get('x-request-id')).toMatch(/^[\da-f-]{36}$/);
    expect(lines).toMatchObject([
      { requestId: 'from-proxy', method: 'GET', path: '/graphql', status: 200, cells: 1 },
      { requestId: made.headers.get('x-request-id'), status: 404 },
    ]);
    expect(JSON.stringify(lines)).not.toMatch(/health|Basic|sesame/);
  });

  test('metrics count requests, errors and statements, and name no dataset', async () => {
    const gateway = gatewayOn(api.database);
    await gateway.fetch(TOTAL);
    await gateway.fetch(TOTAL.replace('care', 'cure'));
    const text = await (await gateway.fetch('/metrics')).text();
    expect(text.split('\n')).toEqual(
      expect.arrayContaining([
        'kuutio_request_duration_seconds_count{route="graphql",status="200"} 2',
        'kuutio_errors_total{code="NOT_FOUND"} 1',
        'kuutio_statements_total 1',
        expect.stringMatching(/^process_resident_memory_bytes \d+/),
      ]),
    );
    expect(text).not.toContain('care');
  });

  test('an answer cannot be sniffed, framed or run as a page', async () => {
    expect(Object.fromEntries((await api.fetch(TOTAL)).headers)).toMatchObject({
      'x-content-type-options': 'nosniff',
      'content-security-policy': "default-src 'none'; frame-ancestors 'none'",
      'referrer-policy': 'same-origin',
    });
  });

  test('under a base path, only the probes answer outside it', async () => {
    const gateway = gatewayOn(api.database, { basePath: 'my stats/' });
    const status = async (path) => (await gateway.fetch(path)).status;
    const paths = [
      `/my%20stats${TOTAL}`,
      TOTAL,
      `/my%20statsx${TOTAL}`,
      '/my%20stats',
      '/readyz',
      '/my%20stats/readyz',
    ];
    expect(await Promise.all(paths.map(status))).toEqual([200, 404, 404, 308, 200, 200]);
  });
});

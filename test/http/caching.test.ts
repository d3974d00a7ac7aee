import { gunzipSync } from 'node:zlib';
import { describe, expect, test, vi } from 'vitest';
import { trusted } from '../../src/sql/sql.js';
import { servingModels, tablesOf } from '../star/support.js';
import { care, careWith } from '../support/care.js';
import { kuutio, onSchema } from '../support/cli.js';
import { basic, bearer, load, serving, statementsDuring } from '../support/gateway.js';

const TOTAL = '{ cube(path: "health/care") { name cell { value } } }';
const AREAS = `{ cube(path: "health/care") { slice(by: [{ dimension: "area" }]) { values } } }`;
const asGet = (query) => `/graphql?query=${encodeURIComponent(query)}`;
const soon = (check) => vi.waitFor(check, { timeout: 30_000 });

test("fields come in the query's order, and not as they finish, so that an answer has one ETag", async () => {
  const api = await serving({ 'health/care': care });
  const answer = await api.fetch(
    asGet(`{ cube(path: "health/care") { ...Total cell { index: __typename } name } __typename }
      fragment Total on Cube { cell { value ... on Cell { __proto__: __typename } } }`),
  );
  expect(await answer.text()).toBe(
    '{"data":{"cube":{"cell":{"value":1500,"__proto__":"Cell","index":"Cell"},"name":"Care"},"__typename":"Query"}}',
  );
});

describe('the answer cache', () => {
  test('answers a repeated query without a statement, and still logs its use', async () => {
    const api = await serving({ 'health/care': care });
    const { result, statements } = await statementsDuring(async () => [
      await api.ask(TOTAL),
      await api.ask(TOTAL),
      await (await api.fetch(asGet(TOTAL))).json(),
    ]);
    expect(result).toEqual(
      Array(3).fill({ data: { cube: { name: 'Care', cell: { value: 1500 } } } }),
    );
    expect(statements).toHaveLength(1);
    await api.close();
    expect(
      await api.database.query(trusted(`SELECT FROM ${api.database.schema}.user_log`)),
    ).toHaveLength(3);
  });

  test('can be turned off, and keeps nothing too large for it', async () => {
    for (const answerCache of [0, 0.001]) {
      const api = await serving({ 'health/care': care }, { answerCache });
      const { statements } = await statementsDuring(async () => [
        await api.ask(TOTAL),
        await api.ask(TOTAL),
      ]);
      expect(statements).toHaveLength(2);
    }
  });

  test('tells languages, variables, operations and states apart', async () => {
    const api = await serving({ 'health/care': care }, { states: ['prod', 'test'] });
    await load(api.database, 'health/care', care, { state: 'test' });
    const query = `query A($lang: Locale) { cube(path: "health/care") { name(lang: $lang) } }
      query B { dataset(path: "health/care") { runId } }`;
    const ask = async (path, params, headers?) => {
      const search = new URLSearchParams({ query, operationName: 'A', ...params });
      return (await (await api.fetch(`${path}?${search}`, { headers })).json()).data;
    };
    const names = [
      await ask('/graphql', {}),
      await ask('/graphql', { lang: 'fi' }),
      await ask('/graphql', {}, { 'accept-language': 'sv' }),
      await ask('/graphql', { variables: '{"lang":"fi"}' }),
    ];
    expect(names.map(({ cube }) => cube.name)).toEqual(['Care', 'Hoito', 'Vård', 'Hoito']);
    const runIn = async (state) =>
      (await ask(`/${state}/en/graphql`, { operationName: 'B' })).dataset.runId;
    expect(await runIn('prod')).not.toBe(await runIn('test'));
  });

  test("never gives one caller what another's password or token opened", async () => {
    const meta = 'urn:area:south;password;;south-word\nurn:area:north;password;;north-word';
    const api = await serving({ 'health/care': careWith({ meta }) });
    const year = AREAS.replace('}])', '}], where: [{ dimension: "time", codes: ["2024"] }])');
    const seenBy = async (headers) => {
      const { data, errors } = await api.ask(year, { headers });
      return errors?.[0].extensions.code ?? data.cube.slice.values;
    };
    const unlock = 'mutation { unlock(path: "health/care", password: "north-word") { token } }';
    const [first, second] = [await api.data(unlock), await api.data(unlock)];
    expect(first.unlock.token).not.toBe(second.unlock.token);

    const { token } = first.unlock;
    const callers = [
      basic('south-word'),
      {},
      bearer(token),
      {},
      { cookie: `kuutio_token=${token}` },
      {},
    ];
    const seen = [];
    for (const headers of callers) seen.push(await seenBy(headers));
    expect(seen).toEqual([[0, 750], 'LOCKED', [0, 260], 'LOCKED', [0, 260], 'LOCKED']);
  });

  test('lets go of a run that is replaced, locked or withdrawn', async () => {
    const api = await serving({ 'health/care': care });
    const outcome = async () => {
      const { data, errors } = await api.ask(TOTAL);
      return errors?.[0].extensions.code ?? data.cube.cell.value;
    };
    const withdraw = (...options) =>
      kuutio(['withdraw', 'health/care', ...options, ...onSchema(api.database.schema)]);
    expect(await outcome()).toBe(1500);
    await load(api.database, 'health/care', careWith({ meta: 'urn:cube:care;password;;sesame' }));
    await soon(async () => expect(await outcome()).toBe('LOCKED'));
    await withdraw();
    await soon(async () => expect(await outcome()).toBe(1500));
    await withdraw('--all');
    await soon(async () => expect(await outcome()).toBe('NOT_FOUND'));
  });

  test("keeps a star's answer only for a while", async () => {
    const database = await tablesOf('CREATE TABLE sales (id int); INSERT INTO sales VALUES (1)');
    const model = { cubes: [{ name: 'sales', aggregates: [{ name: 'rows', function: 'count' }] }] };
    const start = (liveCache) => servingModels(database, { 'shop.json': model }, {}, { liveCache });
    const gateways = [await start(1), await start(3600)];
    const count = async (api) => (await api.cube('shop').data('cell { value }')).cell.value;
    expect(await Promise.all(gateways.map(count))).toEqual([1, 1]);
    await database.query(trusted(`INSERT INTO ${database.schema}.sales VALUES (2)`));
    await soon(async () => expect(await Promise.all(gateways.map(count))).toEqual([2, 1]));
  });
});

describe("a browser's or a proxy's cache", () => {
  test('must ask each time, and gets 304 only while the answer stands', async () => {
    const api = await serving({ 'health/care': care });
    const { headers } = await api.fetch(asGet(TOTAL));
    expect(headers.get('cache-control')).toBe('no-cache');
    const again = () =>
      api.fetch(asGet(TOTAL), { headers: { 'if-none-match': headers.get('etag') } });
    const unchanged = await again();
    expect([unchanged.status, await unchanged.text()]).toEqual([304, '']);

    await kuutio(['withdraw', 'health/care', ...onSchema(api.database.schema)]);
    await soon(async () => expect(await (await again()).text()).toContain('NOT_FOUND'));
  });

  test('may not keep what a password opened, nor confirm it to a caller without one', async () => {
    const api = await serving({
      'health/care': careWith({ meta: 'urn:cube:care;password;;sesame' }),
    });
    const { headers } = await api.fetch(asGet(TOTAL), { headers: basic('sesame') });
    expect(headers.get('cache-control')).toBe('private, no-store');
    const other = await api.fetch(asGet(TOTAL), {
      headers: { 'if-none-match': headers.get('etag') },
    });
    expect(await other.text()).toContain('LOCKED');
  });
});

test.each([
  ['an answer', asGet('{ dataset(path: "health/care") { triples { ref predicate value } } }')],
  ['a file that streams', '/prod/en/health/care/fact_care.dimensions.json'],
])('%s is compressed for a client that accepts it', async (_, path) => {
  const api = await serving({ 'health/care': care });
  const get = (encodings) => api.fetch(path, { headers: { 'accept-encoding': encodings } });
  const [plain, zipped] = [await get('gzip;q=0, identity'), await get('br, gzip')];
  expect([plain, zipped].map(({ headers }) => headers.get('content-encoding'))).toEqual([
    null,
    'gzip',
  ]);
  expect(zipped.headers.get('vary')).toContain('Accept-Encoding');
  expect(gunzipSync(await zipped.arrayBuffer()).toString()).toBe(await plain.text());
});

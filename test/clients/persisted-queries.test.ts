import { describe, expect, test } from 'vitest';
import { care, careWith } from '../support/care.js';
import { basic, gatewayOn, serving, statementsDuring } from '../support/gateway.js';
import { CLIENTS, sha256 } from './clients.js';

const api = await serving({
  'health/care': care,
  'health/locked': careWith({ meta: 'urn:cube:care;password;;sesame' }),
});
const totalOf = (path) => `{ cube(path: "${path}") { cell { value } } }`;
const TOTAL = totalOf('health/care');
const persisted = (query) => ({ persistedQuery: { version: 1, sha256Hash: sha256(query) } });

async function post(gateway, body, headers = {}) {
  const response = await gateway.fetch('/graphql', {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...headers },
    body: JSON.stringify(body),
  });
  const { data, errors } = await response.json();
  return { status: response.status, data, code: errors?.[0].extensions.code };
}
const register = (gateway, query, headers?) =>
  post(gateway, { query, extensions: persisted(query) }, headers);
const byHash = (gateway, query, headers?) =>
  post(gateway, { extensions: persisted(query) }, headers);
const UNKNOWN = { status: 200, code: 'PERSISTED_QUERY_NOT_FOUND' };

describe.each(CLIENTS)('%s', (_, connect) => {
  describe.each([
    ['/graphql', TOTAL, { cube: { cell: { value: 1500 } } }],
    ['/prod/en/health/care/graphql', '{ care { patients } }', { care: [{ patients: 1500 }] }],
  ])('at %s', (path, query, answer) => {
    test.each(['GET', 'POST'])('sends a query once, and then its hash by %s', async (method) => {
      const { ask, sent } = await connect(gatewayOn(api.database), { path, persisted: method });
      expect(await ask(query, { policy: 'network-only' })).toMatchObject(answer);
      expect(await ask(query, { policy: 'network-only' })).toMatchObject(answer);
      expect(sent).toEqual([`${method} hash`, expect.stringMatching(/text$/), `${method} hash`]);
    });
  });
});

describe('a persisted query', () => {
  test("is not kept under another query's hash", async () => {
    const own = gatewayOn(api.database);
    const forged = await post(own, { query: '{ __typename }', extensions: persisted(TOTAL) });
    expect(forged).toEqual({ status: 400, code: 'BAD_REQUEST' });
    expect(await byHash(own, TOTAL)).toEqual(UNKNOWN);
  });

  test.each([
    [{ extensions: { persistedQuery: { version: 2, sha256Hash: sha256(TOTAL) } } }],
    [{ extensions: { persistedQuery: { version: 1, sha256Hash: 'abc' } } }],
    [{ extensions: { persistedQuery: { version: 1, sha256Hash: [1] } } }],
    [{ extensions: { persistedQuery: true } }],
    [{ extensions: 'persistedQuery' }],
    [{ extensions: persisted(TOTAL), query: 7 }],
    [null],
  ])('is refused as %j', async (body) => {
    expect((await post(api, body)).code).toBe('BAD_REQUEST');
  });

  test('is asked as whoever sends its hash', async () => {
    const query = totalOf('health/locked');
    await register(api, query, basic('sesame'));
    expect(await byHash(api, query)).toMatchObject({
      code: 'LOCKED',
      data: { cube: { cell: null } },
    });
    expect((await byHash(api, query, basic('sesame'))).data.cube.cell.value).toBe(1500);
  });

  test('is held to the limits', async () => {
    const own = gatewayOn(api.database, { maxDepth: 2 });
    await register(own, TOTAL);
    expect((await byHash(own, TOTAL)).code).toBe('LIMIT_EXCEEDED');
  });

  test('shares the cached answer and the ETag of its text', async () => {
    const own = gatewayOn(api.database);
    const query = `${TOTAL} # tagged`;
    const get = (params, headers = {}) =>
      own.fetch(`/graphql?${new URLSearchParams(params).toString()}`, { headers });
    const extensions = JSON.stringify(persisted(query));
    const first = await statementsDuring(() => get({ query }));
    expect(first.statements).toHaveLength(1);
    const etag = first.result.headers.get('etag');
    const { result, statements } = await statementsDuring(async () => {
      await get({ query, extensions });
      return get({ extensions }, { 'if-none-match': etag });
    });
    expect([result.status, statements]).toEqual([304, []]);
  });

  test('is not kept if it is a mutation, whose hash would tell of its password', async () => {
    const unlock = 'mutation { unlock(path: "health/locked", password: "sesame") { token } }';
    expect((await register(api, unlock)).data.unlock.token).toBeTruthy();
    expect(await byHash(api, unlock)).toEqual(UNKNOWN);
  });

  test('is answered but not kept if it is very long', async () => {
    const query = `${TOTAL} #${'x'.repeat(100_000)}`;
    expect((await register(api, query)).data.cube.cell.value).toBe(1500);
    expect(await byHash(api, query)).toEqual(UNKNOWN);
  });

  test.each([
    ['count', 2000, 0],
    ['size', 56, 90_000],
  ])('gives way to newer ones, by their %s', async (_, count, length) => {
    const own = gatewayOn(api.database);
    const numbered = (number) => `{ __typename } # ${number} ${'x'.repeat(length)}`;
    // A query is kept before it is run, and one that does not parse is over soonest.
    for (let number = 0; number <= count; number++)
      await register(own, (number > 2 ? '?' : '') + numbered(number));
    expect(await byHash(own, numbered(0))).toEqual(UNKNOWN);
    expect((await byHash(own, numbered(2))).data).toEqual({ __typename: 'Query' });
  });
});

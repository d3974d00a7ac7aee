import { beforeAll, describe, expect, it } from 'vitest';
import { basic, gatewayOn, load, serving } from '../../support/gateway.js';
import { careWithIds, sid, withIds } from './care.js';

const CELLS = ['.json', '.js', '.csv', '.xlsx'];
const ALL = [...CELLS, '.dimensions.json', `/${sid.fi}`, `/${sid.fi}.json`];
const LOCKED = '/pivot/prod/en/health/locked/fact_care';
const CLOSED = '/prod/en/health/closed/fact_care';
const options = { tokenSecret: 'shared by the gateways', previewPassword: 'peek' };

let api;
beforeAll(async () => {
  api = await serving(
    {
      'health/locked': careWithIds({ meta: 'urn:cube:care;password;;sälä sana' }),
      'health/closed': careWithIds({
        meta: `urn:area:south;password;;s
          urn:area:north;password;;n
          urn:measure:rate_low;password;;s`,
      }),
      'health/denied': careWithIds({ meta: 'urn:cube:care;deny;;1' }),
    },
    options,
  );
  await load(api.database, 'health/draft', careWithIds(), { state: 'deve' });
});

const statusOf = async (path, headers?) => (await api.fetch(path, { headers })).status;

describe('every route', () => {
  it.each(ALL)('needs the password of a locked cube for %s', async (ending) => {
    expect(await statusOf(LOCKED + ending)).toBe(401);
    expect(await statusOf(LOCKED + ending, basic('sälä sana'))).toBe(200);
  });

  it.each(CELLS)('refuses %s of a cube marked deny', async (ending) => {
    expect(await statusOf(`/prod/en/health/denied/fact_care${ending}`)).toBe(403);
  });

  it.each([
    ...ALL.map((ending) => `/deve/en/health/draft/fact_care${ending}`),
    '/deve/api/health.json',
    '/deve/api/latest?subject=health&hydra=draft&fact=fact_care',
    '/deve/en/health/draft.ttl',
  ])('needs the preview password for %s', async (path) => {
    expect(await statusOf(path)).toBe(403);
    expect(await statusOf(path, basic('peek'))).toBe(200);
  });

  it('does not reach an unserved run by its id', async () => {
    const query = '{ dataset(path: "health/draft", state: DEVE) { runId } }';
    const { runId } = (await api.data(query, { headers: basic('peek') })).dataset;
    expect(await statusOf(`/prod/en/health/draft/fact_care.json?run_id=${runId}`)).toBe(404);
  });

  it.each([
    '.json?row={aland}L&column={y2024}',
    '.json?row={fi}.&filter={y2024}&measure={rate}&ci',
    '.csv?row={fi},{aland}L',
    '.dimensions.json',
    '/{fi}.json',
  ])('leaves closed nodes out of %s', async (ending) => {
    const textFor = async (password) =>
      (await api.fetch(CLOSED + withIds(ending), { headers: basic(password) })).text();
    const closed = new RegExp(`South|Helsinki|rate_low|"1\\.00"|\\b${sid.south}\\b`);
    expect(await textFor('s')).toMatch(closed);
    expect(await textFor('n')).not.toMatch(closed);
  });

  it.each(['.json?row={hki}', '.csv?filter=area-{south}', '/{hki}'])(
    'does not find a closed node at %s',
    async (ending) => {
      expect(await statusOf(CLOSED + withIds(ending), basic('n'))).toBe(404);
    },
  );
});

describe('logging in by form', () => {
  const cookieIn = (response) => response.headers.get('set-cookie').split(';')[0];

  async function logIn(
    password,
    { path = LOCKED, headers = {}, isMultipart = false, csrf }: any = {},
  ) {
    const first = await api.fetch('/pivot/csrf');
    const body: any = isMultipart ? new FormData() : new URLSearchParams();
    body.set('password', password);
    body.set('csrf', csrf ?? (await first.text()));
    const cookie = [cookieIn(first), headers.cookie].join('; ');
    return api.fetch(path, { method: 'POST', body, headers: { ...headers, cookie } });
  }

  it.each([false, true])(
    'gives a cookie that any gateway takes (multipart: %s)',
    async (isMultipart) => {
      const response = await logIn('sälä sana', { isMultipart, path: `${LOCKED}?fo=1` });
      expect([response.status, response.headers.get('location')]).toEqual([
        303,
        './fact_care?fo=1',
      ]);
      expect(response.headers.get('set-cookie')).toMatch(/; HttpOnly; SameSite=Strict$/);
      const headers = { cookie: `other=1; ${cookieIn(response)}` };
      const answer = await gatewayOn(api.database, options).fetch(`${LOCKED}.csv`, { headers });
      expect(await answer.text()).toContain('2024;South;750');
      expect(answer.headers.get('cache-control')).toBe('private, no-store');
      expect(answer.headers.get('cross-origin-resource-policy')).toBe('same-origin');
    },
  );

  it.each(['GET', 'POST'])('ends with a %s of logout, which leads to the cube', async (method) => {
    const headers = { cookie: cookieIn(await logIn('sälä sana')) };
    const response = await api.fetch(`${LOCKED}/logout`, { method, headers });
    expect([response.status, response.headers.get('location')]).toEqual([
      303,
      '../fact_care#logout',
    ]);
    expect(response.headers.get('set-cookie')).toMatch(/^kuutio_token=; Path=\/;.*Max-Age=0$/);
  });

  it('keeps an earlier log-in, and marks the cookie Secure behind TLS', async () => {
    const cookie = cookieIn(await logIn('sälä sana'));
    const second = await logIn('n', {
      path: CLOSED,
      headers: { cookie, 'x-forwarded-proto': 'https' },
    });
    expect(second.headers.get('set-cookie')).toMatch(/; Secure$/);
    for (const base of [LOCKED, CLOSED]) {
      expect(await statusOf(`${base}.json`, { cookie: cookieIn(second) })).toBe(200);
    }
  });

  it.each([
    ['a wrong password', 'wrong', {}, 403],
    ["a token that is not the cookie's", 'sälä sana', { csrf: 'f'.repeat(32) }, 400],
    ["another site's form", 'sälä sana', { headers: { 'sec-fetch-site': 'cross-site' } }, 400],
  ])('gives no cookie for %s', async (_, password, more, status) => {
    const response = await logIn(password, more);
    expect([response.status, response.headers.get('set-cookie')]).toEqual([status, null]);
  });

  it('says what to send when the body is no form, or has no token', async () => {
    for (const body of ['{}', new URLSearchParams({ password: 'sälä sana', csrf: '' })]) {
      const response = await api.fetch(LOCKED, { method: 'POST', body });
      expect([response.status, (await response.json()).errors[0].message]).toEqual([
        400,
        expect.stringContaining('`csrf`'),
      ]);
    }
  });

  it.each(['cross-site', 'same-site'])(
    'does not honour the cookie from a %s page',
    async (site) => {
      const cookie = cookieIn(await logIn('sälä sana'));
      expect(await statusOf(`${LOCKED}.js`, { cookie, 'sec-fetch-site': 'same-origin' })).toBe(200);
      expect(await statusOf(`${LOCKED}.js`, { cookie, 'sec-fetch-site': site })).toBe(401);
    },
  );
});

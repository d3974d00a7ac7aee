import { beforeAll, describe, expect, test, vi } from 'vitest';
import { trusted } from '../../src/sql/sql.js';
import { care, careWith } from '../support/care.js';
import { basic, bearer, gatewayOn, load, newDatabase, serving } from '../support/gateway.js';
import { UnlockDocument } from '../support/operations.generated.js';

const LOCKED = careWith({ meta: 'urn:cube:care;password;;sesame\nurn:cube:care;password;;pääsy' });
const REGIONAL = careWith({
  meta: `urn:cube:care;password;;master-word
    urn:area:fi;password;;country-word
    urn:area:north;password;;north-word
    urn:area:south;password;;south-word
    urn:area:espoo;password;;north-word
    urn:area:oulu;twin;;urn:area:hki
    urn:area:oulu;Old_Password;;secret-word`,
});

let api;
let addresses = 0;
beforeAll(async () => {
  api = await serving({
    'health/open': care,
    'health/locked': LOCKED,
    'health/regional': REGIONAL,
    'health/denied': careWith({ meta: 'urn:cube:care;deny;;1' }),
  });
});

/** Each call comes from an address of its own, so that no test is slowed by another's guesses. */
const as = (headers) => ({ headers, address: `192.0.2.${addresses++}` });
const total = (dataset, rest = '') =>
  `{ cube(path: "health/${dataset}"${rest}) { cell { value } } }`;
const OPENED = { cube: { cell: { value: 1500 } } };
const unlock = (gateway, dataset, password, options?) =>
  gateway.ask(UnlockDocument, { variables: { path: `health/${dataset}`, password }, ...options });
const tokenFor = async (...args: Parameters<typeof unlock>) =>
  (await unlock(...args)).data.unlock.token;

describe('a locked cube', () => {
  test('shows its name and nothing else', async () => {
    expect(await api.data('{ cube(path: "health/locked") { name locked } }')).toEqual({
      cube: { name: 'Care', locked: true },
    });
    const fields = [
      'dimensions { key }',
      'dimension(key: "aera") { key }',
      'measures { key }',
      'property(predicate: "source")',
      'nodes(select: { dimension: "area" }) { key }',
      'cell { value }',
      'slice(by: []) { size }',
      'dataset { triples { value } }',
    ];
    for (const field of fields) {
      expect((await api.error(`{ cube(path: "health/locked") { ${field} } }`)).code).toBe('LOCKED');
    }
    const { search } = await api.data(
      '{ search(text: "Patients") { ... on Measure { cube { path } } } }',
    );
    expect(JSON.stringify(search)).not.toMatch(/locked|regional/);
  });

  test.each(['sesame', 'pääsy'])('opens to the password %s', async (password) => {
    expect(await api.data(total('locked'), as(basic(password)))).toEqual(OPENED);
  });

  test.each(['', 'Sesame', 'sesame ', 'master-word'])('does not open to %j', async (password) => {
    expect((await api.error(total('locked'), as(basic(password)))).code).toBe('LOCKED');
  });

  test('is stored with a hash, which is not itself a password', async () => {
    const database = newDatabase();
    const runId = await load(database, 'health/locked', LOCKED);
    const rows = await database.query(
      trusted(`SELECT data FROM ${database.schema}.x${runId}_meta WHERE tag = 'password'`),
    );
    expect(rows.map(({ data }) => data.slice(0, 8))).toEqual(['$scrypt$', '$scrypt$']);
    const { code } = await gatewayOn(database).error(total('locked'), as(basic(rows[0].data)));
    expect(code).toBe('LOCKED');
  });

  test('is closed again to the next caller', async () => {
    await api.data(total('locked'), { headers: basic('sesame') });
    expect((await api.error(total('locked'))).code).toBe('LOCKED');
  });
});

describe('a token', () => {
  test('opens what it was given for, and is extended', async () => {
    const first = await tokenFor(api, 'locked', 'sesame');
    expect(await api.data(total('locked'), as(bearer(first)))).toEqual(OPENED);
    expect((await api.error(total('regional'), as(bearer(first)))).code).toBe('LOCKED');
    const both = await tokenFor(api, 'regional', 'master-word', as(bearer(first)));
    expect(await api.data(total('locked'), as(bearer(both)))).toEqual(OPENED);
    expect(await api.data(total('regional'), as(bearer(both)))).toEqual(OPENED);
  });

  test('is not given for a wrong password', async () => {
    const { data, errors } = await unlock(api, 'locked', 'wrong-word', as({}));
    expect([data.unlock, errors[0].extensions.code]).toEqual([null, 'FORBIDDEN']);
    expect(JSON.stringify(errors)).not.toContain('wrong-word');
  });

  test('is worth nothing once expired, or on a gateway with another secret', async () => {
    const { token, expiresAt } = (await unlock(api, 'locked', 'sesame')).data.unlock;
    const other = gatewayOn(api.database, { tokenSecret: 'another' });
    expect((await other.error(total('locked'), as(bearer(token)))).code).toBe('LOCKED');
    vi.useFakeTimers({ toFake: ['Date'], now: Date.parse(expiresAt) + 1000 });
    try {
      expect((await api.error(total('locked'), as(bearer(token)))).message).toContain('not valid');
    } finally {
      vi.useRealTimers();
    }
  });

  test('works on the next run and the next gateway, until the password changes', async () => {
    const options = { tokenSecret: 'shared' };
    const first = await serving({ 'health/locked': LOCKED }, options);
    const headers = bearer(await tokenFor(first, 'locked', 'sesame'));
    const next = async (files) => {
      await load(first.database, 'health/locked', files);
      return gatewayOn(first.database, options).ask(total('locked'), { headers });
    };
    expect(await next(LOCKED)).toEqual({ data: OPENED });
    const changed = await next(careWith({ meta: 'urn:cube:care;password;;new' }));
    expect(changed.errors[0].extensions.code).toBe('LOCKED');
  });
});

describe("a region's password", () => {
  const ask = (fields, password) =>
    api.ask(`{ cube(path: "health/regional") { ${fields} } }`, as(basic(password)));
  const AREAS =
    'dimension(key: "area") { nodes { key parent { key } cell(at: [{ dimension: "time", last: 1 }]) { text } } }';

  test.each([
    ['north-word', ['fi undefined null', 'espoo fi 300', 'north fi 260', 'oulu north ..']],
    ['south-word', ['fi undefined null', 'south fi 750', 'hki south 500']],
    ['country-word', ['fi undefined 1000', 'aland fi 0']],
  ])('%s opens the nodes whose nearest password it is', async (password, expected) => {
    const { nodes } = (await ask(AREAS, password)).data.cube.dimension;
    expect(nodes.map((node) => `${node.key} ${node.parent?.key} ${node.cell.text}`)).toEqual(
      expected,
    );
  });

  test("is not needed with the cube's own", async () => {
    expect((await ask(AREAS, 'master-word')).data.cube.dimension.nodes).toHaveLength(7);
  });

  test('leaves no trace of a closed node, or of any password, in anything that can be asked', async () => {
    const answer = await ask(
      `property(predicate: "password") dataset { triples { ref predicate value } }
      dimensions { levels { key size } root { children { key } } nodes { key ref code name
        twin: property(predicate: "twin") a: property(predicate: "password") b: property(predicate: "Old_Password") } }
      dimension(key: "area") { nodes(search: "hels") { key } }
      near: nodes(select: { dimension: "area", names: ["Helsink"] }) { key }
      slice(by: [{ dimension: "area", level: "town", total: true }, { dimension: "time" }]) {
        texts cells { nodes { key ancestors { key } } share(dimension: "area", level: "root") rollUp(dimension: "area") { text } } }`,
      'north-word',
    );
    const text = JSON.stringify([answer, api.logged]);
    expect(text).toContain('oulu');
    expect(text).not.toMatch(/south|hki|Helsinki|091"|aland|-word|scrypt|"(750|500|1000|800)"/i);
    expect(answer.data.cube.dimensions[0].levels.map(({ size }) => size)).toEqual([1, 2]);
    expect(answer.data.cube.slice.cells.filter(({ share }) => share !== null)).toEqual([]);
  });

  test('gets the same error for a closed node as for one that never was', async () => {
    const errorFor = async (key) => {
      const { errors } = await ask(
        `cell(at: [{ dimension: "area", keys: ["${key}"] }]) { value }`,
        'north-word',
      );
      return errors[0].message.replace(key, '');
    };
    expect(await errorFor('hki')).toBe(await errorFor('hkj'));
  });
});

test('a denied cube gives no cells', async () => {
  expect((await api.error(total('denied'))).code).toBe('FORBIDDEN');
});

test('a guesser is slowed down and then refused, right guess or wrong, and nobody else is', async () => {
  const from = (password, address = '2001:db8::1') => ({ headers: basic(password), address });
  const guesses = Array.from({ length: 14 }, (_, at) => from(`guess${at}`, `2001:db8::${at + 1}`));
  const answers = await Promise.all(
    [...guesses, from('sesame')].map((one) => api.error(total('locked'), one)),
  );
  expect(answers.slice(0, 5).map(({ code }) => code)).toEqual(Array(5).fill('LOCKED'));
  expect(answers.slice(-2).map(({ code }) => code)).toEqual(Array(2).fill('LIMIT_EXCEEDED'));
  expect(await api.data(total('locked'), from('sesame', '2001:db8:1::1'))).toEqual(OPENED);
  expect(await api.data(total('open'), from('guess0'))).toEqual(OPENED);
});

describe('states', () => {
  const database = newDatabase();
  let draft;
  beforeAll(async () => {
    await load(database, 'health/care', care);
    draft = await load(database, 'health/care', care, { state: 'deve' });
    await load(database, 'health/unreleased', LOCKED, { state: 'deve' });
  });

  test('other than prod are not served, by any way of asking', async () => {
    const gateway = gatewayOn(database);
    const answers = [
      await gateway.error(total('care', ', state: DEVE')),
      await gateway.error(total('care'), { path: '/deve/en/graphql' }),
      await gateway.error(total('care', `, runId: "${draft}"`)),
      await gateway.error(total('unrelease')),
    ];
    expect(answers.map(({ code }) => code)).toEqual([
      'FORBIDDEN',
      'FORBIDDEN',
      'NOT_FOUND',
      'NOT_FOUND',
    ]);
    const listing = await gateway.data('{ subjects { datasets { key runs { runId states } } } }');
    expect(JSON.stringify([listing, answers[3]])).not.toMatch(
      new RegExp(`${draft}|unreleased|DEVE`),
    );
  });

  test('are served when they are listed', async () => {
    const gateway = gatewayOn(database, { states: ['prod', 'deve'] });
    const data = await gateway.data('{ dataset(path: "health/care") { runId } }', {
      path: '/deve/en/graphql',
    });
    expect(data.dataset.runId).toBe(draft);
  });

  test('open to the preview password, which opens no locked cube', async () => {
    const gateway = gatewayOn(database, { previewPassword: 'peek' });
    const token = await tokenFor(gateway, 'care', 'peek');
    for (const headers of [basic('peek'), bearer(token)]) {
      expect(await gateway.data(total('care', ', state: DEVE'), { headers })).toEqual(OPENED);
      expect((await gateway.error(total('unreleased', ', state: DEVE'), { headers })).code).toBe(
        'LOCKED',
      );
    }
    const wrong = await gateway.error(total('unreleased', ', state: DEVE'), {
      headers: basic('sesame'),
    });
    expect(wrong.code).toBe('FORBIDDEN');
    const both = await tokenFor(gateway, 'unreleased', 'sesame', {
      headers: bearer(token),
      path: '/deve/en/graphql',
    });
    expect(await gateway.data(total('unreleased', ', state: DEVE'), as(bearer(both)))).toEqual(
      OPENED,
    );
  });
});

import { readFileSync } from 'node:fs';
import { describe, expect, inject, onTestFinished, test, vi } from 'vitest';
import { buildDataset, Database, hydraProvider } from '../../../src/index.js';
import { changeRuns, dropRun } from '../../../src/sql/change-runs.js';
import { trusted } from '../../../src/sql/sql.js';
import { formatVersionOf, prepareStorage } from '../../../src/sql/storage.js';
import { sweepIndex } from '../../../src/sql/write-index.js';
import { careWith } from '../../support/care.js';
import { gatewayOn, load, newDatabase } from '../../support/gateway.js';
import { found, loadsDuring, table } from './support.js';

const run = (database, text) =>
  database.query(trusted(text.replaceAll('amor_prod', database.schema)));

describe('the tables that the release wrote', () => {
  const released = readFileSync(
    new URL('../../release/recorded/tables.sql', import.meta.url),
    'utf8',
  );
  async function written() {
    const database = newDatabase();
    await run(database, released);
    return database;
  }
  const SEARCH =
    '{ cubes(text: "harvets 2024") { hits { cube { dataset { key } } matches { kind } } } }';
  const expectHarvest = ({ cubes }) => {
    expect(cubes.hits.map(({ cube }) => cube.dataset.key)).toEqual(['harvest']);
    expect(cubes.hits[0].matches).toContainEqual({ kind: 'NODE' });
  };

  /** The same schema for a role that has these rights on the tables that it has now. */
  async function asRole(database, rights) {
    const role = `${database.schema}_role`;
    await run(
      database,
      `CREATE ROLE ${role} LOGIN PASSWORD 'pw'; GRANT USAGE, CREATE ON SCHEMA amor_prod TO ${role};
       GRANT ${rights} ON ALL TABLES IN SCHEMA amor_prod TO ${role}`,
    );
    const url = new URL(inject('databaseUrl'));
    [url.username, url.password] = [role, 'pw'];
    const own = new Database({ connectionString: url.href }, database.schema);
    const api = gatewayOn(own, { usageLog: 'off' });
    onTestFinished(() => api.close().then(() => own.close()));
    return api;
  }

  test('are migrated and indexed by gateways that start together, and once for all', async () => {
    const database = await written();
    const answers = await Promise.all([1, 2].map(() => gatewayOn(database).data(SEARCH)));
    answers.forEach(expectHarvest);
    expect(await formatVersionOf(database)).toBe(2);
    const { result, loads } = await loadsDuring(() => gatewayOn(database).data(SEARCH));
    expectHarvest(result);
    expect(loads).toBe(0);
  });

  test.each(['SELECT', 'ALL'])(
    'are searched, and left as they are, by a role with %s',
    async (rights) => {
      const database = await written();
      const api = await asRole(database, rights);
      expectHarvest(await api.data(SEARCH));
      expect((await loadsDuring(() => found(api, 'text: "loans"'))).loads).toBe(0);
      expect(await formatVersionOf(database)).toBe(1);
      expect(api.logged).toEqual([]);
    },
  );

  test('are served, once migrated, to a role that may not read the new tables', async () => {
    const database = await written();
    const api = await asRole(database, 'SELECT');
    await prepareStorage(database);
    expectHarvest(await api.data(SEARCH));
    expect((await api.data('{ subject(key: "farming") { name } }')).subject.name).toBe('farming');
  });
});

test('a gateway makes the same index of a run as its import did', async () => {
  const database = newDatabase();
  const files = careWith({
    meta: `urn:area:north;password;;pw
      urn:area:oulu;skos:exactMatch;;urn:town:oulu
      urn:town:oulu;skos:broader;;urn:region:north`,
  });
  await load(database, 'a/b', { ...files, 'fact_a.csv': files['fact_care.csv'] });
  const stored = () =>
    run(
      database,
      `SELECT card, (SELECT json_agg(json_build_array(words::text, place, items, item_words) ORDER BY section) FROM amor_prod.kuutio_index_section) AS sections,
              (SELECT json_agg(concept ORDER BY digest) FROM amor_prod.kuutio_index_concept) AS concepts
       FROM amor_prod.kuutio_index`,
    );
  const [{ card, ...rest }] = await stored();
  await run(database, 'DELETE FROM amor_prod.kuutio_index');
  await found(gatewayOn(database), 'text: "care"');
  expect(await stored()).toEqual([{ card: { isFromTiku: false, ...card }, ...rest }]);
  expect(rest.concepts).toHaveLength(2);
});

test('a search that the indexing would hold up too long fails, and is not answered in part', async () => {
  const database = newDatabase();
  await load(database, 'a/apples', table({ name: 'Fruit' }));
  const runId = await load(database, 'a/pears', table({ name: 'Fruit' }));
  await run(database, `DELETE FROM amor_prod.kuutio_index WHERE run_id = ${runId}`);
  const api = gatewayOn(database, { statementTimeout: 1 });
  await database.transaction(async (tx) => {
    await run(tx, `LOCK amor_prod.x${runId}_meta`);
    expect(await api.error('{ cubes(text: "fruit") { total } }')).toEqual({
      code: 'UNAVAILABLE',
      message: expect.stringMatching(/being indexed: . of 2 datasets/),
    });
  });
  await vi.waitFor(
    async () => expect(await found(api, 'text: "fruit"')).toEqual(['pears', 'apples']),
    60_000,
  );
});

test('a cube is served while its related ones wait for the indexing', async () => {
  const database = newDatabase();
  const fruit = table({ name: 'Fruit', meta: 'urn:area:x;skos:exactMatch;;urn:town:x' });
  await load(database, 'a/apples', fruit);
  const runId = await load(database, 'a/pears', fruit);
  await run(database, `DELETE FROM amor_prod.kuutio_index WHERE run_id = ${runId}`);
  const api = gatewayOn(database);
  const query = '{ cube(path: "a/apples") { dataset { name } related { cube { path } } } }';
  await database.transaction(async (tx) => {
    await run(tx, `LOCK amor_prod.x${runId}_meta`);
    expect(await api.ask(query)).toMatchObject({
      data: { cube: { dataset: { name: 'Fruit' }, related: null } },
      errors: [{ extensions: { code: 'UNAVAILABLE' } }],
    });
  });
  await found(api, 'text: "fruit"');
  expect((await api.data(query)).cube.related).toEqual([{ cube: { path: 'a/pears/fact_main' } }]);
});

test('a dropped run leaves no word behind', async () => {
  const database = newDatabase();
  const old = await load(database, 'a/b', table({ name: 'Apples and pears' }));
  await load(database, 'a/b', table({ name: 'Pears' }));
  await changeRuns(database, (tx) => dropRun(tx, old).then(() => sweepIndex(tx)));
  const words = await run(database, 'SELECT word FROM amor_prod.kuutio_index_word');
  expect(words).toContainEqual({ word: 'pears' });
  expect(words).not.toContainEqual({ word: 'apples' });
});

test('a dimension of more words than PostgreSQL keeps in one value is found to its end', async () => {
  const database = newDatabase();
  const long = (at) =>
    Array.from({ length: 12 }, (_, word) => `${'w'.repeat(50)}${at}x${word}`).join(' ');
  const areas = Array.from({ length: 2000 }, (_, at) => `k${at}=${long(at)}`);
  await load(database, 'a/b', table({ name: 'Large', areas }));
  expect(await found(gatewayOn(database), `text: "${'w'.repeat(50)}1999x11"`)).toEqual(['b']);
});

describe("a program's own provider", () => {
  test('is searched down to its nodes', async () => {
    const root = {
      key: 'all',
      level: 'root',
      children: [{ key: 'jp', level: 'land', about: { name: 'Japan' } }],
    };
    const dataset = await buildDataset([
      {
        key: 'rain',
        dimensions: [{ key: 'area', root }],
        measures: [{ key: 'mm' }],
        backend: { read: vi.fn() },
      },
    ]);
    const version = { subject: 'own', key: 'sky', runId: null, states: ['prod'], addedAt: null };
    const api = gatewayOn(newDatabase(), {
      providers: [{ list: async () => [{ ...version, load: async () => dataset }] }],
    });
    expect(await found(api, 'text: "japna rain"')).toEqual(['sky']);
    expect(await found(api, 'subject: "own"')).toEqual(['sky']);
  });

  test('that locks a stored run is not passed by through the stored index', async () => {
    const database = newDatabase();
    await load(database, 'a/b', table({ name: 'Firms', areas: ['a=Ambleside'] }));
    const stored = hydraProvider(database, { warn() {}, error() {} });
    const locked = (dataset) => ({
      ...dataset,
      cubes: dataset.cubes.map((cube) => ({ ...cube, passwords: ['pw'] })),
    });
    const list = async () =>
      (await stored.list()).map((one) => ({ ...one, load: () => one.load().then(locked) }));
    const api = gatewayOn(newDatabase(), { providers: [{ ...stored, list }] });
    expect(await found(api, 'text: "firms"')).toEqual(['b']);
    expect(await found(api, 'text: "Ambleside"')).toEqual([]);
  });
});

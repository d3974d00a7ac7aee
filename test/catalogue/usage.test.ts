import { describe, expect, test, vi } from 'vitest';
import { trusted } from '../../src/sql/sql.js';
import { IN_YEAR, reports, show, summary, TOWNS, YEAR } from '../summary/reports.js';
import { care, careWith } from '../support/care.js';
import { kuutio, onSchema } from '../support/cli.js';
import { basic, gatewayOn, serving, statementsDuring } from '../support/gateway.js';

const SLICE = `{ cube(path: "health/care") {
  slice(by: [{ dimension: "area", keys: ["south"], children: true }, { dimension: "time", codes: ["2024"] }],
        where: [{ dimension: "measure", keys: ["rate"] }]) {
    table(columns: ["time"], omit: ZERO) { rows { cells { value } } } } } }`;

const run = ({ database }, text) =>
  database.query(trusted(text.replaceAll('@', `${database.schema}.`)));

/** What a gateway has written by the time that it is closed. */
async function logOf(api) {
  await api.close();
  return run(
    api,
    `SELECT l.*, array(SELECT concat_ws(' ', usage, dimension, node) FROM @user_log_selection s
    WHERE s.log_id = l.log_id ORDER BY 1) AS nodes FROM @user_log l ORDER BY ts`,
  );
}

describe('the usage log', () => {
  test('has a row for an access and its nodes, with no address or password', async () => {
    const api = await serving({
      'health/care': careWith({ meta: 'urn:cube:care;password;;sesame' }),
    });
    await api.data(SLICE, {
      headers: { ...basic('sesame'), 'x-request-id': 'abc' },
      address: '192.0.2.1',
    });
    const rows = await logOf(api);
    expect(rows).toMatchObject([
      {
        subject: 'health',
        hydra: 'care',
        fact: 'fact_care',
        host: 'kuutio.test',
        ip_addr: null,
        session_id: 'abc',
        view: 'graphql',
        filter_zero: 't',
        filter_empty: 'f',
        nodes: ['c time y2024', 'f measure rate', 'r area south'],
      },
    ]);
    expect(JSON.stringify(rows)).not.toMatch(/sesame|192\.0/);
  });

  test('has one for a summary and its choices, and none for its cube', async () => {
    const api = await reports({ towns: summary(YEAR + show('table', TOWNS + IN_YEAR)) });
    await api.view('towns', 'choose: [{ filter: "year", keys: ["y2023"] }]');
    expect(await logOf(api)).toMatchObject([{ fact: 'summary_towns', nodes: ['f time y2023'] }]);
  });

  test('has none for a listing, a search or a locked door', async () => {
    const api = await serving({
      'health/care': careWith({ meta: 'urn:cube:care;password;;x' }),
      'health/open': care,
    });
    await api.data(
      '{ subjects { datasets { cubes { name } } } search(text: "care") { __typename } }',
    );
    await api.error(SLICE);
    expect(await logOf(api)).toEqual([]);
  });

  test('keeps addresses, or nothing, when told to', async () => {
    const api = await serving({ 'health/care': care }, { usageLog: 'off' });
    await api.data(SLICE);
    expect(await logOf(api)).toEqual([]);
    const nosy = gatewayOn(api.database, { usageLog: 'addresses' });
    await nosy.data(SLICE, { address: '192.0.2.1' });
    expect(await logOf(nosy)).toMatchObject([{ ip_addr: '192.0.2.1' }]);
  });

  test('is written by itself in batches, with few rows for an access however much it picks', async () => {
    const keys = Array.from({ length: 200 }, (_, at) => `k${at}`);
    const api = await serving({
      'health/care': careWith({ tree: keys.map((key) => `${key};fi;area;town;${key}`).join('\n') }),
    });
    const query = `{ cube(path: "health/care") { slice(by: [{ dimension: "area", keys: ${JSON.stringify(keys)} }]) { size } } }`;
    const { statements } = await statementsDuring(async () => {
      await Promise.all(keys.slice(0, 30).map(() => api.data(query)));
      await vi.waitFor(
        async () => expect(await run(api, 'SELECT FROM @user_log')).toHaveLength(30),
        30_000,
      );
    }, /INSERT INTO \S+user_log/);
    expect(statements.length).toBeLessThan(10);
    expect((await logOf(api)).map(({ nodes }) => nodes.length)).toEqual(Array(30).fill(50));
  });

  test('fits tables with numbers for ids and fewer columns', async () => {
    const api = await serving({ 'health/care': care });
    await run(
      api,
      `ALTER TABLE @user_log DROP show_codes, ALTER log_id TYPE bigint USING 0, ALTER filter_zero TYPE boolean USING true;
      ALTER TABLE @user_log_selection ALTER log_id TYPE bigint USING 0, ADD FOREIGN KEY (log_id) REFERENCES @user_log`,
    );
    await api.data(SLICE);
    expect(await logOf(api)).toMatchObject([{ filter_zero: true, nodes: { length: 3 } }]);
  });

  test('that cannot be written changes no answer, and is warned of', async () => {
    const api = await serving({ 'health/care': care });
    const before = await api.data(SLICE);
    await run(api, 'ALTER TABLE @user_log ADD CHECK (false) NOT VALID');
    expect(await api.data(SLICE)).toEqual(before);
    await api.close();
    expect(api.logged).toMatchObject([{ message: 'Entries of the usage log were lost' }]);
  });
});

test('usage shows what is read most, and prune drops old rows', async () => {
  const api = await serving({ 'health/care': care, 'health/other': care });
  for (const query of [SLICE, SLICE, SLICE.replace('care', 'other')]) await api.data(query);
  await api.close();
  const command = (line) => kuutio([...line.split(' '), ...onSchema(api.database.schema)]);
  const { stdout } = await command('usage --top 2');
  expect(stdout.split('\n').map((line) => line.split(/ +/).join(' '))).toEqual([
    'READS CUBE OR SUMMARY',
    '2 health/care/fact_care',
    '1 health/other/fact_care',
    '',
    'READS CUBE OR SUMMARY DIMENSION NODE',
    '2 health/care/fact_care area south',
    '2 health/care/fact_care measure rate',
    '',
  ]);

  await run(api, `UPDATE @user_log SET ts = ts - interval '40 days' WHERE hydra = 'care'`);
  expect(JSON.parse((await command('usage --json')).stdout).read).toEqual([
    { path: 'health/other', fact: 'fact_care', reads: 1 },
  ]);
  expect((await command('prune --usage-days 30 --yes')).stderr).toBe(
    'Dropped 0 runs and 2 rows of the usage log.\n',
  );
  expect(await logOf(api)).toMatchObject([{ hydra: 'other' }]);
  expect(await run(api, 'SELECT FROM @user_log_selection')).toHaveLength(3);
});

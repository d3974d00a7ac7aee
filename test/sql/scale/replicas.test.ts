import pg from 'pg';
import { afterEach, beforeAll, expect, test, vi } from 'vitest';
import { changeRuns, removeState } from '../../../src/sql/change-runs.js';
import { Replica } from '../../../src/sql/replica.js';
import { kuutio, server } from '../../support/cli.js';
import { gatewayOn, load, newSchema } from '../../support/gateway.js';
import { eventually, newServers, replicasOf } from './clusters.js';
import {
  cellsQuery,
  freshCell,
  grid,
  gridFacts,
  gridFactsIn,
  valueAt,
  valuesOf,
} from '../../support/grid.js';

let primary, first, second;

beforeAll(async () => {
  [primary] = await newServers(1);
  await primary.query('CREATE EXTENSION pg_stat_statements');
  [first, second] = await replicasOf(primary, 2);
});

const opened = [];
afterEach(async () => {
  for (const api of opened.splice(0)) await api.close();
  first.thaw();
  await first.query('SELECT pg_wal_replay_resume()');
});

/** Asks for a cell, and checks that it has the value of the given version. */
async function read(api, version = 1, cube?) {
  const cell = freshCell();
  expect(valuesOf(await api.data(cellsQuery([cell], cube)))).toEqual([valueAt(...cell, version)]);
}

const refusal = async (api, cube?) => (await api.error(cellsQuery([freshCell()], cube))).code;

/** How many of four requests each of the servers answered, by its own count of statements. */
async function readersOf(api, servers, version?, cube?) {
  for (const one of servers) await one.query('SELECT pg_stat_statements_reset()');
  for (let request = 0; request < 4; request++) await read(api, version, cube);
  const count = `SELECT coalesce(sum(calls), 0)::int AS calls FROM pg_stat_statements
                 WHERE query LIKE '%_fact_grid%'`;
  return Promise.all(servers.map(async (one) => (await one.query(count))[0].calls));
}

/** A gateway with one replica, once that is in use. */
async function replicated() {
  const database = primary.database(newSchema());
  const runId = await load(database, 'test/grid', grid());
  const api = gatewayOn(database, { replicas: [{ connectionString: first.url }] });
  opened.push(api);
  const readers = (servers, version?) => readersOf(api, servers, version);
  const usesReplica = (version?) =>
    eventually(async () => expect(await readers([primary, first], version)).toEqual([0, 4]));
  await usesReplica();
  const warnings = () => api.logged.map(({ message }) => message);
  return { api, database, runId, readers, usesReplica, warnings };
}

async function pauseReplay() {
  await first.query('SELECT pg_wal_replay_pause()');
  await eventually(async () =>
    expect(await first.query('SELECT pg_get_wal_replay_pause_state() AS state')).toEqual([
      { state: 'paused' },
    ]),
  );
}

const RESTED = 'A replica failed a read, and is left out for a while';
const LEFT_OUT = 'A replica does not answer, and is left out';

test('serve spreads reads evenly over the replicas, and spares the primary', async () => {
  const database = primary.database(newSchema());
  await load(database, 'test/grid', grid());
  const api = await server(['serve', '--database-url', primary.url, '--schema', database.schema], {
    env: { KUUTIO_REPLICA_URL: `${first.url} ${second.url}` },
  });
  await eventually(async () =>
    expect(await readersOf(api, [primary, first, second])).toEqual([0, 2, 2]),
  );
  await first.freeze();
  expect((await api.stop()).status).toBe(0);
});

test('a replica that is down is left out until it is back', async () => {
  const { api, readers, usesReplica, warnings } = await replicated();
  await first.stop();
  expect(await readers([primary])).toEqual([4]);
  expect((await api.fetch('/readyz')).status).toBe(200);
  await eventually(() => expect(warnings()).toContain(LEFT_OUT));
  await first.start();
  await usesReplica();
  expect(warnings().at(-1)).toBe('A replica is back');
  expect(JSON.stringify(api.logged)).not.toContain(primary.cluster.password);
});

test('a replica that hangs delays the requests already sent to it, and no later one', async () => {
  const { api, readers, usesReplica, warnings } = await replicated();
  await first.freeze();
  // More than the replica has connections, so that some wait for one.
  await Promise.all(Array.from({ length: 25 }, () => read(api)));
  const attempts = vi.spyOn(Replica.prototype, 'query');
  expect(await readers([primary])).toEqual([4]);
  expect(attempts).not.toHaveBeenCalled();
  attempts.mockRestore();
  expect(warnings().at(-1)).toBe(LEFT_OUT);
  first.thaw();
  await usesReplica();
});

test('a read that the replica cancels is answered by the primary', async () => {
  const { api, database, runId, usesReplica, warnings } = await replicated();
  // A standby replays this lock, so the read waits there to be cancelled.
  const holder = new pg.Client({ connectionString: primary.url });
  await holder.connect();
  await holder.query(`BEGIN; LOCK ${database.schema}.x${runId}_fact_grid`);
  await primary.query('SELECT pg_switch_wal()');
  await eventually(async () =>
    expect(
      await first.query(`SELECT FROM pg_locks WHERE mode = 'AccessExclusiveLock'`),
    ).not.toEqual([]),
  );
  await pauseReplay();
  await holder.end();

  const answer = read(api);
  await eventually(async () =>
    expect(
      await first.query(
        `SELECT pg_cancel_backend(pid) FROM pg_stat_activity WHERE wait_event_type = 'Lock'`,
      ),
    ).toHaveLength(1),
  );
  await answer;
  expect(warnings()).toContain(RESTED);
  await first.query('SELECT pg_wal_replay_resume()');
  await usesReplica();
});

test('a run that a lagging replica lacks is read from the primary, until it arrives', async () => {
  const { api, database, runId, readers, usesReplica, warnings } = await replicated();
  await pauseReplay();
  await load(database, 'test/grid', grid({ version: 7 }));
  await eventually(async () => expect(await readers([primary, first], 7)).toEqual([4, 0]));

  const older = `path: "test/grid", runId: "${runId}"`;
  await eventually(async () =>
    expect(await readersOf(api, [primary, first], 1, older)).toEqual([0, 4]),
  );
  expect(warnings()).not.toContain(RESTED);
  await first.query('SELECT pg_wal_replay_resume()');
  await usesReplica(7);
});

test('a table that a lagging replica has not seen filled gives no empty cells', async () => {
  const database = primary.database(newSchema());
  const runId = await load(database, 'test/grid', grid());
  const [facts, states] = [`x${runId}_fact_grid`, 'meta_state'].map(
    (name) => `${database.schema}.${name}`,
  );
  const other = await load(database, 'test/other', grid());
  await primary.query(`CREATE TABLE ${facts}_rows AS TABLE ${facts}; DELETE FROM ${facts};
    DELETE FROM ${states} WHERE run_id = ${runId}`);
  await eventually(async () =>
    expect(await first.query(`SELECT run_id FROM ${states}`)).toEqual([{ run_id: other }]),
  );
  await pauseReplay();
  await primary.query(`INSERT INTO ${facts} TABLE ${facts}_rows;
    INSERT INTO ${states} VALUES (${runId}, 'prod')`);

  const api = gatewayOn(database, { replicas: [{ connectionString: first.url }] });
  opened.push(api);
  await eventually(async () =>
    expect(await readersOf(api, [first], 1, 'path: "test/other"')).toEqual([4]),
  );
  expect(await readersOf(api, [primary, first])).toEqual([4, 0]);
});

test('a withdrawn run is not served, though a lagging replica still lists it', async () => {
  const { api, database, runId } = await replicated();
  await pauseReplay();
  await changeRuns(database, (tx, runs) => removeState(tx, runs, 'prod'));
  await eventually(async () => expect(await refusal(api)).toBe('NOT_FOUND'));
  expect(await refusal(api, `path: "test/grid", runId: "${runId}"`)).toBe('NOT_FOUND');
  expect(await first.query(`SELECT state FROM ${database.schema}.meta_state`)).toEqual([
    { state: 'prod' },
  ]);
});

test('without the primary nothing is served, since what is withdrawn cannot be known', async () => {
  const { api, usesReplica } = await replicated();
  await primary.stop();
  await eventually(async () => expect(await refusal(api)).toBe('UNAVAILABLE'));
  await primary.start();
  await usesReplica();
});

test.each(['me:hunter2@db/stats', 'postgres://me:2024/hunter2@db/stats'])(
  'the bad replica URL %s is refused without being printed',
  async (url) => {
    const { status, stderr } = await kuutio(['serve', '--replica-url', url]);
    expect(status).toBe(1);
    expect(stderr).toBe(
      'error: --replica-url should look like postgres://user:password@host:5432/database.\n',
    );
  },
);

test('a whole cube is read from a replica', async () => {
  const { api } = await replicated();
  await first.query('SELECT pg_stat_statements_reset()');
  const response = await api.fetch('/prod/en/test/grid/fact_grid/cells.csv');
  expect(await gridFactsIn(response)).toEqual(gridFacts());
  const pages = `SELECT FROM pg_stat_statements WHERE query LIKE '%_fact_grid%ORDER BY%LIMIT%'`;
  expect(await first.query(pages)).toHaveLength(1);
});

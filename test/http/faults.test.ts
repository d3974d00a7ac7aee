import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { addState, changeRuns, dropRun, removeState } from '../../src/sql/change-runs.js';
import { Database } from '../../src/sql/database.js';
import { sql, trusted } from '../../src/sql/sql.js';
import { care } from '../support/care.js';
import { kuutio, onSchema, server } from '../support/cli.js';
import { folderWith } from '../support/files.js';
import { load, newDatabase } from '../support/gateway.js';

const TOTAL = '{ cube(path: "health/care") { cell { value } } }';
const outcomeOf = ({ data, errors }) => errors?.[0].extensions.code ?? data.cube.cell.value;
const soon = (check) => vi.waitFor(check, { timeout: 60_000, interval: 20 });
const version = (total) => ({
  ...care,
  'fact_care.csv': care['fact_care.csv'].replace(';1500', `;${total}`),
});

/** Keeps four clients asking until it is told to stop. `seen` gathers what they get. */
function underLoad(ask) {
  const seen = new Set();
  let isOn = true;
  const clients = Array.from({ length: 4 }, async () => {
    while (isOn) seen.add(await ask().catch(String));
  });
  return {
    seen,
    async stop() {
      isOn = false;
      await Promise.all(clients);
    },
  };
}

test.each(['SIGINT', 'SIGKILL'])(
  'service returns by itself after the database gets %s under load',
  async (signal) => {
    const dataDir = folderWith();
    const inDir = ['--data-dir', dataDir];
    const publish = (total) =>
      kuutio([
        'import',
        folderWith(version(total)),
        '--as',
        'health/care',
        '--state',
        'prod',
        ...inDir,
      ]);
    const api = await server(['serve', '--answer-cache', '0', ...inDir]);
    await publish(1);
    await soon(async () => expect(outcomeOf(await api.ask(TOTAL))).toBe(1));
    const answers = underLoad(async () => outcomeOf(await api.ask(TOTAL)));
    const probes = underLoad(async () => (await api.fetch('/readyz', { method: 'HEAD' })).status);

    const read = (name) => readFileSync(path.join(dataDir, 'postgres', name), 'utf8');
    const [pid, , , , host] = read('cluster/postmaster.pid').split('\n');
    process.kill(Number(pid), signal);
    await soon(() =>
      expect([answers.seen.has('UNAVAILABLE'), probes.seen.has(503)]).toEqual([true, true]),
    );
    await probes.stop();
    await soon(async () => expect((await api.fetch('/readyz')).status).toBe(200));
    const inside = new Database({
      host,
      user: 'kuutio',
      password: read('password'),
      database: 'postgres',
    });
    await soon(async () =>
      expect(
        await inside.query(sql`SELECT FROM pg_stat_activity WHERE query LIKE 'LISTEN%'`),
      ).toHaveLength(1),
    );
    await inside.close();

    await publish(2);
    await soon(() => expect(answers.seen).toContain(2));
    await answers.stop();
    expect(answers.seen).toEqual(new Set([1, 'UNAVAILABLE', 2]));
    expect(outcomeOf(await api.ask(TOTAL))).toBe(2);
    expect((await api.stop()).status).toBe(0);
  },
);

describe('while statements cannot end', () => {
  /** A server, and a way to do something while its fact table is locked. */
  async function stuckServer(...options) {
    const database = newDatabase();
    const runId = await load(database, 'health/care', care);
    const api = await server(['serve', ...options, ...onSchema(database.schema)]);
    const facts = `${database.schema}.x${runId}_fact_care`;
    const waiting = (count) =>
      soon(async () =>
        expect(
          await database.query(
            sql`SELECT FROM pg_locks WHERE NOT granted AND relation = ${facts}::regclass`,
          ),
        ).toHaveLength(count),
      );
    const stuck = (work) =>
      database.transaction(async (tx) => {
        await tx.query(trusted(`LOCK ${facts}`));
        return work(tx);
      });
    return { api, database, runId, waiting, stuck };
  }

  test('one that takes too long is cancelled, with one error', async () => {
    const { api, stuck, waiting } = await stuckServer('--statement-timeout', '1.5');
    await stuck(async () => {
      const error = await api.error(
        '{ cube(path: "health/care") { a: cell { value } slice(by: []) { values } } }',
      );
      expect(error).toEqual({
        code: 'LIMIT_EXCEEDED',
        message: expect.stringContaining('may take 1.5 s'),
      });
      await waiting(0);
    });
  });

  test("a caller who leaves has theirs cancelled, and nobody else's", async () => {
    const { api, stuck, waiting } = await stuckServer('--statement-timeout', '600');
    const { staying } = await stuck(async () => {
      const leaving = new AbortController();
      const left = api
        .fetch(`/graphql?query=${encodeURIComponent(TOTAL)}`, { signal: leaving.signal })
        .catch(String);
      const asked = api.ask(TOTAL);
      await waiting(2);
      leaving.abort();
      await left;
      await waiting(1);
      return { staying: asked };
    });
    expect(outcomeOf(await staying)).toBe(1500);
    expect((await api.stop()).stderr).not.toContain('"level":"error"');
  });

  test('a full pool makes others wait and then gives UNAVAILABLE, and the process stays up', async () => {
    const { api, stuck, waiting } = await stuckServer(
      '--pool-size',
      '1',
      '--statement-timeout',
      '600',
    );
    const { holder } = await stuck(async () => {
      const asked = api.ask(TOTAL);
      await waiting(1);
      expect((await api.fetch('/healthz')).status).toBe(200);
      expect(outcomeOf(await api.ask(TOTAL))).toBe('UNAVAILABLE');
      return { holder: asked };
    });
    expect([outcomeOf(await holder), outcomeOf(await api.ask(TOTAL))]).toEqual([1500, 1500]);
  });

  test('a run that is pruned in mid-request gives an error, never empty cells', async () => {
    const { api, stuck, waiting, runId } = await stuckServer();
    const { answer } = await stuck(async (tx) => {
      const asked = api.ask(TOTAL);
      await waiting(1);
      await dropRun(tx, runId);
      return { answer: asked };
    });
    expect(outcomeOf(await answer)).toBe('UNAVAILABLE');
    await soon(async () => expect(outcomeOf(await api.ask(TOTAL))).toBe('NOT_FOUND'));
  });

  test('SIGTERM lets them finish, takes no new ones, and flushes the usage log', async () => {
    const { api, database, stuck, waiting } = await stuckServer();
    const { answer } = await stuck(async () => {
      const asked = api.ask(TOTAL);
      await waiting(1);
      api.child.kill('SIGTERM');
      await soon(() => expect(api.fetch('/healthz')).rejects.toThrow());
      return { answer: asked };
    });
    expect([outcomeOf(await answer), (await api.done).status]).toEqual([1500, 0]);
    expect(await database.query(trusted(`SELECT fact FROM ${database.schema}.user_log`))).toEqual([
      { fact: 'fact_care' },
    ]);
  });
});

test('a hundred publications under load give no failed or mixed answer', async () => {
  const database = newDatabase();
  const older = await load(database, 'health/care', version(1));
  const newer = await load(database, 'health/care', version(2), { state: 'deve' });
  const api = await server(['serve', '--log-level', 'warn', ...onSchema(database.schema)]);
  const query = `{ a: cube(path: "health/care") { cell { value } } b: dataset(path: "health/care") { runId cubes { cell { value } } } }`;
  const ask = async () => {
    const { a, b } = await api.data(query);
    return `${b.runId} ${a.cell.value} ${b.cubes[0].cell.value}`;
  };
  const clients = underLoad(ask);
  for (let round = 0; round < 100; round++) {
    const isNewer = round % 2 === 0;
    await changeRuns(database, (tx, runs) =>
      isNewer ? addState(tx, newer, 'prod') : removeState(tx, runs.slice(0, 1), 'prod'),
    );
    await soon(async () => expect(await ask()).toContain(isNewer ? newer : older));
  }
  await clients.stop();
  expect(clients.seen).toEqual(new Set([`${older} 1 1`, `${newer} 2 2`]));
  expect((await api.stop()).stderr).toBe('');
});

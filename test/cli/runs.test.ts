import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { listRuns } from '../../src/sql/runs.js';
import { sql, trusted } from '../../src/sql/sql.js';
import { care, careWith } from '../support/care.js';
import { kuutio, onSchema, start } from '../support/cli.js';
import { folderWith, realData, realFile } from '../support/files.js';
import { basic, gatewayOn, load, newDatabase } from '../support/gateway.js';

const version = (total) => ({
  ...care,
  'fact_care.csv': care['fact_care.csv'].replace(';1500', `;${total}`),
});

/** A schema with a run of health/care in each of the given states, whose totals are 1, 2, … */
async function publisher(...states) {
  const database = newDatabase();
  const ids = [];
  for (const state of states) {
    ids.push(await load(database, 'health/care', version(ids.length + 1), { state }));
  }
  const api = gatewayOn(database);
  const run = (line, options?) =>
    kuutio([...line.split(' '), ...onSchema(database.schema)], options);
  const total = async () =>
    (await api.ask('{ cube(path: "health/care") { cell { value } } }')).data.cube?.cell.value;
  const serves = (value) => vi.waitFor(async () => expect(await total()).toBe(value), 10_000);
  const stored = async () => (await listRuns(database)).map(({ runId }) => runId).reverse();
  const tables = async () =>
    (
      await database.query(
        sql`SELECT tablename FROM pg_tables WHERE schemaname = ${database.schema}`,
      )
    )
      .map(({ tablename }) => tablename)
      .filter((name) => !/^(meta_|kuutio_(?![0-9a-f]{24})|user_log)/.test(name));
  return { database, ids, api, run, total, serves, stored, tables };
}

describe('import', () => {
  test('prints the run id alone, and says how to see and publish the run', async () => {
    const { run, stored, total } = await publisher();
    const { status, stdout, stderr } = await run(`import ${folderWith(care)} --as health/care`);
    expect(status).toBe(0);
    expect(stdout).toMatch(/^\d{17}\n$/);
    expect(await stored()).toEqual([stdout.trim()]);
    expect(stderr).toContain('kuutio serve --states prod,deve');
    expect(stderr).toContain(`kuutio publish health/care --run ${stdout.trim()}`);
    expect(await total()).toBeUndefined();
  });

  test('leaves nothing behind when it fails', async () => {
    const { run, stored, tables } = await publisher();
    const folder = folderWith(careWith({ facts: 'fi;years;patients;7' }));
    expect(await run(`import ${folder} --as health/care`)).toMatchObject({ status: 1, stdout: '' });
    expect([await stored(), await tables()]).toEqual([[], []]);
  });

  test('leaves nothing behind when it is killed with its facts loaded', async () => {
    const { database, ids, stored, tables } = await publisher('prod');
    const before = await tables();
    await database.transaction(async (tx) => {
      await tx.query(trusted(`LOCK ${database.schema}.meta_hydra IN SHARE MODE`));
      const importing = start(['import', folderWith(care), '--as', 'a/b', ...onSchema(tx.schema)]);
      await vi.waitFor(async () => {
        const waiting = await database.query(sql`
          SELECT FROM pg_locks WHERE NOT granted AND relation = ${`${tx.schema}.meta_hydra`}::regclass`);
        expect(waiting).toHaveLength(1);
      }, 60_000);
      await importing.stop('SIGKILL');
    });
    await load(database, 'health/other', care);
    expect((await stored()).slice(0, -1)).toEqual(ids);
    expect(await tables()).toHaveLength(before.length * 2);
  });

  test('succeeds several times at once, into a schema that does not exist yet', async () => {
    const { database, stored } = await publisher();
    const names = ['health/care', 'health/care', 'health/other', 'other/care'];
    const ids = await Promise.all(names.map((name) => load(database, name, care)));
    expect(await stored()).toEqual(ids.toSorted());
    expect(new Set(ids).size).toBe(4);
  });

  test('keeps the surrogate ids of the nodes that an earlier run had', async () => {
    const { database, api, ids } = await publisher('prod');
    const files = careWith({ tree: 'aaa;fi;area;town;urn:area:aaa' });
    const newer = await load(database, 'health/care', files);
    const sids = async (runId) => {
      const query = `{ cube(path: "health/care", runId: "${runId}") { dimension(key: "area") { nodes { key sid } } } }`;
      return (await vi.waitFor(() => api.data(query), 10_000)).cube.dimension.nodes;
    };
    const [before, after] = [await sids(ids[0]), await sids(newer)];
    expect(after.filter(({ key }) => key !== 'aaa')).toEqual(before);
    expect(new Set(after.map(({ sid }) => sid)).size).toBe(8);
  });
});

describe('publish', () => {
  test('has a running gateway serve the newest run, and an older one again', async () => {
    const { run, ids, serves } = await publisher('prod', 'deve', 'deve');
    await serves(1);
    const { status, stderr } = await run('publish health/care');
    expect(status).toBe(0);
    expect(stderr).toContain(`To go back:  kuutio publish health/care --run ${ids[0]}`);
    await serves(3);
    await run(`publish health/care --run ${ids[1]}`);
    await serves(2);
    expect((await run(`publish health/care --run ${ids[1]}`)).stderr).toContain('already');
  });

  test('is heard by a gateway that would not look again by itself', async () => {
    const { run, total } = await publisher('prod', 'deve');
    const clock = vi.spyOn(performance, 'now').mockReturnValue(performance.now());
    try {
      expect(await total()).toBe(1);
      await run('publish health/care');
      await vi.waitFor(async () => expect(await total()).toBe(2), 10_000);
    } finally {
      clock.mockRestore();
    }
  });

  test('is noticed where another program writes the state without a word', async () => {
    const { database, ids, total, serves } = await publisher('prod', 'deve');
    expect(await total()).toBe(1);
    await database.query(
      trusted(`INSERT INTO ${database.schema}.meta_state VALUES (${ids[1]}, 'prod')`),
    );
    await serves(2);
  });

  test('never lets one operation see two runs', async () => {
    const { database, api } = await publisher('prod');
    const query = `{
      a: cube(path: "health/care") { cell { value } }
      b: dataset(path: "health/care") { cubes { cell { value } } }
      c: subjects { datasets { cubes { cell { value } } } } }`;
    let isDone = false;
    let asked = 0;
    const seen = new Set();
    const reader = async () => {
      while (!isDone) {
        // No two are the same, so that the cache answers none.
        const values = JSON.stringify(await api.data(`${query} # ${asked++}`)).match(/\d+/g);
        expect(values).toEqual([values[0], values[0], values[0]]);
        seen.add(values[0]);
      }
    };
    const readers = Promise.all([reader(), reader(), reader()]);
    for (let total = 2; total <= 8; total++) await load(database, 'health/care', version(total));
    isDone = true;
    await readers;
    expect(seen.size).toBeGreaterThan(1);
  });

  test('refuses a broken run, and keeps the one that works', async () => {
    const { database, run, ids, total } = await publisher('prod', 'deve');
    await database.query(trusted(`DROP TABLE ${database.schema}.x${ids[1]}_tree`));
    const { status, stderr } = await run('publish health/care');
    expect([status, await total()]).toEqual([1, 1]);
    expect(stderr).toContain('its table tree is missing. Nothing was published.');
  });

  test('names what it cannot find', async () => {
    const { run } = await publisher('deve');
    expect(await run('publish health/cure')).toMatchObject({
      status: 1,
      stderr: 'error: There is no dataset "health/cure". Did you mean "health/care"?\n',
    });
    expect((await run('publish health/care --run 12')).stderr).toContain('has no run "12"');
    expect((await run('publish health/care --state live')).status).toBe(2);
  });
});

describe('withdraw', () => {
  test('brings back the earlier run, and hides the withdrawn one even by its id', async () => {
    const { run, ids, api, serves } = await publisher('prod', 'prod');
    await serves(2);
    expect((await run('withdraw health/care')).stderr).toContain(`prod serves run ${ids[0]}`);
    await serves(1);
    const byId = await api.error(`{ cube(path: "health/care", runId: "${ids[1]}") { key } }`);
    expect(byId.code).toBe('NOT_FOUND');
    expect((await run(`withdraw health/care --run ${ids[1]}`)).status).toBe(1);
  });

  test('takes a dataset out altogether with --all', async () => {
    const { run, serves, stored, ids } = await publisher('prod', 'prod');
    await run('withdraw health/care --all');
    await serves(undefined);
    expect(await stored()).toEqual(ids);
  });
});

test('runs tells the current runs from the superseded', async () => {
  const { run, ids } = await publisher('prod', 'prod', 'deve');
  const lines = (await run('runs')).stdout.trim().split('\n').slice(1);
  expect(lines.map((line) => line.split(/  +/).toSpliced(2, 1))).toEqual([
    ['health/care', ids[2], 'deve', '-'],
    ['health/care', ids[1], 'prod', '-'],
    ['health/care', ids[0], '-', 'prod'],
  ]);
  const records = JSON.parse((await run('runs health/care --json')).stdout);
  expect(records[2]).toMatchObject({ runId: ids[0], states: ['prod'], current: [] });
});

describe('prune', () => {
  test('lists what it would drop, and drops nothing without a yes', async () => {
    const { run, ids, stored } = await publisher('prod', 'prod');
    const refused = await run('prune', { input: 'n\n' });
    expect(refused.stdout).toContain(ids[0]);
    expect(refused.stdout).not.toContain(ids[1]);
    expect(await run('prune')).toMatchObject({ status: 1, stderr: expect.stringMatching(/--yes/) });
    expect((await run('prune --dry-run --yes')).status).toBe(0);
    expect(await stored()).toEqual(ids);
  });

  test('drops the tables of all but the current runs and those to keep', async () => {
    const { run, ids, stored, tables, total } = await publisher('prod', 'prod', 'prod', 'deve');
    await run('prune --keep 1', { input: 'y\n' });
    expect(await stored()).toEqual(ids.slice(1));
    await run('prune --yes');
    expect(await stored()).toEqual(ids.slice(2));
    expect(new Set((await tables()).map((name) => name.slice(1, 18)))).toEqual(
      new Set(ids.slice(2)),
    );
    expect(await total()).toBe(3);
  });

  test('spares a run that was published while it waited for the answer', async () => {
    const { database, run, ids, stored } = await publisher('prod', 'prod');
    const pruning = start(['prune', ...onSchema(database.schema)], { input: null });
    await vi.waitFor(() => expect(pruning.output.stderr).toContain('[y/N]'), 60_000);
    await run('withdraw health/care');
    pruning.child.stdin.write('y\n');
    expect((await pruning.done).stderr).toContain('Dropped 0 runs');
    expect(await stored()).toEqual(ids);
  });
});

describe('export', () => {
  const EVERYTHING = `query ($path: String!) { dataset(path: $path) {
    triples(first: 100000) { ref predicate lang value }
    cubes { key dimensions { key nodes { key sid ref parent { key } level { key } } } } } }`;

  /** Exports a dataset and imports it to another schema. Both must then answer the same. */
  async function roundTrip(source, headers?) {
    const [first, second] = [newDatabase(), newDatabase()];
    await load(first, 'a/b', source);
    const folder = path.join(folderWith(), 'out');
    const { status } = await kuutio(['export', 'a/b', folder, ...onSchema(first.schema)]);
    expect(status).toBe(0);
    await load(second, 'a/b', folder);
    const answers = [first, second].map(async (database) => {
      const api = gatewayOn(database);
      const { dataset } = await api.data(EVERYTHING, { variables: { path: 'a/b' }, headers });
      const by = dataset.cubes[0].dimensions.map(({ key, nodes }) => ({
        dimension: key,
        keys: nodes.map((node) => node.key),
      }));
      const cells = `query ($by: [Selection!]!) { cube(path: "a/b") { slice(by: $by) { cells(omit: EMPTY) { raw status nodes { key } } } } }`;
      return { dataset, ...(await api.data(cells, { variables: { by }, headers })) };
    });
    return { answers: await Promise.all(answers), folder, copy: gatewayOn(second) };
  }

  test('then import gives the same dataset, awkward text and passwords too', async () => {
    const meta = `urn:cube:care;password;;sesame
      urn:area:hki;note;fi;" a;""b""\\N\t\nc "`;
    const { answers, folder, copy } = await roundTrip(careWith({ meta }), basic('sesame'));
    expect(answers[1]).toEqual(answers[0]);
    expect(answers[1].cube.slice.cells).toHaveLength(21);
    expect(readFileSync(path.join(folder, 'meta.csv'), 'utf8')).not.toContain('sesame');
    expect((await copy.error('{ cube(path: "a/b") { cell { value } } }')).code).toBe('LOCKED');
  });

  test.skipIf(!realData)('keeps a real dataset, with its summaries', async () => {
    const { answers, folder } = await roundTrip(realFile('hydra/assistance'));
    expect(answers[1]).toEqual(answers[0]);
    expect(readdirSync(folder)).toEqual(expect.arrayContaining(['demo2.xml', 'tiiviste1a.xml']));
  });

  test('writes over nothing, and makes no folder for a dataset that is not there', async () => {
    const { run } = await publisher('prod');
    const folder = folderWith({ 'tree.csv': 'mine' });
    expect((await run(`export health/care ${folder}`)).stderr).toContain('is not empty');
    expect(readFileSync(path.join(folder, 'tree.csv'), 'utf8')).toBe('mine');
    expect((await run(`export health/care ${folder}/new --state beta`)).status).toBe(1);
    expect(existsSync(`${folder}/new`)).toBe(false);
  });
});

import { expect, inject, onTestFinished, test } from 'vitest';
import { Database } from '../../../src/index.js';
import { sql } from '../../../src/sql/sql.js';
import { gatewayOn, load, newDatabase } from '../../support/gateway.js';
import { grid, valueAt } from '../../support/grid.js';

const range = (from, length) => Array.from({ length }, (_, index) => from + index);

/** A gateway with one connection, so that a test can look at its session. */
async function onOneConnection(datasets = { 'test/grid': grid() }) {
  const loader = newDatabase();
  for (const [name, files] of Object.entries(datasets)) await load(loader, name, files);
  const database = new Database({ connectionString: inject('databaseUrl'), max: 1 }, loader.schema);
  const api = gatewayOn(database, { answerCache: 0, usageLog: 'off' });
  onTestFinished(() => api.close().then(() => database.close()));
  return {
    database,
    plans: () => database.query(sql`SELECT generic_plans::int FROM pg_prepared_statements`),
    check: async (areas, years, { path = 'test/grid', version = 1 } = {}) => {
      const by = [
        { dimension: 'area', keys: areas.map((area) => `area${area}`) },
        { dimension: 'year', keys: years.map((year) => `year${year}`) },
      ];
      const { cube } = await api.data(
        `query ($by: [Selection!]!) { cube(path: "${path}") { slice(by: $by) { values } } }`,
        { variables: { by } },
      );
      expect(cube.slice.values).toEqual(
        areas.flatMap((area) => years.map((year) => valueAt(area, year, version))),
      );
    },
  };
}

test('small slices of one shape share a plan, and each gets its own values', async () => {
  const { check, plans } = await onOneConnection();
  for (const at of range(0, 12)) await check([at * 9, at + 120], range(at, 2));
  const [plan, ...others] = await plans();
  expect(plan.generic_plans).toBeGreaterThan(0);
  expect(others).toEqual([]);
});

test('two runs of one shape do not share a plan', async () => {
  const { check, plans } = await onOneConnection({
    'test/grid': grid(),
    'test/other': grid({ version: 2 }),
  } as any);
  for (const at of range(0, 8)) {
    await check([at], [1]);
    await check([at], [1], { path: 'test/other', version: 2 });
  }
  expect(await plans()).toHaveLength(2);
});

test('a slice that may take a scan is planned for its own keys', async () => {
  const { check, plans } = await onOneConnection();
  await check(range(0, 20), range(0, 20));
  expect(await plans()).toEqual([]);
});

test('a connection keeps a bounded number of plans', async () => {
  const { check, plans } = await onOneConnection({
    'test/grid': grid(),
    'test/other': grid(),
  } as any);
  const counts = [];
  for (const path of ['test/grid', 'test/other']) {
    for (const areas of range(1, 24)) {
      for (const years of range(1, Math.floor(24 / areas))) {
        await check(range(0, areas), range(0, years), { path });
        counts.push((await plans()).length);
      }
    }
  }
  expect(counts.length).toBeGreaterThan(150);
  expect(Math.max(...counts)).toBe(99);
});

test('where a pooler loses a prepared statement, the read succeeds and no more are made', async () => {
  const { check, plans, database } = await onOneConnection();
  await check([1], [1]);
  expect(await plans()).toHaveLength(1);
  await database.query(sql`DEALLOCATE ALL`);
  await check([2], [1]);
  await check([3], [1]);
  expect(await plans()).toEqual([]);
});

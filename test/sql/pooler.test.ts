import { describe, expect, it, onTestFinished } from 'vitest';
import { Database } from '../../src/index.js';
import { lockSync } from '../../src/sql/origins.js';
import { reserveScratch } from '../../src/sql/scratch.js';
import { identifier, sql } from '../../src/sql/sql.js';
import { series } from '../query/calculations/asking.js';
import { servingModels, tablesOf } from '../star/support.js';
import { gatewayOn, load, newDatabase } from '../support/gateway.js';
import { PGBOUNCER, startPgBouncer } from '../support/pgbouncer.js';

if (!PGBOUNCER) console.warn('PgBouncer is not installed, so the tests behind it are skipped.');

function clientOf(connectionString, schema?) {
  const database = new Database({ connectionString }, schema);
  onTestFinished(() => database.close());
  return database;
}

/** All that one client of a session could have left to the next. */
const STATE = sql`SELECT
  ARRAY(SELECT name || '=' || setting FROM pg_settings WHERE name <> 'application_name') AS settings,
  ARRAY(SELECT pg_listening_channels()) AS channels,
  ARRAY(SELECT objid::text FROM pg_locks WHERE locktype = 'advisory' AND pid = pg_backend_pid()) AS locks`;

describe.skipIf(!PGBOUNCER)('behind PgBouncer in transaction mode', () => {
  it("gives each model its own schema's figures and time zone, and leaves the session as it was", async () => {
    const url = await startPgBouncer(1);
    const other = clientOf(url);
    const before = await other.query(STATE);
    const rows = (count) => `CREATE TABLE formdata AS
      SELECT n AS id, timestamptz '2024-12-31 23:00Z' AS at FROM generate_series(1, ${count}) n`;
    const [a, b] = [await tablesOf(rows(3)), await tablesOf(rows(700))];
    const dimensions = [{ name: 'at', type: 'date', value: 'at' }];
    const model = (name, { schema }, timezone) => ({
      [`${name}.model`]: {
        pg_dsn: url,
        search_path: [schema],
        timezone,
        cubes: [{ name: 'forms', fact_table: 'formdata', dimensions }],
      },
    });
    const api = await servingModels(a, [model('a', a, 'Asia/Tokyo'), model('b', b, 'UTC')]);
    const years = (name) => api.cube(`${name}/forms`).along('dimension: "at"');
    const expected = [{ 2025: 3 }, { 2024: 700 }, { 2025: 3 }];

    expect([await years('a'), await years('b'), await years('a')]).toEqual(expected);
    expect(await Promise.all(['a', 'b', 'a'].map(years))).toEqual(expected);
    expect(await other.query(STATE)).toEqual(before);
    await other.query(sql`DELETE FROM ${identifier(b.schema, 'formdata')}`);
  });

  it('imports and serves a dataset, and leaves the session as it was', async () => {
    const database = clientOf(await startPgBouncer(1), newDatabase().schema);
    const before = await database.query(STATE);
    const api = gatewayOn(database);
    await load(database, 's/visits', series({ 2024: 3 }));
    const { cube } = await api.data(
      '{ cube(path: "s/visits") { slice(by: [{ dimension: "time" }]) { values } } }',
    );
    expect(cube.slice.values).toEqual([3]);
    expect(await database.query(STATE)).toEqual(before);
    await api.close();
  });

  it('keeps a scratch schema from being taken for an abandoned one', async () => {
    const url = await startPgBouncer(3);
    const database = clientOf(url);
    const first = await reserveScratch({ connectionString: url });
    const exists = () =>
      database.query(sql`SELECT FROM pg_namespace WHERE nspname = ${first.schema}`);
    await database.query(sql`CREATE SCHEMA ${identifier(first.schema)}`);
    await (await reserveScratch({ connectionString: url })).drop();
    expect(await exists()).toHaveLength(1);
    await first.drop();
    expect(await exists()).toHaveLength(0);
  });

  it('makes two syncs take turns', async () => {
    const database = clientOf(await startPgBouncer(3), newDatabase().schema);
    const events = [];
    const first = await lockSync(database, () => events.push('the first waits'));
    const second = await lockSync(database, () => {
      events.push('the second waits');
      void first.end();
    });
    await second.end();
    expect(events).toEqual(['the second waits']);
  });
});

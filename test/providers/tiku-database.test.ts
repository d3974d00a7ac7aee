import { describe, expect, inject, test } from 'vitest';
import { trusted } from '../../src/sql/sql.js';
import { kuutio, onSchema, server } from '../support/cli.js';
import { folderWith } from '../support/files.js';
import { basic, gatewayOn, load, newDatabase, newSchema } from '../support/gateway.js';

const [OLD, NEW, DRAFT] = ['20240101120000001', '20240101120000003', '20240101120000005'];

const LAYOUTS = [
  { name: 'text keys and surrogate ids', key: 'text', dimension: 'dim', isFull: true },
  {
    name: 'bigint keys and the fewest columns',
    key: 'bigint',
    dimension: 'dimension',
    isFull: false,
  },
];

/** Makes the tables as tiku would, and a role that may only read them. */
async function tikuDatabase({ key, dimension, isFull }) {
  const environment = newSchema();
  const database = newDatabase(`amor_${environment}`);
  const run = (id, total) => `
    INSERT INTO meta_hydra VALUES (${id}, 'health', 'deaths', '2024-01-01 12:00');
    INSERT INTO meta_table VALUES (${id}, 'fact_Deaths'${isFull ? `, 'x${id}_fact_Deaths'` : ''});
    CREATE TABLE x${id}_tree (key ${key}, parent_key ${key}, ${dimension} varchar(50), stage text, ref text);
    INSERT INTO x${id}_tree VALUES ('9007199254740993', '1', 'area', 'town', 'urn:hki'),
      ('1', NULL, 'area', 'root', 'urn:fi'), ('2', NULL, 'measure', 'root', 'urn:all'),
      ('3', '2', 'measure', 'leaf', 'urn:n'), ('4', NULL, 'unused', 'root', 'urn:unused');
    CREATE TABLE x${id}_meta (ref text, tag text, lang char(2), data text);
    INSERT INTO x${id}_meta VALUES ('urn:cube', 'is', NULL, 'fact_Deaths'), ('urn:cube', 'password', '', 'plain'),
      ('urn:hki', 'name', 'fi', 'Helsinki'), ('urn:n', 'decimal', '', '1'), ('urn:hki', 'sort', NULL, NULL);
    CREATE TABLE x${id}_fact_Deaths (measure_key ${key}, area_key ${key}, val text);
    INSERT INTO x${id}_fact_Deaths VALUES ('3', '1', '${total}'), ('3', '9007199254740993', '1,250');`;
  await database.query(
    trusted(`CREATE SCHEMA ${database.schema}; SET LOCAL search_path = ${database.schema};
      CREATE TABLE meta_hydra (run_id bigint, subject text, hydra text, added_meta_hydra timestamp);
      CREATE TABLE meta_state (run_id bigint, state varchar(4));
      CREATE TABLE meta_table (run_id bigint, logical_name text${isFull ? ', physical_name text' : ''});
      ${isFull ? `CREATE TABLE meta_ref_id_map (map_id serial, ref text); INSERT INTO meta_ref_id_map VALUES (77, 'urn:hki');` : ''}
      ${run(OLD, '10')} ${run(NEW, '20')} ${run(DRAFT, '30')}
      INSERT INTO meta_state VALUES (${OLD}, 'prod'), (${NEW}, 'prod'), (${NEW}, 'test'), (${DRAFT}, 'deve');
      CREATE ROLE ${environment} LOGIN PASSWORD 'p@ss:w=rd';
      ALTER ROLE ${environment} SET default_transaction_read_only = on;
      GRANT USAGE ON SCHEMA ${database.schema} TO ${environment};
      GRANT SELECT ON ALL TABLES IN SCHEMA ${database.schema} TO ${environment};`),
  );
  const address = `jdbc:postgresql://${new URL(inject('databaseUrl')).host}/postgres`;
  const settings = isFull
    ? `database.url=${address}\ndatabase.user=${environment}\ndatabase.password=p@ss\\:w=rd`
    : `# Spring\r\nspring.datasource.url = ${address}\r\nspring.datasource.username: ${environment}\r\nspring.datasource.password=p@ss:w=rd`;
  const folder = folderWith({
    'jdbc.properties': `${settings}\ndatabase.environment.schema=${environment}\n`,
  });
  return { database, properties: ['--properties', `${folder}/jdbc.properties`] };
}

const QUERY = `{ cube(path: "health/deaths") { key dataset { runId }
  slice(by: [{ dimension: "area", total: true }]) { axes { nodes { key name sid } } texts } } }`;

describe.each(LAYOUTS)('a tiku database with $name', (layout) => {
  test('is served through a read-only role from its jdbc.properties', async () => {
    const { properties } = await tikuDatabase(layout);
    const api = await server(['serve', '--log-level', 'warn', ...properties]);
    const { cube } = await api.data(QUERY, { headers: basic('plain') });
    expect(cube).toMatchObject({
      key: 'fact_Deaths',
      dataset: { runId: NEW },
      slice: { texts: ['1.3', '20.0'] },
    });
    expect(cube.slice.axes[0].nodes[0]).toEqual({
      key: '9007199254740993',
      name: 'Helsinki',
      sid: layout.isFull ? 77 : null,
    });
    expect((await api.error(QUERY)).code).toBe('LOCKED');
    expect(await api.stop()).toMatchObject({ status: 0, stderr: '' });

    const refused = await kuutio(['publish', 'health/deaths', ...properties]);
    expect(refused).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^error: .*read-only.*\n$/),
    });
  });

  test('is exported with the same figures, and pruned', async () => {
    const { database, properties } = await tikuDatabase(layout);
    const folder = folderWith();
    const exported = await kuutio([
      'export',
      'health/deaths',
      folder,
      '--state',
      'prod',
      ...properties,
    ]);
    expect(exported.stderr).toContain('passwords in plain text');
    const copy = newDatabase();
    await load(copy, 'health/deaths', folder);
    const { cube } = await gatewayOn(copy).data(QUERY, { headers: basic('plain') });
    expect(cube.slice.texts).toEqual(['1.3', '20.0']);

    expect((await kuutio(['prune', '--yes', ...onSchema(database.schema)])).stderr).toContain(
      'Dropped 1 run.',
    );
    const left = await database.query(
      trusted(`SELECT DISTINCT substr(tablename, 2, 17) AS id FROM pg_tables
        WHERE schemaname = '${database.schema}' AND tablename LIKE 'x%' ORDER BY 1`),
    );
    expect(left).toEqual([{ id: NEW }, { id: DRAFT }]);
  });
});

import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import {
  afterEach,
  beforeAll,
  beforeEach,
  describe,
  expect,
  onTestFinished,
  test,
  vi,
} from 'vitest';
import { readJdbcProperties } from '../../../src/cli/jdbc-properties.js';
import { Database } from '../../../src/index.js';
import { sql } from '../../../src/sql/sql.js';
import { connectionUrl } from '../../../src/star/models/connection.js';
import { care } from '../../support/care.js';
import { kuutio, server } from '../../support/cli.js';
import { folderWith } from '../../support/files.js';
import { eventually } from '../scale/clusters.js';
import { makeCertificates, tlsServer } from './servers.js';

const has = (program, flag) => spawnSync(program, [flag]).status === 0;
const HOW = sql`SELECT CASE WHEN ssl THEN 'tls' ELSE 'plain' END AS how FROM pg_stat_ssl WHERE pid = pg_backend_pid()`;

/** `tls`, `plain`, or why there is no connection. */
async function howIs(database) {
  return database.query(HOW).then(
    ([{ how }]) => how,
    (error) => `refused: ${error.cause.message}`,
  );
}

function open(connection) {
  const database = new Database(connection);
  onTestFinished(() => database.close());
  return database;
}

describe.runIf(has('openssl', 'version'))('TLS to the database', () => {
  let file, withTls, without;
  beforeAll(async () => {
    file = makeCertificates();
    withTls = await tlsServer(file, true);
    without = await tlsServer(file, false);
  });
  beforeEach(() => void vi.stubEnv('HOME', folderWith()));
  afterEach(() => void vi.unstubAllEnvs());

  /** In a case, `@name` is a file, and `port=OFF` the server that has no TLS. */
  const filled = (text) =>
    text
      .replace(/@([\w.]+)/g, (_, name) => file(name))
      .replace('OFF', without.port)
      .replace('SOCKET', withTls.socket);
  const dsnOf = (more) =>
    `host=localhost port=${withTls.port} dbname=postgres user=either password=pw ${filled(more)}`;
  const asLibpq = (more) => howIs(open({ connectionString: connectionUrl(dsnOf(more)) }));
  const homeWith = (files) => {
    const entries = Object.entries(files).map(([name, from]) => [
      `.postgresql/${name}`,
      readFileSync(file(from)),
    ]);
    vi.stubEnv('HOME', folderWith(Object.fromEntries(entries)));
  };

  const LIBPQ = [
    ['', 'tls'],
    ['port=OFF', 'plain'],
    ['user=no_tls', 'plain'],
    ['sslmode=disable', 'plain'],
    ['sslmode=disable user=tls_only', 'refused: no pg_hba.conf entry'],
    ['sslmode=allow', 'plain'],
    ['sslmode=allow user=tls_only', 'tls'],
    ['sslmode=prefer', 'tls'],
    ['sslmode=prefer port=OFF', 'plain'],
    ['sslmode=prefer port=OFF password=wrong', 'refused: password authentication failed'],
    ['sslmode=require', 'tls'],
    ['sslmode=require port=OFF', 'refused: The server does not support SSL'],
    ['sslmode=require user=no_tls', 'refused: no pg_hba.conf entry'],
    ['sslmode=require host=SOCKET', 'plain'],
    ['requiressl=1 port=OFF', 'refused: The server does not support SSL'],
    ['sslmode=require sslrootcert=@root.crt host=127.0.0.1', 'tls'],
    ['sslmode=require sslrootcert=@other.crt', 'refused: .*certificate'],
    ['sslmode=verify-ca', 'refused: .*certificate'],
    ['sslmode=verify-ca sslrootcert=@root.crt host=127.0.0.1', 'tls'],
    ['sslmode=verify-ca sslrootcert=@other.crt', 'refused: .*certificate'],
    ['sslmode=verify-ca sslrootcert=@root.crt sslcrl=@revoked.crl', 'refused: certificate revoked'],
    ['sslmode=verify-full', 'refused: .*certificate'],
    ['sslmode=verify-full sslrootcert=@root.crt', 'tls'],
    ['sslmode=verify-full sslrootcert=@root.crt hostaddr=127.0.0.1', 'tls'],
    [
      'sslmode=verify-full sslrootcert=@root.crt host=127.0.0.1',
      'refused: Hostname/IP does not match',
    ],
    [
      'sslmode=verify-full sslrootcert=@root.crt host=db.test hostaddr=127.0.0.1',
      'refused: Hostname/IP',
    ],
    ['sslmode=verify-full sslrootcert=@none.crt', 'refused: Cannot use .*none.crt as sslrootcert'],
    ['sslmode=requre', 'refused: sslmode is "requre", and should be one of disable, '],
    ['user=certified', 'refused: connection requires a valid client certificate; no pg_hba'],
    ['user=certified sslcert=@client.crt sslkey=@client.key', 'tls'],
    ['user=certified sslcert=@client.crt sslkey=@locked.key sslpassword=word', 'tls'],
    [
      'user=certified sslcert=@client.crt sslkey=@locked.key sslpassword=no',
      'refused: Cannot use .* as sslkey',
    ],
  ];

  describe("in a model is as libpq's", () => {
    test.each(LIBPQ)('"%s" is %s', async (more, outcome) => {
      expect(await asLibpq(more)).toMatch(new RegExp(`^${outcome}`));
    });

    test.runIf(has('psql', '--version'))('and psql agrees on each of those', () => {
      const byPsql = LIBPQ.map(([more]) => {
        const args = ['-XwAt', dsnOf(more), '-c', HOW.texts[0]];
        return [more, spawnSync('psql', args, { encoding: 'utf8' }).stdout.trim() || 'refused'];
      });
      expect(byPsql).toEqual(LIBPQ.map(([more, outcome]) => [more, outcome.split(':')[0]]));
    });

    test('with its variables', async () => {
      vi.stubEnv('PGSSLMODE', 'verify-full');
      expect(await asLibpq('')).toMatch(/^refused/);
      expect(await asLibpq('sslmode=disable')).toBe('plain');
      vi.stubEnv('PGSSLROOTCERT', file('root.crt'));
      expect(await asLibpq('')).toBe('tls');
    });

    test('with its default files', async () => {
      homeWith({
        'root.crt': 'root.crt',
        'postgresql.crt': 'client.crt',
        'postgresql.key': 'client.key',
      });
      expect(await asLibpq('sslmode=verify-full user=certified')).toBe('tls');
      homeWith({ 'root.crt': 'other.crt' });
      expect(await asLibpq('sslmode=require')).toMatch(/^refused/);
    });

    test.each([
      'sslrootcert=system',
      'sslrootcert=system sslmode=prefer',
      'sslmode=require sslrootcert=@none.crt',
    ])('and "%s" never goes unchecked', async (more) => {
      expect(await asLibpq(more)).toMatch(/^refused: .*(certificate|sslrootcert)/);
    });

    test('and a wrong password is not sent again in plain text', async () => {
      expect(await asLibpq('user=tls_only password=wrong')).toBe(
        'refused: password authentication failed for user "tls_only"',
      );
    });

    test.each([
      [
        'a.model',
        () =>
          JSON.stringify({
            name: 'a',
            pg_dsn: dsnOf('user=tls_only'),
            cubes: [
              {
                name: 'sales',
                fact_table: 'sales',
                key: 'id',
                dimensions: [],
                measures: [{ name: 'amount', type: 'integer', expression: 'sum(amount)' }],
              },
            ],
          }),
      ],
      [
        'slicer.ini',
        () =>
          `[store]\ntype: sql\nurl: postgresql+psycopg2://tls_only:pw@localhost:${withTls.port}/postgres\n[models]\na: a.json\n`,
      ],
    ])('so %s is served from a database that takes only TLS', async (name, text) => {
      const cubes = [{ name: 'sales', measures: [{ name: 'amount', aggregates: ['sum'] }] }];
      const folder = folderWith({ [name]: text(), 'a.json': JSON.stringify({ cubes }) });
      const api = await server(['serve', '--model', path.join(folder, name)]);
      const data = await api.data('{ cube(path: "models/a/sales") { facts { total } } }');
      expect(data).toEqual({ cube: { facts: { total: 1 } } });
      await api.stop();
    });
  });

  describe("in jdbc.properties is as JDBC's", () => {
    function properties(
      query,
      { user = 'either', port = withTls.port, host = 'localhost', more = '' } = {},
    ) {
      const url = `jdbc:postgresql://${host}:${port}/postgres${query && `?${filled(query)}`}`;
      const text = `database.url=${url}\ndatabase.user=${user}\ndatabase.password=pw\n${more}`;
      return path.join(folderWith({ 'jdbc.properties': text }), 'jdbc.properties');
    }
    const asJdbc = async (query, options?) =>
      howIs(open((await readJdbcProperties(properties(query, options))).connection));
    const certified = { user: 'certified' };

    test.each([
      ['', 'tls'],
      ['ssl=false', 'tls'],
      ['ssl=true', 'refused'],
      ['ssl', 'refused'],
      ['ssl=true&sslrootcert=@root.der', 'tls'],
      ['ssl=true&sslrootcert=@root.crt', 'refused', { host: '127.0.0.1' }],
      ['ssl=true&sslmode=disable', 'plain'],
      ['ssl=true&sslfactory=org.postgresql.ssl.NonValidatingFactory', 'tls'],
      ['sslmode=require&sslfactory=org.postgresql.ssl.DefaultJavaSSLFactory', 'refused'],
      ['sslmode=allow', 'plain'],
      ['sslmode=allow', 'tls', { user: 'tls_only' }],
      ['sslmode=prefer', 'plain', { user: 'no_tls' }],
      ['sslmode=REQUIRE', 'tls'],
      ['sslmode=require&sslrootcert=@other.crt', 'tls'],
      ['sslmode=verify-ca&sslrootcert=@root.crt', 'tls', { host: '127.0.0.1' }],
      ['sslmode=verify-full&sslrootcert=@other.crt', 'refused'],
      ['sslcert=@client.crt&sslkey=@client.pk8', 'tls', certified],
      ['sslkey=@client.p12&sslpassword=word', 'tls', certified],
      [
        '',
        'refused',
        { more: 'spring.datasource.hikari.data-source-properties.sslmode=verify-full' },
      ],
    ] as any[])('"%s" is %s', async (query, outcome, options) => {
      expect(await asJdbc(query, options)).toMatch(new RegExp(`^${outcome}`));
    });

    test('where the server has no TLS', async () => {
      expect(await asJdbc('', without)).toBe('plain');
      expect(await asJdbc('sslmode=require', without)).toMatch(/^refused/);
    });

    test('so a database that takes only TLS is imported to and served', async () => {
      const there = ['--properties', properties('', { user: 'tls_only' })];
      const api = await server(['serve', ...there]);
      await kuutio(['import', folderWith(care), '--as', 'a/b', '--state', 'prod', ...there]);
      const data = await eventually(() => api.data('{ cube(path: "a/b") { cell { value } } }'));
      expect(data).toEqual({ cube: { cell: { value: 1500 } } });
      const sessions = await open({ connectionString: connectionUrl(dsnOf('')) }).query(
        sql`SELECT usename FROM pg_stat_activity WHERE starts_with(query, 'LISTEN')`,
      );
      expect(sessions).toEqual([{ usename: 'tls_only' }]);
      await api.stop();
    });
  });

  describe('in --database-url', () => {
    const url = (query) =>
      `postgres://either:pw@localhost:${withTls.port}/postgres?${filled(query)}`;

    test.each([
      ['', 'plain'],
      ['sslmode=require', 'refused'],
      ['sslmode=require&uselibpqcompat=true', 'tls'],
    ])('"%s" is %s, as in the driver', async (query, outcome) => {
      expect(await howIs(open({ connectionString: url(query) }))).toMatch(
        new RegExp(`^${outcome}`),
      );
    });

    test('is verified against the given authority, and says why if it is not', async () => {
      const runs = (query) => kuutio(['runs', '--database-url', url(query)]);
      expect(await runs('sslmode=verify-full&sslrootcert=@root.crt')).toMatchObject({ status: 0 });
      expect(await runs('sslmode=verify-full')).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(/^.*self.signed certificate.*\n$/),
      });
    });
  });

  test('a pool follows a server whose TLS is turned on and off, with many asking at once', async () => {
    const database = open({ connectionString: connectionUrl(dsnOf('port=OFF')), max: 3 });
    const many = async () =>
      new Set(await Promise.all(Array.from({ length: 20 }, () => howIs(database))));
    expect(await many()).toEqual(new Set(['plain']));
    await without.restart(true);
    expect(await many()).toEqual(new Set(['tls']));
    await without.restart(false);
    expect(await many()).toEqual(new Set(['plain']));
  });
});

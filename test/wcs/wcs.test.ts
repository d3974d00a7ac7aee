import { readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import pg from 'pg';
import { beforeAll, describe, expect, inject, test } from 'vitest';
import { connectionUrl } from '../../src/star/models/connection.js';
import { parseIni } from '../../src/import/text/ini.js';
import { trusted } from '../../src/sql/sql.js';
import { kuutio, server } from '../support/cli.js';
import { folderWith } from '../support/files.js';
import { newDatabase, newSchema } from '../support/gateway.js';
import { formdata, KEY, ORIG, sampleForms, wcsSite } from '../support/wcs.js';

const database = newDatabase();
const run = (statement) => database.query(trusted(statement));
const countIn = async (schema) =>
  (await run(`SELECT count(*)::int FROM ${schema}.formdata`))[0].count;
const { host, user, password }: any = new pg.Client(inject('databaseUrl'));
const DSN = `host='${host}' dbname=postgres user=${user} password='${password}'`;

/** Runs the command in a new folder, on the embedded database unless the settings say otherwise. */
async function feed(
  site,
  { schema = newSchema(), settings = '', args = [], cwd = folderWith() } = {},
) {
  const config = `[${site.url}]\norig = ${ORIG}\nkey = ${KEY}\nschema = ${schema}\n${settings}`;
  const file = path.join(folderWith({ 'wcs.ini': config }), 'wcs.ini');
  const outcome = await kuutio(['wcs', file, ...args], { cwd });
  return { ...outcome, schema, cwd, model: path.join(cwd, `${schema}.model`) };
}

describe('kuutio wcs', () => {
  let site, fed;
  beforeAll(async () => {
    site = await wcsSite({ ...sampleForms(), secret: { name: 'Secret' } });
    fed = await feed(site);
  });

  test('copies every page of every form that it may read, and says which it may not', async () => {
    expect(fed).toMatchObject({ status: 0, stdout: `${fed.schema}.model\n` });
    expect(fed.stderr).toMatch(/warning: .*"secret" is left out.*403/);
    expect(fed.stderr).toContain('Copied 5 submissions of 3 forms');
    expect(await countIn(fed.schema)).toBe(5);
    expect(site.refused).toEqual([]);
  });

  test('writes a model that is served as it is', async () => {
    const api = await server(['serve', '--model', fed.model, '--live-cache', '0']);
    const along = async (cube, dimension, measure = 'count') => {
      const data = await api.data(`{ cube(path: "models/${fed.schema}/${cube}") {
        slice(by: [{ dimension: "${dimension}" }], where: [{ dimension: "measure", keys: ["${measure}"] }]) {
          axes { nodes { name } } values } } }`);
      const { axes, values } = data.cube.slice;
      return Object.fromEntries(axes[0].nodes.map(({ name }, at) => [name, values[at]]));
    };
    const forms = { 'Library card': 1, 'Street repair': 4, Unused: 0 };
    expect(await along('all_formdata', 'formdef')).toEqual(forms);
    expect(await along('all_formdata', 'receipt_time')).toEqual({ 2023: 1, 2024: 4 });
    expect(await along('all_formdata', 'channel')).toEqual({ counter: 1, mail: 1, web: 3 });
    expect(await along('all_formdata', 'status')).toEqual({ New: 2, Done: 2, Refused: 1 });
    expect(await along('all_formdata', 'formdef', 'avg_endpoint_delay')).toEqual({
      'Library card': 12 * 3600,
      'Street repair': 3 * 3600,
      Unused: null,
    });
    const repairs = 'formdata_street_repair';
    expect(await along(repairs, 'district')).toEqual({ Centre: 2, "L'Île\t\\": 1, Unknown: 1 });
    expect(await along(repairs, 'urgent')).toEqual({ false: 1, true: 2, Unknown: 1 });
    expect(await along(repairs, 'field_status')).toEqual({ Tenant: 1, Unknown: 3 });
    expect(await along(repairs, 'Team')).toEqual({ Roads: 1, Unknown: 3 });

    // A new run swaps the tables under the running server.
    const later = await wcsSite();
    later.forms['street-repair'].list.shift();
    expect((await feed(later, fed)).status).toBe(0);
    expect(await along('all_formdata', 'formdef')).toEqual({ ...forms, 'Street repair': 3 });
    await feed(site, fed);
    expect((await api.stop()).stderr).not.toMatch(/error|warn/);
  });

  test('copies no free text and no user details', async () => {
    const [{ dump }] = await run(
      `SELECT schema_to_xml('${fed.schema}', true, false, '')::text AS dump`,
    );
    expect(dump).toContain('Centre');
    expect(dump + readFileSync(fed.model, 'utf8')).not.toContain('PRIVATE');
  });

  test('keeps the password of --pg-dsn from other users and from its messages', async () => {
    const { status, model, stderr, schema } = await feed(site, { args: ['--pg-dsn', DSN] });
    expect([status, await countIn(schema), statSync(model).mode & 0o077]).toEqual([0, 5, 0]);
    expect(stderr + readFileSync(fed.model, 'utf8')).not.toContain(password);
    const refused = await feed(site, { args: ['--pg-dsn', `${DSN} password=WRONG`] });
    expect(refused).toMatchObject({ status: 1, stderr: expect.stringContaining('Cannot connect') });
    expect(refused.stderr).not.toContain('WRONG');
  });

  test('writes the same model and no schema with --no-feed', async () => {
    const { status, model, schema } = await feed(site, { args: ['--no-feed'] });
    expect(status).toBe(0);
    expect(readFileSync(model, 'utf8').replaceAll(schema, fed.schema)).toBe(
      readFileSync(fed.model, 'utf8'),
    );
    await expect(countIn(schema)).rejects.toThrow('does not exist');
  });

  test('signs each retry anew, after an error, a lost connection, a cut answer or a time-out', async () => {
    const shaky = await wcsSite();
    const faults = {
      '/api/formdefs/': ({ response }) => response.writeHead(503).end('<html>'),
      '/api/formdefs/library/schema': ({ response }) => response.destroy(),
      '/api/forms/library/list': ({ response }) => response.end('[{"id":'),
      '/api/forms/unused/list': () => {},
    };
    shaky.intercept = (request) => {
      faults[request.path]?.(request);
      return request.path in faults && delete faults[request.path];
    };
    const { status, schema } = await feed(shaky, { settings: 'timeout = 1' });
    expect([status, await countIn(schema), shaky.refused, faults]).toEqual([0, 5, [], {}]);
  });

  test('counts a submission once when a new one shifts the pages', async () => {
    const busy = await wcsSite();
    busy.intercept = ({ path: asked, params }) => {
      if (asked.includes('street-repair/list') && params.get('offset') === '2') {
        busy.forms['street-repair'].list.unshift(formdata(9, '2024-02-01', [['new', 0]]));
      }
    };
    expect(await countIn((await feed(busy)).schema)).toBe(5);
  });

  test('does all the sites of a config file, going on after one that fails', async () => {
    const [other, schemas] = [await wcsSite(), [newSchema(), newSchema()]];
    const config = `[wcs-olap]\r\norig: ${ORIG}\r\nKEY: ${KEY}\r\ncubes_model_dirs = out\r\nverfy = no\r\n
[${other.url}]\nkey = wrong\nschema = ${schemas[0]}\n; one form\n[${site.url.slice(0, -1)}]\nschema = ${schemas[1]}\nslugs =\n  library\n`;
    const folder = folderWith({ 'a.ini': `\uFEFF${config}` });
    const { status, stderr } = await kuutio(['wcs', path.join(folder, 'a.ini'), '--all']);
    expect([status, await countIn(schemas[1])]).toEqual([1, 1]);
    expect(stderr).toMatch(
      /line 5: the key "verfy" is not used[^]*invalid signature.*Check orig, key[^]*1 of 2 sites failed/,
    );
    expect(readdirSync(path.join(folder, 'out'))).toEqual([`${schemas[1]}.model`]);
  });

  test.each([
    [[], 2, 'give --url'],
    [['--url', 'http://me:hunter2@127.0.0.1/'], 2, '--url should look like'],
    [['--url', 'SITE', '--orig', ORIG], 1, 'key is missing'],
    [
      ['--url', 'SITE', '--orig', ORIG, '--key', KEY, '--pg-dsn', "password='hunter2"],
      1,
      'pg_dsn should look like',
    ],
  ])('refuses %j', async (args, status, message) => {
    const outcome = await kuutio(['wcs', ...args.map((arg) => arg.replace('SITE', site.url))], {
      cwd: folderWith(),
    });
    expect(outcome).toMatchObject({ status, stderr: expect.stringContaining(message) });
    expect(outcome.stderr).not.toContain('hunter2');
  });
});

describe('a later run', () => {
  let site, first;
  const again = () => feed(site, first);
  beforeAll(async () => {
    site = await wcsSite();
    const { schema, cwd, model } = await feed(site);
    first = { schema, cwd, model, text: readFileSync(model, 'utf8') };
    delete site.forms.library;
  });

  const onPage2 = (answer) => (request) => request.params.get('offset') === '2' && answer(request);
  test.each([
    ['keeps failing', onPage2(({ send }) => send(500, {})), /answered 500.*tried 4 times/],
    ['refuses a timestamp', onPage2(({ refuse }) => refuse(403, 'timestamp is too old')), /clock/],
    [
      'gives a bad time',
      onPage2(({ send }) => send(200, [{ id: 7, receipt_time: '2024-02-31T00:00:00' }])),
      /\[0\]\.receipt_time/,
    ],
    [
      'does not page',
      ({ path: asked, send }) => asked.endsWith('list') && send(200, [{ id: 1 }]),
      /same page/,
    ],
    [
      'forbids every form',
      ({ path: asked, refuse }) => asked.endsWith('list') && refuse(403, 'no'),
      /no form/,
    ],
    [
      'redirects',
      ({ response }) => response.writeHead(302, { location: '/else?x' }).end(),
      /redirects to "\/else"/,
    ],
  ])(
    'leaves the schema and the model as they were if the site %s',
    async (_, intercept, message) => {
      site.intercept = intercept;
      const { status, stderr } = await again();
      site.intercept = () => false;
      expect([status, await countIn(first.schema), readFileSync(first.model, 'utf8')]).toEqual([
        1,
        5,
        first.text,
      ]);
      expect(stderr).toMatch(message);
      expect(stderr).not.toMatch(/signature=|s3cr/);
    },
  );

  test('drops nothing that others have built on the tables', async () => {
    const view = `${first.schema}_view`;
    await run(`CREATE VIEW ${view} AS SELECT * FROM ${first.schema}.formdata`);
    const { status, stderr } = await again();
    await run(`DROP VIEW ${view}`);
    expect([status, await countIn(first.schema), readdirSync(first.cwd).length]).toEqual([1, 5, 1]);
    expect(stderr).toContain(`view ${view} depends on`);
  });

  test("does not replace a schema of someone else's", async () => {
    const schema = newSchema();
    await run(`CREATE SCHEMA ${schema} CREATE TABLE formdata (id int)`);
    const { status, stderr } = await feed(site, { schema });
    expect([status, await countIn(schema)]).toEqual([1, 0]);
    expect(stderr).toContain('was not made by kuutio wcs');
  });

  test('swaps the whole schema in under a reader, who keeps their rights', async () => {
    const { schema } = first;
    await run(`CREATE ROLE ${schema}; GRANT SELECT ON ${schema}.formdata TO ${schema}`);
    const seen = new Set();
    let outcome;
    void again().then((done) => (outcome = done));
    while (!outcome) seen.add(await countIn(schema));
    expect([outcome.status, [...seen.add(await countIn(schema))]]).toEqual([0, [5, 4]]);
    expect(
      await run(
        `SELECT to_regclass('${schema}.formdata_library') AS old, has_table_privilege('${schema}', '${schema}.dates', 'SELECT') AS reads`,
      ),
    ).toEqual([{ old: null, reads: true }]);
  });
});

describe('reading settings', () => {
  const text = fc.string({ unit: fc.constantFrom(...`a \\'"#;=:%&+[]ä`.split('')), minLength: 1 });

  test('gives the driver the password that a libpq string holds, quoted or not', () => {
    const property = fc.property(text, fc.boolean(), (secret, isQuoted) => {
      const value = isQuoted
        ? `'${secret.replace(/['\\]/g, '\\$&')}'`
        : secret.replace(/['\\ ]/g, '\\$&');
      const client: any = new pg.Client(
        connectionUrl(` dbname = 'my db' password=${value} port=7 `),
      );
      expect([client.database, client.password, client.port]).toEqual(['my db', secret, 7]);
    });
    fc.assert(property, { seed: 1 });
  });

  test.each([
    ['postgresql+psycopg2://me:p#/@w@db.test:7/sales', ['db.test', 7, 'me', 'sales']],
    ['postgres://db.test:7/sales?user=me@org', ['db.test', 7, 'me@org', 'sales']],
    ['postgresql://me@/sales?host=/run/pg&port=7', ['/run/pg', 7, 'me', 'sales']],
  ])('finds the server that %s names', (url, parts) => {
    const client = new pg.Client(connectionUrl(url));
    expect([client.host, client.port, client.user, client.database]).toEqual(parts);
  });

  test('keeps every character of a word in an INI file, but no comment or quotes around it', () => {
    const word = text.map((one) => `k${one.replaceAll(/[ "]/g, '')}`);
    const around = fc.constantFrom(['=', ''], [' : ', '  # note'], [' = "', '" ; note']);
    const property = fc.property(
      word,
      around,
      fc.constantFrom('\n', '\r\n', '\r'),
      (value, [before, after], end) => {
        const sections = parseIni(
          ['# note', '[https://a.b/]', `Key${before}${value}${after}`, ''].join(end),
          'a.ini',
        );
        expect(sections.get('https://a.b/').get('key')).toEqual({ text: value, line: 3 });
      },
    );
    fc.assert(property, { seed: 1 });
  });
});

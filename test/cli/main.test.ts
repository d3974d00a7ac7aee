import { describe, expect, test } from 'vitest';
import { trusted } from '../../src/sql/sql.js';
import { care } from '../support/care.js';
import { kuutio, onSchema, server } from '../support/cli.js';
import { folderWith } from '../support/files.js';
import { load, newDatabase } from '../support/gateway.js';

test.each([
  ['', 'Usage: kuutio'],
  ['serv', 'Did you mean serve?'],
  ['import x', "required option '--as <subject/dataset>'"],
  ['import x --as one', 'SUBJECT/DATASET'],
  ['serve --states prod,live', 'The states are deve, test, beta, prod.'],
  ['serve --port 99999', 'from 0 to 65535'],
])('"kuutio %s" is bad usage', async (line, hint) => {
  const { status, stderr } = await kuutio(line.split(' ').filter(Boolean));
  expect([status, stderr]).toEqual([2, expect.stringContaining(hint)]);
});

describe('one clear line tells of', () => {
  const oneLine = (pattern) => ({
    status: 1,
    stderr: expect.stringMatching(new RegExp(`^error: [^\\n]*${pattern}[^\\n]*\\n$`)),
  });

  test('a port that is taken', async () => {
    const first = await server(['serve', ...onSchema()]);
    const second = await kuutio(['serve', '--port', new URL(first.origin).port, ...onSchema()]);
    expect(second).toMatchObject(oneLine('the port is taken'));
  });

  test('a database that is not there, without its password', async () => {
    const env = { DATABASE_URL: `postgres://me:hunter2@${encodeURIComponent(folderWith())}/db` };
    const outcome = await kuutio(['serve'], { env });
    expect(outcome).toMatchObject(oneLine('Cannot connect to the database at'));
    expect(outcome.stderr).not.toContain('hunter2');
  });

  test('tables that a later Kuutio wrote', async () => {
    const database = newDatabase();
    await load(database, 'a/b', care);
    await database.query(
      trusted(
        `UPDATE ${database.schema}.kuutio_setting SET value = '99' WHERE key = 'format_version'`,
      ),
    );
    expect(await kuutio(['runs', ...onSchema(database.schema)])).toMatchObject(
      oneLine('format version 99.*Upgrade'),
    );
  });
});

test('a KUUTIO_ variable sets an option, and the command line wins over it', async () => {
  const database = newDatabase();
  await load(database, 'a/b', care, { state: 'beta' });
  const env = { KUUTIO_STATES: 'beta', KUUTIO_LANG: 'fi' };
  const api = await server(['serve', '--lang', 'sv', ...onSchema(database.schema)], { env });
  expect(await api.data('{ cube(path: "a/b", state: BETA) { name } }')).toEqual({
    cube: { name: 'Vård' },
  });
});

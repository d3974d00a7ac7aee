import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import path from 'node:path';
import { pipeline } from 'node:stream';
import { TLSSocket } from 'node:tls';
import pg from 'pg';
import { expect, inject, onTestFinished, test } from 'vitest';
import { kuutio } from '../support/cli.js';
import { folderWith } from '../support/files.js';

/** A door to the tests' database that takes nothing but TLS, with a certificate of its own making. */
async function tlsDoor() {
  const cwd = folderWith();
  const request = 'req -x509 -newkey rsa:2048 -nodes -keyout key -out cert -subj /CN=localhost';
  execFileSync('openssl', request.split(' '), { cwd, stdio: 'ignore' });
  const [key, cert] = ['key', 'cert'].map((name) => readFileSync(path.join(cwd, name)));
  const { host, port, user, password } = new pg.Client(inject('databaseUrl'));
  const door = createServer((socket) =>
    socket.once('data', () => {
      socket.write('S');
      const secure = new TLSSocket(socket, { isServer: true, key, cert });
      pipeline(secure, connect(`${host}/.s.PGSQL.${port}`), secure, () => {});
    }),
  ).listen(0, 'localhost');
  await once(door, 'listening');
  onTestFinished(() => void door.close());
  const url = `postgres://${user}:${password}@localhost:${(door.address() as any).port}/postgres`;
  return { url: `${url}?sslmode=verify-full`, certificate: path.join(cwd, 'cert') };
}

test.skipIf(spawnSync('openssl', ['version']).error)(
  'a database is reached over TLS, and only if its certificate is trusted',
  async () => {
    const { url, certificate } = await tlsDoor();
    expect(
      await kuutio(['runs', '--database-url', `${url}&sslrootcert=${certificate}`]),
    ).toMatchObject({ status: 0 });
    expect(await kuutio(['runs', '--database-url', url])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^.*self.signed certificate.*\n$/),
    });
  },
);

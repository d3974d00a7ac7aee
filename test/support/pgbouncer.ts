import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll, inject, vi } from 'vitest';
import { accountFor, handOver } from '../../src/sql/embedded/account.js';

export const PGBOUNCER = ['/usr/sbin', ...(process.env.PATH ?? '').split(path.delimiter)]
  .map((folder) => path.join(folder, 'pgbouncer'))
  .find((file) => existsSync(file));

const toStop = [];
afterAll(() => Promise.all(toStop.map((stop) => stop())));

/** Starts PgBouncer in transaction mode before the tests' database, and gives its URL. */
export async function startPgBouncer(serverConnections: number): Promise<string> {
  const { username, password, hostname } = new URL(inject('databaseUrl'));
  const host = decodeURIComponent(hostname);
  const folder = mkdtempSync(path.join(tmpdir(), 'kuutio-pooler-'));
  // It does not run as root, and must be let into the folder of the server's socket.
  const account = accountFor(host);
  handOver(folder, account);
  const settings = path.join(folder, 'pgbouncer.ini');
  const lines = [
    '[databases]',
    `postgres = host=${host} user=${username} password=${password}`,
    '[pgbouncer]',
    `unix_socket_dir = ${folder}`,
    'listen_port = 5432',
    'auth_type = any',
    'pool_mode = transaction',
    `default_pool_size = ${serverConnections}`,
  ];
  writeFileSync(settings, `${lines.join('\n')}\n`, { mode: 0o644 });
  const child = spawn(PGBOUNCER, [settings], { ...account, stdio: ['ignore', 'ignore', 'pipe'] });
  let log = '';
  child.stderr.on('data', (text) => (log += text));
  const ended = once(child, 'close');
  toStop.push(async () => {
    child.kill('SIGQUIT');
    await ended;
    rmSync(folder, { recursive: true, force: true });
  });
  await vi.waitFor(() => {
    if (!log.includes('process up')) throw new Error(`PgBouncer has not started: ${log}`);
  }, 30_000);
  return `postgres://${username}@${encodeURIComponent(folder)}/postgres`;
}

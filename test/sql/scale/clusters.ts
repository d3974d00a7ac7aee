import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import pg from 'pg';
import { afterAll, vi } from 'vitest';
import { Database } from '../../../src/index.js';
import { handOver } from '../../../src/sql/embedded/account.js';
import { openCluster } from '../../../src/sql/embedded/cluster.js';
import { spawnOn } from '../../../src/sql/embedded/programs.js';

const toClose = [];
afterAll(async () => {
  for (const close of toClose.toReversed()) await close();
});

export const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 50 });

/** A PostgreSQL of a test's own, on a socket that stays the same over restarts. */
function serverOf(home, cluster) {
  const socket = fs.mkdtempSync(path.join(tmpdir(), 'kuutio-scale-'));
  handOver(socket, cluster.account);
  const urlFor = (user, password, database = 'postgres') =>
    `postgres://${user}:${encodeURIComponent(password)}@${encodeURIComponent(socket)}/${database}`;
  const url = urlFor('kuutio', cluster.password);
  let child;
  let frozen = [];

  async function query(text, values?, connectionString = url) {
    const client = new pg.Client({ connectionString }).on('error', () => {});
    try {
      await client.connect();
      return (await client.query(text, values)).rows;
    } finally {
      await client.end();
    }
  }

  const server = {
    cluster,
    socket,
    url,
    urlFor,
    query,
    async start(more = {}) {
      const settings = {
        unix_socket_directories: socket,
        listen_addresses: '',
        port: 5432,
        fsync: 'off',
        shared_buffers: '16MB',
        wal_keep_size: '256MB',
        wal_retrieve_retry_interval: '100ms',
        shared_preload_libraries: 'pg_stat_statements',
        ...more,
      };
      const args = Object.entries(settings).map(([key, is]) => `--${key}=${is}`);
      child = spawnOn(cluster, 'postgres', () => args, { output: 'ignore' });
      await eventually(() => query('SELECT', [], `${url}?port=${settings.port}`));
      return server;
    },
    async stop() {
      server.thaw();
      if (child?.exitCode !== null) return;
      child.kill('SIGINT');
      await once(child, 'exit');
    },
    /** Halts its processes. Connections stay open and get no answer, as from a machine that hangs. */
    async freeze() {
      const sessions = await query(
        `SELECT pid FROM pg_stat_activity WHERE backend_type = 'client backend' AND pid <> pg_backend_pid()`,
      );
      frozen = [child.pid, ...sessions.map(({ pid }) => pid)];
      signal(frozen, 'SIGSTOP');
    },
    thaw: () => signal(frozen.splice(0), 'SIGCONT'),
    database(schema, connectionString = url) {
      const database = new Database({ connectionString }, schema);
      toClose.push(() => database.close());
      return database;
    },
    /** A role that may log in and nothing else, and its URL. */
    async newRole(password = randomBytes(9).toString('hex')) {
      const name = `role_${randomBytes(4).toString('hex')}`;
      await query(`CREATE ROLE ${name} LOGIN PASSWORD ${pg.escapeLiteral(password)}`);
      return { name, password, url: urlFor(name, password) };
    },
  };
  toClose.push(async () => {
    await server.stop();
    for (const folder of [home, socket]) fs.rmSync(folder, { recursive: true, force: true });
  });
  return server;
}

function signal(pids, name) {
  for (const pid of pids) {
    try {
      process.kill(pid, name);
    } catch (error) {
      if (error.code !== 'ESRCH') throw error;
    }
  }
}

const newHome = () => fs.mkdtempSync(path.join(tmpdir(), 'kuutio-cluster-'));

/** A server on a copy of a stopped one's files. `change` may edit them first. */
function copyOf({ cluster }, change?) {
  const home = newHome();
  const folder = path.join(home, 'cluster');
  fs.cpSync(cluster.folder, folder, { recursive: true });
  change?.(folder);
  for (const name of ['', ...fs.readdirSync(folder, { recursive: true, encoding: 'utf8' })]) {
    handOver(path.join(folder, name), cluster.account);
  }
  fs.chmodSync(folder, 0o700);
  return serverOf(home, { ...cluster, folder });
}

const startAll = (servers) => Promise.all(servers.map((server) => server.start()));

/** Empty servers. Copying one is much quicker than running initdb for each. */
export async function newServers(count) {
  const home = newHome();
  const first = serverOf(home, await openCluster(home));
  return startAll([first, ...Array.from({ length: count - 1 }, () => copyOf(first))]);
}

/** Streaming replicas. The npm copy of PostgreSQL has no pg_basebackup, so the stopped primary is copied. */
export async function replicasOf(primary, count) {
  await primary.stop();
  const follow = (folder) => {
    fs.writeFileSync(path.join(folder, 'standby.signal'), '');
    fs.appendFileSync(
      path.join(folder, 'postgresql.conf'),
      `primary_conninfo = '${primary.url}'\n`,
    );
  };
  const replicas = Array.from({ length: count }, () => copyOf(primary, follow));
  await startAll([primary, ...replicas]);
  return replicas;
}

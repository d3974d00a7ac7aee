import { spawnSync, type ChildProcess } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { codeOf } from '../../model/errors.js';
import { sha256 } from '../../model/password.js';
import { handOver } from './account.js';
import type { Cluster } from './cluster.js';
import { spawnOn } from './programs.js';

/** A running server, as its `postmaster.pid` tells. */
export interface Postmaster {
  readonly pid: number;
  /** The folder of its socket, or its address where there are no sockets. */
  readonly host: string;
  readonly port: number;
  readonly ready: boolean;
}

const SOCKET_PREFIX = '/tmp/kuutio-socket-';

const SETTINGS = {
  // Statements that read boxes are quick index scans, which workers and compiling only slow down.
  jit: 'off',
  max_parallel_workers_per_gather: '0',
  random_page_cost: '1.1',
  // A statement whose client was killed stops, and gives up its locks.
  client_connection_check_interval: process.platform === 'win32' ? '0' : '1s',
  // The log must not hold statements or values, which can name what a password closes.
  log_min_error_statement: 'panic',
  log_error_verbosity: 'terse',
  log_checkpoints: 'off',
  timezone: 'UTC',
  // A table that is filled in the transaction that makes it then bypasses the write-ahead log. So an
  // import needs half the room, and a full disk fails it instead of stopping the server.
  wal_level: 'minimal',
  max_wal_senders: '0',
  // Each file that bypasses it is flushed by itself, and half of a run's files are empty TOAST tables.
  wal_skip_threshold: '16kB',
  // Otherwise each checkpoint writes a new file for replication, and stops the server if it cannot.
  max_replication_slots: '0',
  // pg_dump locks every table at once, and each run has three or more. The default is 64.
  max_locks_per_transaction: '1024',
};

export function findPostmaster(cluster: Cluster): Postmaster | undefined {
  const file = path.join(cluster.folder, 'postmaster.pid');
  let lines: string[];
  try {
    lines = fs.readFileSync(file, 'utf8').split(/\r?\n/);
  } catch {
    return undefined;
  }
  const [pid = '', , , port, socket, address = '', , status = ''] = lines;
  if (!(Number(pid) > 0)) return undefined;
  const postmaster = { pid: Number(pid), host: socket || address, port: Number(port) };
  const life = processState(postmaster.pid, cluster);
  if (life === 'serving') return { ...postmaster, ready: status.trim() === 'ready' };
  // PostgreSQL clears a dead server's file itself, but takes a zombie or a reused id for a live one.
  if (life === 'other') fs.rmSync(file, { force: true });
  // The socket's lock file holds the same id.
  if (life === 'other' && socket === usualSocket(cluster)) {
    fs.rmSync(`${socket}/.s.PGSQL.${port}.lock`, { force: true });
  }
  return undefined;
}

function processState(pid: number, cluster: Cluster): 'serving' | 'gone' | 'other' {
  try {
    process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'ESRCH' ? 'gone' : 'other';
  }
  if (process.platform !== 'linux') return 'serving';
  try {
    if (!/^\d+ \(postgres\) [^ZX]/.test(fs.readFileSync(`/proc/${pid}/stat`, 'utf8')))
      return 'other';
    // A copy of a folder in use has the file of the server that runs in the original.
    const [there, here] = [fs.statSync(`/proc/${pid}/cwd`), fs.statSync(cluster.folder)];
    return there.ino === here.ino && there.dev === here.dev ? 'serving' : 'other';
  } catch (error) {
    return codeOf(error) === 'ENOENT' ? 'gone' : 'serving';
  }
}

/** Starts a server that outlives this process, off the network wherever there are sockets. */
export function startPostmaster(cluster: Cluster): ChildProcess {
  const socket = process.platform === 'win32' ? '' : socketFolder(cluster);
  const settings = Object.entries({
    ...SETTINGS,
    ...(+cluster.binaries.majorVersion >= 18 && { max_active_replication_origins: '0' }),
    unix_socket_directories: socket,
    listen_addresses: socket ? '' : '127.0.0.1',
    port: socket ? 5432 : 49152 + (addressOf(cluster).readUInt16BE() % 16384),
  }).map(([name, value]) => `--${name}=${value}`);

  const log = fs.openSync(cluster.log, 'a', 0o600);
  handOver(cluster.log, cluster.account);
  const child = spawnOn(cluster, 'postgres', () => settings, { output: log, detached: true });
  fs.closeSync(log);
  child.on('error', () => {}).unref();
  return child;
}

/** The same at every start, so that the users of a server that died find the next one. */
function addressOf({ password, folder }: Cluster): Buffer {
  return sha256(`${password} ${fs.realpathSync(folder)}`);
}

function usualSocket(cluster: Cluster): string {
  return SOCKET_PREFIX + addressOf(cluster).toString('hex', 0, 8);
}

function socketFolder(cluster: Cluster): string {
  const { account } = cluster;
  let folder = usualSocket(cluster);
  try {
    fs.mkdirSync(folder, { mode: 0o700 });
  } catch {
    // Anyone can make a folder here, and another user's is not to be trusted.
    const found = fs.lstatSync(folder, { throwIfNoEntry: false });
    const isOurs = found?.isDirectory() && [account.uid, process.getuid?.()].includes(found.uid);
    if (!isOurs) folder = fs.mkdtempSync(SOCKET_PREFIX);
  }
  handOver(folder, account);
  return folder;
}

/** Asks for a fast shutdown, which ends open transactions and leaves the files whole. */
export function stopPostmaster({ binaries }: Cluster, { pid }: Postmaster): void {
  if (process.platform !== 'win32') process.kill(pid, 'SIGINT');
  else spawnSync(path.join(binaries.folder, 'pg_ctl'), ['kill', 'INT', String(pid)]);
}

export function removeSocketFolder(host: string): void {
  if (host.startsWith(SOCKET_PREFIX) && /^\w+$/.test(host.slice(SOCKET_PREFIX.length))) {
    try {
      fs.rmdirSync(host);
    } catch {
      // It is in use, gone already, or holds the socket of a killed server.
    }
  }
}

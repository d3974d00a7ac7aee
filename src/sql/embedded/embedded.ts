import type { ChildProcess } from 'node:child_process';
import fs from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { InputError, messageOf } from '../../model/errors.js';
import { isDiskFull } from '../disk.js';
import { keepSession, openSession } from '../session.js';
import { compile, sql } from '../sql.js';
import { openCluster, type Cluster } from './cluster.js';
import {
  findPostmaster,
  removeSocketFolder,
  startPostmaster,
  stopPostmaster,
} from './postmaster.js';
import { USER } from './programs.js';

/** A share in the embedded PostgreSQL. The server stops when the last share is released. */
export interface Embedded {
  readonly connection: pg.ClientConfig;
  release(): Promise<void>;
}

const LEASE = sql`hashtextextended('kuutio embedded', 0)`;
const PATIENCE_MS = 120_000;
const POLL_MS = 25;
/** Spread over a few seconds, which the workers of a killed server need to notice and leave. */
const MAX_STARTS = 8;

/**
 * Starts the server under a folder, or joins the one that another process started or left behind.
 * Should it die, it is started again.
 */
export async function startEmbedded(dataDir: string, postgresBin?: string): Promise<Embedded> {
  const cluster = await openCluster(dataDir, postgresBin);
  const { connection, client: first } = await lease(cluster);
  const letGo = keepSession(async () => (await lease(cluster)).client, first);
  return {
    connection,
    async release() {
      const client = await letGo();
      const isLast = client && (await isLastUser(client).catch(() => false));
      const postmaster = isLast && findPostmaster(cluster);
      if (postmaster) {
        stopPostmaster(cluster, postmaster);
        while (findPostmaster(cluster)?.pid === postmaster.pid) await sleep(POLL_MS);
        removeSocketFolder(postmaster.host);
      }
      await client?.end();
    },
  };
}

/**
 * Connects, starting the server if need be, and takes a shared advisory lock. Even a killed
 * process gives that up, so one that can take it exclusively is the last user.
 */
async function lease(
  cluster: Cluster,
): Promise<{ connection: pg.ClientConfig; client: pg.Client }> {
  let child: ChildProcess | undefined;
  let starts = 0;
  let failure: unknown;
  for (const end = Date.now() + PATIENCE_MS; Date.now() < end; await sleep(POLL_MS)) {
    const postmaster = findPostmaster(cluster);
    if (postmaster?.ready) {
      const { host, port } = postmaster;
      const { password } = cluster;
      const connection = { host, port, password, user: USER, database: 'postgres', ssl: false };
      try {
        const lock = sql`SELECT pg_advisory_lock_shared(${LEASE})`;
        return { connection, client: await openSession(connection, lock) };
      } catch (error) {
        // Its last user may be stopping it just now. A wrong password will not get better.
        failure = error;
        if (error instanceof pg.DatabaseError && error.code === '28P01') break;
      }
    } else if (!postmaster && (!child || child.exitCode !== null || child.signalCode !== null)) {
      if (starts === MAX_STARTS) break;
      await sleep(100 * starts++);
      child = startPostmaster(cluster);
    }
  }
  // On a full disk, the server could not have logged why.
  if (!failure && isDiskFull(cluster.folder)) {
    throw new InputError(
      `The embedded database did not start, and the disk of ${dirname(cluster.log)} is full. Make room on it.`,
    );
  }
  const logged = fs.existsSync(cluster.log) ? fs.readFileSync(cluster.log, 'utf8') : '';
  const reason = failure ? messageOf(failure) : logged.match(/(FATAL|PANIC):.*/g)?.at(-1);
  throw new InputError(
    `The embedded database did not start (${reason ?? 'no answer'}). See ${cluster.log}.`,
  );
}

async function isLastUser(client: pg.Client): Promise<boolean> {
  await client.query(compile(sql`SELECT pg_advisory_unlock_shared(${LEASE})`));
  const { rows } = await client.query<{ last: boolean }>(
    compile(sql`SELECT pg_try_advisory_lock(${LEASE}) AS last`),
  );
  return rows[0]?.last === true;
}

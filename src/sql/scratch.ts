import { randomBytes } from 'node:crypto';
import type pg from 'pg';
import { keepSession, openSession } from './session.js';
import { compile, identifier, sql } from './sql.js';

const PREFIX = 'kuutio_scratch_';

export interface Scratch {
  readonly schema: string;
  drop(): Promise<void>;
}

/**
 * Reserves the name of a schema that lasts as long as this process. A lock marks it as in use, so
 * the schemas of processes that were killed can be told apart, and are dropped here.
 */
export async function reserveScratch(connection: pg.ClientConfig): Promise<Scratch> {
  const schema = PREFIX + randomBytes(8).toString('hex');
  const lock = (): Promise<pg.Client> =>
    openSession(connection, sql`SELECT pg_advisory_lock(hashtextextended(${schema}, 0))`);
  const client = await lock();
  const abandoned = await client.query<{ nspname: string }>(
    compile(sql`SELECT nspname FROM pg_namespace WHERE CASE WHEN starts_with(nspname, ${PREFIX})
                THEN pg_try_advisory_lock(hashtextextended(nspname, 0)) END`),
  );
  for (const { nspname } of abandoned.rows) await drop(client, nspname);

  const letGo = keepSession(lock, client);
  return {
    schema,
    async drop() {
      const last = await letGo();
      // If the database is already gone, the next process drops the schema.
      if (last) await drop(last, schema).catch(() => {});
      await last?.end();
    },
  };
}

function drop(client: pg.Client, schema: string): Promise<unknown> {
  return client.query(compile(sql`DROP SCHEMA IF EXISTS ${identifier(schema)} CASCADE`));
}

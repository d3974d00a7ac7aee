import { randomBytes } from 'node:crypto';
import pg from 'pg';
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
  const client = new pg.Client(connection).on('error', () => {});
  await client.connect();
  const drop = (name: string): Promise<unknown> =>
    client.query(compile(sql`DROP SCHEMA IF EXISTS ${identifier(name)} CASCADE`));

  const schema = PREFIX + randomBytes(8).toString('hex');
  await client.query(compile(sql`SELECT pg_advisory_lock(hashtextextended(${schema}, 0))`));
  const abandoned = await client.query<{ nspname: string }>(
    compile(sql`SELECT nspname FROM pg_namespace WHERE CASE WHEN starts_with(nspname, ${PREFIX})
                THEN pg_try_advisory_lock(hashtextextended(nspname, 0)) END`),
  );
  for (const { nspname } of abandoned.rows) await drop(nspname);

  return {
    schema,
    async drop() {
      // If the database is already gone, the next process drops the schema.
      await drop(schema).catch(() => {});
      await client.end();
    },
  };
}

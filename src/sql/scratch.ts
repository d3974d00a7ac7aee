import { randomBytes } from 'node:crypto';
import type pg from 'pg';
import { BEGIN_HOLDING_LOCKS, keepSession, openSession } from './session.js';
import { compile, identifier, join, literal, sql, type Sql } from './sql.js';

const PREFIX = 'kuutio_scratch_';
const DROPPED_AT_ONCE = 500;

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
    openSession(
      connection,
      sql`${BEGIN_HOLDING_LOCKS}; SELECT pg_advisory_xact_lock(${lockOf(literal(schema))})`,
    );
  await dropAbandoned(connection);
  const letGo = keepSession(lock, await lock());
  return {
    schema,
    async drop() {
      const last = await letGo();
      // If the database is already gone, the next process drops the schema.
      if (last) await drop(connection, schema).catch(() => {});
      await last?.end();
    },
  };
}

function lockOf(schema: Sql): Sql {
  return sql`hashtextextended(${schema}, 0)`;
}

async function dropAbandoned(connection: pg.ClientConfig): Promise<void> {
  const client = await openSession(connection, sql`BEGIN`);
  try {
    const abandoned = await client.query<{ nspname: string }>(
      compile(sql`SELECT nspname FROM pg_namespace WHERE CASE WHEN starts_with(nspname, ${PREFIX})
                  THEN pg_try_advisory_xact_lock(${lockOf(sql`nspname`)}) END`),
    );
    for (const { nspname } of abandoned.rows) await drop(connection, nspname);
  } finally {
    await client.end();
  }
}

/** Drops a schema bit by bit, as a whole office's tables would take more locks than PostgreSQL has. */
async function drop(connection: pg.ClientConfig, schema: string): Promise<void> {
  const client = await openSession(connection, async (opened) => {
    const { rows } = await opened.query<{ name: string }>(
      compile(sql`SELECT tablename AS name FROM pg_tables WHERE schemaname = ${schema}`),
    );
    for (let at = 0; at < rows.length; at += DROPPED_AT_ONCE) {
      const tables = rows
        .slice(at, at + DROPPED_AT_ONCE)
        .map(({ name }) => identifier(schema, name));
      await opened.query(compile(sql`DROP TABLE IF EXISTS ${join(tables)} CASCADE`));
    }
    await opened.query(compile(sql`DROP SCHEMA IF EXISTS ${identifier(schema)} CASCADE`));
  });
  await client.end();
}

import type pg from 'pg';
import { compile, sql, type Sql } from './sql.js';
import { connectClient } from './tls/connect.js';

const RETRY_MS = 1000;

/**
 * Starts a transaction that may wait for a lock, and hold it, for any time. A pooler may hand a
 * session with its locks to another client, but never a transaction. At this isolation level an
 * idle transaction has no snapshot, so it keeps no dead rows from being vacuumed.
 */
export const BEGIN_HOLDING_LOCKS = sql`
  BEGIN ISOLATION LEVEL READ COMMITTED;
  SELECT set_config(name, '0', true) FROM pg_catalog.pg_settings WHERE name IN
    ('statement_timeout', 'lock_timeout', 'idle_in_transaction_session_timeout', 'transaction_timeout')`;

/** A connection of its own, on which some first statements have been run. */
export async function openSession(
  connection: pg.ClientConfig,
  first: Sql | ((client: pg.Client) => Promise<void>),
): Promise<pg.Client> {
  const { client } = await connectClient(connection);
  try {
    await (typeof first === 'function' ? first(client) : client.query(compile(first)));
    return client;
  } catch (error) {
    await client.end();
    throw error;
  }
}

/**
 * Opens a session again whenever it is lost, since its locks and subscriptions go with it. Returns a
 * function that stops doing so, and gives the last session, if any, for the caller to end.
 */
export function keepSession(
  open: () => Promise<pg.Client>,
  opened?: pg.Client,
): () => Promise<pg.Client | undefined> {
  let isKept = true;
  let retry: NodeJS.Timeout | undefined;
  let current: Promise<pg.Client | undefined>;

  function tryLater(): undefined {
    if (isKept) retry = setTimeout(() => watch(open()), RETRY_MS).unref();
  }
  function watch(opening: Promise<pg.Client>): void {
    current = opening.then((client) => client.once('end', tryLater), tryLater);
  }

  watch(opened ? Promise.resolve(opened) : open());
  return () => {
    isKept = false;
    clearTimeout(retry);
    return current;
  };
}

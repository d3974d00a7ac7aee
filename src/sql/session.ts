import type pg from 'pg';
import { compile, type Sql } from './sql.js';
import { connectClient } from './tls/connect.js';

const RETRY_MS = 1000;

/** A connection of its own, on which a statement that takes a lock or listens has been run. */
export async function openSession(connection: pg.ClientConfig, first: Sql): Promise<pg.Client> {
  const { client } = await connectClient(connection);
  try {
    await client.query(compile(first));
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

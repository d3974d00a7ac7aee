import pg from 'pg';
import type { Database } from './database.js';
import { compile, identifier, sql } from './sql.js';

const RETRY_MS = 1000;

/** Calls `heard` for each notification on a channel, reconnecting as needed. Returns a way to stop. */
export function listen(
  database: Database,
  channel: string,
  heard: (payload: string) => void,
): () => Promise<void> {
  let stopped = false;
  let retry: NodeJS.Timeout | undefined;
  let client: pg.Client;
  let connecting: Promise<unknown>;

  function connect(): void {
    const own = (client = new pg.Client(database.connection));
    let lost = false;
    const reconnect = (): void => {
      if (lost) return;
      lost = true;
      void own.end();
      if (!stopped) retry = setTimeout(connect, RETRY_MS).unref();
    };
    own.on('error', reconnect).on('end', reconnect);
    own.on('notification', ({ payload }) => heard(payload ?? ''));
    connecting = own
      .connect()
      .then(() => own.query(compile(sql`LISTEN ${identifier(channel)}`)))
      .catch(reconnect);
  }

  connect();
  return async () => {
    stopped = true;
    clearTimeout(retry);
    await connecting;
    await client.end();
  };
}

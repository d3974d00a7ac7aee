import type { Database } from './database.js';
import { keepSession, openSession } from './session.js';
import { identifier, sql } from './sql.js';

/** Calls `heard` for each notification on a channel, reconnecting as needed. Returns a way to stop. */
export function listen(
  database: Database,
  channel: string,
  heard: (payload: string) => void,
): () => Promise<void> {
  const letGo = keepSession(async () => {
    const client = await openSession(database.connection, sql`LISTEN ${identifier(channel)}`);
    return client.on('notification', ({ payload }) => heard(payload ?? ''));
  });
  return async () => (await letGo())?.end();
}

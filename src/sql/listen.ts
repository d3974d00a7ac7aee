import type { Database } from './database.js';
import { keepSession, openSession } from './session.js';
import { identifier, sql } from './sql.js';

/** Calls `onNotification` for each notification on a channel, reconnecting as needed. Returns a way to stop. */
export function listen(
  database: Database,
  channel: string,
  onNotification: (payload: string) => void,
): () => Promise<void> {
  const letGo = keepSession(async () => {
    const client = await openSession(database.connection, sql`LISTEN ${identifier(channel)}`);
    return client.on('notification', ({ payload }) => onNotification(payload ?? ''));
  });
  return async () => (await letGo())?.end();
}

import type pg from 'pg';
import { processIdOf } from './cancel.js';
import type { Database } from './database.js';
import { keepSession, openSession } from './session.js';
import { compile, identifier, sql } from './sql.js';

/**
 * Calls `onNotification` for each notification on a channel, reconnecting as needed. Returns a way
 * to stop. Behind a pooler it does not listen, as the session would go on doing so for its next client.
 */
export function listen(
  database: Database,
  channel: string,
  onNotification: (payload: string) => void,
): () => Promise<void> {
  const letGo = keepSession(async () => {
    const client = await openSession(database.connection, async (opened) => {
      if (!(await isPooled(opened)))
        await opened.query(compile(sql`LISTEN ${identifier(channel)}`));
    });
    return client.on('notification', ({ payload }) => onNotification(payload ?? ''));
  });
  return async () => (await letGo())?.end();
}

/** A pooler makes up the process id that it gives its client. */
async function isPooled(client: pg.Client): Promise<boolean> {
  const { rows } = await client.query<{ pid: number }>('SELECT pg_backend_pid() AS pid');
  return rows[0]?.pid !== processIdOf(client);
}

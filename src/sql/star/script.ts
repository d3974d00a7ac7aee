import type { Database } from '../database.js';
import { identifier, sql, trusted } from '../sql.js';

/** Runs one of Kuutio's own SQL files, so that its tables go into the database's schema. */
export function runScript(database: Database, script: string): Promise<void> {
  return database.transaction(async (tx) => {
    await tx.query(sql`SET LOCAL search_path = ${identifier(tx.schema)}`);
    await tx.query(trusted(script));
  });
}

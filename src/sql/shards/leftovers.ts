import { codeOf } from '../../model/errors.js';
import { table, type Database, type Transaction } from '../database.js';
import { identifier, sql } from '../sql.js';
import { connected } from './open.js';
import { lockShards, onShard, type ShardServer } from './servers.js';

const LOCK_NOT_AVAILABLE = '55P03';

/**
 * Drops a shard's tables that no run uses: those of dropped runs, and of imports that died while
 * committing. A shard left with none is forgotten. Gives their number, or null during an import,
 * whose tables would look like leftovers.
 */
export function clearLeftovers(
  database: Database,
  server: ShardServer,
  { dryRun = false }: { readonly dryRun?: boolean },
): Promise<number | null> {
  const { name, address } = server;
  const clear = async (tx: Transaction, shard: Database): Promise<number> => {
    // What is in use must be read after the lock is taken, not from a snapshot before it.
    await tx.query(
      sql`SET TRANSACTION ISOLATION LEVEL READ COMMITTED; SET LOCAL lock_timeout = '2s'`,
    );
    await lockShards(tx, 'alone');
    const stored = await onShard(address, storedTables(shard));
    const used = await usedTables(tx, server);
    const leftovers = stored.filter((one) => !used.has(one));
    if (dryRun) return leftovers.length;
    for (const one of leftovers) {
      await onShard(address, shard.query(sql`DROP TABLE ${table(shard, one)}`));
    }
    if (used.size === 0) {
      await onShard(address, shard.query(sql`DROP SCHEMA IF EXISTS ${identifier(name)}`));
      await tx.query(sql`
        DROP USER MAPPING IF EXISTS FOR PUBLIC SERVER ${identifier(name)};
        DROP SERVER IF EXISTS ${identifier(name)}`);
    }
    return leftovers.length;
  };
  return connected(address, name, (shard) => database.transaction((tx) => clear(tx, shard))).catch(
    (error: unknown) => {
      if (codeOf(error) === LOCK_NOT_AVAILABLE) return null;
      throw error;
    },
  );
}

async function storedTables(shard: Database): Promise<string[]> {
  const rows = await shard.query<{ name: string }>(sql`
    SELECT tablename AS name FROM pg_tables
    WHERE schemaname = ${shard.schema} AND tablename ~ '^kuutio_[0-9a-f]+$'`);
  return rows.map(({ name }) => name);
}

async function usedTables(tx: Transaction, server: ShardServer): Promise<Set<string>> {
  const rows = await tx.query<{ name: string }>(sql`
    SELECT option_value AS name
    FROM pg_foreign_table t JOIN pg_foreign_server s ON s.oid = t.ftserver,
         pg_options_to_table(t.ftoptions)
    WHERE s.srvname = ${server.name} AND option_name = 'table_name'`);
  return new Set(rows.map(({ name }) => name));
}

import pg from 'pg';
import { codeOf, KuutioError } from '../../model/errors.js';
import { Database, type Transaction } from '../database.js';
import { identifier, sql } from '../sql.js';
import { connectionTo, describeShard, type ShardAddress } from './address.js';
import { lockShards, onShard, registerServer } from './servers.js';

/** A transaction on a shard. Its schema is named as the shard's foreign server is. */
export interface OpenShard extends Transaction {
  readonly address: ShardAddress;
}

const INSUFFICIENT_PRIVILEGE = '42501';

/**
 * Runs `work` in a transaction on the primary and on each shard. The primary commits last, so a run
 * is listed only when all its facts are stored. If it fails to, the shards' tables are leftovers.
 */
export function withShards<T>(
  database: Database,
  addresses: readonly ShardAddress[],
  work: (tx: Transaction, shards: readonly OpenShard[]) => Promise<T>,
): Promise<T> {
  return database.bulkTransaction(async (tx) => {
    if (addresses.length > 0) await lockShards(tx, 'shared');
    const openRest = async (open: readonly OpenShard[]): Promise<T> => {
      const address = addresses[open.length];
      if (!address) return work(tx, open);
      const schema = await attach(database, address);
      return inTransaction(address, schema, (shard) => openRest([...open, shard]));
    };
    return openRest([]);
  });
}

/** A failure to begin or commit names the shard. A failure of `work` is passed on as it is. */
function inTransaction<T>(
  address: ShardAddress,
  schema: string,
  work: (shard: OpenShard) => Promise<T>,
): Promise<T> {
  return connected(address, schema, async (shard) => {
    let working: Promise<T> | undefined;
    const committing = shard.transaction((tx) => (working = work({ ...tx, address })));
    try {
      return await onShard(address, committing);
    } finally {
      await working;
    }
  });
}

export async function connected<T>(
  address: ShardAddress,
  schema: string | undefined,
  work: (shard: Database) => Promise<T>,
): Promise<T> {
  const shard = new Database(connectionTo(address), schema);
  try {
    return await work(shard);
  } finally {
    await shard.close();
  }
}

/** Registers a shard on the primary before anything is made on it, so `prune` can find leftovers. */
function attach(database: Database, address: ShardAddress): Promise<string> {
  return connected(address, undefined, async (shard) => {
    // A mistyped password must not replace the one that served runs are read with.
    await onShard(address, shard.query(sql`SELECT`));
    const name = await database.transaction((tx) => registerServer(tx, address)).catch(explain);
    await onShard(
      address,
      shard.query(sql`
        SELECT pg_advisory_xact_lock(hashtext('kuutio servers'), 0);
        CREATE SCHEMA IF NOT EXISTS ${identifier(name)}`),
    );
    await checkReach(database, name, address);
    return name;
  });
}

function explain(cause: unknown): never {
  if (codeOf(cause) !== INSUFFICIENT_PRIVILEGE) throw cause;
  const message =
    'This role cannot set up shards. Have a superuser run: CREATE EXTENSION IF NOT EXISTS ' +
    'postgres_fdw; GRANT USAGE ON FOREIGN DATA WRAPPER postgres_fdw TO the role.';
  throw new KuutioError('FORBIDDEN', message, { cause });
}

/** Checks that the primary reaches the same database, as an address such as localhost may not. */
async function checkReach(database: Database, name: string, address: ShardAddress): Promise<void> {
  try {
    await database.query(sql`
      SET LOCAL statement_timeout = '20s';
      IMPORT FOREIGN SCHEMA ${identifier(name)} LIMIT TO (no_table)
      FROM SERVER ${identifier(name)} INTO ${identifier(database.schema)}`);
  } catch (error) {
    const cause = error instanceof KuutioError ? error.cause : error;
    const detail = cause instanceof pg.DatabaseError && cause.detail;
    throw new KuutioError(
      'UNAVAILABLE',
      `The database server cannot use the shard ${describeShard(address)}, though this machine can.`,
      { cause: detail || cause },
    );
  }
}

import { randomBytes } from 'node:crypto';
import { codeOf, KuutioError } from '../../model/errors.js';
import type { Queryable, Transaction } from '../database.js';
import { identifier, join, literal, sql, type Sql } from '../sql.js';
import { isSamePlace, describeShard, ShardAddress } from './address.js';

/** A foreign server of the primary. On the shard, its tables are in a schema of the same name. */
export interface ShardServer {
  readonly name: string;
  readonly address: ShardAddress;
}

const TUNING = {
  // The shards of one statement are read side by side, and in few round trips.
  async_capable: 'true',
  fetch_size: '10000',
  // A machine that is gone is noticed in seconds, rather than in the system's minutes or hours.
  connect_timeout: '10',
  tcp_user_timeout: '10000',
  keepalives_idle: '5',
  keepalives_interval: '2',
};

/** Marks the foreign servers that belong to a schema's runs. */
function typeOf({ schema }: Queryable): string {
  return `kuutio ${schema}`;
}

/** Imports hold this lock shared, and pruning exclusively, so no table being filled is dropped. */
export async function lockShards(tx: Transaction, mode: 'shared' | 'alone'): Promise<void> {
  const lock = mode === 'shared' ? sql`pg_advisory_xact_lock_shared` : sql`pg_advisory_xact_lock`;
  await tx.query(sql`SELECT ${lock}(hashtext('kuutio shards'), hashtext(${tx.schema}))`);
}

/** The schema's shards. PostgreSQL shows a user and password only to the server's owner. */
export async function listServers(db: Queryable): Promise<ShardServer[]> {
  const rows = await db.query<{ name: string; options: object | null }>(sql`
    SELECT s.srvname AS name, (SELECT json_object_agg(option_name, option_value)
                               FROM pg_options_to_table(s.srvoptions || m.umoptions)) AS options
    FROM pg_foreign_server s LEFT JOIN pg_user_mappings m ON m.srvid = s.oid AND m.umuser = 0
    WHERE s.srvtype = ${typeOf(db)} ORDER BY 1`);
  return rows.map(({ name, options }) => ({
    name,
    address: ShardAddress.parse({ user: '', ...options }),
  }));
}

/** Makes a shard known to the primary, or brings its password and TLS settings up to date. */
export async function registerServer(tx: Transaction, address: ShardAddress): Promise<string> {
  // The extension is the whole database's, so imports to all its schemas take turns.
  await tx.query(sql`SELECT pg_advisory_xact_lock(hashtext('kuutio servers'), 0)`);
  await tx.query(sql`CREATE EXTENSION IF NOT EXISTS postgres_fdw`);
  const known = (await listServers(tx)).find((server) => isSamePlace(server.address, address));
  const server = known ?? (await createServer(tx, address));
  await updateOptions(tx, server, address);
  return server.name;
}

async function createServer(tx: Transaction, address: ShardAddress): Promise<ShardServer> {
  const { host, port, dbname, user } = address;
  const name = `kuutio_shard_${randomBytes(8).toString('hex')}`;
  // Every reader goes through a PUBLIC mapping, but unlike a mapping of their own, cannot see it.
  await tx.query(sql`
    CREATE SERVER ${identifier(name)} TYPE ${literal(typeOf(tx))} FOREIGN DATA WRAPPER postgres_fdw
      ${optionsOf({ host, port, dbname, ...TUNING })};
    CREATE USER MAPPING FOR PUBLIC SERVER ${identifier(name)} ${optionsOf({ user })}`);
  return { name, address: { host, port, dbname, user } };
}

/** What a URL leaves out stays as it is, since served runs depend on it. */
async function updateOptions(
  tx: Transaction,
  { name, address: stored }: ShardServer,
  wanted: ShardAddress,
): Promise<void> {
  for (const option of ['password', 'sslmode', 'sslrootcert'] as const) {
    const value = wanted[option];
    if (value === undefined || value === stored[option]) continue;
    const owner = option === 'password' ? sql`USER MAPPING FOR PUBLIC SERVER` : sql`SERVER`;
    const verb = stored[option] === undefined ? sql`ADD` : sql`SET`;
    await tx.query(sql`
      ALTER ${owner} ${identifier(name)} OPTIONS (${verb} ${identifier(option)} ${literal(value)})`);
  }
}

export function optionsOf(options: Readonly<Record<string, string>>): Sql {
  const pairs = Object.entries(options).map(
    ([name, value]) => sql`${identifier(name)} ${literal(value)}`,
  );
  return sql`OPTIONS (${join(pairs)})`;
}

const UNIQUE_VIOLATION = '23505';

/** Names the shard in a failure. A repeated cell is the file's fault, and is passed on as it is. */
export function onShard<T>(address: ShardAddress, work: Promise<T>): Promise<T> {
  return work.catch((error: unknown) => {
    if (codeOf(error) === UNIQUE_VIOLATION) throw error;
    const cause = error instanceof KuutioError ? error.cause : error;
    throw new KuutioError('UNAVAILABLE', `The shard ${describeShard(address)} cannot be used.`, {
      cause,
    });
  });
}

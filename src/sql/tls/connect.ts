import pg from 'pg';
import { codeOf, messageOf } from '../../model/errors.js';
import { transportsFor, type Transport } from './modes.js';
import { resolveConnection, splitTls } from './settings.js';

/** What `pg_hba.conf` answers to a connection with TLS, or one without, that it does not take. */
const NOT_AUTHORIZED = '28000';
const NO_TLS = 'The server does not support SSL connections';

/** Connects one client. Where `sslmode` allows two ways, a refusal of the first leads to the other. */
export async function connectClient(
  connection: pg.ClientConfig,
): Promise<{ client: pg.Client; ssl: Transport | undefined }> {
  const { driver, settings } = splitTls(connection);
  const transports = settings
    ? transportsFor(settings, resolveConnection(driver).host)
    : [undefined];
  const failures: unknown[] = [];
  for (const ssl of transports) {
    const client = new pg.Client(settings ? { ...driver, ssl } : driver).on('error', () => {});
    try {
      await client.connect();
      return { client, ssl };
    } catch (error) {
      client.connection.stream.destroy();
      failures.push(error);
      if (!isRefusedTransport(error)) break;
    }
  }
  if (failures.length === 1) throw failures[0];
  const reasons = new Set(failures.map(messageOf).filter((reason) => reason !== NO_TLS));
  throw new Error([...reasons].join('; '), { cause: failures.at(-1) });
}

/**
 * A pool, and the way to take a connection from it. With libpq's settings, a trial connection finds
 * how the pool is to connect. That is found anew, and the files read again, when the pool has run
 * empty or the server refuses it.
 */
export function createPool(connection: pg.PoolConfig): {
  pool: pg.Pool;
  connect: () => Promise<pg.PoolClient>;
} {
  const { driver, settings } = splitTls(connection);
  const pool = new pg.Pool(driver);
  if (!settings) return { pool, connect: () => pool.connect() };

  let trial: Promise<void> | undefined;
  async function tryOut(): Promise<void> {
    const { client, ssl } = await connectClient(connection);
    pool.options.ssl = ssl;
    void client.end();
  }
  async function connect(): Promise<pg.PoolClient> {
    try {
      if (pool.totalCount > 0) return await pool.connect();
    } catch (error) {
      if (!isRefusedTransport(error)) throw error;
    }
    await (trial ??= tryOut().finally(() => (trial = undefined)));
    return pool.connect();
  }
  return { pool, connect };
}

/** A wrong password is not among these, so it is never sent again in plain text. */
function isRefusedTransport(error: unknown): boolean {
  if (error instanceof pg.DatabaseError) return error.code === NOT_AUTHORIZED;
  return /SSL|TLS|CERT|SIGNATURE/.test(`${codeOf(error)} ${messageOf(error)}`);
}

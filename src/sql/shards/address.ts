import type pg from 'pg';
import { z } from 'zod';
import { InputError } from '../../model/errors.js';
import { asLibpqUrl, resolveConnection } from '../tls/settings.js';

/** Where a shard is, in libpq's words. The importer and the primary both reach it by these. */
export const ShardAddress = z.object({
  host: z.string(),
  port: z.string(),
  dbname: z.string(),
  user: z.string(),
  password: z.string().optional(),
  sslmode: z.string().optional(),
  sslrootcert: z.string().optional(),
});
export type ShardAddress = z.infer<typeof ShardAddress>;

const PARAMETERS = ['host', 'port', 'user', 'password', 'sslmode', 'sslrootcert'];

export function parseShardUrls(urls: readonly string[]): ShardAddress[] {
  const addresses = urls.map(parseShardUrl);
  const repeated = addresses.find(
    (address, index) => addresses.findIndex((other) => isSamePlace(address, other)) < index,
  );
  if (repeated) throw new InputError(`The shard ${describeShard(repeated)} is given twice.`);
  return addresses;
}

function parseShardUrl(url: string): ShardAddress {
  const parameters = new URLSearchParams(/\?(.*)/.exec(url)?.[1]);
  if ([...parameters.keys()].some((name) => !PARAMETERS.includes(name))) {
    throw new InputError(`A shard's URL takes only the parameters ${PARAMETERS.join(', ')}.`);
  }
  const {
    host,
    port,
    user = '',
    database = user,
    password,
  } = resolveConnection({ connectionString: asLibpqUrl(url) });
  return {
    host,
    port: String(port),
    dbname: database,
    user,
    password: password || undefined,
    sslmode: parameters.get('sslmode') ?? undefined,
    sslrootcert: parameters.get('sslrootcert') ?? undefined,
  };
}

export function connectionTo({ dbname, ...rest }: ShardAddress): pg.PoolConfig {
  const parameters = new URLSearchParams();
  for (const [name, value] of Object.entries(rest)) if (value) parameters.set(name, value);
  // The primary connects through libpq, and `sslmode` must mean the same to the importer.
  return {
    connectionString: asLibpqUrl(`postgres:///${encodeURI(dbname)}?${parameters.toString()}`),
  };
}

export function isSamePlace(a: ShardAddress, b: ShardAddress): boolean {
  return describeShard(a) === describeShard(b) && a.user === b.user;
}

/** For the operator's eyes. It has no password. */
export function describeShard({ host, port, dbname }: ShardAddress): string {
  return `${host}:${port}/${dbname}`;
}

import pg from 'pg';
import { KuutioError } from '../../model/errors.js';
import { quote } from '../../model/suggest.js';

const QUERY_CANCELED = '57014';

/**
 * The primary passes on whatever kept it from a shard, be it a connection, a password or a table,
 * and names the shard's address. That is for the operator alone.
 */
export function explainShardFault(cube: string, error: unknown): unknown {
  const cause = error instanceof KuutioError ? error.cause : error;
  if (!(cause instanceof pg.DatabaseError) || cause.code === QUERY_CANCELED) return error;
  const reason = [cause.message, cause.detail].filter(Boolean).join(': ');
  return unavailable(cube, Object.assign(new Error(reason), { code: cause.code }));
}

export function missingShard(cube: string): KuutioError {
  return unavailable(cube, new Error('One of its partitions has been dropped or detached.'));
}

function unavailable(cube: string, cause: Error): KuutioError {
  const message = `A server that holds part of cube ${quote(cube)} is not available.`;
  return new KuutioError('UNAVAILABLE', message, { cause });
}

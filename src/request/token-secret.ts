import { randomBytes } from 'node:crypto';
import type { Log } from '../model/log.js';
import type { Provider } from '../providers/provider.js';

/**
 * Gives the secret that the providers keep for all their gateways, or one of this gateway's own.
 * They are asked until they have one, since a database gets its secret with its first import.
 */
export function sharedSecret(providers: readonly Provider[], log: Log): () => Promise<string> {
  let shared: string | undefined;
  let own: string | undefined;
  return async () => {
    for (const provider of providers) shared ??= await provider.tokenSecret?.();
    if (shared !== undefined) return shared;
    if (own === undefined) {
      log.warn(
        {},
        'The database has no token secret, so tokens work on this gateway alone, until it stops. ' +
          'Give all gateways the same --token-secret',
      );
    }
    return (own ??= randomBytes(32).toString('base64url'));
  };
}

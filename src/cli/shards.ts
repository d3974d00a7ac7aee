import { InputError, KuutioError, messageOf } from '../model/errors.js';
import type { Database } from '../sql/database.js';
import { describeShard } from '../sql/shards/address.js';
import { clearLeftovers } from '../sql/shards/leftovers.js';
import { listServers } from '../sql/shards/servers.js';
import { count, say } from './output.js';

/**
 * Drops unused tables from each shard, and fails at the end if any was unreachable. Returns
 * whether it printed anything.
 */
export async function pruneShards(
  database: Database,
  options: { readonly dryRun?: boolean },
): Promise<boolean> {
  const notes: string[] = [];
  const failures: string[] = [];
  for (const server of await listServers(database)) {
    const shard = `shard ${describeShard(server.address)}`;
    if (server.address.user === '') {
      failures.push(`The ${shard} was set up by another role. Run prune as that role.`);
      continue;
    }
    try {
      const cleared = await clearLeftovers(database, server, options);
      if (cleared === null) {
        notes.push('An import is under way, so the shards are left to a later prune.');
        break;
      }
      const verb = options.dryRun ? 'Would drop' : 'Dropped';
      if (cleared > 0) notes.push(`${verb} ${count(cleared, 'unused table')} on the ${shard}.`);
    } catch (error) {
      if (!(error instanceof KuutioError)) throw error;
      failures.push(
        `${error.message} (${messageOf(error.cause)}) Run prune again when it is back. ` +
          `If it is gone for good, run in the database: DROP SERVER ${server.name} CASCADE`,
      );
    }
  }
  say(...notes);
  if (failures.length > 0) throw new InputError(failures.join('\n'));
  return notes.length > 0;
}

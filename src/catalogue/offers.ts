// What the providers list, before any caller's access is applied.
import { createHash } from 'node:crypto';
import { getOrCreate, groupBy } from '../model/maps.js';
import type { DatasetVersion, Provider } from '../providers/provider.js';
import { oncePerRequest, type RequestContext } from '../request/context.js';

export interface Offer {
  readonly provider: Provider;
  readonly versions: readonly DatasetVersion[];
  /** In the order of the paths. */
  readonly byPath: ReadonlyMap<string, readonly DatasetVersion[]>;
  /** A number that only this list of versions has. */
  readonly serial: number;
}

const offers = new WeakMap<readonly DatasetVersion[], Omit<Offer, 'provider'>>();
let lastSerial = 0;

/** Thousands of runs are sorted once, and not for each request, unless their array can change. */
async function offerOf(provider: Provider): Promise<Offer> {
  const versions = await provider.list();
  const sort = (): Omit<Offer, 'provider'> => ({
    versions,
    byPath: new Map([...groupBy(versions, pathOf)].sort(([a], [b]) => (a < b ? -1 : 1))),
    serial: ++lastSerial,
  });
  return {
    provider,
    ...(Object.isFrozen(versions) ? getOrCreate(offers, versions, sort) : sort()),
  };
}

// Listed once, so that a publication in mid-request cannot show it two runs of a dataset.
export const offersOf = oncePerRequest<void, Promise<PromiseSettledResult<Offer>[]>>(
  (requestContext) =>
    requestContext.track(Promise.allSettled(requestContext.service.providers.map(offerOf))),
);

/** A text that changes whenever a run comes, goes or changes state. None while a listing fails. */
export async function editionOf(requestContext: RequestContext): Promise<string | undefined> {
  let edition = '';
  for (const outcome of await offersOf(requestContext)) {
    if (outcome.status === 'rejected') return undefined;
    const { versions, serial } = outcome.value;
    edition += Object.isFrozen(versions) ? ` ${serial} ` : digestOf(versions);
  }
  return edition;
}

function digestOf(versions: readonly DatasetVersion[]): string {
  const runs = versions.map((run) => [pathOf(run), run.runId, run.states, run.addedAt]);
  return createHash('sha256').update(JSON.stringify(runs)).digest('base64');
}

function pathOf({ subject, key }: DatasetVersion): string {
  return `${subject}/${key}`;
}

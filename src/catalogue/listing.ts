import { createHash } from 'node:crypto';
import { KuutioError } from '../model/errors.js';
import { getOrCreate, groupBy } from '../model/maps.js';
import { STATES, type State } from '../model/state.js';
import { notFound, quote } from '../model/suggest.js';
import type { DatasetVersion } from '../providers/provider.js';
import { oncePerRequest, type RequestContext } from '../request/context.js';
import { readCredentials, type Credentials } from '../request/credentials.js';

/** The datasets that one request can find in one state. */
export interface Catalogue {
  readonly requestContext: RequestContext;
  readonly state: State;
  readonly credentials: Credentials;
  /** Every run that the caller may read, in whatever state. */
  readonly versions: readonly DatasetVersion[];
  /** What kept a provider from listing its datasets, if anything did. */
  readonly failure: Error | undefined;
}

export interface SubjectEntry {
  readonly catalogue: Catalogue;
  readonly key: string;
}

/** A dataset as the catalogue lists it. Nothing of it has been loaded. */
export interface DatasetEntry {
  readonly catalogue: Catalogue;
  readonly version: DatasetVersion;
  readonly path: string;
}

/** Says which run of a dataset is meant. */
export interface RunChoice {
  readonly state?: State | null;
  readonly runId?: string | null;
}

export const credentialsOf = oncePerRequest<void, Promise<Credentials>>((requestContext) =>
  requestContext.track(readCredentials(requestContext.service, requestContext.caller)),
);

// Listed once, so that a publication in mid-request cannot show it two runs of a dataset.
const listingOf = oncePerRequest<void, Promise<PromiseSettledResult<readonly DatasetVersion[]>[]>>(
  (requestContext) =>
    requestContext.track(
      Promise.allSettled(requestContext.service.providers.map(async (one) => one.list())),
    ),
);

const digests = new WeakMap<readonly DatasetVersion[], string>();

/** A text that changes whenever a run comes, goes or changes state. None while a listing fails. */
export async function editionOf(requestContext: RequestContext): Promise<string | undefined> {
  let edition = '';
  for (const outcome of await listingOf(requestContext)) {
    if (outcome.status === 'rejected') return undefined;
    edition += getOrCreate(digests, outcome.value, () => {
      const runs = outcome.value.map((run) => [pathOf(run), run.runId, run.states, run.addedAt]);
      return createHash('sha256').update(JSON.stringify(runs)).digest('base64');
    });
  }
  return edition;
}

export async function openCatalogue(
  requestContext: RequestContext,
  asked?: State | null,
): Promise<Catalogue> {
  const state = asked ?? requestContext.caller.state;
  const credentials = await credentialsOf(requestContext);
  if (!credentials.states.includes(state)) {
    const way =
      requestContext.service.previewPassword === null ? '' : ' without the preview password';
    throw new KuutioError('FORBIDDEN', `The state ${state} is not served here${way}.`);
  }
  const listing = await listingOf(requestContext);
  const versions = listing
    .flatMap((outcome) => (outcome.status === 'fulfilled' ? outcome.value : []))
    .filter((version) => version.states.some((held) => credentials.states.includes(held)));
  const reason: unknown = listing.find((outcome) => outcome.status === 'rejected')?.reason;
  const failure =
    reason === undefined || reason instanceof Error ? reason : new Error('No listing');
  return { requestContext, state, credentials, versions, failure };
}

function pathOf({ subject, key }: DatasetVersion): string {
  return `${subject}/${key}`;
}

/** The current run of each dataset, by path. */
export function currentDatasets(catalogue: Catalogue): DatasetEntry[] {
  const inState = catalogue.versions.filter((version) => version.states.includes(catalogue.state));
  return [...groupBy(inState, pathOf)]
    .flatMap(([path, [version]]) => (version ? [{ catalogue, version, path }] : []))
    .sort((a, b) => (a.path < b.path ? -1 : 1));
}

export function subjectsOf(catalogue: Catalogue): SubjectEntry[] {
  if (catalogue.failure) throw catalogue.failure;
  const keys = new Set(currentDatasets(catalogue).map(({ version }) => version.subject));
  return [...keys].sort().map((key) => ({ catalogue, key }));
}

export function findSubject(catalogue: Catalogue, key: string): SubjectEntry {
  const keys = currentDatasets(catalogue).map(({ version }) => version.subject);
  if (keys.includes(key)) return { catalogue, key };
  throw catalogue.failure ?? notFound('There is no subject', key, keys);
}

/** The runs of a dataset that the caller may read, newest first. */
export function runsOf(catalogue: Catalogue, path: string): DatasetVersion[] {
  return catalogue.versions.filter((version) => pathOf(version) === path);
}

/**
 * The newer runs that are current in a run's furthest state, or in one beyond it. A draft is not
 * among those of a published run.
 */
export function replacementsOf({ catalogue, version, path }: DatasetEntry): DatasetEntry[] {
  const served = STATES.filter((state) => catalogue.credentials.states.includes(state));
  const onward = served.slice(served.findLastIndex((state) => version.states.includes(state)));
  const runs = runsOf(catalogue, path);
  const currents = onward.map((state) => runs.find((run) => run.states.includes(state)));
  return runs
    .slice(0, runs.indexOf(version))
    .filter((run) => currents.includes(run))
    .map((run) => ({ catalogue, version: run, path }));
}

export function findDataset(
  catalogue: Catalogue,
  path: string,
  runId?: string | null,
): DatasetEntry {
  const runs = runsOf(catalogue, path);
  const version = runs.find((run) =>
    runId == null ? run.states.includes(catalogue.state) : run.runId === runId,
  );
  if (version) return { catalogue, version, path };
  if (catalogue.failure) throw catalogue.failure;
  if (runId != null && runs.length > 0) {
    const known = runs.flatMap((run) => run.runId ?? []);
    throw notFound(`Dataset ${quote(path)} has no run`, runId, known);
  }
  const known = currentDatasets(catalogue).map((entry) => entry.path);
  throw notFound(`State ${catalogue.state} has no dataset`, path, known);
}

/** Splits subject/dataset/rest into the dataset's path and the rest, which may be empty. */
export function splitPath(path: string): [dataset: string, rest: string] {
  const parts = path.split('/').filter(Boolean);
  return [parts.slice(0, 2).join('/'), parts.slice(2).join('/')];
}

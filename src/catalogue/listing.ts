import { KuutioError } from '../model/errors.js';
import { parseLanguage } from '../model/language.js';
import { getOrCreate } from '../model/maps.js';
import { STATES, type State } from '../model/state.js';
import { notFound, quote } from '../model/suggest.js';
import type { DatasetVersion } from '../providers/provider.js';
import { oncePerRequest, type RequestContext } from '../request/context.js';
import { readCredentials, type Credentials } from '../request/credentials.js';
import { overLimit } from '../request/limits.js';
import { offersOf, type Offer } from './offers.js';

/** The datasets that one request can find in one state, and the languages that it wants them in. */
export interface Catalogue {
  readonly requestContext: RequestContext;
  readonly state: State;
  /** Language tags, the most wanted first. */
  readonly languages: readonly string[];
  readonly credentials: Credentials;
  /** What each provider offers, to any caller and in whatever state. */
  readonly offers: readonly Offer[];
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

/** Says which run of a dataset is meant, and in what language if not the caller's. */
export interface RunChoice {
  readonly state?: State | null;
  readonly runId?: string | null;
  readonly lang?: string | readonly string[] | null;
}

export const credentialsOf = oncePerRequest<void, Promise<Credentials>>((requestContext) =>
  requestContext.track(readCredentials(requestContext.service, requestContext.caller)),
);

/** The same object throughout a request, so that what is worked out from it can be shared. */
export function openCatalogue(
  requestContext: RequestContext,
  asked?: State | null,
  lang?: RunChoice['lang'],
): Promise<Catalogue> {
  const { caller } = requestContext;
  const state = asked ?? caller.state;
  const languages =
    lang == null ? caller.languages : [lang].flat().flatMap((tag) => parseLanguage(tag) ?? []);
  const opened = cataloguesOf(requestContext);
  return getOrCreate(opened, [state, ...languages].join(), async () => {
    if (opened.size < MAX_CATALOGUES) return catalogueIn(requestContext, state, languages);
    const what = 'languages, counting each state apart';
    throw overLimit('One request may ask in', MAX_CATALOGUES, what, 'Split the query.');
  });
}

/** Each is listed and sorted anew. */
const MAX_CATALOGUES = 32;

const cataloguesOf = oncePerRequest<void, Map<string, Promise<Catalogue>>>(() => new Map());

async function catalogueIn(
  requestContext: RequestContext,
  state: State,
  languages: readonly string[],
): Promise<Catalogue> {
  const credentials = await credentialsOf(requestContext);
  if (!credentials.states.includes(state)) {
    const way =
      requestContext.service.previewPassword === null ? '' : ' without the preview password';
    throw new KuutioError('FORBIDDEN', `The state ${state} is not served here${way}.`);
  }
  const listing = await offersOf(requestContext);
  const offered = listing.flatMap((outcome) =>
    outcome.status === 'fulfilled' ? outcome.value : [],
  );
  const reason: unknown = listing.find((outcome) => outcome.status === 'rejected')?.reason;
  const failure =
    reason === undefined || reason instanceof Error ? reason : new Error('No listing');
  return { requestContext, state, languages, credentials, offers: offered, failure };
}

/** Makes a function work its result out once for each request, state and language. */
export function oncePerCatalogue<T>(
  make: (catalogue: Catalogue) => T,
): (catalogue: Catalogue) => T {
  const once = oncePerRequest((_, catalogue: Catalogue) => make(catalogue));
  return (catalogue) => once(catalogue.requestContext, catalogue);
}

/** The current run of each dataset, by path. */
export const currentDatasets = oncePerCatalogue((catalogue): readonly DatasetEntry[] => {
  const entries = new Map<string, DatasetEntry>();
  for (const { byPath } of catalogue.offers) {
    for (const [path, runs] of byPath) {
      const version = runs.find(({ states }) => states.includes(catalogue.state));
      if (version && !entries.has(path)) entries.set(path, { catalogue, version, path });
    }
  }
  return [...entries.values()].sort((a, b) => (a.path < b.path ? -1 : 1));
});

export function findSubject(catalogue: Catalogue, key: string): SubjectEntry {
  const keys = currentDatasets(catalogue).map(({ version }) => version.subject);
  if (keys.includes(key)) return { catalogue, key };
  throw catalogue.failure ?? notFound('There is no subject', key, keys);
}

/** The runs of a dataset that the caller may read, newest first. */
export function runsOf(catalogue: Catalogue, path: string): DatasetVersion[] {
  const runs: DatasetVersion[] = [];
  for (const { byPath } of catalogue.offers) {
    for (const run of byPath.get(path) ?? [])
      if (run.states.some((held) => catalogue.credentials.states.includes(held))) runs.push(run);
  }
  return runs;
}

/**
 * The newer runs that are current in a run's furthest state, or in one beyond it. A draft is not
 * among those of a published run.
 */
export function replacementsOf({ catalogue, version, path }: DatasetEntry): DatasetEntry[] {
  const runs = runsOf(catalogue, path);
  if (runs[0] === version) return [];
  const served = STATES.filter((state) => catalogue.credentials.states.includes(state));
  const onward = served.slice(served.findLastIndex((state) => version.states.includes(state)));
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

import { createHash } from 'node:crypto';
import { KuutioError } from '../model/errors.js';
import { groupBy, remember } from '../model/group.js';
import type { State } from '../model/state.js';
import { notFound, quote } from '../model/suggest.js';
import type { Source } from '../providers/provider.js';
import { readCredentials, type Credentials } from './credentials.js';
import { oncePerVisit, type Visit } from './visit.js';

/** The datasets that one request can find in one state. */
export interface Catalogue {
  readonly visit: Visit;
  readonly state: State;
  readonly credentials: Credentials;
  /** Every run that the caller may read, in whatever state. */
  readonly sources: readonly Source[];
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
  readonly source: Source;
  readonly path: string;
}

/** Says which run of a dataset is meant. */
export interface RunChoice {
  readonly state?: State | null;
  readonly runId?: string | null;
}

export const credentialsOf = oncePerVisit<void, Promise<Credentials>>((visit) =>
  visit.track(readCredentials(visit.service, visit.caller)),
);

// Listed once, so that a publication in mid-request cannot show it two runs of a dataset.
const listingOf = oncePerVisit<void, Promise<PromiseSettledResult<readonly Source[]>[]>>((visit) =>
  visit.track(Promise.allSettled(visit.service.providers.map(async (one) => one.list()))),
);

const digests = new WeakMap<readonly Source[], string>();

/** A text that changes whenever a run comes, goes or changes state. None while a listing fails. */
export async function editionOf(visit: Visit): Promise<string | undefined> {
  let edition = '';
  for (const outcome of await listingOf(visit)) {
    if (outcome.status === 'rejected') return undefined;
    edition += remember(digests, outcome.value, () => {
      const runs = outcome.value.map((run) => [pathOf(run), run.runId, run.states, run.addedAt]);
      return createHash('sha256').update(JSON.stringify(runs)).digest('base64');
    });
  }
  return edition;
}

export async function openCatalogue(visit: Visit, asked?: State | null): Promise<Catalogue> {
  const state = asked ?? visit.caller.state;
  const credentials = await credentialsOf(visit);
  if (!credentials.states.includes(state)) {
    const way = visit.service.previewPassword === null ? '' : ' without the preview password';
    throw new KuutioError('FORBIDDEN', `The state ${state} is not served here${way}.`);
  }
  const listing = await listingOf(visit);
  const sources = listing
    .flatMap((outcome) => (outcome.status === 'fulfilled' ? outcome.value : []))
    .filter((source) => source.states.some((held) => credentials.states.includes(held)));
  const reason: unknown = listing.find((outcome) => outcome.status === 'rejected')?.reason;
  const failure =
    reason === undefined || reason instanceof Error ? reason : new Error('No listing');
  return { visit, state, credentials, sources, failure };
}

function pathOf({ subject, key }: Source): string {
  return `${subject}/${key}`;
}

/** The current run of each dataset, by path. */
export function currentDatasets(catalogue: Catalogue): DatasetEntry[] {
  const inState = catalogue.sources.filter((source) => source.states.includes(catalogue.state));
  return [...groupBy(inState, pathOf)]
    .flatMap(([path, [source]]) => (source ? [{ catalogue, source, path }] : []))
    .sort((a, b) => (a.path < b.path ? -1 : 1));
}

export function subjectsOf(catalogue: Catalogue): SubjectEntry[] {
  if (catalogue.failure) throw catalogue.failure;
  const keys = new Set(currentDatasets(catalogue).map(({ source }) => source.subject));
  return [...keys].sort().map((key) => ({ catalogue, key }));
}

export function findSubject(catalogue: Catalogue, key: string): SubjectEntry {
  const keys = currentDatasets(catalogue).map(({ source }) => source.subject);
  if (keys.includes(key)) return { catalogue, key };
  throw catalogue.failure ?? notFound('There is no subject', key, keys);
}

/** The runs of a dataset that the caller may read, newest first. */
export function runsOf(catalogue: Catalogue, path: string): Source[] {
  return catalogue.sources.filter((source) => pathOf(source) === path);
}

export function findDataset(
  catalogue: Catalogue,
  path: string,
  runId?: string | null,
): DatasetEntry {
  const runs = runsOf(catalogue, path);
  const source = runs.find((run) =>
    runId == null ? run.states.includes(catalogue.state) : run.runId === runId,
  );
  if (source) return { catalogue, source, path };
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

import { BreakingChangeType, findBreakingChanges, type GraphQLSchema } from 'graphql';
import { passwordsOf } from '../catalogue/access.js';
import { findDataset, openCatalogue } from '../catalogue/listing.js';
import { openDataset } from '../catalogue/view.js';
import type { Dataset } from '../model/dataset.js';
import { KuutioError } from '../model/errors.js';
import { createAdmission } from '../request/admission.js';
import { RequestContext } from '../request/context.js';
import { DEFAULT_LIMITS } from '../request/limits.js';
import { createThrottle } from '../request/throttle.js';
import { typedSchema } from '../resolvers/typed/schema.js';
import { readableCubes, shapeOfCube } from '../resolvers/typed/shape.js';
import { count } from './output.js';

const MAX_SHOWN = 20;

/** A warning, as lines, if queries written for one run's own schema may fail on another's. */
export async function schemaWarning(before: Dataset, after: Dataset): Promise<string[]> {
  const forHolders = await breakingChanges(before, after, passwordsOf);
  const forOthers = await breakingChanges(before, after, () => []);
  const changes = [
    ...forHolders,
    ...forOthers
      .filter((change) => !forHolders.includes(change))
      .map((change) => `Without a password: ${change}`),
  ];
  if (changes.length === 0) return [];
  const rest =
    changes.length > MAX_SHOWN
      ? [`… and ${count(changes.length - MAX_SHOWN, 'other change')}.`]
      : [];
  return [
    "warning: this run changes the dataset's own GraphQL schema in ways that can break its clients:",
    ...[...changes.slice(0, MAX_SHOWN), ...rest].map((line) => `  ${line}`),
  ];
}

async function breakingChanges(
  before: Dataset,
  after: Dataset,
  held: (dataset: Dataset) => readonly string[],
): Promise<string[]> {
  const [old, next] = [await schemaOf(before, held(before)), await schemaOf(after, held(after))];
  if (!old) return [];
  if (!next) return ['No cube can be read.'];
  // A type goes only with the field or argument that led to it, which says more.
  return findBreakingChanges(old, next)
    .filter(({ type }) => type !== BreakingChangeType.TYPE_REMOVED)
    .map(({ description }) => description);
}

/** The schema that a holder of some of the stored passwords is served, if they are served any. */
async function schemaOf(dataset: Dataset, held: readonly string[]): Promise<GraphQLSchema | null> {
  const owner = await openDataset(findDataset(await openCatalogue(visitTo(dataset)), 'any/run'));
  try {
    return typedSchema((await readableCubes({ ...owner, opened: new Set(held) })).map(shapeOfCube));
  } catch (error) {
    if (error instanceof KuutioError) return null;
    throw error;
  }
}

function visitTo(dataset: Dataset): RequestContext {
  const load = (): Promise<Dataset> => Promise.resolve(dataset);
  const source = {
    subject: 'any',
    key: 'run',
    runId: '0',
    states: ['prod'],
    addedAt: null,
    load,
  } as const;
  return new RequestContext(
    {
      providers: [{ list: () => Promise.resolve([source]) }],
      states: ['prod'],
      lang: 'en',
      previewPassword: null,
      tokenSecret: () => Promise.resolve(''),
      limits: DEFAULT_LIMITS,
      throttle: createThrottle(),
      admission: createAdmission(DEFAULT_LIMITS.maxWait),
      log: { warn() {}, error() {} },
    },
    { state: 'prod', languages: [], address: '', password: null, token: null },
  );
}

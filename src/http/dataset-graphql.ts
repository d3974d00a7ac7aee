import type { GraphQLSchema } from 'graphql';
import { LRUCache } from 'lru-cache';
import { KuutioError } from '../model/errors.js';
import { remember } from '../model/group.js';
import type { Log } from '../model/log.js';
import { parseState } from '../model/state.js';
import { serialOf } from '../model/tree.js';
import { findDataset, openCatalogue } from '../query/catalogue.js';
import { openDataset, type CubeView } from '../query/view.js';
import type { Visit } from '../query/visit.js';
import type { TypedContext } from '../resolvers/typed/builder.js';
import { outlineOf, readableCubes } from '../resolvers/typed/outline.js';
import { typedSchema } from '../resolvers/typed/schema.js';
import type { AnswerCache } from './answer-cache.js';
import { datasetExamples } from './dataset-examples.js';
import { graphiqlPage, wantsPage } from './graphiql.js';
import { createEndpoint } from './graphql.js';
import type { Route } from './route.js';

const MAX_SCHEMAS = 100;
/** Fields and enum values, in all the schemas kept. */
const MAX_ENTRIES = 200_000;

/** `/{state}/{lang}/{subject}/{dataset}/graphql`. */
export function datasetGraphqlRoute(log: Log, cache: AnswerCache): Route {
  const schemas = new LRUCache<string, GraphQLSchema>({
    max: MAX_SCHEMAS,
    maxSize: MAX_ENTRIES,
    sizeCalculation: (schema) => Math.min(sizeOf(schema), MAX_ENTRIES),
  });
  const endpoint = createEndpoint<TypedContext>(
    ({ cubes }) => remember(schemas, sightOf(cubes), () => typedSchema(cubes.map(outlineOf))),
    log,
    cache,
  );
  return async (exchange) => {
    const [stateName = '', lang, subject, dataset, last, ...more] = exchange.segments;
    const state = parseState(stateName);
    if (!state || last !== 'graphql' || more.length > 0) return undefined;
    const visit = exchange.visit({ state, lang: lang === 'api' ? undefined : lang });
    const opening = openCubes(visit, `${subject}/${dataset}`);
    if (!wantsPage(exchange.request))
      return endpoint(exchange.request, { visit, cubes: await opening });
    const examples = opening.then((cubes) => datasetExamples(cubes.map(outlineOf)), askForPassword);
    return graphiqlPage(exchange.url, await examples);
  };
}

async function openCubes(visit: Visit, path: string): Promise<CubeView[]> {
  return readableCubes(await openDataset(findDataset(await openCatalogue(visit), path)));
}

/** Callers share a tree only if they share a run, a language and what is open to them. */
function sightOf(cubes: readonly CubeView[]): string {
  return JSON.stringify(
    cubes.map((view) => [
      view.path,
      view.dimensions.flatMap(({ hierarchies }) =>
        hierarchies.map((one) => serialOf(view.tree(one))),
      ),
    ]),
  );
}

function sizeOf(schema: GraphQLSchema): number {
  return Object.values(schema.getTypeMap()).reduce((size, type) => {
    if ('getValues' in type) return size + type.getValues().length;
    return size + ('getFields' in type ? Object.keys(type.getFields()).length : 1);
  }, 0);
}

/** The page of a locked dataset must open, since that is where its password is typed. */
function askForPassword(error: unknown): string[] {
  if (!(error instanceof KuutioError) || error.extensions.code !== 'LOCKED') throw error;
  return [
    `# This dataset is locked. Get a token from the mutation \`unlock\` at /graphql, put
#   { "Authorization": "Bearer TOKEN" }
# under Headers below, and fetch the schema again with Shift-Ctrl-R.
{
  __typename
}
`,
  ];
}

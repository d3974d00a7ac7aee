import type { GraphQLSchema } from 'graphql';
import { LRUCache } from 'lru-cache';
import { findDataset, openCatalogue } from '../../catalogue/listing.js';
import { openDataset, treeSoFar, type CubeView } from '../../catalogue/view.js';
import { wantsPage, type Route } from '../../http/route.js';
import { KuutioError } from '../../model/errors.js';
import { usedLanguage } from '../../model/language.js';
import { getOrCreate } from '../../model/maps.js';
import { serialOf } from '../../model/tree.js';
import { RequestContext } from '../../request/context.js';
import type { TypedContext } from '../../resolvers/typed/builder.js';
import { typedSchema } from '../../resolvers/typed/schema.js';
import { readableCubes, shapeOfCube } from '../../resolvers/typed/shape.js';
import { datasetExamples } from './dataset-examples.js';
import { createEndpoint, type EndpointOptions } from './endpoint.js';
import { graphiqlPage } from './graphiql.js';

const MAX_SCHEMAS = 100;
/** Fields and enum values, in all the schemas kept. */
const MAX_ENTRIES = 200_000;

/** `/{state}/{lang}/{subject}/{dataset}/graphql`. */
export function datasetGraphqlRoute(options: EndpointOptions): Route {
  const schemas = new LRUCache<string, GraphQLSchema>({
    max: MAX_SCHEMAS,
    maxSize: MAX_ENTRIES,
    sizeCalculation: (schema) => Math.min(sizeOf(schema), MAX_ENTRIES),
  });
  const endpoint = createEndpoint<TypedContext>(({ cubes }) => {
    const views = cubes.map(inUsedLanguage);
    return getOrCreate(schemas, schemaCacheKey(views), () => typedSchema(views.map(shapeOfCube)));
  }, options);
  return async (exchange) => {
    const [subject, dataset, last, ...more] = exchange.statePath?.rest ?? [];
    if (last !== 'graphql' || more.length > 0) return undefined;

    const requestContext = exchange.createContext();
    const opening = openCubes(requestContext, `${subject}/${dataset}`);
    if (!wantsPage(exchange.request))
      return endpoint(exchange.request, { requestContext, cubes: await opening });
    const examples = opening.then(datasetExamples, askForPassword);
    return graphiqlPage(exchange.url, await examples);
  };
}

async function openCubes(requestContext: RequestContext, path: string): Promise<CubeView[]> {
  return readableCubes(await openDataset(findDataset(await openCatalogue(requestContext), path)));
}

/** A schema's descriptions are the same for `en-US` as for `en`, so the two share one. */
function inUsedLanguage(view: CubeView): CubeView {
  return { ...view, language: usedLanguage(view.language, view.owner.dataset.languages) };
}

/** Callers share a tree only if they share a run, an order and what is open to them. */
function schemaCacheKey(cubes: readonly CubeView[]): string {
  return JSON.stringify(
    cubes.map((view) => [
      view.path,
      view.language,
      view.dimensions.flatMap(({ hierarchies }) =>
        hierarchies.map((one) => serialOf(treeSoFar(view, one))),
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

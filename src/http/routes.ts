import type { Log } from '../model/log.js';
import { useAnswerCache } from './answer-cache.js';
import { assetsRoute } from './assets.js';
import { datasetGraphqlRoute } from './dataset-graphql.js';
import { downloadRoute, metadataRoute } from './download.js';
import { graphqlRoute } from './graphql.js';
import { pagesRoute } from './pages.js';
import type { Route } from './route.js';
import type { Caching } from './settings.js';
import { tikuRoute } from './tiku/route.js';

/** The routes of the data in the order that they are tried, under their names in logs and metrics. */
export function createRoutes(log: Log, caching: Caching): Record<string, Route> {
  const cache = useAnswerCache(caching);
  return {
    graphql: graphqlRoute(log, cache),
    dataset_graphql: datasetGraphqlRoute(log, cache),
    download: downloadRoute(log),
    turtle: metadataRoute,
    tiku: tikuRoute,
    asset: assetsRoute,
    page: pagesRoute,
  };
}

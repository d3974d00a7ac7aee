import { wantsPage, type Route } from '../../http/route.js';
import { schema } from '../../resolvers/schema.js';
import { createEndpoint, type EndpointOptions } from './endpoint.js';
import { exampleQueries } from './examples.js';
import { graphiqlPage } from './graphiql.js';

/** `/graphql` and `/{state}/{lang}/graphql`. */
export function graphqlRoute(options: EndpointOptions): Route {
  const endpoint = createEndpoint(schema, options);

  return async (exchange) => {
    const { request, segments, statePath } = exchange;
    if ((statePath?.rest ?? segments).join('/') !== 'graphql') return undefined;
    const requestContext = exchange.createContext();
    if (wantsPage(request)) return graphiqlPage(exchange.url, await exampleQueries(requestContext));
    return endpoint(request, { requestContext });
  };
}

import type { GraphQLSchema } from 'graphql';
import { YogaServer } from 'graphql-yoga';
import { LRUCache } from 'lru-cache';
import type { Log } from '../model/log.js';
import { parseState } from '../model/state.js';
import type { Context } from '../resolvers/builder.js';
import { schema } from '../resolvers/schema.js';
import type { AnswerCache } from './answer-cache.js';
import { maskError, useDistinctErrors } from './errors.js';
import { exampleQueries } from './examples.js';
import { useFieldOrder } from './field-order.js';
import { graphiqlPage, wantsPage } from './graphiql.js';
import { useAnswerLimits } from './limits/answer.js';
import { useQueryLimits } from './limits/query.js';
import { useQuickLists } from './quick-lists/plugin.js';
import type { Route } from './route.js';

/** Yoga's own caches count queries and not their size, and a parsed one is far larger than its text. */
function queryCache<T extends object>(): LRUCache<string, T> {
  return new LRUCache({
    max: 1000,
    maxSize: 500_000,
    sizeCalculation: (_, query) => query.length + 1,
  });
}

/** Runs GraphQL over HTTP. Routing, CORS and GraphiQL are left to the caller. */
export function createEndpoint<C extends Context>(
  served: GraphQLSchema | ((context: C) => GraphQLSchema),
  log: Log,
  cache: AnswerCache = {},
): (request: Request, context: C) => Promise<Response> | Response {
  // Without the adapter that `createYoga` adds, since the gateway has one and does the routing.
  const yoga = new YogaServer<C, object>({
    schema: served,
    graphiql: false,
    cors: false,
    logging: false,
    multipart: false,
    maskedErrors: { maskError: (error) => maskError(log, error) },
    // The gateway has checked the body's size.
    maxRequestBodySize: false,
    parserAndValidationCache: { documentCache: queryCache(), errorCache: queryCache() },
    plugins: [
      useQueryLimits(),
      useAnswerLimits(),
      useFieldOrder(),
      useQuickLists(),
      useDistinctErrors(),
      cache,
    ],
  });
  return (request, context) => yoga.handle(request, { waitUntil: () => {}, ...context });
}

/** `/graphql` and `/{state}/{lang}/graphql`. */
export function graphqlRoute(log: Log, cache: AnswerCache): Route {
  const endpoint = createEndpoint(schema, log, cache);
  return async (exchange) => {
    const { request, segments } = exchange;
    const state = segments.length === 3 ? parseState(segments[0] ?? '') : undefined;
    if (segments.at(-1) !== 'graphql' || (segments.length > 1 && !state)) return undefined;
    const lang = state && segments[1] !== 'api' ? segments[1] : undefined;
    const visit = exchange.visit({ state, lang });
    if (wantsPage(request)) return graphiqlPage(exchange.url, await exampleQueries(visit));
    return endpoint(request, { visit });
  };
}

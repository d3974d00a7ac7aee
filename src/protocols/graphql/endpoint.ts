import type { GraphQLSchema } from 'graphql';
import { YogaServer, type Plugin } from 'graphql-yoga';
import { LRUCache } from 'lru-cache';
import type { Log } from '../../model/log.js';
import type { GraphQLContext } from '../../resolvers/builder.js';
import type { AnswerCache } from './answer-cache.js';
import { useAnswerText } from './answer-text.js';
import { maskError, useDistinctErrors } from './errors.js';
import { useFastPath } from './fast-path/index.js';
import { useAnswerLimits } from './limits/answer.js';
import { useQueryLimits } from './limits/query.js';
import { useRemarksWhenAsked } from './remarks.js';

/** Yoga's own caches count queries and not their size, and a parsed one is far larger than its text. */
function queryCache<T extends object>(): LRUCache<string, T> {
  return new LRUCache({
    max: 1000,
    maxSize: 500_000,
    sizeCalculation: (_, query) => query.length + 1,
  });
}

export interface EndpointOptions {
  readonly log: Log;
  readonly cache: AnswerCache;
  readonly persisted: Plugin;
  readonly fastPath: boolean;
}

/** Runs GraphQL over HTTP. Routing, CORS and GraphiQL are left to the caller. */
export function createEndpoint<C extends GraphQLContext>(
  served: GraphQLSchema | ((context: C) => GraphQLSchema),
  { log, cache, persisted, fastPath }: EndpointOptions,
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
      persisted,
      useQueryLimits(),
      useAnswerLimits(),
      useRemarksWhenAsked(),
      useFastPath(fastPath),
      useDistinctErrors(),
      useAnswerText(),
      cache,
    ],
  });
  return (request, context) => yoga.handle(request, { waitUntil: () => {}, ...context });
}

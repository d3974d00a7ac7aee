import { GraphQLError } from 'graphql';
import type { Plugin } from 'graphql-yoga';
import { logOnce, MASKED_MESSAGE } from '../../http/errors.js';
import { KuutioError } from '../../model/errors.js';
import type { Log } from '../../model/log.js';
import { getOrCreate } from '../../model/maps.js';
import type { GraphQLContext } from '../../resolvers/builder.js';

/** Lets our own errors and GraphQL's through, and hides all others. */
export function maskError(log: Log, error: unknown): GraphQLError {
  let origin = error;
  while (origin instanceof GraphQLError && origin.originalError) origin = origin.originalError;
  const located = error instanceof GraphQLError ? error : undefined;
  if (located && origin instanceof GraphQLError) return located;
  const place = { nodes: located?.nodes, path: located?.path };
  // A scalar that refuses a variable does so before any field is resolved.
  if (located && !located.path && origin instanceof TypeError) {
    return new GraphQLError(located.message, { ...place, extensions: located.extensions });
  }
  logOnce(log, origin);
  return origin instanceof KuutioError
    ? new GraphQLError(origin.message, { ...place, extensions: { ...origin.extensions } })
    : new GraphQLError(MASKED_MESSAGE, {
        ...place,
        extensions: { code: 'INTERNAL_SERVER_ERROR', unexpected: true },
      });
}

/** Logs errors with their request. One that fails a field of ten thousand cells is told once. */
export function useDistinctErrors(): Plugin<GraphQLContext, GraphQLContext> {
  return {
    onExecute: () => ({
      onExecuteDone({ args, result, setResult }) {
        if (!('errors' in result) || !result.errors) return;
        const [seen, numbers] = [new Set<string>(), new Map<string, number>()];
        const numberOf = (text: string): number => getOrCreate(numbers, text, () => numbers.size);
        const errors = result.errors.filter(({ message, path = [], locations }: GraphQLError) => {
          const fields = path.filter((step) => typeof step === 'string');
          // Numbers stand for the texts, since an alias may be megabytes long.
          const key = JSON.stringify([locations, [message, ...fields].map(numberOf)]);
          return !seen.has(key) && seen.add(key);
        });
        const { log } = args.contextValue.requestContext;
        setResult({ ...result, errors: errors.map((error) => maskError(log, error)) });
      },
    }),
    onExecutionResult({ result, context }) {
      for (const { extensions } of (result && 'errors' in result && result.errors) || []) {
        const code: unknown = extensions['code'];
        if (typeof code === 'string') context.requestContext.errorCodes.add(code);
      }
    },
  };
}

import { Response } from '@whatwg-node/server';
import { GraphQLError } from 'graphql';
import type { Plugin } from 'graphql-yoga';
import { codeOf, KuutioError, messageOf, type ErrorCode } from '../model/errors.js';
import type { Log } from '../model/log.js';
import type { Context } from '../resolvers/builder.js';
import { HttpError } from './route.js';

const MASK = 'Unexpected error.';

const STATUS: Readonly<Record<ErrorCode, number>> = {
  NOT_FOUND: 404,
  AMBIGUOUS: 400,
  BAD_SELECTION: 400,
  LOCKED: 401,
  FORBIDDEN: 403,
  LIMIT_EXCEEDED: 429,
  BAD_DATASET: 500,
  UNAVAILABLE: 503,
};

/** The status for an error that GraphQL has answered with. Its own codes are the request's fault. */
export function statusFor(code: string | undefined): number {
  if (code === 'INTERNAL_SERVER_ERROR') return 500;
  return Object.entries(STATUS).find(([known]) => known === code)?.[1] ?? 400;
}

const logged = new WeakSet<object>();

/** Logs an error once however many fields it failed, and without what it may say of the request. */
function logOnce(log: Log, error: unknown): void {
  if (error instanceof Error && logged.has(error)) return;
  if (error instanceof Error) logged.add(error);
  const cause = error instanceof KuutioError ? error.cause : error;
  if (cause === undefined) return;
  // PostgreSQL quotes the offending value in a data exception, SQLSTATE class 22.
  const isQuoting = codeOf(cause)?.startsWith('22') === true;
  const stack = cause instanceof Error && cause === error && !isQuoting ? cause.stack : undefined;
  const fields = {
    code: codeOf(cause),
    cause: isQuoting ? 'data exception' : messageOf(cause),
    stack,
  };
  log.error(fields, error instanceof KuutioError ? error.message : MASK);
}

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
    : new GraphQLError(MASK, {
        ...place,
        extensions: { code: 'INTERNAL_SERVER_ERROR', unexpected: true },
      });
}

/** Logs errors with their request. One that fails a field of ten thousand cells is told once. */
export function useDistinctErrors(): Plugin<Context, Context> {
  return {
    onExecute: () => ({
      onExecuteDone({ args, result, setResult }) {
        if (!('errors' in result) || !result.errors) return;
        const seen = new Set<string>();
        const errors = result.errors.filter(({ message, path = [], locations }: GraphQLError) => {
          const fields = path.filter((step) => typeof step === 'string');
          const key = JSON.stringify([message, locations, fields]);
          return !seen.has(key) && seen.add(key);
        });
        const { log } = args.contextValue.visit;
        setResult({ ...result, errors: errors.map((error) => maskError(log, error)) });
      },
    }),
    onExecutionResult({ result, context }) {
      for (const { extensions } of (result && 'errors' in result && result.errors) || []) {
        const code: unknown = extensions['code'];
        if (typeof code === 'string') context.visit.errorCodes.add(code);
      }
    },
  };
}

/** The answer to an error outside a GraphQL operation, in the shape of GraphQL's. */
export function errorResponse(log: Log, error: unknown): globalThis.Response {
  if (error instanceof HttpError) {
    const { message, status, headers } = error;
    const extensions = status === 413 || status === 429 ? { code: 'LIMIT_EXCEEDED' } : undefined;
    return Response.json({ errors: [{ message, extensions }] }, { status, headers });
  }
  logOnce(log, error);
  if (!(error instanceof KuutioError))
    return Response.json({ errors: [{ message: MASK }] }, { status: 500 });
  const { message, extensions } = error;
  return Response.json({ errors: [{ message, extensions }] }, { status: STATUS[extensions.code] });
}

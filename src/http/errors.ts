import { Response } from '@whatwg-node/server';
import { codeOf, KuutioError, messageOf, type ErrorCode } from '../model/errors.js';
import type { Log } from '../model/log.js';
import { Restart } from '../model/restart.js';
import { BusyError } from '../request/admission.js';
import { HttpError } from './route.js';

export const MASKED_MESSAGE = 'Unexpected error.';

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
export function logOnce(log: Log, error: unknown): void {
  if (error instanceof Restart || (error instanceof Error && logged.has(error))) return;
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
  log.error(fields, error instanceof KuutioError ? error.message : MASKED_MESSAGE);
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
    return Response.json({ errors: [{ message: MASKED_MESSAGE }] }, { status: 500 });
  const { message, extensions } = error;
  const headers = error instanceof BusyError ? error.headers : undefined;
  return Response.json(
    { errors: [{ message, extensions }] },
    { status: STATUS[extensions.code], headers },
  );
}

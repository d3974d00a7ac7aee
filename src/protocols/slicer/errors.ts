// Slicer's two shapes of error: flat from the model and the query, and nested from the HTTP layer.
import { logOnce, MASKED_MESSAGE, statusFor } from '../../http/errors.js';
import { HttpError } from '../../http/route.js';
import { KuutioError, type ErrorCode } from '../../model/errors.js';
import type { Log } from '../../model/log.js';
import { notFound } from '../../model/suggest.js';
import { BusyError } from '../../request/admission.js';

const NESTED = ['request', 'not_authenticated', 'not_authorized', 'object_not_found'];

export class SlicerError extends HttpError {
  constructor(
    status: number,
    readonly type: string,
    message: string,
    readonly details: Readonly<Record<string, string>> = {},
    headers: Readonly<Record<string, string>> = {},
  ) {
    super(status, message, headers);
  }

  get body(): object {
    const { type, message, details } = this;
    return NESTED.includes(type)
      ? { error: { message, type, ...details } }
      : { error: type, message, ...details };
  }
}

export function badQuery(message: string): SlicerError {
  return new SlicerError(400, 'unknown_user_error', message);
}

export function badRequest(message: string): SlicerError {
  return new SlicerError(400, 'request', message);
}

export function badHierarchy(message: string): SlicerError {
  return new SlicerError(400, 'hierarchy', message);
}

/** `lead` reads like `Cube "x" has no aggregate`. */
export function unknownName(lead: string, name: string, known: Iterable<string>): SlicerError {
  return badQuery(notFound(lead, name, known).message);
}

export function missing(type: string, kind: string, name: string, message: string): SlicerError {
  return new SlicerError(404, type, message, { object: name, object_type: kind });
}

const TYPES: Readonly<Record<ErrorCode, string>> = {
  NOT_FOUND: 'not_found',
  AMBIGUOUS: 'unknown_user_error',
  BAD_SELECTION: 'unknown_user_error',
  LOCKED: 'not_authenticated',
  FORBIDDEN: 'not_authorized',
  LIMIT_EXCEEDED: 'limit_exceeded',
  BAD_DATASET: 'internal_server_error',
  UNAVAILABLE: 'unavailable',
};

/** The limits' own messages tell what to do in GraphQL. */
const OVER_LIMIT_HINT =
  'Here, narrow the request with "cut", or page it with "page" and "pagesize".';

export function errorResponse(log: Log, error: unknown): Response {
  if (!(error instanceof HttpError)) logOnce(log, error);
  const { body, status, headers } = asSlicerError(error);
  return Response.json(body, {
    status,
    headers: error instanceof BusyError ? error.headers : headers,
  });
}

function asSlicerError(error: unknown): SlicerError {
  if (error instanceof SlicerError) return error;
  if (error instanceof HttpError)
    return new SlicerError(error.status, 'request', error.message, {}, error.headers);
  if (!(error instanceof KuutioError))
    return new SlicerError(500, TYPES.BAD_DATASET, MASKED_MESSAGE);
  const { code } = error.extensions;
  return new SlicerError(
    statusFor(code),
    TYPES[code],
    error.message,
    code === 'LIMIT_EXCEEDED' ? { hint: OVER_LIMIT_HINT } : {},
    code === 'LOCKED' ? { 'www-authenticate': 'Basic realm="Kuutio", charset="UTF-8"' } : {},
  );
}

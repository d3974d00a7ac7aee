import type { State } from '../model/state.js';
import type { Service } from '../query/service.js';
import type { Visit } from '../query/visit.js';

/** One request, as the routes see it. */
export interface Exchange {
  readonly request: Request;
  readonly url: URL;
  /** The path's parts, decoded, without empty ones or a leading `pivot`. */
  readonly segments: readonly string[];
  readonly service: Service;
  /** Starts the request's visit, with what the path says of the state and the language. */
  visit(defaults?: { readonly state?: State; readonly lang?: string }): Visit;
}

/** Answers a request, or passes it on to the next route with undefined. */
export type Route = (exchange: Exchange) => Promise<Response | undefined> | Response | undefined;

export function isRead({ method }: Request): boolean {
  return method === 'GET' || method === 'HEAD';
}

/** A fault in a request that is not a GraphQL error. The message is served. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly headers: Readonly<Record<string, string>> = {},
  ) {
    super(message);
  }
}

import type { Log } from '../model/log.js';
import { parseState, type State } from '../model/state.js';
import type { RequestContext } from '../request/context.js';
import type { Service } from '../request/service.js';
import type { PathDefaults } from './caller.js';

/** A path that starts with `/{state}/{lang}`, as most do. */
export interface StatePath {
  readonly state: State;
  /** Undefined where the path has `api` in its place, or ends at the state. */
  readonly lang: string | undefined;
  readonly rest: readonly string[];
}

export function parseStatePath([first = '', lang, ...rest]: readonly string[]):
  StatePath | undefined {
  const state = parseState(first);
  return state && { state, lang: lang === 'api' ? undefined : lang, rest };
}

/** One request, as the routes see it. */
export interface Exchange {
  readonly request: Request;
  readonly url: URL;
  /** The path's parts, decoded, without empty ones or a leading `pivot`. */
  readonly segments: readonly string[];
  readonly statePath: StatePath | undefined;
  readonly service: Service;
  /** Makes the request's context. Its state and language are by default those of `statePath`. */
  createContext(defaults?: PathDefaults): RequestContext;
}

/** Answers a request, or passes it on to the next route with undefined. */
export interface Route {
  (exchange: Exchange): Promise<Response | undefined> | Response | undefined;
  /** Set on a route with CORS rules of its own. No other gets OPTIONS requests. */
  answersPreflight?: boolean;
  /** Set on a route whose errors have a shape of their own, for those that end it from outside. */
  errorResponse?: (log: Log, error: unknown) => Response;
}

export function isRead({ method }: Request): boolean {
  return method === 'GET' || method === 'HEAD';
}

export function wantsPage({ method, headers }: Request): boolean {
  return method === 'GET' && (headers.get('accept') ?? '').includes('text/html');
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

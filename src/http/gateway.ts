import { randomBytes } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { createServerAdapter, Response } from '@whatwg-node/server';
import type { Log } from '../model/log.js';
import type { State } from '../model/state.js';
import { quote } from '../model/suggest.js';
import type { Provider } from '../providers/provider.js';
import type { Service } from '../query/service.js';
import { createThrottle } from '../query/throttle.js';
import { Visit } from '../query/visit.js';
import { callerOf } from './caller.js';
import { datasetGraphqlRoute } from './dataset-graphql.js';
import { downloadRoute, metadataRoute } from './download.js';
import { errorResponse } from './errors.js';
import { graphqlRoute } from './graphql.js';
import { healthRoute } from './health.js';
import { createLog } from './log.js';
import { HttpError, type Exchange, type Route } from './route.js';

export interface GatewayOptions {
  /** Where datasets come from. Of two with one path, the earlier provider's is served. */
  readonly providers: readonly Provider[];
  /** The states that anyone may read. By default only `prod`. */
  readonly states?: readonly State[];
  /** The language for requests that name none. By default `en`. */
  readonly lang?: string;
  /** Opens the other states to its holder. */
  readonly previewPassword?: string;
  /** Seals tokens. Gateways that share it accept each other's. By default it is random. */
  readonly tokenSecret?: string;
  /** The most cells that one request may ask for. By default a million. */
  readonly maxCells?: number;
  readonly log?: Log;
}

export interface Gateway {
  /** For `node:http`, Express and the like. */
  readonly handle: (request: IncomingMessage, response: ServerResponse) => void;
  /** For servers built on the Fetch API. `address` is the client's, for slowing down guessing. */
  readonly fetch: (request: Request, address?: string) => Promise<globalThis.Response>;
  /** Closes the providers. */
  readonly close: () => Promise<void>;
}

export const DEFAULT_MAX_CELLS = 1_000_000;

export function createGateway(options: GatewayOptions): Gateway {
  const service: Service = {
    providers: options.providers,
    states: options.states ?? ['prod'],
    lang: options.lang ?? 'en',
    previewPassword: options.previewPassword || null,
    tokenSecret: options.tokenSecret || randomBytes(32).toString('base64url'),
    maxCells: options.maxCells ?? DEFAULT_MAX_CELLS,
    throttle: createThrottle(),
    log: options.log ?? createLog(),
  };
  const routes: readonly Route[] = [
    healthRoute,
    graphqlRoute(service.log),
    datasetGraphqlRoute(service.log),
    downloadRoute(service.log),
    metadataRoute,
    ({ segments }) =>
      segments.length === 0
        ? new Response(null, { status: 302, headers: { location: 'graphql' } })
        : undefined,
  ];

  async function route(request: Request, address: string): Promise<globalThis.Response> {
    if (request.method === 'OPTIONS') return preflight(request);
    const url = new URL(request.url);
    const exchange: Exchange = {
      request,
      url,
      segments: segmentsOf(url),
      service,
      visit: (defaults = {}) => new Visit(service, callerOf(request, url, address, defaults)),
    };
    for (const one of routes) {
      const response = await one(exchange);
      if (response) return response;
    }
    throw new HttpError(404, `There is nothing at ${quote(url.pathname)}. The API is at /graphql.`);
  }

  async function answer(request: Request, address = ''): Promise<globalThis.Response> {
    const response = await route(request, address).catch((error: unknown) =>
      errorResponse(service.log, error),
    );
    return withSharedHeaders(request, response);
  }

  const adapter = createServerAdapter<{ req?: IncomingMessage; address?: string }>(
    (request, { req, address }) => answer(request, address ?? req?.socket.remoteAddress),
    { disposeOnProcessTerminate: false },
  );
  return {
    handle: (request, response) => adapter.requestListener(request, response),
    fetch: async (request, address) => adapter.fetch(request, { address }),
    async close() {
      await Promise.all(service.providers.map(async (provider) => provider.close?.()));
    },
  };
}

function segmentsOf(url: URL): string[] {
  try {
    return url.pathname.split('/').filter(Boolean).map(decodeURIComponent);
  } catch {
    throw new HttpError(400, 'The path has a % that is not a valid escape.');
  }
}

function preflight({ headers }: Request): globalThis.Response {
  return new Response(null, {
    status: 204,
    headers: {
      'access-control-allow-methods': 'GET, POST',
      'access-control-allow-headers': headers.get('access-control-request-headers') ?? '',
      'access-control-max-age': '86400',
    },
  });
}

function withSharedHeaders(request: Request, response: globalThis.Response): globalThis.Response {
  const { headers } = response;
  // Any page may read open data. With `*`, a browser sends no stored cookie or password along.
  headers.set('access-control-allow-origin', '*');
  headers.set('x-content-type-options', 'nosniff');
  headers.append('vary', 'Accept, Accept-Language, Authorization');
  if (request.headers.has('authorization')) headers.set('cache-control', 'private, no-store');
  return response;
}

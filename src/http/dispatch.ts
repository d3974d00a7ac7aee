import { recordUses } from '../catalogue/usage.js';
import { KuutioError } from '../model/errors.js';
import type { Log } from '../model/log.js';
import { Restarts } from '../model/restart.js';
import { quote } from '../model/suggest.js';
import { BusyError } from '../request/admission.js';
import { RequestContext } from '../request/context.js';
import type { Service } from '../request/service.js';
import { withRestarts } from './attempts.js';
import { withBodyWithin } from './body-limit.js';
import { callerOf } from './caller.js';
import { deliver } from './delivery.js';
import { errorResponse } from './errors.js';
import { withLength } from './framing.js';
import { addSharedHeaders, clientAddress, preflight, requestIdOf } from './headers.js';
import { healthRoute } from './health.js';
import { logOfRequest } from './log.js';
import { createMetrics } from './metrics.js';
import { createRateLimit } from './rate-limit.js';
import { HttpError, parseStatePath, type Exchange, type Route } from './route.js';
import { holdWhileSent } from './sending.js';

/** What stands between the gateway and its clients. */
export interface Mounting {
  /** The path that requests come under, such as `/statistics`, unless a proxy takes it off. */
  readonly basePath?: string;
  /** How many proxies in front add to `X-Forwarded-For`. By default none, and it is ignored. */
  readonly trustProxy?: number;
}

/** What is learnt of a request on its way, for its line in the log. */
interface RequestLogEntry {
  readonly log: Log;
  route: string;
  requestContext?: RequestContext;
}

/** nginx's status for a client that left before its answer. */
const CLIENT_LEFT = 499;

/** Gives the function that takes every request past the limits to its route. */
export function createDispatcher(
  service: Service,
  dataRoutes: Readonly<Record<string, Route>>,
  { basePath = '', trustProxy = 0 }: Mounting,
): (request: Request, peer: string, needsLength?: boolean) => Promise<Response> {
  const base = new URL(`http://host/${basePath.split('/').filter(Boolean).join('/')}`).pathname;
  const { limits } = service;
  const metrics = createMetrics();
  const limitRate = createRateLimit(limits.rateLimit);
  const probes = Object.entries({ health: healthRoute, metrics: metrics.route });
  const routes = Object.entries(dataRoutes);

  async function route(given: Request, peer: string, entry: RequestLogEntry): Promise<Response> {
    const url = new URL(given.url);
    const { pathname } = url;
    const isInside = base === '/' || pathname.startsWith(`${base}/`);
    if (isInside && base !== '/') url.pathname = pathname.slice(base.length);
    else if (!isInside && pathname === base) {
      return new Response(null, { status: 308, headers: { location: `${base}/${url.search}` } });
    }
    const address = clientAddress(given, peer, trustProxy);
    const request = await withBodyWithin(given, limits.maxBody);
    const segments = segmentsOf(url);
    const statePath = parseStatePath(segments);
    const restarts = new Restarts();
    const exchange = (): Exchange => ({
      // The server's own kind of request can be read again, but not that of a caller of `fetch`.
      request: request instanceof Request && request.body ? request.clone() : request,
      url,
      segments,
      statePath,
      service,
      createContext(defaults = statePath ?? {}) {
        const caller = callerOf(request, url, address, defaults);
        const requestContext = new RequestContext(service, caller, entry.log, restarts);
        const {
          cpuMs = 0,
          statements = 0,
          statementMs = 0,
          heldBytes = 0,
        } = entry.requestContext?.used ?? {};
        Object.assign(requestContext.used, { cpuMs, statements, statementMs, heldBytes });
        haltOnAbort(requestContext, given.signal);
        return (entry.requestContext = requestContext);
      },
    });

    async function tryEach(list: typeof routes): Promise<Response | undefined> {
      const own = exchange();
      for (const [name, one] of list) {
        entry.route = name;
        const response = await one(own);
        if (response) return response;
      }
      entry.route = 'none';
      return undefined;
    }
    if (given.method === 'OPTIONS')
      return (await tryEach(routes.filter(([, one]) => one.answersPreflight))) ?? preflight(given);
    const probed = await tryEach(probes);
    if (probed) return probed;
    limitRate(address);
    const response =
      isInside &&
      (await withRestarts(
        () => tryEach(routes),
        () => entry.requestContext,
      ));
    if (response) return response;
    const api = `${base === '/' ? '' : base}/graphql`;
    throw new HttpError(404, `There is nothing at ${quote(pathname)}. The API is at ${api}.`);
  }

  return async (request, peer, needsLength) => {
    const start = performance.now();
    const requestId = requestIdOf(request);
    const entry: RequestLogEntry = { log: logOfRequest(service.log, requestId), route: 'none' };
    const response = await route(request, peer, entry)
      .then((found) => {
        // Whatever a route has made of it, a client is to be told to ask again.
        if (entry.requestContext?.halted instanceof BusyError) throw entry.requestContext.halted;
        return deliver(request, found);
      })
      .then((made) => (needsLength ? withLength(made, entry.requestContext) : made))
      .catch((error: unknown) => {
        if (error instanceof KuutioError)
          entry.requestContext?.errorCodes.add(error.extensions.code);
        return (dataRoutes[entry.route]?.errorResponse ?? errorResponse)(entry.log, error);
      });
    addSharedHeaders(request, response, requestId);

    const { route: name, requestContext } = entry;
    const status = request.signal.aborted ? CLIENT_LEFT : response.status;
    const ms = Math.round((performance.now() - start) * 10) / 10;
    metrics.count({ route: name, status, ms, requestContext });
    // A query string may hold a query, and so a password or a closed node.
    const [, host = '', path] = /\/\/([^/]{0,255})[^/]*([^?]*)/.exec(request.url) ?? [];
    if (requestContext && !requestContext.halted && status < 400)
      recordUses(requestContext, { route: name, host, requestId });
    if (!probes.some(([probe]) => probe === name)) {
      const errors = requestContext?.errorCodes.size ? [...requestContext.errorCodes] : undefined;
      const { method } = request;
      entry.log.info?.(
        { method, path, status, ms, cells: requestContext?.used.cells, errors },
        'request',
      );
    }
    return requestContext ? holdWhileSent(response, requestContext) : response;
  };
}

function haltOnAbort(requestContext: RequestContext, signal: AbortSignal): void {
  const halt = (): Error =>
    requestContext.halt(new KuutioError('UNAVAILABLE', 'The client has left.'));
  if (signal.aborted) halt();
  else signal.addEventListener('abort', halt, { once: true });
  requestContext.onHalt(() => signal.removeEventListener('abort', halt));
}

function segmentsOf(url: URL): string[] {
  try {
    const segments = url.pathname.split('/').filter(Boolean).map(decodeURIComponent);
    // tiku is served under /pivot, and its clients keep that when they change the host.
    return segments[0] === 'pivot' ? segments.slice(1) : segments;
  } catch {
    throw new HttpError(400, 'The path has a % that is not a valid escape.');
  }
}

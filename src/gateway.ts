import type { IncomingMessage, ServerResponse } from 'node:http';
import { createServerAdapter } from '@whatwg-node/server';
import { createDispatcher, type Mounting } from './http/dispatch.js';
import { framed, type NodeExchange } from './http/framing.js';
import { createLog } from './http/log.js';
import type { Route } from './http/route.js';
import type { Log } from './model/log.js';
import type { State } from './model/state.js';
import { metadataRoute } from './protocols/download/metadata.js';
import { downloadRoute } from './protocols/download/route.js';
import { wholeRoute } from './protocols/download/whole.js';
import { useAnswerCache } from './protocols/graphql/answer-cache.js';
import { datasetGraphqlRoute } from './protocols/graphql/dataset-route.js';
import { usePersistedQueries } from './protocols/graphql/persisted-queries.js';
import { graphqlRoute } from './protocols/graphql/route.js';
import type { Caching, Execution } from './protocols/graphql/settings.js';
import { harvestRoute } from './protocols/harvest/route.js';
import { assetsRoute } from './protocols/pages/assets.js';
import { pagesRoute } from './protocols/pages/route.js';
import { withSiteName, type Publishing } from './protocols/pages/site.js';
import { slicerRoute } from './protocols/slicer/route.js';
import { tikuRoute } from './protocols/tiku/route.js';
import type { Provider } from './providers/provider.js';
import { createAdmission } from './request/admission.js';
import { limitsFrom, type Limits } from './request/limits.js';
import type { Service } from './request/service.js';
import { createThrottle } from './request/throttle.js';
import { sharedSecret } from './request/token-secret.js';

export interface GatewayOptions extends Partial<Limits>, Mounting, Caching, Execution, Publishing {
  /** Where datasets come from. Of two with one path, the earlier provider's is served. */
  readonly providers: readonly Provider[];
  /** The states that anyone may read. By default only `prod`. */
  readonly states?: readonly State[];
  /** The language for requests that name none. By default `en`. */
  readonly lang?: string;
  /** Opens the other states to its holder. */
  readonly previewPassword?: string;
  /** Seals tokens. Gateways that share it accept each other's. By default, the database's. */
  readonly tokenSecret?: string;
  readonly log?: Log;
}

export interface Gateway {
  /** For `node:http`, Express and the like. */
  readonly handle: (request: IncomingMessage, response: ServerResponse) => void;
  /** For servers built on the Fetch API. `address` is the peer's, for the limits on each client. */
  readonly fetch: (request: Request, address?: string) => Promise<Response>;
  /** Closes the providers. */
  readonly close: () => Promise<void>;
}

export function createService(options: GatewayOptions): Service {
  const { tokenSecret, log = createLog() } = options;
  const limits = limitsFrom(options);
  return {
    providers: options.providers,
    states: options.states ?? ['prod'],
    lang: options.lang ?? 'en',
    previewPassword: options.previewPassword || null,
    tokenSecret: tokenSecret
      ? () => Promise.resolve(tokenSecret)
      : sharedSecret(options.providers, log),
    limits,
    admission: createAdmission(limits.maxWait),
    throttle: createThrottle(),
    log,
  };
}

export function createGateway(options: GatewayOptions): Gateway {
  const service = createService(options);
  const { log } = service;
  const dispatch = createDispatcher(service, createRoutes(log, options), options);
  const adapter = createServerAdapter<NodeExchange>(
    async (request, node) => {
      const { socket, httpVersion } = node.req;
      const response = await dispatch(request, socket.remoteAddress ?? '', httpVersion === '1.0');
      return framed(response, node, log);
    },
    { disposeOnProcessTerminate: false },
  );
  return {
    handle: (request, response) => adapter.requestListener(request, response),
    fetch: (request, address = '') => dispatch(request, address),
    async close() {
      await Promise.all(service.providers.map(async (provider) => provider.close?.()));
    },
  };
}

/** The routes in the order that they are tried, under their names in logs and metrics. */
export function createRoutes(
  log: Log,
  options: Caching & Execution & Publishing,
): Record<string, Route> {
  const endpoint = {
    log,
    cache: useAnswerCache(options),
    persisted: usePersistedQueries(),
    fastPath: options.fastPath ?? true,
  };
  const publishing = withSiteName(options);
  return {
    graphql: graphqlRoute(endpoint),
    dataset_graphql: datasetGraphqlRoute(endpoint),
    download: downloadRoute({ ...endpoint, cache: {} }),
    whole_cube: wholeRoute,
    turtle: metadataRoute,
    slicer: slicerRoute,
    harvest: harvestRoute(publishing),
    tiku: tikuRoute,
    asset: assetsRoute(options.site),
    page: pagesRoute(publishing),
  };
}

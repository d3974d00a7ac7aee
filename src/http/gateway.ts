import type { IncomingMessage, ServerResponse } from 'node:http';
import { createServerAdapter } from '@whatwg-node/server';
import type { Log } from '../model/log.js';
import type { State } from '../model/state.js';
import type { Provider } from '../providers/provider.js';
import { limitsFrom, type Limits } from '../query/limits.js';
import type { Service } from '../query/service.js';
import { createThrottle } from '../query/throttle.js';
import { sharedSecret } from '../query/token-secret.js';
import { createDispatcher } from './dispatch.js';
import { createLog } from './log.js';
import { createRoutes } from './routes.js';
import type { Caching, Mounting } from './settings.js';

export interface GatewayOptions extends Partial<Limits>, Mounting, Caching {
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

export function createGateway(options: GatewayOptions): Gateway {
  const { tokenSecret, log = createLog() } = options;
  const service: Service = {
    providers: options.providers,
    states: options.states ?? ['prod'],
    lang: options.lang ?? 'en',
    previewPassword: options.previewPassword || null,
    tokenSecret: tokenSecret
      ? () => Promise.resolve(tokenSecret)
      : sharedSecret(options.providers, log),
    limits: limitsFrom(options),
    throttle: createThrottle(),
    log,
  };
  const dispatch = createDispatcher(service, createRoutes(log, options), options);
  const adapter = createServerAdapter<{ req?: IncomingMessage }>(
    (request, { req }) => dispatch(request, req?.socket.remoteAddress ?? ''),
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

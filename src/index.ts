export { createGateway, type Gateway, type GatewayOptions } from './http/gateway.js';
export type { Log } from './model/log.js';
export type { State } from './model/state.js';
export { hydraProvider, type HydraOptions } from './providers/hydra/provider.js';
export type { Provider, Source } from './providers/provider.js';
export { Database } from './sql/database.js';

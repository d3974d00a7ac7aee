import { Response } from '@whatwg-node/server';
import type { Route } from './route.js';

/** `/healthz`: the process is up. `/readyz`: its databases answer. */
export const healthRoute: Route = async ({ segments, service }) => {
  const path = segments.join('/');
  if (path !== 'healthz' && path !== 'readyz') return undefined;
  const providers = path === 'readyz' ? service.providers : [];
  const pings = await Promise.allSettled(providers.map(async (provider) => provider.ping?.()));
  const isUp = pings.every(({ status }) => status === 'fulfilled');
  return Response.json(
    { status: isUp ? 'ok' : 'unavailable' },
    { status: isUp ? 200 : 503, headers: { 'cache-control': 'no-store' } },
  );
};

import { randomUUID } from 'node:crypto';
import { isIP } from 'node:net';
import { Response } from '@whatwg-node/server';
import { hasCredentials } from './caller.js';

/** The id that a proxy or the client gave a request, if it is fit for a log, or else a new one. */
export function requestIdOf({ headers }: Request): string {
  const given = headers.get('x-request-id') ?? '';
  return /^[\w.:=-]{1,128}$/.test(given) ? given : randomUUID();
}

/** Each trusted proxy adds the address that it was called from. What comes before those is hearsay. */
export function clientAddress({ headers }: Request, peer: string, proxies: number): string {
  if (proxies === 0) return peer;
  const chain = headers.get('x-forwarded-for')?.split(',') ?? [];
  const entry = (chain.at(-proxies) ?? chain[0] ?? '').trim();
  const address = entry.replace(/^\[(.*)\](:\d+)?$/, '$1').replace(/^([\d.]+):\d+$/, '$1');
  return isIP(address) ? address : peer;
}

export function preflight({ headers }: Request): globalThis.Response {
  return new Response(null, {
    status: 204,
    headers: {
      'access-control-allow-methods': 'GET, POST',
      'access-control-allow-headers': headers.get('access-control-request-headers') ?? '',
      'access-control-max-age': '86400',
    },
  });
}

/** Sets the headers that every answer has. */
export function addSharedHeaders(
  request: Request,
  { headers }: globalThis.Response,
  requestId: string,
): void {
  // Any page may read open data. With `*`, a browser sends no stored cookie or password along.
  if (!headers.has('access-control-allow-origin')) headers.set('access-control-allow-origin', '*');
  headers.set('access-control-expose-headers', '*');
  headers.set('x-request-id', requestId);
  headers.set('x-content-type-options', 'nosniff');
  headers.set('referrer-policy', 'same-origin');
  if (!headers.has('content-security-policy')) {
    headers.set('content-security-policy', "default-src 'none'; frame-ancestors 'none'");
  }
  headers.append('vary', 'Accept, Accept-Language, Authorization, Cookie');
  if (hasCredentials(request)) {
    headers.set('cache-control', 'private, no-store');
    // A script element needs no CORS, and would run tiku's `.js` answers on another site's page.
    headers.set('cross-origin-resource-policy', 'same-origin');
  } else if (!headers.has('cache-control')) {
    // A cache must ask each time, as the run may have been withdrawn. The ETag makes that cheap.
    headers.set('cache-control', 'no-cache');
  }
}

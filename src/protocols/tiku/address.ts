import type { Exchange } from '../../http/route.js';

/** The headers by which a proxy tells where its clients see the gateway. */
export const FORWARDED = ['X-Forwarded-Proto', 'X-Forwarded-Host', 'X-Forwarded-Prefix'];

/** The URL of the gateway's root as the client sees it, without a last slash. */
export function publicRoot({ request, url, segments }: Exchange): string {
  const [proto, host, prefix = ''] = FORWARDED.map((name) =>
    request.headers.get(name)?.split(',')[0]?.trim(),
  );
  const scheme = proto === 'http' || proto === 'https' ? `${proto}:` : url.protocol;
  // The request's own URL still has the base path and /pivot, which the segments lack.
  const parts = new URL(request.url).pathname.split('/').filter(Boolean);
  const path = [...prefix.split('/').filter(Boolean), ...parts.slice(0, -segments.length)];
  return [`${scheme}//${host || url.host}`, ...path].join('/');
}

/** tiku's clients follow the URLs in its answers as they are, so these must be absolute. */
export function publicUrl(exchange: Exchange, parts: readonly string[]): string {
  return [publicRoot(exchange), ...parts.map(encodeURIComponent)].join('/');
}

/** The request's path with its last segments replaced. It is relative, and so holds behind any proxy. */
export function relativeUrl({ url }: Exchange, replaced: number, parts: readonly string[]): string {
  const up = url.pathname.endsWith('/') ? replaced : replaced - 1;
  return '../'.repeat(up) + parts.map(encodeURIComponent).join('/');
}

const EARLY_ENDINGS = new Map([
  ['cube', '.js'],
  ['dimensions', '.dimensions.json'],
]);

/**
 * Where an address of tiku's first API leads, if the path is one: `{subject}.{dataset}.{cube}/cube`
 * or `/dimensions`. Those name nodes by key, and the language by `l`.
 */
export function earlyAddress(exchange: Exchange, path: readonly string[]): string | undefined {
  const [dotted = '', last = '', ...more] = path;
  const [subject = '', dataset = '', ...cube] = dotted.split('.');
  const ending = EARLY_ENDINGS.get(last);
  if (ending === undefined || cube.length === 0 || more.length > 0) return undefined;
  const query = new URLSearchParams(exchange.url.search);
  if (last === 'cube') query.set('search', 'id');
  const parts = [query.get('l') || 'api', subject, dataset, cube.join('.') + ending];
  return `${relativeUrl(exchange, 3, parts)}${query.size > 0 ? '?' : ''}${query.toString()}`;
}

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

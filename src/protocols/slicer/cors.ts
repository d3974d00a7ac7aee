import { hasCredentials } from '../../http/caller.js';

/**
 * The headers of slicer.ini's `allow_cors_origin`. Only an origin that it names may read with a
 * stored password or cookie: with `*`, that would let every site read a visitor's locked cubes.
 */
export function corsHeaders(request: Request, allowed: string | undefined): Record<string, string> {
  const origin = request.headers.get('origin');
  const isAllowed = allowed === '*' ? !hasCredentials(request) : origin === allowed;
  if (origin === null || !isAllowed) return {};
  return {
    'access-control-allow-origin': origin,
    'access-control-allow-credentials': 'true',
    'access-control-allow-methods': 'GET, POST, OPTIONS',
    'access-control-max-age': '1728000',
  };
}

/** Holds the token of a log-in by form. */
export const TOKEN_COOKIE = 'kuutio_token';

/**
 * A cookie's value, unless a browser says that another origin's page made the request. SameSite
 * alone would let in the pages of a sibling subdomain.
 */
export function cookieOf({ headers }: Request, name: string): string | null {
  const site = headers.get('sec-fetch-site') ?? 'none';
  if (site !== 'none' && site !== 'same-origin') return null;
  const pairs = (headers.get('cookie') ?? '').split(';').map((pair) => pair.trim().split('='));
  return pairs.find(([key]) => key === name)?.[1] || null;
}

/** `value` must need no escaping. The path is the root, as a proxy may have added to ours. */
export function setCookie(name: string, value: string, isSecure: boolean): string {
  return `${name}=${value}; Path=/; HttpOnly; SameSite=Strict${isSecure ? '; Secure' : ''}`;
}

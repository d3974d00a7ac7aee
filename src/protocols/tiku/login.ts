// The log-in keeps no session: the CSRF token is checked against a cookie, and the grant is one.
import { randomBytes } from 'node:crypto';
import { unlock } from '../../catalogue/unlock.js';
import { cookieOf, setCookie, TOKEN_COOKIE } from '../../http/cookies.js';
import { HttpError, type Exchange } from '../../http/route.js';
import type { RequestContext } from '../../request/context.js';
import { publicRoot, relativeUrl } from './address.js';

const CSRF_COOKIE = 'kuutio_csrf';

function isSecure(exchange: Exchange): boolean {
  return publicRoot(exchange).startsWith('https:');
}

function withCookie(exchange: Exchange, name: string, value: string): Record<string, string> {
  return { 'set-cookie': setCookie(name, value, isSecure(exchange)), 'cache-control': 'no-store' };
}

export function csrfToken(exchange: Exchange): Response {
  const held = cookieOf(exchange.request, CSRF_COOKIE);
  const token = held && /^\w{32}$/.test(held) ? held : randomBytes(16).toString('hex');
  const headers = { 'content-type': 'text/plain', ...withCookie(exchange, CSRF_COOKIE, token) };
  return new Response(token, { headers });
}

/** Trades the posted password for a cookie, and leads back to the page. */
export async function logIn(
  exchange: Exchange,
  requestContext: RequestContext,
  path: string,
): Promise<Response> {
  const { request, url } = exchange;
  const form = await formOf(request);
  const [password, csrf] = [form.get('password'), form.get('csrf')];
  if (typeof password !== 'string') throw new HttpError(400, 'The form has no `password`.');
  if (typeof csrf !== 'string' || csrf.trim() !== cookieOf(request, CSRF_COOKIE)) {
    throw new HttpError(400, 'The form needs the `csrf` that GET /csrf gives, and its cookie.');
  }
  const { token } = await unlock(requestContext, path, password);
  const location = `./${url.pathname.split('/').at(-1)}${url.search}`;
  const headers = { location, ...withCookie(exchange, TOKEN_COOKIE, token) };
  return new Response(null, { status: 303, headers });
}

/** Drops the cookie, and leads back to the page, which the fragment tells to drop its own token. */
export function logOut(exchange: Exchange): Response {
  const cookie = `${setCookie(TOKEN_COOKIE, '', isSecure(exchange))}; Max-Age=0`;
  const location = `${relativeUrl(exchange, 2, exchange.segments.slice(-2, -1))}#logout`;
  const headers = { location, 'set-cookie': cookie, 'cache-control': 'no-store' };
  return new Response(null, { status: 303, headers });
}

/** URL-encoded, or multipart as R's httr sends by default. Node's own Response reads both. */
async function formOf(request: Request): Promise<FormData> {
  const headers = { 'content-type': request.headers.get('content-type') ?? '' };
  return new Response(await request.arrayBuffer(), { headers }).formData().catch(() => {
    throw new HttpError(400, 'Send `password` and `csrf` as a form.');
  });
}

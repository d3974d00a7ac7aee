import { existsSync } from 'node:fs';
import { unescape } from 'node:querystring';
import { asLibpqUrl } from '../../sql/tls/settings.js';

const PAIR = /\s*(\w+)\s*=\s*(?:'((?:[^'\\]|\\.)*)'|((?:[^\s'\\]|\\.)(?:[^\s\\]|\\.)*|$))\s*/gsy;

/** Where libpq looks for a server when no host is named, on most systems. */
const SOCKET_FOLDERS = ['/var/run/postgresql', '/tmp'];

/**
 * A URL for the `pg` driver, from libpq's `key=value` form or from a URL as libpq or SQLAlchemy
 * takes it. Undefined if the text is none of those, or names another kind of database.
 */
export function connectionUrl(dsn: string): string | undefined {
  const settings = /^\s*[\w+]+:\/\//.test(dsn) ? fromUrl(dsn.trim()) : fromPairs(dsn);
  if (!settings) return undefined;
  const { dbname = '', hostaddr, ssl, requiressl, ...rest } = Object.fromEntries(settings);
  const query = new URLSearchParams(rest);
  const port = rest['port'] ?? process.env['PGPORT'] ?? 5432;
  const host =
    (hostaddr ?? rest['host'] ?? process.env['PGHOST']) ||
    SOCKET_FOLDERS.find((folder) => existsSync(`${folder}/.s.PGSQL.${port}`));
  if (host) query.set('host', host);
  // With `hostaddr`, the certificate must still have the name that `host` gives.
  if (hostaddr && rest['host']) query.set('sslhost', rest['host']);
  // libpq's other ways to say `require`.
  if ((ssl === 'true' || requiressl === '1') && !query.has('sslmode'))
    query.set('sslmode', 'require');
  return asLibpqUrl(`postgres:///${encodeURI(dbname)}?${query.toString()}`);
}

function fromPairs(dsn: string): Map<string, string> | undefined {
  const pairs = [...dsn.matchAll(PAIR)];
  if (pairs.map(([whole]) => whole).join('') !== dsn) return undefined;
  return new Map(
    pairs.map(([, key = '', quoted, plain = '']) => [
      key,
      (quoted ?? plain).replace(/\\(.)/gs, '$1'),
    ]),
  );
}

const URL_PARTS =
  /^postgres(?:ql)?(?:\+\w+)?:\/\/(?:(?![^@/]*:\d+\/)([^:/]*)(?::(.*))?@)?(?:\[([^\]]+)\]|([^:/?]*))(?::(\d*))?(?:\/([^?]*))?(?:\?(.*))?$/i;

/** `new URL` refuses a user without a host, and a password with a bare `#` or `/`. Both occur. */
function fromUrl(url: string): Map<string, string> | undefined {
  const match = URL_PARTS.exec(url);
  if (!match) return undefined;
  const [, user, password, address, name, port, dbname, query] = match;
  const parts = Object.entries({ user, password, host: address ?? name, port, dbname });
  return new Map([
    ...parts.flatMap(([key, value]) => (value ? [[key, unescape(value)] as const] : [])),
    ...new URLSearchParams(query),
  ]);
}

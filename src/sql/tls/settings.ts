// A URL with `uselibpqcompat=true` asks for TLS as libpq does it. The `pg` driver knows that flag,
// but cannot fall back, and reads neither libpq's variables nor its default files. So the URL's TLS
// parameters are taken out and read here. Any other URL is left to the driver.
import pg from 'pg';

/** The TLS parameters of a URL. */
export type TlsSettings = ReadonlyMap<string, string>;

const TLS_PARAMETER = /^(uselibpqcompat|ssl(?!negotiation)\w+)=/;

/** Marks a URL as one whose TLS parameters mean what libpq's do. */
export function asLibpqUrl(url: string): string {
  return `${url}${url.includes('?') ? '&' : '?'}uselibpqcompat=true`;
}

/** The driver's part of a connection, and its TLS settings if they are libpq's. */
export function splitTls<Config extends pg.ClientConfig>(
  connection: Config,
): { driver: Config; settings?: TlsSettings } {
  const [, base, query = ''] = /^([^?]*)\?(.*)$/s.exec(connection.connectionString ?? '') ?? [];
  const settings = new Map(new URLSearchParams(query));
  const isDrivers = connection.ssl !== undefined || settings.has('ssl');
  if (isDrivers || settings.get('uselibpqcompat') !== 'true') return { driver: connection };
  const rest = query.split('&').filter((pair) => !TLS_PARAMETER.test(pair));
  return { driver: { ...connection, connectionString: `${base}?${rest.join('&')}` }, settings };
}

/** A client that is never connected, to tell the host, user and so on that a connection comes to. */
export function resolveConnection(connection: pg.ClientConfig): pg.Client {
  return new pg.Client({ ...splitTls(connection).driver, ssl: true });
}

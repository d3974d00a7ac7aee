import type { ClientConfig } from 'pg';
import { Report } from '../import/report.js';
import { openText, readText } from '../import/text/encoding.js';
import { InputError, messageOf } from '../model/errors.js';
import { asLibpqUrl } from '../sql/tls/settings.js';

/** The connection and the schema that a tiku `jdbc.properties` file names. */
export async function readJdbcProperties(
  file: string,
): Promise<{ connection: ClientConfig; schema?: string }> {
  const text = await openText(file, new Report()).then(readText, (error: unknown) => {
    throw new InputError(`Cannot read ${file}: ${messageOf(error)}`);
  });
  const properties = parseProperties(text);
  const either = (old: string, spring: string): string | undefined =>
    properties.get(`database.${old}`) ?? properties.get(`spring.datasource.${spring}`);

  const jdbc = either('url', 'url')?.trim() ?? '';
  const address = jdbc
    .replace(/^jdbc:/, '')
    .replace(/^postgresql:(?!\/\/)/, 'postgresql://localhost/');
  if (!address.startsWith('postgresql://') || !URL.canParse(address)) {
    throw new InputError(
      `${file} needs a database.url or spring.datasource.url such as jdbc:postgresql://host:5432/db, without quotes.`,
    );
  }
  const url = new URL(address);
  const user = either('user', 'username')?.trim();
  const password = either('password', 'password');
  // As parameters, these also go with an address that names a socket and no host.
  if (user) url.searchParams.set('user', user);
  if (password) url.searchParams.set('password', password);
  // Spring hands these to the driver, for which the URL's own parameters come first.
  for (const [key, value] of properties) {
    const name = /\.data-?source-?properties\.(ssl\w*)$/i.exec(key)?.[1];
    if (name && !url.searchParams.has(name)) url.searchParams.set(name, value.trim());
  }
  translateTls(url.searchParams);
  const environment = properties.get('database.environment.schema')?.trim();
  return {
    connection: { connectionString: asLibpqUrl(url.href) },
    schema: environment ? `amor_${environment.replace(/^amor_/, '')}`.toLowerCase() : undefined,
  };
}

/** Rewrites the TLS parameters of JDBC as libpq's that mean the same. */
function translateTls(parameters: URLSearchParams): void {
  const isOn = /^(true|1|)$/i.test(parameters.get('ssl') ?? 'false');
  parameters.delete('ssl');
  let mode = parameters.get('sslmode')?.toLowerCase() ?? (isOn ? 'verify-full' : undefined);
  if (mode === undefined) return;
  // A factory is a Java class that does the checking. One that is not known is taken to be strict.
  const factory = parameters.get('sslfactory') ?? 'LibPQFactory';
  if (factory.endsWith('NonValidatingFactory'))
    mode = mode.replace(/^verify-(ca|full)$/, 'require');
  else if (!factory.endsWith('LibPQFactory') && mode === 'require') mode = 'verify-full';
  // Unlike libpq, JDBC checks nothing under `require` even if there is a root certificate.
  parameters.set('sslmode', mode === 'require' ? 'no-verify' : mode);
}

const ESCAPES: Readonly<Record<string, string>> = { t: '\t', n: '\n', r: '\r', f: '\f' };

/** Java's properties format: `=`, `:` or a space after the key, and backslashes to escape and go on. */
export function parseProperties(text: string): Map<string, string> {
  const unescape = (part: string): string =>
    part.replace(/\\(?:u([\da-f]{4})|(.))/gi, (_, code: string | undefined, char: string) =>
      code ? String.fromCharCode(parseInt(code, 16)) : (ESCAPES[char] ?? char),
    );
  const properties = new Map<string, string>();
  let joined = '';
  for (const raw of [...text.split(/\r\n?|\n/), '']) {
    const line = raw.trimStart();
    if (joined === '' && /^([#!]|$)/.test(line)) continue;
    joined += line;
    if (/(?<!\\)(\\\\)*\\$/.test(line)) {
      joined = joined.slice(0, -1);
      continue;
    }
    const [, key = '', value = ''] = /^((?:\\.|[^\\=:\s])*)\s*[=:]?\s*(.*)$/.exec(joined) ?? [];
    properties.set(unescape(key), unescape(value));
    joined = '';
  }
  return properties;
}

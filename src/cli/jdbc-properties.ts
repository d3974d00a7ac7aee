import type { ClientConfig } from 'pg';
import { Report } from '../import/report.js';
import { openText, readText } from '../import/text/encoding.js';
import { InputError, messageOf } from '../model/errors.js';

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
  const environment = properties.get('database.environment.schema')?.trim();
  return {
    connection: { connectionString: url.href },
    schema: environment ? `amor_${environment.replace(/^amor_/, '')}`.toLowerCase() : undefined,
  };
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

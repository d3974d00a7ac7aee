const PAIR = /\s*(\w+)\s*=\s*(?:'((?:\\.|[^\\'])*)'|(?!')((?:\\.|[^\\\s])*))\s*/gsy;

/** The URL for a libpq connection string, in its `key=value` form or as a URL. Undefined if neither. */
export function urlOfDsn(dsn: string): string | undefined {
  if (/^\s*postgres(ql)?:\/\//.test(dsn)) return dsn.trim();
  const pairs = [...dsn.matchAll(PAIR)];
  if (
    pairs
      .map(([whole]) => whole)
      .join('')
      .trim() !== dsn.trim()
  )
    return undefined;
  const settings = new URLSearchParams();
  for (const [, key = '', quoted, bare = ''] of pairs) {
    settings.set(key === 'hostaddr' ? 'host' : key, (quoted ?? bare).replace(/\\(.)/gs, '$1'));
  }
  const database = settings.get('dbname') ?? '';
  settings.delete('dbname');
  // Otherwise `sslmode=require` would check the certificate, which libpq does not.
  if (settings.has('sslmode')) settings.set('uselibpqcompat', 'true');
  return `postgresql:///${encodeURI(database)}?${settings.toString()}`;
}

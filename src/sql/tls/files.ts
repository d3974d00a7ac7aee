// Certificates and keys, where libpq and JDBC look for them and in the forms that either reads.
import { createPrivateKey, X509Certificate } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';
import type { SecureContextOptions } from 'node:tls';
import { InputError, messageOf } from '../../model/errors.js';
import type { TlsSettings } from './settings.js';

const PEM = '-----BEGIN';

/** A parameter, or else its variable, such as `PGSSLMODE` for `sslmode`. */
export function settingOf(settings: TlsSettings, name: string): string | undefined {
  return settings.get(name) || process.env[`PG${name.toUpperCase()}`] || undefined;
}

/** The authorities that the server's certificate must be from, if any are given. */
export function trustedRoots(settings: TlsSettings): SecureContextOptions | undefined {
  const root = fileFor(settings, 'sslrootcert', 'root.crt');
  if (root === undefined) return undefined;
  const revoked = fileFor(settings, 'sslcrl', 'root.crl');
  return {
    ca: read('sslrootcert', root, certificatePem),
    ...(revoked !== undefined && { crl: read('sslcrl', revoked, revocationLists) }),
  };
}

/** The client's own certificate and key, if it has any. */
export function clientIdentity(settings: TlsSettings): SecureContextOptions {
  if (settingOf(settings, 'sslcertmode') === 'disable') return {};
  const passphrase = settings.get('sslpassword');
  const key = fileFor(settings, 'sslkey', 'postgresql.key', 'postgresql.pk8');
  if (key !== undefined && /\.(p12|pfx)$/i.test(key))
    return { pfx: read('sslkey', key, (bytes) => bytes), passphrase };

  const certificate = fileFor(settings, 'sslcert', 'postgresql.crt');
  if (certificate === undefined) return {};
  if (key === undefined) throw new InputError(`The certificate ${certificate} has no sslkey.`);
  const keyPem = (bytes: Buffer): string | Buffer =>
    createPrivateKey({
      key: bytes,
      format: bytes.includes(PEM) ? 'pem' : 'der',
      type: 'pkcs8',
      passphrase,
    }).export({
      format: 'pem',
      type: 'pkcs8',
    });
  return { cert: read('sslcert', certificate, certificatePem), key: read('sslkey', key, keyPem) };
}

/** A named file must be there, since ignoring a mistyped one would turn a check off. */
function fileFor(settings: TlsSettings, name: string, ...defaults: string[]): string | undefined {
  const folder =
    process.platform === 'win32'
      ? path.join(process.env['APPDATA'] ?? '', 'postgresql')
      : path.join(homedir(), '.postgresql');
  return (
    settingOf(settings, name) ?? defaults.map((one) => path.join(folder, one)).find(existsSync)
  );
}

function read<T>(name: string, file: string, parse: (bytes: Buffer) => T): T {
  try {
    return parse(readFileSync(file));
  } catch (error) {
    throw new InputError(`Cannot use ${file} as ${name}: ${messageOf(error)}`);
  }
}

function certificatePem(bytes: Buffer): string {
  const first = new X509Certificate(bytes);
  return bytes.includes(PEM) ? bytes.toString() : first.toString();
}

/** Node reads only the first list of a text. */
function revocationLists(bytes: Buffer): string[] {
  const lists = bytes.toString().match(/-----BEGIN X509 CRL-----[^-]+-----END X509 CRL-----/g);
  if (!lists) throw new Error('it has no revocation list in PEM form');
  return lists;
}

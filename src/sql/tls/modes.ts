// What each `sslmode` means: see "SSL Support" in libpq's manual.
import { isIP } from 'node:net';
import { checkServerIdentity, type ConnectionOptions, type PeerCertificate } from 'node:tls';
import { InputError } from '../../model/errors.js';
import { quote } from '../../model/suggest.js';
import { clientIdentity, settingOf, trustedRoots } from './files.js';
import type { TlsSettings } from './settings.js';

/** The driver's `ssl` option. False is plain text. */
export type Transport = ConnectionOptions | false;

const MODES = ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full'];
const VERSIONS = ['TLSv1', 'TLSv1.1', 'TLSv1.2', 'TLSv1.3'] as const;

/** The ways to connect, in the order to try them. It reads the files that the settings name. */
export function transportsFor(settings: TlsSettings, host: string): Transport[] {
  const usesSystemRoots = settingOf(settings, 'sslrootcert') === 'system';
  const mode = settingOf(settings, 'sslmode') ?? (usesSystemRoots ? 'verify-full' : 'prefer');
  // `no-verify` is the driver's own word for TLS that checks nothing, which JDBC's `require` is.
  if (!MODES.includes(mode) && mode !== 'no-verify') {
    throw new InputError(`sslmode is ${quote(mode)}, and should be one of ${MODES.join(', ')}.`);
  }
  if (mode === 'disable' || host.startsWith('/')) return [false];
  if (usesSystemRoots && (mode === 'allow' || mode === 'prefer')) {
    throw new InputError(`sslmode=${mode} would not check sslrootcert=system. Use verify-full.`);
  }

  const least = settings.get('ssl_min_protocol_version')?.toLowerCase();
  const minVersion = VERSIONS.find((version) => version.toLowerCase() === least);
  const common = { ...clientIdentity(settings), ...(minVersion && { minVersion }) };
  const unverified = { ...common, rejectUnauthorized: false };
  if (mode === 'allow') return [false, unverified];
  if (mode === 'prefer') return [unverified, false];
  if (mode === 'no-verify') return [unverified];

  const roots = usesSystemRoots ? undefined : trustedRoots(settings);
  if (mode === 'require' && !roots && !usesSystemRoots) return [unverified];
  // Without a root file, Node's public authorities are trusted. Anyone can get a certificate from
  // those, so then the name is checked in every mode.
  const checksName = mode === 'verify-full' || !roots;
  const name = settings.get('sslhost') ?? host;
  return [
    {
      ...common,
      ...roots,
      rejectUnauthorized: true,
      checkServerIdentity: (_, certificate) =>
        checksName ? checkName(name, certificate) : undefined,
    },
  ];
}

/** Unlike Node, libpq takes an IP address as a certificate's common name too. */
function checkName(name: string, certificate: PeerCertificate): Error | undefined {
  const listsAddresses = certificate.subjectaltname?.includes('IP Address:');
  if (isIP(name) && !listsAddresses && certificate.subject.CN === name) return undefined;
  return checkServerIdentity(name, certificate);
}

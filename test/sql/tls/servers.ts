// Real servers on the loopback address, with certificates of their own making.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import path from 'node:path';
import { handOver } from '../../../src/sql/embedded/account.js';
import { folderWith } from '../../support/files.js';
import { newServers } from '../scale/clusters.js';

/** The server's certificate is for the name `localhost`, and not for its address. */
export function makeCertificates() {
  const cwd = folderWith({
    index: '',
    'ca.conf':
      '[ca]\ndefault_ca=own\n[own]\ndatabase=index\ndefault_md=sha256\ndefault_crl_days=9\n',
  });
  const openssl = (line) => execFileSync('openssl', line.split(' '), { cwd, stdio: 'pipe' });
  const issue = (name, subject, more = '') =>
    openssl(
      `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout ${name}.key -out ${name}.crt -subj /CN=${subject}${more}`,
    );
  issue('root', 'root');
  issue('other', 'other');
  issue('server', 'localhost', ' -CA root.crt -CAkey root.key');
  issue('client', 'certified', ' -CA root.crt -CAkey root.key');
  openssl('x509 -in root.crt -outform der -out root.der');
  openssl('pkcs8 -topk8 -in client.key -outform der -nocrypt -out client.pk8');
  openssl('pkcs8 -topk8 -in client.key -passout pass:word -out locked.key');
  openssl(
    'pkcs12 -export -in client.crt -inkey client.key -name user -passout pass:word -out client.p12',
  );
  openssl('ca -config ca.conf -cert root.crt -keyfile root.key -revoke server.crt');
  openssl('ca -config ca.conf -cert root.crt -keyfile root.key -gencrl -out revoked.crl');
  return (name) => path.join(cwd, name);
}

const RULES = `
local     all all           scram-sha-256
hostssl   all certified all cert
hostssl   all tls_only  all scram-sha-256
hostnossl all no_tls    all scram-sha-256
host      all either    all scram-sha-256
`;

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as any;
  await once(probe.close(), 'close');
  return port;
}

/** A server with the roles of `RULES`, whose password is `pw`. `restart` turns its TLS on or off. */
export async function tlsServer(file, hasTls) {
  const [server] = await newServers(1);
  for (const role of ['certified', 'tls_only', 'no_tls', 'either'])
    await server.query(`CREATE ROLE ${role} LOGIN SUPERUSER PASSWORD 'pw'`);
  await server.query('CREATE TABLE sales AS SELECT 1 AS id, 5 AS amount');
  const own = (name) => path.join(server.cluster.folder, name);
  for (const name of ['server.crt', 'server.key', 'root.crt']) {
    copyFileSync(file(name), own(name));
    handOver(own(name), server.cluster.account);
  }
  writeFileSync(own('pg_hba.conf'), RULES);
  const port = await freePort();
  async function restart(isOn) {
    await server.stop();
    const tls = { ssl: isOn ? 'on' : 'off', ssl_ca_file: 'root.crt' };
    await server.start({ ...tls, listen_addresses: '127.0.0.1', port });
  }
  await restart(hasTls);
  return { port, socket: server.socket, restart };
}

// Has a built release store the files and answer the questions, and keeps it all in recorded/.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { startEmbedded } from '../../src/sql/embedded/embedded.js';
import { acceptedBy } from './help.js';
import { IMPORTS, LINK, questions, SIDS, UNLOCK, withPassword } from './questions.js';

const bin = path.resolve(process.argv[2], 'dist/cli/bin.js');
const folder = mkdtempSync(path.join(tmpdir(), 'kuutio-record-'));
const embedded = await startEmbedded(folder);
const { host, password } = embedded.connection;
const url = `postgres://kuutio:${String(password)}@${encodeURIComponent(host)}/postgres`;
const env = { KUUTIO_DATABASE_URL: url };

const kuutio = (...args) =>
  execFileSync(process.execPath, [bin, ...args], { env, encoding: 'utf8' });
const keep = (name, text) => writeFileSync(new URL(`recorded/${name}`, import.meta.url), text);
const keepJson = (name, value) => keep(name, `${JSON.stringify(value, null, 2)}\n`);

async function ask(origin) {
  const send = (to, init?) => fetch(origin + to, init);
  const data = async (query) => {
    const headers = { 'content-type': 'application/json', ...withPassword('whole-cube') };
    const body = JSON.stringify({ query });
    return (await (await send('/graphql', { method: 'POST', headers, body })).json()).data;
  };
  const nodes = Object.entries<any>((await data(SIDS)).cube);
  const given = {
    at: new Date(),
    token: (await data(UNLOCK)).unlock.token,
    link: (await data(LINK)).cube.slice.download,
    sids: Object.fromEntries(nodes.map(([name, [{ sid }]]) => [name, sid])),
  };
  const answers = {};
  for (const [name, one] of Object.entries(questions(send, given))) answers[name] = await one();
  return { given, answers };
}

try {
  const commands = kuutio('--help').match(/(?<=^ {2})\w+(?= \[options\])/gm);
  const options = commands.map((command) => [command, acceptedBy(kuutio(command, '--help'))]);
  keepJson('commands.json', Object.fromEntries(options));

  for (const args of IMPORTS) kuutio('import', ...args);
  const serve = ['serve', '--port', '0', '--states', 'prod,test', '--log-level', 'warn'];
  const server = spawn(process.execPath, [bin, ...serve], { env });
  const [line] = await once(server.stdout, 'data');
  const asked = await ask(/http:\/\/[^/\s]+/.exec(line)[0]).finally(() => server.kill());
  await once(server, 'close');
  const runs = JSON.parse(kuutio('runs', '--json'));
  keepJson('answers.json', { ...asked, runs, usage: JSON.parse(kuutio('usage', '--json')) });

  const dump = ['--schema=amor_prod', '--no-owner', '--rows-per-insert=1000', url];
  const statements = execFileSync('pg_dump', dump, { encoding: 'utf8' });
  keep('tables.sql', statements.replace(/^(--|\\|SET |SELECT pg_catalog.set_config|$).*\n/gm, ''));
} finally {
  await embedded.release();
  rmSync(folder, { recursive: true });
}

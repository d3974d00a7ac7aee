import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { afterAll, inject } from 'vitest';
import { clientOf, newSchema } from './gateway.js';

export const BIN = fileURLToPath(new URL('../../dist/cli/bin.js', import.meta.url));

const running = new Set<any>();
afterAll(() => Promise.all([...running].map((started) => started.stop())));

/** The options that lead a command to a schema of the tests' database. */
export const onSchema = (schema = newSchema()) => [
  '--database-url',
  inject('databaseUrl'),
  '--schema',
  schema,
];

/** Starts the built command line. `done` gives its exit status and output. A null `input` stays open. */
export function start(args, { env, input, bin = BIN, ...options }: any = {}) {
  const clean = Object.entries(process.env).filter(
    ([name]) => !/^(KUUTIO_|DATABASE_URL)/.test(name),
  );
  const child = spawn(process.execPath, [bin, ...args], {
    env: { ...Object.fromEntries(clean), KUUTIO_DATA_DIR: inject('folder'), ...env },
    ...options,
  });
  if (input !== null) child.stdin.end(input);
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  const done = once(child, 'close').then(([status]) => {
    running.delete(started);
    return { status, ...output };
  });
  const stop = (signal: any = 'SIGTERM') => {
    child.kill(signal);
    return done;
  };
  const started = { child, output, done, stop };
  running.add(started);
  return started;
}

export const kuutio = (args, options?) => start(args, options).done;

/** Starts `serve` or `demo` on a free port, and waits until it listens. */
export async function server(args, options?) {
  const started = start([...args, '--port', '0'], options);
  const origin = await new Promise<string>((resolve, reject) => {
    started.child.stdout.on('data', () => {
      const found = /http:\/\/[^/\s]+/.exec(started.output.stdout);
      if (found) resolve(found[0]);
    });
    void started.done.then(({ stderr }) => reject(new Error(`The server ended: ${stderr}`)));
  });
  return { ...started, origin, ...clientOf((path, init) => fetch(origin + path, init)) };
}

import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { Agent, request, type RequestOptions } from 'node:http';
import { text } from 'node:stream/consumers';
import { BIN, type Rig } from './rig.js';

/** A GraphQL server in a process of its own. */
export interface Server extends AsyncDisposable {
  /** The parsed data of an answer that must have no errors. */
  ask(query: string, variables?: object, path?: string): Promise<any>;
  /** Its resident memory. */
  megabytes(): number;
  /** The most that has ever been. */
  peakMegabytes(): number;
  readonly origin: string;
}

/** Gathers the chunks itself, since `stream/consumers` copies a body through a Blob. */
function post(to: RequestOptions, body: string): Promise<string> {
  const headers = { 'content-type': 'application/json' };
  return new Promise((resolve, reject) => {
    const sent = request({ ...to, method: 'POST', headers }, (response) => {
      let answer = '';
      response.setEncoding('utf8').on('data', (chunk) => (answer += chunk));
      response.on('error', reject).on('end', () => resolve(answer));
    });
    sent.on('error', reject).end(body);
  });
}

/** Runs a Node program that prints its URL when it listens. */
export async function startServer(rig: Rig, ...args: string[]): Promise<Server> {
  const env = { ...process.env, NODE_ENV: 'production', DATABASE_URL: rig.url };
  const child = spawn(process.execPath, args, { env });
  process.once('exit', () => child.kill());
  const [errors, closed] = [text(child.stderr), once(child, 'close')];
  const url = await new Promise<URL>((resolve, reject) => {
    child.stdout.on('data', (chunk) => {
      const [found] = /http:\/\/127\S+graphql/.exec(String(chunk)) ?? [];
      if (found) resolve(new URL(found));
    });
    void closed.then(async () => reject(new Error(await errors)));
  });
  void closed.then(async () => process.stderr.write(await errors));
  const agent = new Agent({ keepAlive: true });
  return {
    async ask(query, variables, path = url.pathname) {
      const to = { host: url.hostname, port: url.port, path, agent };
      const answer = JSON.parse(await post(to, JSON.stringify({ query, variables })));
      if (!answer.data || answer.errors) throw new Error(JSON.stringify(answer).slice(0, 500));
      return answer.data;
    },
    megabytes: () =>
      (Number(execFileSync('ps', ['-o', 'rss=', '-p', `${child.pid}`])) * 1024) / 1e6,
    peakMegabytes: () =>
      (Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))?.[1]) *
        1024) /
      1e6,
    origin: url.origin,
    async [Symbol.asyncDispose]() {
      agent.destroy();
      child.kill();
      await closed;
    },
  };
}

/** Kuutio with its defaults, but like the peers with no line of log for each request. */
export function startKuutio(rig: Rig, ...options: string[]): Promise<Server> {
  return startServer(rig, BIN, 'serve', '--port', '0', '--log-level', 'warn', ...options);
}

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir, totalmem } from 'node:os';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import pg from 'pg';
import { startEmbedded } from '../src/sql/embedded/embedded.js';

export const BIN = fileURLToPath(new URL('../dist/cli/bin.js', import.meta.url));

/** A folder and a PostgreSQL of a benchmark's own. */
export interface Rig {
  readonly folder: string;
  readonly url: string;
  readonly pool: pg.Pool;
}

export async function withRig(work: (rig: Rig) => Promise<void>): Promise<void> {
  const folder = mkdtempSync(path.join(tmpdir(), 'kuutio-bench-'));
  const embedded = await startEmbedded(folder);
  const { host = '', password } = embedded.connection;
  const url = `postgres://kuutio:${String(password)}@${encodeURIComponent(host)}/postgres`;
  const pool = new pg.Pool({ connectionString: url });
  try {
    const { rows } = await pool.query('SHOW server_version');
    const machine = `${cpus().length} cores (${cpus()[0]?.model}), ${Math.round(totalmem() / 2 ** 30)} GB`;
    console.log(`${machine}, Node ${process.version}, PostgreSQL ${rows[0].server_version}`);
    await work({ folder, url, pool });
  } finally {
    await pool.end();
    await embedded.release();
    rmSync(folder, { recursive: true, force: true });
  }
}

const TELL_PEAK = `process.on('exit', () => console.log(process.resourceUsage().maxRSS))`;

/** Runs a command of Kuutio's to its end, and gives its output and its peak memory. */
export async function kuutio(...args: string[]): Promise<{ output: string; megabytes: number }> {
  const node = ['--import', `data:text/javascript,${TELL_PEAK}`, BIN];
  const child = spawn(process.execPath, [...node, ...args]);
  const [stdout, stderr, [status]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'close'),
  ]);
  if (status !== 0) throw new Error(stderr);
  const lines = stdout.trim().split('\n');
  const megabytes = (Number(lines.pop()) * 1024) / 1e6;
  return { output: lines.join('\n'), megabytes };
}

export async function timed<T>(work: () => Promise<T>): Promise<{ ms: number; result: T }> {
  const start = performance.now();
  const result = await work();
  return { ms: performance.now() - start, result };
}

export function median(numbers: readonly number[]): number {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1] ?? NaN;
}

/** Prints a figure beside its target. A miss makes the exit status 1. */
export function judge(what: string, figure: number, unit: string, most: number): void {
  const isMet = figure <= most;
  if (!isMet) process.exitCode = 1;
  const shown = figure.toFixed(figure < 100 ? 2 : 0);
  console.log(
    `${what}: ${shown}${unit} (at most ${+most.toFixed(2)}${unit}: ${isMet ? 'met' : 'MISSED'})`,
  );
}

import { ok } from 'node:assert';
import type { Contender, Slice } from './contenders.js';
import { median, timed } from './rig.js';

/**
 * Gives each contender's median milliseconds. In each round all get the same new slice, in a new
 * order, and must give the same values. The first third of the rounds only warms them up.
 */
export async function race(
  contenders: Readonly<Record<string, Contender>>,
  rounds: number,
  nextSlice: () => Slice,
): Promise<Record<string, number>> {
  const entries = Object.entries(contenders).map(([name, run]) => ({
    name,
    run,
    times: [] as number[],
  }));
  for (let round = 0; round < rounds; round++) {
    const slice = nextSlice();
    const order = entries
      .map((entry) => ({ entry, by: Math.random() }))
      .sort((a, b) => a.by - b.by);
    let expected;
    for (const { entry } of order) {
      const { ms, result } = await timed(() => entry.run(slice));
      if (round >= rounds / 3) entry.times.push(ms);
      const values = result();
      ok(agree(values, (expected ??= values)), `${entry.name} gave other values`);
    }
  }
  return Object.fromEntries(entries.map(({ name, times }) => [name, median(times)]));
}

/** Two ways to work a quotient out may differ in its last bits. */
function agree(a: readonly (number | null)[], b: readonly (number | null)[]): boolean {
  const isSame = (x: number | null, y: number | null = null): boolean =>
    x === null || y === null ? x === y : Math.abs(x - y) <= 1e-12 * Math.max(1, Math.abs(x));
  return a.length === b.length && a.every((x, at) => isSame(x, b[at]));
}

/** Requests a second from some clients that each ask again as soon as they are answered. */
export async function throughput(
  run: Contender,
  clients: number,
  seconds: number,
  nextSlice: () => Slice,
): Promise<number> {
  const start = performance.now();
  let answered = 0;
  const client = async (): Promise<void> => {
    for (; performance.now() - start < seconds * 1000; answered++) await run(nextSlice());
  };
  await Promise.all(Array.from({ length: clients }, client));
  return (answered * 1000) / (performance.now() - start);
}

export function show(title: string, figures: Readonly<Record<string, number>>, unit = 'ms'): void {
  console.log(`\n${title}`);
  for (const [name, figure] of Object.entries(figures)) {
    console.log(`  ${name.padEnd(20)}${figure.toFixed(2).padStart(10)} ${unit}`);
  }
}

/** The least of the figures of some contenders. */
export function best(figures: Readonly<Record<string, number>>, of: object): number {
  return Math.min(...Object.keys(of).map((name) => figures[name] ?? NaN));
}

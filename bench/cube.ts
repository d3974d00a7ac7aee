import { createWriteStream, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';

/** How many nodes stand under the root of each dimension. */
export type Sizes = Readonly<Record<string, number>>;

export interface MadeCube {
  readonly sizes: Sizes;
  /** The share of the cells that have a value. */
  readonly density?: number;
  readonly languages?: readonly string[];
  /** Whether time is months from 2000 on, and the first dimension's root has figures. */
  readonly hasMeaning?: boolean;
}

export const MILLION: Sizes = { area: 200, time: 100, age: 50 };
export const TEN_MILLION: Sizes = { area: 2000, time: 100, age: 50 };

/** Keys are numbers of one length, as in tiku's own databases. */
export function keyOf(sizes: Sizes, dimension: string, index: number): string {
  return String((Object.keys(sizes).indexOf(dimension) + 1) * 1_000_000 + index + 1);
}

/** Writes a hydra folder of made-up figures, the same each time. Gives the number of facts. */
export async function writeCube(folder: string, cube: MadeCube): Promise<number> {
  const { sizes, density = 1, languages = ['en'], hasMeaning } = cube;
  const tree = ['key;parent_key;dim;stage;ref', '1;;measure;root;urn:measure:1'];
  const meta = ['ref;tag;lang;data'];
  const keys = Object.entries(sizes).map(([dimension, size]) => {
    const root = keyOf(sizes, dimension, -1);
    tree.push(`${root};;${dimension};root;urn:${dimension}`);
    return Array.from({ length: size }, (_, index) => {
      const [key, ref] = [keyOf(sizes, dimension, index), `urn:${dimension}:${index}`];
      tree.push(`${key};${root};${dimension};leaf;${ref}`);
      meta.push(`${ref};sort;;${index}`, `${ref};code;;${key}`);
      if (hasMeaning && dimension === 'time') {
        meta.push(`${ref};period;;${2000 + Math.floor(index / 12)}M${(index % 12) + 1}`);
      }
      for (const lang of languages) meta.push(`${ref};name;${lang};${dimension} ${index} ${lang}`);
      return `${key};`;
    });
  });
  if (hasMeaning) keys[0]?.push(`${keyOf(sizes, Object.keys(sizes)[0] ?? '', -1)};`);
  mkdirSync(folder, { recursive: true });
  writeFileSync(path.join(folder, 'tree.csv'), `${tree.join('\n')}\n`);
  writeFileSync(path.join(folder, 'meta.csv'), `${meta.join('\n')}\n`);

  const random = seeded(1);
  let facts = 0;
  function* lines(prefix: string, [own = [], ...below]: string[][]): Generator<string> {
    if (below.length > 0) {
      for (const key of own) yield* lines(prefix + key, below);
      return;
    }
    const filled = own.filter(() => random() < density);
    facts += filled.length;
    yield filled.map((key) => `${prefix}${key}1;${(random() * 1e5).toFixed(1)}\n`).join('');
  }
  const header = Object.keys(sizes).map((dimension) => `${dimension}_key;`);
  await pipeline(
    function* () {
      yield `${header.join('')}measure_key;val\n`;
      yield* lines('', keys);
    },
    createWriteStream(path.join(folder, 'fact_bench.csv')),
  );
  return facts;
}

/** Numbers from 0 to 1, by Park and Miller's generator. */
export function seeded(seed: number): () => number {
  let state = seed;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

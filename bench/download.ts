// A whole cube as CSV and as Parquet, and small queries meanwhile. FACTS sets the size.
import { createWriteStream, mkdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { setTimeout } from 'node:timers/promises';
import { TEN_MILLION, writeCube } from './cube.js';
import { judge, kuutio, median, timed, withRig } from './rig.js';
import { startKuutio } from './server.js';

const area = Math.ceil(Number(process.env['FACTS'] ?? 10_000_000) / 5000);

await withRig(async (rig) => {
  const folder = path.join(rig.folder, 'cube');
  mkdirSync(folder);
  const facts = await writeCube(folder, { sizes: { ...TEN_MILLION, area }, hasMeaning: true });
  await kuutio('import', folder, '--as', 'a/b', '--state', 'prod', '--database-url', rig.url);
  await using server = await startKuutio(rig, '--answer-cache', '0');
  const small = (): Promise<any> => server.ask('{ cube(path: "a/b") { path dimensions { key } } }');
  const { cube } = await small();
  const before = server.megabytes();

  for (const format of ['csv', 'parquet']) {
    const file = path.join(rig.folder, `cells.${format}`);
    const state = { isDone: false };
    const download = timed(async () => {
      const { body, status } = await fetch(`${server.origin}/prod/en/${cube.path}/cells.${format}`);
      if (status !== 200 || !body) throw new Error(`HTTP ${status}`);
      await pipeline(body, createWriteStream(file));
    }).finally(() => (state.isDone = true));
    const waits = [];
    while (!state.isDone) {
      waits.push((await timed(small)).ms);
      await setTimeout(50);
    }
    const [seconds, megabytes] = [(await download).ms / 1000, statSync(file).size / 1e6];
    console.log(`${facts} facts as ${format}: ${seconds.toFixed(1)} s, ${megabytes.toFixed(0)} MB`);
    judge('A small query meanwhile, at the median', median(waits), ' ms', 25);
  }
  console.log(
    `Memory: ${before.toFixed(0)} MB before, ${server.peakMegabytes().toFixed(0)} MB at most`,
  );
});

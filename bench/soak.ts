// Ten minutes of mixed requests while runs are published and pruned, watching the memory.
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { drawSlice, forms, publishCube, type Contender } from './contenders.js';
import { seeded } from './cube.js';
import { throughput } from './race.js';
import { judge, kuutio, median, withRig } from './rig.js';
import { startKuutio } from './server.js';

const MINUTES = 10;
const SIZES = { area: 200, time: 25, age: 20 };

await withRig(async (rig) => {
  await publishCube(rig, 'soak', { sizes: SIZES });
  // Room for a few runs, so that the cache of them is full early on.
  await using server = await startKuutio(rig, '--cache-size', '5000');
  const random = seeded(5);
  const ways = Object.values(forms(server, 'soak'));
  const anyWay: Contender = (slice) => ways[Math.floor(random() * ways.length)](slice);
  const anySlice = () => drawSlice(SIZES, random() < 0.95 ? [5, 5, 4] : [25, 20, 20], random);
  const database = ['--database-url', rig.url];

  const levels = [];
  for (let minute = 1; minute <= MINUTES; minute++) {
    const rate = throughput(anyWay, 8, 60, anySlice);
    await kuutio(
      'import',
      path.join(rig.folder, 'soak'),
      '--as',
      'bench/soak',
      '--state',
      'prod',
      ...database,
    );
    await kuutio('prune', '--yes', '--keep', '1', ...database);
    const samples = [];
    do samples.push(server.megabytes());
    while (!(await Promise.race([rate, sleep(2000)])));
    levels.push(median(samples));
    console.log(
      `Minute ${minute}: ${Math.round(await rate)} requests a second, ${Math.round(median(samples))} MB`,
    );
  }
  const [early, late] = [levels.slice(2, 5), levels.slice(-3)].map(median);
  judge('The last three minutes against the third to fifth', late / early, '×', 1.1);
});

// The first request to a dataset of 50,000 nodes in three languages, with another being asked.
import { drawSlice, forms, publishCube } from './contenders.js';
import { seeded } from './cube.js';
import { judge, timed, withRig } from './rig.js';
import { startKuutio } from './server.js';

const LARGE = { area: 50_000, time: 2, age: 2 };
const SMALL = { area: 100, time: 20, age: 20 };

await withRig(async (rig) => {
  await publishCube(rig, 'large', { sizes: LARGE, languages: ['fi', 'sv', 'en'] });
  await publishCube(rig, 'small', { sizes: SMALL });
  await using server = await startKuutio(rig);
  const random = seeded(4);
  const askSmall = () => forms(server, 'small').values(drawSlice(SMALL, [5, 5, 4], random));
  await askSmall();

  let isLoading = true;
  const first = timed(() => forms(server, 'large').values(drawSlice(LARGE, [25, 2, 2], random)));
  const loaded = first.finally(() => (isLoading = false));
  const waits = [];
  let megabytes = 0;
  while (isLoading) {
    waits.push((await timed(askSmall)).ms);
    megabytes = Math.max(megabytes, server.megabytes());
  }
  judge('The first request', (await loaded).ms / 1000, ' s', 6);
  judge('Peak memory', megabytes, ' MB', 600);
  judge(`The slowest of ${waits.length} other requests meanwhile`, Math.max(...waits), ' ms', 500);
});

// The same slices on a million facts, on ten million, and on a sparse cube.
import { baselines, drawSlice, forms, publishCube, type Shape } from './contenders.js';
import { MILLION, seeded, TEN_MILLION, type MadeCube } from './cube.js';
import { race, show } from './race.js';
import { judge, withRig } from './rig.js';
import { startKuutio } from './server.js';

const CUBES: Record<string, MadeCube> = {
  million: { sizes: MILLION },
  ten_million: { sizes: TEN_MILLION },
  sparse: { sizes: TEN_MILLION, density: 0.1 },
};
const CASES: [Shape, rounds: number][] = [
  [[5, 5, 4], 1500],
  [[25, 20, 20], 150],
  [[100, 50, 20], 24],
];

await withRig(async (rig) => {
  const cubes = [];
  for (const [name, cube] of Object.entries(CUBES)) {
    const table = await publishCube(rig, name, cube);
    const server = await startKuutio(rig);
    const [check] = Object.values(baselines(rig, table));
    cubes.push({ name, sizes: cube.sizes, server, run: forms(server, name).values, check });
  }
  const random = seeded(3);
  for (const [shape, rounds] of CASES) {
    const contenders = {};
    for (const { name, sizes, run, check } of cubes) {
      // Each draws from all of its own cube, so the values are checked apart from the timing.
      await race({ run, check }, 3, () => drawSlice(sizes, shape, random));
      contenders[name] = () => run(drawSlice(sizes, shape, random)).then(() => () => []);
    }
    const ms = await race(contenders, rounds, () => drawSlice(MILLION, shape, random));
    show(`${shape[0] * shape[1] * shape[2]} cells`, ms);
    judge('Ten million facts against one', ms.ten_million / ms.million, '×', 1.5);
    judge('The sparse cube against the full one', ms.sparse / ms.million, '×', 1.5);
  }
  const megabytes = Object.fromEntries(cubes.map(({ name, server }) => [name, server.megabytes()]));
  show('Memory afterwards', megabytes, 'MB');
  judge('Ten million facts against one', megabytes.ten_million / megabytes.million, '×', 1.25);
  for (const { server } of cubes) await server[Symbol.asyncDispose]();
});

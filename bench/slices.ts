// Slices of a million facts: Kuutio against hand-written SQL and its peers.
import { baselines, drawSlice, forms, publishCube, startPeers, type Shape } from './contenders.js';
import { MILLION, seeded } from './cube.js';
import { best, race, show, throughput } from './race.js';
import { judge, median, withRig } from './rig.js';
import { startKuutio } from './server.js';

await withRig(async (rig) => {
  const table = await publishCube(rig, 'million', { sizes: MILLION });
  await using server = await startKuutio(rig);
  await using started = await startPeers(rig, table);
  const [sql, peers] = [baselines(rig, table), started.contenders];
  const { values, ...objects } = forms(server, 'million');
  const random = seeded(2);
  const slices = (shape: Shape) => () => drawSlice(MILLION, shape, random);

  let ms = await race({ ...sql, ...peers, values }, 3000, slices([5, 5, 4]));
  show('100 cells', ms);
  judge('Against the fastest peer', ms.values / best(ms, peers), '×', 1);
  judge('Against the baseline', ms.values / best(ms, sql), '×', 3);

  ms = await race({ ...sql, ...peers, values, ...objects }, 90, slices([25, 20, 20]));
  show('10,000 cells', ms);
  const baseline = best(ms, sql);
  judge('Values against the baseline', ms.values / baseline, '×', 1.3);
  judge('Values against the fastest peer', ms.values / best(ms, peers), '×', 1 / 3);
  for (const name of Object.keys(objects)) {
    judge(`Objects (${name}) against the baseline`, ms[name] / baseline, '×', 2.2);
  }

  ms = await race({ ...sql, values }, 30, slices([100, 50, 20]));
  show('100,000 cells', ms);
  judge('Against the baseline', ms.values / best(ms, sql), '×', 1.2);

  const same = slices([25, 20, 20])();
  ms = await race({ ...sql, values }, 150, () => same);
  show('The same 10,000 cells again', ms);
  judge('Against the baseline', ms.values / best(ms, sql), '×', 0.25);

  const turns = Object.entries({ ...peers, values }).map(([name, run]) => ({
    name,
    run,
    rates: [],
  }));
  for (let round = 0; round < 3; round++) {
    for (const { run, rates } of turns) rates.push(await throughput(run, 32, 4, slices([5, 5, 4])));
  }
  const rates = Object.fromEntries(turns.map(({ name, rates }) => [name, median(rates)]));
  show('32 clients on 100 cells', rates, 'requests a second');
  const most = Math.max(...Object.keys(peers).map((name) => rates[name]));
  judge('Time for each request against the fastest peer', most / rates.values, '×', 1);
});

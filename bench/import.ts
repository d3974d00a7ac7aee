// Imports ten million facts, in turns with a bare COPY and primary key of the same file.
import { createReadStream } from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { from as copyFrom } from 'pg-copy-streams';
import { TEN_MILLION, writeCube } from './cube.js';
import { judge, kuutio, median, timed, withRig, type Rig } from './rig.js';

const ROUNDS = 3;

/** As quick as it can be made: bytewise keys, frozen rows, and the index afterwards. */
async function bareCopy({ pool }: Rig, file: string): Promise<void> {
  const keys = ['area_key', 'time_key', 'age_key', 'measure_key'];
  const columns = keys.map((key) => `${key} text COLLATE "C"`).join();
  const client = await pool.connect();
  await client.query(`BEGIN; CREATE SCHEMA bench; CREATE TABLE bench.facts (${columns}, val text)`);
  const copy = copyFrom(`COPY bench.facts FROM STDIN (DELIMITER ';', HEADER, FREEZE)`);
  await pipeline(createReadStream(file), client.query(copy));
  await client.query(`ALTER TABLE bench.facts ADD PRIMARY KEY (${keys.join()}); COMMIT`);
  client.release();
}

await withRig(async (rig) => {
  const folder = path.join(rig.folder, 'cube');
  const facts = await writeCube(folder, { sizes: TEN_MILLION });
  async function expectAllIn(table: string): Promise<void> {
    const { rows } = await rig.pool.query(`SELECT count(*)::int FROM bench.${table}`);
    if (rows[0].count !== facts) throw new Error(`${table} has ${rows[0].count} of ${facts} facts`);
    await rig.pool.query('DROP SCHEMA bench CASCADE');
    await rig.pool.query('CHECKPOINT');
  }

  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    const bare = await timed(() => bareCopy(rig, path.join(folder, 'fact_bench.csv')));
    await expectAllIn('facts');
    const ours = await timed(() =>
      kuutio('import', folder, '--as', 'a/b', '--database-url', rig.url, '--schema', 'bench'),
    );
    await expectAllIn(`x${ours.result.output}_fact_bench`);
    rounds.push({ bare: bare.ms, ours: ours.ms, megabytes: ours.result.megabytes });
  }
  const [bare, ours] = [median(rounds.map((r) => r.bare)), median(rounds.map((r) => r.ours))];
  const seconds = (ms: number): string => `${(ms / 1000).toFixed(1)} s`;
  console.log(`${facts} facts: import ${seconds(ours)}, bare COPY and key ${seconds(bare)}`);
  judge('Time against the bare COPY', ours / bare, '×', 2);
  judge('Peak memory', Math.max(...rounds.map((r) => r.megabytes)), ' MB', 300);
});

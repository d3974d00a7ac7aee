// Imports ten million facts: as a hydra folder, in turns with a bare COPY and primary key of the same
// file, and as a plain table, with and without options. KUUTIO_BENCH_FACTS gives another size.
import { createReadStream, createWriteStream } from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { from as copyFrom } from 'pg-copy-streams';
import { seeded, TEN_MILLION, writeCube } from './cube.js';
import { judge, kuutio, median, timed, withRig, type Rig } from './rig.js';

const ROUNDS = Number(process.env['KUUTIO_BENCH_ROUNDS'] ?? 3);
const { time = 0, age = 0 } = TEN_MILLION;
const SIZES = {
  area: Math.ceil(Number(process.env['KUUTIO_BENCH_FACTS'] ?? 1e7) / time / age),
  time,
  age,
};
const TABLE_OPTIONS = [
  '--value',
  'People',
  '--dimension',
  'Area,Year,Age',
  '--label',
  'Area code,Area',
];

/** Sorted by area, so that the first rows alone would mislead inference. */
async function writeTable(file: string): Promise<void> {
  const random = seeded(1);
  await pipeline(function* () {
    yield 'Area code,Area,Year,Age,People\n';
    for (let area = 0; area < SIZES.area; area++) {
      for (let year = 1925; year < 1925 + time; year++) {
        const labels = `${1000 + area},Area ${area},${year}`;
        yield Array.from(
          { length: age },
          (_, at) => `${labels},${at},${(random() * 1e5).toFixed(1)}\n`,
        ).join('');
      }
    }
  }, createWriteStream(file));
}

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
  const facts = await writeCube(folder, { sizes: SIZES });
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

  const table = path.join(rig.folder, 'people.csv');
  await writeTable(table);
  async function importTable(options: string[]): Promise<{ ms: number; megabytes: number }> {
    const where = ['--as', 'a/people', '--database-url', rig.url, '--schema', 'bench'];
    const { ms, result } = await timed(() => kuutio('import', table, ...options, ...where));
    await expectAllIn(`x${result.output}_fact_people`);
    return { ms, megabytes: result.megabytes };
  }
  const tables = [];
  for (let round = 0; round < ROUNDS; round++)
    tables.push({ told: await importTable(TABLE_OPTIONS), inferred: await importTable([]) });
  const told = median(tables.map((r) => r.told.ms));
  const inferred = median(tables.map((r) => r.inferred.ms));
  console.log(`As a plain table: inferred ${seconds(inferred)}, with options ${seconds(told)}`);
  judge('Time against the import with options', inferred / told, '×', 1.5);
  judge(
    'Peak memory of a plain table',
    Math.max(...tables.map((r) => r.inferred.megabytes)),
    ' MB',
    400,
  );
});

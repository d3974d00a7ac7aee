// Long lists of cells that have notes, beside the same lists without. CELLS sets the size.
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { judge, kuutio, median, timed, withRig, type Rig } from './rig.js';
import { startKuutio } from './server.js';

const SIDE = Math.round(Math.sqrt(Number(process.env['CELLS'] ?? 250_000)));
const ROUNDS = 7;
const lines = (line: (at: number) => string): string =>
  Array.from({ length: SIDE }, (_, at) => line(at)).join('\n');

/** A square of cells. If it is noted, each cell has a remark and each row a note. */
async function publish(rig: Rig, key: string, isNoted: boolean): Promise<void> {
  const folder = path.join(rig.folder, key);
  const remark = (row: number, column: number): string =>
    isNoted ? `;The count of row ${row} and column ${column} was made again in the autumn.` : '';
  const nodes = (dimension: string): string =>
    `${dimension};;${dimension};root;urn:${dimension}\n` +
    lines((at) => `${dimension}${at};${dimension};${dimension};leaf;urn:${dimension}:${at}`);
  const notes = lines(
    (at) =>
      `urn:n${at};is;;fact_a/cells\nurn:n${at};at:row;;urn:row:${at}\nurn:n${at};note;;Row ${at}`,
  );
  const files = {
    'tree.csv': `key;parent_key;dim;stage;ref\n${nodes('row')}\n${nodes('column')}
measure;;measure;root;urn:measure\ncount;measure;measure;leaf;urn:count\n`,
    'meta.csv': `ref;tag;lang;data\nurn:a;is;;fact_a\n${isNoted ? notes : ''}\n`,
    'fact_a.csv': `row_key;column_key;measure_key;val${isNoted ? ';cell_note' : ''}
${lines((row) => lines((at) => `row${row};column${at};count;${row + at}${remark(row, at)}`))}\n`,
  };
  mkdirSync(folder);
  for (const [name, text] of Object.entries(files)) writeFileSync(path.join(folder, name), text);
  await kuutio('import', folder, '--as', `a/${key}`, '--state', 'prod', '--database-url', rig.url);
}

await withRig(async (rig) => {
  await publish(rig, 'plain', false);
  await publish(rig, 'noted', true);
  await using server = await startKuutio(rig);
  async function time(key: string, fields: string): Promise<number> {
    const times = [];
    for (let round = 0; round < ROUNDS; round++) {
      const by = `{ dimension: "row", first: ${SIDE} }, { dimension: "column", first: ${SIDE} }`;
      // An alias of its own keeps each round out of the cache of answers.
      const query = `{ r${round}: cube(path: "a/${key}") { slice(by: [${by}]) { cells { ${fields} } } } }`;
      times.push((await timed(() => server.ask(query))).ms);
    }
    console.log(`${SIDE * SIDE} ${key} cells { ${fields} }: ${median(times).toFixed(0)} ms`);
    return median(times);
  }
  const values = await time('plain', 'value');
  judge(
    'Values beside remarks that are not asked for',
    (await time('noted', 'value')) / values,
    '×',
    1.5,
  );
  await time('plain', 'value notes { text }');
  await time('plain', 'value statusName unit');
  await time('noted', 'value notes { text }');
});

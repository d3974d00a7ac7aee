import { cpSync, mkdirSync, statSync, symlinkSync, utimesSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { table } from '../../../src/sql/database.js';
import { sql } from '../../../src/sql/sql.js';
import { care, careWith } from '../../support/care.js';
import { onSchema, start } from '../../support/cli.js';
import { folderWith } from '../../support/files.js';
import { load } from '../../support/gateway.js';
import { csv, office, px, under } from './support.js';

test('only the files whose content has changed are loaded again', async () => {
  const tree = office({ 's/a.px': px(1), 's/b.csv': csv(2), 's/c.px': px(3) });
  const then = new Date('2020-01-01');
  utimesSync(tree.at('s/a.px'), then, then);
  // Only a file of some age is judged by its size and times.
  await setTimeout(2100 - (Date.now() - statSync(tree.at('s/a.px')).ctimeMs));
  expect((await tree.sync()).changes).toEqual(['added s/a', 'added s/b', 'added s/c']);

  tree.write('s/a.px', px(7));
  utimesSync(tree.at('s/a.px'), then, then);
  tree.write('s/b.csv', csv(2));
  const { changes, stderr } = await tree.sync();
  expect(changes).toEqual(['updated s/a']);
  expect(stderr).toContain('[1/1] Loaded s/a');
  expect(stderr).toContain('0 added, 1 updated, 0 withdrawn, 0 failed, 2 unchanged');
  expect(await tree.served()).toEqual({ 's/a': 7, 's/b': 2, 's/c': 3 });
  expect(await tree.runs()).toHaveLength(4);

  tree.write('s/a.px', px(1));
  await tree.sync();
  expect(await tree.served()).toMatchObject({ 's/a': 1 });
});

test('a table keeps its shape until an option is taken back or --reread is given', async () => {
  const tree = office({
    's/a.csv.gz': gzipSync(csv(1)),
    's/b.csv': 'Town,Shop,Visits\nEastby,x,1\nEastby,y,2\nWestby,x,3\nWestby,y,4\n',
    's/kuutio.options': '[b.csv]\nignore = Shop\nsum',
  });
  const dimensions = async (key) =>
    (await tree.data(`{ cube(path: "s/${key}") { dimensions { key } } }`)).cube.dimensions.map(
      (one) => one.key,
    );
  await tree.sync();
  expect(await dimensions('b')).toEqual(['town', 'measure']);

  tree.write('s/a.csv.gz', gzipSync('Town,Sex,Visits\nA,f,1\nB,m,2\nC,f,3\n'));
  tree.remove('s/kuutio.options');
  expect((await tree.sync()).stderr).toContain('"Sex" is new since run');
  expect(await dimensions('a')).toEqual(['town', 'measure']);
  expect(await dimensions('b')).toEqual(['town', 'shop', 'measure']);

  expect((await tree.sync('--reread')).changes).toEqual(['updated s/a', 'updated s/b']);
  expect(await dimensions('a')).toContain('sex');
  expect((await tree.sync()).changes).toEqual([]);
});

test('a broken file is reported and keeps its run, while the rest go on', async () => {
  const json = `{"class":"dataset","id":["town"],"size":[1],"value":[4],
    "dimension":{"town":{"category":{"index":["a"]}}}}`;
  const tree = office({ 's/t/a.px': px(1), 's/b.px': px(2), 's/j.json': json });
  await tree.sync();
  tree.write('s/t/a.px', px(5).slice(0, -6));
  tree.write('s/j.json', '');
  tree.write('s/b.px', px(6));
  tree.write('s/new.px', '%PDF-1.4');
  const { status, changes, stderr } = await tree.attempt('--withdraw-missing');
  expect(status).toBe(1);
  expect(changes).toEqual(['updated s/b', 'failed s/j', 'failed s/new', 'failed s/a']);
  expect(stderr).toMatch(/^error: s\/t\/a\.px line 3: /m);
  expect(stderr).toMatch(/s\/a keeps run \d{17}/);
  expect(await tree.served()).toEqual({ 's/a': 1, 's/b': 6, 's/j': 4 });
});

test('a dry run checks the files and tells the changes, but writes nothing', async () => {
  const tree = office({ 's/a.px': px(1), 's/b.px': px(2) });
  expect((await tree.sync('--dry-run')).changes).toEqual(['added s/a', 'added s/b']);
  const schema = sql`SELECT FROM pg_namespace WHERE nspname = ${tree.database.schema}`;
  expect(await tree.database.query(schema)).toEqual([]);

  await tree.sync();
  tree.write('s/a.px', px('1 2'));
  tree.remove('s/b.px');
  const { status, changes } = await tree.attempt('--dry-run', '--withdraw-missing');
  expect([status, changes]).toEqual([1, ['failed s/a', 'withdrawn s/b']]);
  expect(await tree.served()).toEqual({ 's/a': 1, 's/b': 2 });
});

test('a preview in deve leaves prod as it is, and is then published without loading', async () => {
  const tree = office({ 's/Alias.txt': 'Old', 's/t/a.px': px(1) });
  await tree.sync();
  const before = await tree.contents();
  tree.write('s/Alias.txt', 'New');
  tree.move('s/t/a.px', 's/a.px');
  tree.write('s/a.px', px(2));
  await tree.sync('--state', 'deve');
  expect([await tree.served(), await tree.served('deve')]).toEqual([{ 's/a': 1 }, { 's/a': 2 }]);
  expect(await tree.contents()).toEqual(before);

  expect((await tree.sync()).changes).toEqual(['updated s/a']);
  expect(await tree.served()).toEqual({ 's/a': 2 });
  expect(await tree.runs()).toHaveLength(2);
  expect(await tree.contents()).toMatchObject({ placements: [{ topic: [] }] });
});

test('it warns of lost passwords, of changes that break clients, and as import does', async () => {
  const tree = office({
    ...under('s/care', careWith({ meta: 'urn:cube:care;password;;secret' })),
    's/a.px': px(1),
  });
  await tree.sync();
  tree.write('s/care/meta.csv', care['meta.csv']);
  tree.write('s/a.px', px(1).replaceAll('"town"', '"place"'));
  tree.write('s/t/b.csv', Buffer.from(csv(1).replace('Eastby', 'Österby'), 'latin1'));
  const [dry, { stderr }] = [await tree.sync('--dry-run'), await tree.sync()];
  const warnings = (text) => new Set(text.match(/^(warning| ).*/gm));
  expect(warnings(dry.stderr)).toEqual(warnings(stderr));
  expect(stderr).toContain('warning: s/care: the cube "fact_care" had a password, and is now open');
  expect(stderr).toMatch(/warning: s\/a\.px: this run changes .* schema .*\n {2}.*town/);
  expect(stderr).toContain('warning: s/t/b.csv line 2: this is not UTF-8');
});

describe('a sync that cannot end', () => {
  const tables = (figure) =>
    Object.fromEntries([1, 2, 3, 4, 5, 6, 7, 8].map((at) => [`s/t${at}.px`, px(figure)]));

  /** Lets runs be stored during `work`, but none be published. */
  const whileHeld = ({ database }, work) =>
    database.transaction(async (tx) => {
      await tx.query(sql`LOCK TABLE ${table(tx, 'meta_state')} IN SHARE MODE`);
      return work();
    });
  async function until({ output }, text) {
    await expect.poll(() => output.stderr, { interval: 5 }).toContain(text);
  }

  test('shows nothing when killed, and the next goes on from there and leaves no litter', async () => {
    const tree = office({ 's/t1.px': px(1) });
    await tree.sync();
    for (const [name, text] of Object.entries(tables(2))) tree.write(name, text);
    tree.write('s/t0.csv', Buffer.from(csv(2).replace('Westby', 'Västby'), 'latin1'));
    await whileHeld(tree, async () => {
      const first = tree.begin();
      for (const key of ['t0', 't1', 't2', 't3']) await until(first, `Loaded s/${key}`);
      await first.stop('SIGKILL');
    });
    expect(await tree.served()).toEqual({ 's/t1': 1 });

    tree.write('s/t2.px', px(3));
    tree.remove('s/t3.px');
    const { stderr } = await tree.sync();
    expect(stderr).toContain('s/t1 is loaded already');
    expect(stderr).toContain('s/t0 is loaded already');
    expect(stderr).toContain('warning: s/t0.csv line 3: this is not UTF-8');
    expect(await tree.served()).toMatchObject({ 's/t1': 2, 's/t2': 3, 's/t8': 2 });
    const runs = await tree.runs();
    expect(runs.map(({ states }) => states)).toEqual(Array(9).fill(['prod']));
    const owners = await tree.database.query(sql`
      SELECT DISTINCT substring(tablename FROM '^x(\\d+)_') AS id FROM pg_tables
      WHERE schemaname = ${tree.database.schema} AND tablename ~ '^x\\d|[0-9a-f]{24}'`);
    expect(new Set(owners.map(({ id }) => id))).toEqual(new Set(runs.map(({ runId }) => runId)));
  });

  test('keeps a second one and prune waiting, which then find the work done', async () => {
    const tree = office({ 's/t1.px': px(1) });
    await tree.sync();
    for (const [name, text] of Object.entries(tables(2))) tree.write(name, text);
    const both = await whileHeld(tree, async () => {
      const first = tree.begin();
      await until(first, '[8/8]');
      const second = tree.begin();
      await until(second, 'Another sync of this database is running');
      expect(await tree.served()).toEqual({ 's/t1': 1 });
      const prune = start(['prune', '--yes', ...onSchema(tree.database.schema)]);
      await until(prune, 'A sync is running');
      return [first, second, prune];
    });
    const [first, second] = await Promise.all(both.map(({ done }) => done));
    expect([first.status, second.status, second.stdout]).toEqual([0, 0, '']);
    expect(await tree.runs()).toHaveLength(9);
  });
});

describe('--withdraw-missing', () => {
  test('is needed, takes every run of the dataset, and is undone by the file coming back', async () => {
    const tree = office({ 's/a.px': px(1), 's/t/b.px': px(2) });
    await tree.sync();
    tree.write('s/t/b.px', px(3));
    await tree.sync();
    tree.remove('s/t/b.px');
    expect((await tree.sync()).stderr).toContain('still serves 1 dataset whose file is gone: s/b.');
    expect(await tree.served()).toEqual({ 's/a': 1, 's/b': 3 });
    expect((await tree.sync('--withdraw-missing')).changes).toEqual(['withdrawn s/b']);
    expect(await tree.served()).toEqual({ 's/a': 1 });
    tree.write('s/t/b.px', px(3));
    expect((await tree.sync()).changes).toEqual(['added s/b']);
    expect(await tree.served()).toEqual({ 's/a': 1, 's/b': 3 });
  });

  test('spares what was imported singly, and what came from another folder', async () => {
    const tree = office({ 's/a.px': px(1), 's/b.px': px(2), 's/c.px': px(3) });
    const single = (name, figure) =>
      load(tree.database, name, `${folderWith({ 'x.px': px(figure) })}/x.px`);
    await single('s/own', 4);
    await single('s/b', 5);
    await office({ 's/other.px': px(6) }, tree.database).sync();
    expect((await tree.sync()).stderr).toMatch(
      /replaces run \d+ of s\/b, which was imported singly/,
    );
    await single('s/c', 7);
    tree.remove('s/b.px');
    tree.remove('s/c.px');
    const { changes, stderr } = await tree.sync('--withdraw-missing');
    expect(changes).toEqual(['withdrawn s/b']);
    expect(stderr).toContain('s/b goes back to run');
    expect(await tree.served()).toEqual({ 's/a': 1, 's/b': 5, 's/c': 7, 's/own': 4, 's/other': 6 });
  });

  test("spares another folder's dataset that a broken file never replaced", async () => {
    const first = office({ 's/a.px': px(1), 's/b.px': px(2), 's/c.px': px(3) });
    await first.sync();
    const second = office({ 's/a.px': 'CHARSET="ANSI";', 's/d.px': px(4) }, first.database);
    expect((await second.attempt()).changes).toEqual(['failed s/a', 'added s/d']);
    second.remove('s/a.px');
    expect((await second.sync('--withdraw-missing')).changes).toEqual([]);
  });

  test('knows a tree that has been copied elsewhere', async () => {
    const tree = office({ 's/a.px': px(1), 's/b.px': px(2), 's/c.px': px(3) });
    await tree.sync();
    const copy = office({}, tree.database);
    cpSync(tree.folder, copy.folder, { recursive: true });
    copy.remove('s/c.px');
    expect((await copy.sync('--withdraw-missing')).changes).toEqual(['withdrawn s/c']);
  });

  test('takes nothing because a folder is empty or cannot be read', async () => {
    const tree = office({
      'empty/a.px': px(1),
      'empty/t/b.px': px(2),
      'lost/c.px': px(3),
      'odd/d.px': px(4),
      's/e.px': px(5),
    });
    await tree.sync();
    const before = await tree.served();
    tree.remove('empty');
    mkdirSync(tree.at('empty'));
    tree.remove('lost');
    symlinkSync(tree.at('nowhere'), tree.at('lost'));
    tree.write('odd/kuutio.options', 'what is this');
    const some = await tree.attempt('--withdraw-missing');
    expect([some.status, some.changes]).toEqual([1, []]);
    expect(some.stderr).toContain('error: empty is empty');
    expect(some.stderr).toContain('error: lost: it is a link that leads nowhere.');

    for (const name of ['empty', 'lost', 'odd', 's']) tree.remove(name);
    const all = await tree.attempt('--withdraw-missing');
    expect([all.status, all.stderr]).toEqual([1, expect.stringContaining('has no tables')]);
    expect(await tree.served()).toEqual(before);
  });
});

test('withdraw warns that the next sync puts a dataset back', async () => {
  const tree = office({ 's/a.px': px(1) });
  await tree.sync();
  expect((await tree.run('withdraw', 's/a')).stderr).toContain('the next one puts it back');
  expect((await tree.sync()).changes).toEqual(['added s/a']);
});

import { mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { care } from '../../support/care.js';
import { kuutio, onSchema, server } from '../../support/cli.js';
import { folderWith } from '../../support/files.js';
import { config, csv, office, px } from './support.js';

const latin1 = (text) => Buffer.from(text, 'latin1');

const VALUE_SET = '[Descr]\nName=Towns\n[Aggreg]\n1=Län.agg\n[Domain]\n1=Towns\n';
const counties = (name) => `[Aggreg]\nName=Counties\n1=n\n[Aggtext]\n1=${name}\n[n]\n1=a\n2=b\n`;
const grouped = px(1, 'DOMAIN("town")="Towns";');
const hierarchies = async (tree, path) =>
  JSON.stringify(
    await tree.data(`{ cube(path: "${path}") { dimension(key: "town") {
      hierarchies { root { children { name children { name } } } } } } }`),
  );

describe('keys', () => {
  test('are unique, and stay when files are added, moved, renamed in case or removed', async () => {
    const tree = office({
      's/m/t1.px': px(1),
      's/n/t1.px': px(2),
      's/n/T1.csv': csv(3),
      'loose one.px': px(4),
    });
    await tree.sync();
    const first = { 's/t1': 1, 's/T1-n': 3, 's/t1-2': 2, 'files/loose_one': 4 };
    expect(await tree.served()).toEqual(first);

    tree.write('s/a/t1.px', px(5));
    tree.move('s/m/t1.px', 's/z/deep/t1.px');
    tree.move('s/n/t1.px', 's/n/T1.PX');
    tree.move('s', 'S');
    expect((await tree.sync('--withdraw-missing')).changes).toEqual(['added s/t1-a']);
    expect(await tree.served()).toEqual({ ...first, 's/t1-a': 5 });
    expect((await tree.contents()).placements).toContainEqual(
      expect.objectContaining({ key: 't1', topic: ['z', 'deep'] }),
    );

    tree.remove('S/z');
    expect((await tree.sync('--withdraw-missing')).changes).toEqual(['withdrawn s/t1']);
  });

  test('follow a table that moves and changes at once, but are not guessed between two', async () => {
    const tree = office({ 's/a/one.px': px(1), 's/a/t.px': px(2), 's/b/t.px': px(3) });
    await tree.sync();
    tree.remove('s');
    for (const [at, name] of ['c/one.px', 'c/t.px', 'd/t.px'].entries())
      tree.write(`s/${name}`, px(at + 5));
    await tree.sync('--withdraw-missing');
    expect(await tree.served()).toEqual({ 's/one': 5, 's/t-c': 6, 's/t-d': 7 });
  });
});

describe('what is a table', () => {
  test('hidden, temporary and other files are not, and a link makes no second one', async () => {
    const outside = folderWith({ 'far.px': px(2) });
    const tree = office({
      's/a.PX': px(1),
      's/two\nlines.px': px(3),
      's/.store/0123': px(4),
      's/._a.PX': '\0\0',
      's/~$book.xlsx': 'x',
      's/a.px~': 'x',
      's/a.px.tmp': 'x',
      '__MACOSX/s/a.px': 'x',
      '_INDEX/en/a.csv': 'x',
      's/Office_en.link': '"a","b"',
      's/notes.txt': 'Words',
      's/package.json': '{"name":"x"}',
      's/old.xls': 'x',
      's/shop/model.json': '{}',
      's/shop/customers.csv': csv(5),
    });
    symlinkSync(outside, tree.at('linked'));
    symlinkSync('.store/0123', tree.at('s/annexed.px'));
    symlinkSync('a.PX', tree.at('s/same.px'));
    symlinkSync('s', tree.at('latest'));
    symlinkSync('..', tree.at('s/up'));
    const { stderr } = await tree.sync();
    expect(await tree.served()).toEqual({
      's/a': 1,
      'linked/far': 2,
      's/two_lines': 3,
      's/annexed': 4,
    });
    expect(stderr).toContain('Left out as not tables: s/notes.txt, s/package.json.');
    expect(stderr).toContain('warning: s/old.xls: it is left out.');
    expect(stderr).toContain('warning: s/up: it is a link to a folder that it is in');
  });

  test('the facts of a hydra folder that lacks the rest are not', async () => {
    const tree = office({ 's/a.px': px(1), 's/care/fact_care.csv': care['fact_care.csv'] });
    const { status, changes } = await tree.attempt();
    expect([status, changes]).toEqual([1, ['added s/a', 'failed s/care']]);
  });

  test.runIf(process.platform === 'linux')(
    'names that are not UTF-8 are read as Windows has them',
    async () => {
      const [tree, temporary] = [office({}), folderWith()];
      const at = (name) => Buffer.concat([Buffer.from(tree.at('/')), latin1(name)]);
      mkdirSync(at('Miljö'));
      writeFileSync(at('Miljö/Utsläpp.px'), grouped);
      writeFileSync(at('Miljö/towns.vs'), latin1(VALUE_SET));
      writeFileSync(at('Miljö/Län.agg'), counties('North'));
      const sync = () =>
        kuutio(['sync', tree.folder, ...onSchema(tree.database.schema)], {
          env: { TMPDIR: temporary },
        });
      expect((await sync()).stdout).toBe('added\tMiljö/Utsläpp\tMiljö/Utsläpp.px\n');
      expect(await hierarchies(tree, 'Miljö/Utsläpp')).toContain('North');
      expect(await sync()).toMatchObject({ status: 0, stdout: '' });
      expect(readdirSync(temporary)).toEqual([]);

      const killed = await server(['serve', tree.folder], { env: { TMPDIR: temporary } });
      await killed.stop('SIGKILL');
      expect(readdirSync(temporary)).toHaveLength(1);
      await sync();
      expect(readdirSync(temporary)).toEqual([]);
    },
  );

  test('a file, a hydra folder or nothing at all is no tree', async () => {
    const tree = office(care);
    for (const [name, message] of [
      ['.', 'is a hydra folder'],
      ['tree.csv', 'is not a folder'],
      ['none', 'there is no such file or folder'],
    ]) {
      expect(await tree.run('sync', tree.at(name))).toMatchObject({
        status: 1,
        stderr: expect.stringContaining(message),
      });
    }
  });
});

test('a grouping counts as a change of just the tables that use it', async () => {
  const tree = office({ 'Db/Menu.xml': '<Menu/>', 'Db/s/a.px': grouped, 'Db/s/b.px': px(2) });
  await tree.sync();
  tree.write('Aggregations/x/TOWNS.VS', VALUE_SET);
  tree.write('Aggregations/x/Län.agg', counties('North'));
  expect((await tree.sync()).changes).toEqual(['updated s/a']);
  tree.write('Aggregations/other.vs', VALUE_SET.replace('1=Towns', '1=Ages'));
  expect((await tree.sync()).changes).toEqual([]);
  tree.write('Aggregations/x/Län.agg', counties('Far north'));
  expect((await tree.sync()).changes).toEqual(['updated s/a']);
  expect(await hierarchies(tree, 's/a')).toContain('Far north');
});

describe('an options file', () => {
  test('applies under its folder, the nearest first, and a change in it is one of its tables', async () => {
    const tree = office({
      'kuutio.options':
        '\uFEFF# For all\r\ndecimal = comma\r\n\r\n[drafts]\r\nskip\r\n[none.csv]\r\nskip\r\n',
      's/a.csv': csv('"1,234"'),
      's/drafts/c.csv': 'broken',
      's/t/Kuutio.Options': '--decimal point\n[b.txt]\nkey = bee\nname = sv=Bi\n',
      's/t/b.txt': csv('"1,234"'),
    });
    expect((await tree.sync()).stderr).toContain(
      'kuutio.options line 6: [none.csv] matches nothing.',
    );
    expect(await tree.served()).toEqual({ 's/a': 1.234, 's/bee': 1234 });
    expect((await tree.contents()).placements).toContainEqual(
      expect.objectContaining({ key: 'bee', names: [{ lang: 'sv', value: 'Bi' }] }),
    );
    tree.write('kuutio.options', 'decimal = point\n[drafts]\nskip');
    expect((await tree.sync()).changes).toEqual(['updated s/a']);
    expect(await tree.served()).toEqual({ 's/a': 1234, 's/bee': 1234 });
  });

  test('names a classification, which is no table, and whose change is one of those that use it', async () => {
    const codes = (name) => `code,name\nE,Eastby\nW,${name}\n`;
    const tree = office({
      's/kuutio.options': 'classify = town=../lists/towns.csv',
      'lists/towns.csv': codes('Westby'),
      's/a.csv': csv(1),
      's/b.csv': csv(2).replace('Town', 'Shop'),
    });
    expect((await tree.sync()).changes).toEqual(['added s/a', 'added s/b']);
    expect((await tree.sync()).changes).toEqual([]);
    tree.write('lists/towns.csv', `${codes('Westby')}N,Northby\n`);
    expect((await tree.sync()).changes).toEqual(['updated s/a']);
  });

  test('that is wrong is reported by its line, and its tables are not read some other way', async () => {
    const tree = office({
      'a/kuutio.options': '\nseperator = tab',
      'b/kuutio.options': 'header-line = first',
      'c/kuutio.options': 'key = one',
      'd/kuutio.options': '[y.csv]\nkey = z\n[x.csv]\nkey = z',
      ...Object.fromEntries(
        ['a/x', 'b/x', 'c/x', 'd/x', 'd/y'].map((name) => [`${name}.csv`, csv(1)]),
      ),
    });
    const { status, changes, stderr } = await tree.attempt();
    expect([status, changes]).toEqual([1, ['added d/z']]);
    expect(stderr).toContain(
      'a/kuutio.options line 2: there is no option "seperator". Did you mean "separator"?',
    );
    expect(stderr).toContain('b/kuutio.options line 1: header-line cannot be "first".');
    expect(stderr).toContain('c/kuutio.options line 1: key is for one table.');
    expect(stderr).toContain('d/y.csv: its key is to be z, which d/x.csv has.');
  });
});

test('a protected database is refused, however it is reached', async () => {
  const tree = office({
    'Open/database.config': config('False'),
    'Open/s/a.px': px(1),
    'Closed/Database.Config': config(' True '),
    'Closed/s/b.px': px(2),
  });
  const linking = office({ 's/a.px': px(1) }, tree.database);
  symlinkSync(tree.at('Closed/s/b.px'), linking.at('s/b.px'));
  const damaged = office({ 'database.config': config('True').slice(0, 60), 's/a.px': px(1) });
  for (const refused of [
    await tree.attempt(),
    await tree.run('sync', tree.at('Closed/s')),
    await linking.attempt('--state', 'deve'),
    await damaged.attempt(),
    await kuutio(['serve', tree.folder, '--port', '0']),
  ]) {
    expect(refused).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/marks? the database as protected/),
    });
  }
  expect(await tree.runs()).toEqual([]);
  tree.write('kuutio.options', '[Closed]\nskip');
  expect((await tree.sync()).changes).toEqual(['added s/a']);
});

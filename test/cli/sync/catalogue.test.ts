import { expect, test } from 'vitest';
import { care } from '../../support/care.js';
import { kuutio, server } from '../../support/cli.js';
import { folderWith, realData, realFile } from '../../support/files.js';
import { csv, office, px, under } from './support.js';

const NAMES = 'en: name(lang: "en") sv: name(lang: "sv")';

test('aliases name subjects and topics, and sort files order them', async () => {
  const tree = office({
    'a/Alias.txt': 'Zoology ',
    'a/ALIAS_SV.TXT': Buffer.from('Djurlära\r\n', 'latin1'),
    'a/Alias_backup.txt': 'Old',
    'a/t10.px': px(1),
    'a/t2.px': px(1),
    'a/first one/Alias_sv.txt': Buffer.from('\uFEFFFörsta', 'utf16le'),
    'a/first one/Menu.sort': '10',
    'a/first one/x.px': px(1),
    'a/second/Alias_en.txt': 'Second',
    'a/second/menu_en.sort': '9',
    'a/second/deep/y.px': px(1),
    'a/bare/Alias.txt': 'No tables',
    'b/Alias_en.txt': 'Botany',
    'b/Alias_sv.txt': 'Växter',
    ...under('b/care', { ...care, 'Alias.txt': 'Nursing' }),
  });
  expect((await tree.sync()).stderr).toContain('a/Alias_backup.txt: "backup" is not a language');
  const query = `{ subjects { key ${NAMES} datasets { key } topics { key ${NAMES} topics { key datasets { key } } } } }`;
  expect((await tree.data(query)).subjects).toMatchObject([
    { key: 'b', en: 'Botany', sv: 'Växter', topics: [] },
    {
      key: 'a',
      en: 'Zoology',
      sv: 'Djurlära',
      topics: [
        {
          key: 'second',
          en: 'Second',
          sv: 'second',
          topics: [{ key: 'deep', datasets: [{ key: 'y' }] }],
        },
        { key: 'first_one', en: 'first one', sv: 'Första', topics: [] },
      ],
    },
  ]);
  const { subjects } = await tree.data('{ subjects { datasets { key name } } }');
  expect(subjects[0].datasets).toEqual([{ key: 'care', name: 'Nursing' }]);
  expect(subjects[1].datasets.map(({ key }) => key).filter((key) => key[0] === 't')).toEqual([
    't2',
    't10',
  ]);

  tree.write('a/Alias.txt', 'Animals');
  tree.remove('a/ALIAS_SV.TXT');
  expect((await tree.sync()).changes).toEqual([]);
  expect((await tree.data(query)).subjects[0]).toMatchObject({ en: 'Animals', sv: 'Animals' });
});

test('import names a dataset and its subject, and the names stay until others are given', async () => {
  const tree = office({ 's/a.px': px(1), '.single/b.csv': csv(1), '.single/bad.csv': '' });
  const importing = (file, ...args) =>
    tree.run('import', tree.at(`.single/${file}`), '--as', 's/b', '--state', 'prod', ...args);
  const named = async () => {
    const [subject] = (await tree.data(`{ subjects { ${NAMES} datasets { key ${NAMES} } } }`))
      .subjects;
    const dataset = subject.datasets.find(({ key }) => key === 'b');
    return [subject.en, subject.sv, dataset.en, dataset.sv];
  };
  await importing('b.csv', '--name', 'E=mc2', '--name', 'sv=Besök', '--subject-name', 'Health');
  await importing('b.csv', '--subject-name', 'sv=Hälsa');
  expect(await importing('bad.csv', '--name', 'Broken')).toMatchObject({ status: 1 });
  await tree.sync();
  expect(await named()).toEqual(['Health', 'Hälsa', 'E=mc2', 'Besök']);
  await importing('b.csv', '--name', 'sv=');
  tree.write('s/Alias.txt', 'Care');
  await tree.sync();
  expect(await named()).toEqual(['Care', 'Care', 'E=mc2', 'E=mc2']);
});

test('serve takes a tree beside files and hydra folders, and serves what is not broken', async () => {
  const tree = folderWith({ 's/a.px': px(1), 's/bad.px': 'x', 'loose.csv': csv(2) });
  const single = folderWith({ 'one.csv': csv(3), ...under('care', care) });
  const served = await server(['serve', tree, `${single}/one.csv`, `${single}/care`]);
  const { subjects } = await served.data('{ subjects { key datasets { key } } }');
  expect(
    subjects.flatMap(({ key, datasets }) => datasets.map((one) => `${key}/${one.key}`)).sort(),
  ).toEqual(['files/care', 'files/loose', 'files/one', 's/a']);
  expect((await served.stop()).stderr).toContain('Could not load s/bad.px.');

  const none = await kuutio(['serve', folderWith({ 's/bad.px': '' }), '--port', '0']);
  expect(none).toMatchObject({ status: 1, stderr: expect.stringContaining('None of the tables') });
});

test.skipIf(!realData)(
  "PxWeb's example is named in two languages, and a town finds its table",
  async () => {
    const served = await server(['serve', realFile('pxweb')]);
    expect(
      (await served.data(`{ subjects { key ${NAMES} topics { ${NAMES} } } }`)).subjects,
    ).toEqual([
      {
        key: 'EN',
        en: 'Environment',
        sv: 'Miljö',
        topics: [
          { en: 'Miscellaneous', sv: 'Diverse' },
          { en: 'Waste', sv: 'Avfall' },
        ],
      },
      {
        key: 'PO',
        en: 'Population',
        sv: 'Befolkning',
        topics: [{ en: 'Population census', sv: 'Befolkning census' }],
      },
    ]);
    for (const text of ['Jokkmokk', 'upplands vasby']) {
      const { cubes } = await served.data(`{ cubes(text: "${text}") { cubes { path } } }`);
      expect(cubes.cubes).toEqual([{ path: 'EN/TAB005/fact_tab005' }]);
    }
    await served.stop();
  },
);

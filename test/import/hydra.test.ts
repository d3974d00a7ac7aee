import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../support/files.js';
import { load, newDatabase } from '../support/gateway.js';
import { check } from './reading.js';

const FILES = {
  'tree.csv': `key;parent_key;dim;stage;ref
fi;;area;root;urn:fi
091;fi;area;town;urn:091
ä5;fi;area;town;urn:a5
all;;measure;root;urn:all
n;all;measure;leaf;urn:n
`,
  'meta.csv': `ref;tag;lang;data
urn:fi;name;fi;Koko maa
urn:091;name;fi;Helsinki
urn:a5;name;fi;Ähtäri
urn:all;name;fi;Mittarit
urn:n;name;fi;Määrä
`,
  'fact_x.csv': 'area_key;measure_key;val\n091;n;1234.5\nä5;n;..\n',
};
const FACTS = ['091 n = 1234.5', 'ä5 n = ..'];

const eachFile = (change) =>
  Object.fromEntries(Object.entries(FILES).map(([name, text]) => [name, change(text)]));
const adding = (name, lines) => ({ ...FILES, [name]: (FILES[name] ?? '') + lines });
const checkFiles = (files, options?) => check(folderWith(files), options);

describe('a hydra folder as people save it', () => {
  test.each([
    ['a byte-order mark', (text) => `\uFEFF${text}`],
    ['UTF-16 and tabs', (text) => iconv.encode(text.replaceAll(';', '\t'), 'utf-16')],
    ['UTF-16 without a mark', (text) => iconv.encode(text, 'utf-16be')],
    ['commas and CRLF', (text) => text.replaceAll(';', ',').replaceAll('\n', '\r\n')],
    ['lone CRs', (text) => text.replaceAll('\n', '\r')],
    ['headers in capitals', (text) => text.replace(/.*/, (header) => header.toUpperCase())],
    ['the last column first', (text) => text.replace(/^(.*);(.*)$/gm, '$2;$1')],
    ['blank rows and a title', (text) => `Exported today;;\n\n${text.replaceAll('\n', '\n;;\n')}`],
    ['grouped digits and decimal commas', (text) => text.replace('1234.5', '1\u00A0234,5')],
    ['the other spelling of a column', (text) => text.replace(';dim;', ';dimension;')],
  ])('gives the same cells with %s', async (_, change) => {
    expect(await checkFiles(eachFile(change))).toEqual({ facts: FACTS, errors: [], warnings: [] });
  });

  test('is read as Windows-1252 with a warning, which --encoding settles', async () => {
    const files = eachFile((text) => iconv.encode(text, 'windows-1252'));
    const guessed = await checkFiles(files);
    expect(guessed.facts).toEqual(FACTS);
    expect(guessed.warnings[0]).toContain('give --encoding');
    expect((await checkFiles(files, { encoding: 'cp1252' })).warnings).toEqual([]);
  });

  test('has its files told by their headers', async () => {
    const [tree, meta, facts] = Object.values(FILES);
    const files = { 'a.txt': tree, 'b.txt': meta, 'old_fact_x.txt': facts };
    expect((await checkFiles(files)).facts).toEqual(FACTS);
  });

  test('has a value such as 1,234 settled by --decimal', async () => {
    const files = { ...FILES, 'fact_x.csv': 'area_key;measure_key;val\nfi;n;1,234\n' };
    expect((await checkFiles(files)).errors[0]).toMatch(/line 2: "1,234" may mean .* --decimal/);
    expect((await checkFiles(files, { decimal: '.' })).facts).toEqual(['fi n = 1234']);
    expect((await checkFiles(files, { decimal: ',' })).facts).toEqual(['fi n = 1.234']);
  });
});

describe('checking a hydra folder', () => {
  const database = newDatabase();

  test.each([
    [
      'fact_x.csv',
      '09l;n;1\n',
      'fact_x.csv line 4: area_key "09l" is not in tree.csv. Did you mean "091"?',
    ],
    ['fact_x.csv', 'n;n;1\n', 'fact_x.csv line 4: area_key "n" is in the wrong dimension'],
    [
      'fact_x.csv',
      '091;n;1\n',
      'fact_x.csv line 4: two values for one cell: line 2 also has area_key "091"',
    ],
    [
      'fact_x.csv',
      'fi;n',
      'fact_x.csv line 4: this row has 2 fields, and the header has 3. The file is cut short.',
    ],
    ['fact_x.csv', 'fi;n;"1', 'fact_x.csv line 4: a quote opens here and never closes'],
    ['fact_x.csv', 'fi;n;1\0\0\0', 'fact_x.csv line 4: this line has a zero byte'],
    [
      'fact_y.csv',
      'aera_key;measure_key;val\n',
      'fact_y.csv line 1: the column aera_key has no dimension in the tree. Did you mean "area_key"?',
    ],
    ['fact_y.csv', '', 'fact_y.csv: no header of a hydra table was found'],
    [
      'tree.csv',
      '091;fi;area;town;urn:091\n',
      'tree.csv line 7: the key "091" is repeated: it is also on line 3.',
    ],
    [
      'tree.csv',
      'a;b;area;town;urn:a\nb;a;area;town;urn:b\n',
      'tree.csv line 7: "a" is in a cycle',
    ],
    [
      'tree.csv',
      'a;fl;area;town;urn:a\n',
      'tree.csv line 7: "a" is an orphan: its parent_key "fl" is not a key. Did you mean "fi"?',
    ],
    [
      'tree.csv',
      'se;;area;root;urn:se\n',
      'tree.csv line 7: "se" has no parent, which gives "area" two roots',
    ],
    [
      'meta.csv',
      'urn:fl;password;;sesame\n',
      'meta.csv line 7: nothing uses the ref "urn:fl", so this password guards nothing. Did you mean "urn:fi"?',
    ],
    [
      'ids.csv',
      'map_id;ref\n1;urn:fi\n1;urn:n\n',
      'ids.csv line 3: map_id 1 is also in ids.csv line 2',
    ],
  ])('finds, as import does, the fault in %s with %j', async (name, lines, message) => {
    const files = adding(name, lines);
    expect((await checkFiles(files)).errors).toEqual([expect.stringContaining(message)]);
    await expect(load(database, 's/d', files)).rejects.toThrow(message);
  });

  test('reports every kind of fault at once, and the first 20 of each', async () => {
    const files = adding('fact_x.csv', `${'x;n;1\n'.repeat(25)}091;n;2\n`);
    const { errors } = await checkFiles({
      ...files,
      'tree.csv': `${FILES['tree.csv']}a;b;area;x;urn:a\n`,
    });
    expect(errors).toHaveLength(23);
    expect(errors[0]).toContain('is an orphan');
    expect(errors.slice(-2)).toEqual([
      '… and 5 more of the kind "unknown key".',
      expect.stringContaining('line 29: two values'),
    ]);
  });

  test.each([
    ['urn:fi;name;sv;Hela landet\n', 'meta.csv line 3: "Helsinki" has no name in sv.'],
    ['urn:n;decimals;;kaksi\n', 'meta.csv line 7: decimals should be a whole number'],
    ['urn:m;name;fi;M\n', 'meta.csv line 7: nothing uses the ref "urn:m"'],
  ])('only warns of the metadata %j', async (lines, message) => {
    const { facts, warnings } = await checkFiles(adding('meta.csv', lines));
    expect(facts).toEqual(FACTS);
    expect(warnings[0]).toContain(message);
  });

  test('says which file is missing', async () => {
    const { errors } = await checkFiles({ ...FILES, 'meta.csv': undefined });
    expect(errors).toEqual([expect.stringContaining('there is no meta.csv here')]);
  });

  test('asks for the folder when it is given one of its files', async () => {
    const { errors } = await check(`${folderWith(FILES)}/meta.csv`);
    expect(errors).toEqual([expect.stringContaining('Give the folder')]);
  });
});

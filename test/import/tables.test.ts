import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { kuutio, onSchema, server } from '../support/cli.js';
import { check, checkText, fileWith, imported } from './reading.js';

const CLEAN = 'Area,Code,Visits\nÄhtäri,005,1234.5\nEspoo,049,7\n';
const FACTS = ['area/005 measure/visits = 1234.5', 'area/049 measure/visits = 7'];
const TOWNS = `Region,Town,Year,Visits,"Cost, EUR"
South,Helsinki,2023,1,0.1
South,Helsinki,2024,2,0.2
South,Other,2024,4,12345678901234567890.01
North,Other,2024,8,
`;
const open = (text, options?) => imported(fileWith(text), options);

describe('a table as people save it', () => {
  test.each([
    ['a byte-order mark', `\uFEFF${CLEAN}`],
    ['UTF-16 and tabs', iconv.encode(CLEAN.replaceAll(',', '\t'), 'utf-16')],
    ['Windows-1252 and CRLF', iconv.encode(CLEAN.replaceAll('\n', '\r\n'), 'windows-1252')],
    ['lone CRs', CLEAN.replaceAll('\n', '\r')],
    ['decomposed letters', CLEAN.normalize('NFD')],
    ['decimal commas', CLEAN.replaceAll(',', ';').replace('1234.5', '1 234,5')],
    ['grouped digits', CLEAN.replace('1234.5', '"1,234.5"')],
    ['spaces and blank rows', CLEAN.replaceAll(',', ' , ').replaceAll('\n', '\n\n,,\n')],
    ['quotes everywhere', CLEAN.replace(/[^,\n]+/g, '"$&"')],
    ['a title', `Visits, by area\nUpdated today,,\n\n${CLEAN}`],
    ['words over groups of columns', `Place,,Figures\n${CLEAN}`],
    ["Excel's separator line", `sep=;\n${CLEAN.replaceAll(',', ';')}`],
    ['notes under it', `${CLEAN}\nSource: us\nAll rights reserved`],
    ['empty columns around it', CLEAN.replace(/.+/g, ',$&,,')],
    ['no line end after its last row', CLEAN.trim()],
    ['its header again', CLEAN.replace('Espoo', 'Area,Code,Visits\nEspoo')],
  ])('gives the same cells with %s', async (_, content) => {
    expect(await checkText(content)).toMatchObject({ errors: [], facts: FACTS });
  });

  test('is split at semicolons even where commas would split it as evenly', async () => {
    const { facts } = await checkText('Cost, 2024\nArea;Cost, EUR\nA;1,5\nB;2,5\n');
    expect(facts).toEqual(['area/A measure/cost_eur = 1,5', 'area/B measure/cost_eur = 2,5']);
  });

  test('is named by its title, and keeps the text around it as a note', async () => {
    const { cube } = await open(`Käynnit\nPreliminary\n${CLEAN}\nSource: us\n`, { language: 'fi' });
    expect(await cube('name property(predicate: "note") dataset { languages }')).toEqual({
      name: 'Käynnit',
      property: 'Preliminary\nSource: us',
      dataset: { languages: ['fi'] },
    });
  });

  test.each([
    [['1,234', '0,5'], {}, ['1.234', '0,5']],
    [['1,234', '5.5'], {}, ['1234', '5.5']],
    [['1.234', '5,5'], {}, ['1234', '5,5']],
    [['1,234', '1,234,567'], {}, ['1234', '1234567']],
    [['1,234', '1 234'], {}, ['1.234', '1234']],
    [['1,234', '5'], { decimal: '.' }, ['1234', '5']],
    [['1.234', '5'], { decimal: ',' }, ['1234', '5']],
  ])('reads the values %j with %j as %j', async (values, options, expected) => {
    const { facts, warnings } = await checkText(`x;n\na;${values[0]}\nb;${values[1]}\n`, options);
    expect(facts.map((fact) => fact.split(' = ')[1])).toEqual(expected);
    expect(warnings).toEqual([]);
  });

  test.each([
    ['x,n\na,1.234\nb,5\n', 'line 2: "1.234" is read with a decimal point. If it means 1234, give'],
    ['x,y,n\na,,1\nb,c,2\n', 'line 2: "y" is empty here. Such rows get the category "(blank)"'],
    ['x,x,n\na,b,1\n', 'the header has "x" again. That column is called "x 2"'],
    [',x,n\nk,a,1\nm,a,2\n', '"column 1" has no header'],
    [
      'Visits,all\nx,count\na,1\n',
      'line 2: "count" is not a number, and is kept as a marker. If this is the header',
    ],
    ['x,n\na,1\nb,12 kg\n', 'line 3: "12 kg" is not a number'],
    ['x,n\na,1\nb,１２\n', 'line 3: "１２" is not a number'],
  ])('warns where it may be misread: %j', async (text, message) => {
    expect(await checkText(text)).toMatchObject({
      errors: [],
      warnings: [expect.stringContaining(message)],
    });
  });

  test.each([
    ['Town,Deaths,Births', 'a,0,5 b,1,6 c,0,7 d,1,8', {}, true],
    ['Town,Deaths,Year,Births', 'a,2,2023,5 a,0,2024,6 b,0,2023,7 b,2,2024,8', {}, true],
    ['Town,Items,Euros', 'a,1,5 a,2,6 a,1,7 b,2,8', { sum: true }, true],
    ['Town,Deaths,Births', 'a,0,5 b,1,6 c,0,7 d,1,8', { value: ['Births'] }, false],
    ['Town,Sex,Births', 'a,1,5 a,2,6 b,1,7 b,2,8', {}, false],
    ['No,Town,Sex,Births', '91,a,m,5 91,a,f,6 49,b,m,7 49,b,f,8', {}, false],
    ['Town,Month,Euros', 'a,1,5 a,2,6 a,1,7 b,2,8', { sum: true }, false],
  ])(
    'with --plain tells small counts from codes in %s: %s %j',
    async (header, rows, options, isDoubtful) => {
      const { warnings } = await checkText(`${header}\n${rows.replaceAll(' ', '\n')}\n`, {
        ...options,
        plain: true,
      });
      const doubt = `"${header.split(',')[1]}" is read as a dimension, but it looks like figures`;
      expect(warnings.map((warning) => warning.includes(doubt))).toEqual(isDoubtful ? [true] : []);
    },
  );

  test.each([
    ['x;n\na;89.528\nb;912\n', {}, 'line 2: "89.528" may mean 89.528 or 89528'],
    ['x;n\na;1,234\nb;5678\n', {}, 'line 2: "1,234" may mean 1.234 or 1234'],
    [
      'x,n\na,1\nb,2\na,3\n',
      {},
      'line 4: two values for one cell: line 2 also has x "a", measure "n". To add such rows up, give --sum.',
    ],
    [
      'x,y,n\na,b,1\na,c,1\nd,e',
      {},
      'line 4: this row has 2 fields, and the header has 3. The file is cut short.',
    ],
    ['x,y,n\na,b,1\na,c,1\nd', {}, 'The file is cut short.'],
    ['x,n\na,1\nb,2\nc,2,5\n', {}, 'line 4: this row has 3 fields'],
    ['x,n\na,1\n"b,2\n', {}, 'line 3: a quote opens here and never closes'],
    ['a,1\nb,2\n', {}, 'this row is taken for the header, but it ends in "1"'],
    ['x,2024\na,1\n', { plain: true }, 'name the columns that hold values with --value'],
    [
      'x,n,Year\na,1,2024\n',
      { plain: true },
      'the last column, "Year", does not look like the values',
    ],
    ['x,n,note\na,1,fine\n', { plain: true }, '"note" holds no numbers'],
    ['x,note\na,fine\n', {}, '"note" holds no numbers'],
    ['x,n\n', {}, 'nothing to import'],
    ['just some words\n', {}, 'no header was found'],
    ['<summary id="a">\n</summary>\n', {}, 'this is a summary'],
    ['<?xml version="1.0"?>\n<summary/>\n', {}, 'this is a summary'],
    [
      CLEAN,
      { value: ['Vists'] },
      '--value names "Vists", which is not in the header. Did you mean "Visits"?',
    ],
    [CLEAN, { value: ['Visits'], ignore: ['visits'] }, '"Visits" is named by --ignore and --value'],
    [
      'c,x,n\n1,a,1\n1,b,2\n',
      { label: ['c,x'], sum: true },
      'line 3: the code "1" is "b" here, and "a" on line 2',
    ],
  ])('is refused with its cause: %j', async (text, options, message) => {
    expect((await checkText(text, options)).errors).toEqual([expect.stringContaining(message)]);
  });
});

describe('options', () => {
  test('name value columns, whose names may have commas, and columns to ignore', async () => {
    const options = { value: ['cost, eur,Visits'], ignore: ['Town'], hierarchy: ['Region,Year'] };
    const { figures, cube } = await open(TOWNS.replace(/^South,Other.*\n/m, ''), options);
    expect((await cube('measures { key }')).measures).toEqual([
      { key: 'measure/cost_eur' },
      { key: 'measure/visits' },
    ]);
    expect(await figures()).toMatchObject({ '2023|Cost, EUR': '0.1', '2023|Visits': '1' });
  });

  test('join columns into a hierarchy, where a row without the lower levels is a stored total', async () => {
    const text = 'Region,Town,n\nSouth,,9\nSouth,Other,4\nNorth,Other,8\n';
    const { cube } = await open(text, { hierarchy: ['Region,Town'] });
    const { dimension } =
      await cube(`dimension(key: "region") { defaultNode { key } levels { key size }
      root { children { cell { value } children { code cell { value } } } } }`);
    expect(dimension).toEqual({
      defaultNode: null,
      levels: [
        { key: 'region', size: 2 },
        { key: 'town', size: 2 },
      ],
      root: {
        children: [
          { cell: { value: 9 }, children: [{ code: 'Other', cell: { value: 4 } }] },
          { cell: { value: null }, children: [{ code: 'Other', cell: { value: 8 } }] },
        ],
      },
    });
  });

  test('pair codes with names, and name the columns of measures and flags', async () => {
    const options = {
      label: ['no,town'],
      measureColumn: 'what',
      statusColumn: 'flag',
      headerLine: 2,
    };
    const { cells } = await open(
      'a,b,c,d,e\nno,town,what,n,flag\n091,Helsinki,Births,5,p\n',
      options,
    );
    expect(await cells()).toMatchObject([
      {
        value: 5,
        status: 'p',
        nodes: [
          { code: '091', name: 'Helsinki', dimension: { key: 'town' } },
          { name: 'Births', dimension: { key: 'measure' } },
        ],
      },
    ]);
  });

  test("are not needed for a table like Kuutio's own downloads", async () => {
    const text =
      "Age (id),Age,Measure (id),Measure,value,status\n'-1,'-14,n,Births,5,p\n2,15-,n,Births,,..\n";
    const { figures, cube } = await open(text);
    expect(await figures()).toEqual({ '-14|Births': '5 p', '15-|Births': '..' });
    expect((await cube('dimensions { key }')).dimensions).toEqual([
      { key: 'age' },
      { key: 'measure' },
    ]);
  });

  test('that do not apply to a file are warned of', async () => {
    const { warnings } = await checkText('STUB="x";VALUES("x")="a";DATA=1;', { sum: true });
    expect(warnings).toEqual(['data.txt: --sum does not apply to this kind of file.']);
  });

  test('work in check, import and serve', async () => {
    const file = fileWith(TOWNS, 'towns.csv');
    const options = [
      '--value',
      'Visits',
      '--value',
      'Cost, EUR',
      '--hierarchy',
      'Region,Town',
      '--sum',
    ];
    const checked = await kuutio(['check', file, ...options]);
    expect(checked.stdout).toContain('1 cube, 12 nodes, 8 facts, 0 warnings');
    const stored = await kuutio(['import', file, '--as', 'a/b', ...options, ...onSchema()]);
    expect(stored.stdout).toMatch(/^\d{17}\n$/);
    const api = await server(['serve', file, ...options]);
    expect(await api.data('{ cube(path: "files/towns") { cell { value } } }')).toEqual({
      cube: { cell: { value: 15 } },
    });
  });
});

describe('--sum', () => {
  test('stores an exact total for every combination of parents, and never adds measures', async () => {
    const options = { sum: true, value: ['Visits,Cost, EUR'], hierarchy: ['Region,Town'] };
    const all = await (await open(TOWNS, options)).figures();
    expect(all).toMatchObject({
      'Total|Total|Visits': '15',
      'Total|2024|Visits': '14',
      'South|Total|Visits': '7',
      'South|2024|Visits': '6',
      'Helsinki|Total|Cost, EUR': '0.3',
      'Total|Total|Cost, EUR': '12345678901234567890.31',
    });
    expect(all).not.toHaveProperty(['North|Total|Cost, EUR']);
  });

  test('adds up rows for one cell, however their numbers are written', async () => {
    const { figures } = await open('x;n\na;1 000,5\na;−0,25\na;+1e2\nb;,5\nb;\n', { sum: true });
    expect(await figures()).toEqual({ 'a|n': '1100.25', 'b|n': '0.5', 'Total|n': '1100.75' });
  });

  test('gives no figure for a total that has a withheld part', async () => {
    const text = 'x,y,value,status\na,p,1,e\na,q,-,\nb,p,2,e\nb,q,3,\nc,q,,c\n';
    expect(await (await open(text, { sum: true })).figures()).toMatchObject({
      'a|q|value': '-',
      'a|Total|value': '..',
      'b|Total|value': '5',
      'c|Total|value': 'c',
      'Total|p|value': '3 e',
      'Total|Total|value': '..',
    });
  });

  test('warns of a row that looks like a total already', async () => {
    const { warnings } = await checkText('x,n\na,1\nYhteensä,1\n', { sum: true });
    expect(warnings).toEqual([expect.stringContaining('line 3: if "Yhteensä" is a total')]);
  });

  test('refuses more totals than can be stored', async () => {
    const row = (prefix) => `${Array.from({ length: 30 }, (_, at) => prefix + at).join()},`;
    const { errors } = await checkText(`${row('c')}n\n${row('v')}1\n`, { sum: true });
    expect(errors).toEqual([expect.stringContaining('the totals of 30 dimensions could take')]);
  });
});

test.each([
  [Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'an old Excel file (.xls)'],
  ['%PDF-1.7\n', 'this is a PDF'],
  [Buffer.from('1f8b0800', 'hex'), 'the archive is damaged or cut short'],
  ['\n<!DOCTYPE html><html>', 'this is a web page or XML'],
  [Buffer.from('7f454c460201010000', 'hex'), 'this is not text'],
  [' \n', 'the file is empty'],
])('a file of another kind is told by its content: %#', async (content, message) => {
  const { errors } = await check(fileWith(content, 'table.csv'));
  expect(errors).toEqual([expect.stringContaining(message)]);
});

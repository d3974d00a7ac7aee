import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { checkText, fileWith, imported } from './reading.js';
import { by, nodesOf, VISITS } from './towns.js';
import { sheetXml, workbookOf } from './workbook.js';

const ROWS = [
  ['N', '', 'North', 'Pohjoinen'],
  ['010', 'N', 'Alby', 'Alakylä'],
  ['020', 'N', 'Borg', 'Linna'],
  ['S', '', 'South', 'Etelä'],
  ['030', 'S', 'Cray', 'Rapula'],
];
const HEADER = ['code', 'parent', 'name_en', 'name_fi'];
const csv = (rows, separator = ',') => rows.map((row) => `${row.join(separator)}\n`).join('');
const nodesBy = async (table, lang = 'en', name = 'towns.csv') =>
  nodesOf(await imported(fileWith(VISITS), by(table, name)), 'town', lang);
const outline = (nodes) => nodes.map(({ code, name, parent }) => `${parent} ${code} ${name}`);

const IN_FINNISH = [
  'town N Pohjoinen',
  'town/N 010 Alakylä',
  'town/N 020 Linna',
  'town S Etelä',
  'town/S 030 Rapula',
];

describe('a table of codes', () => {
  test.each([
    ['plain headers', csv([HEADER, ...ROWS])],
    ['other headers', csv([['Town code', 'Parent code', 'Label (EN)', 'Label (FI)'], ...ROWS])],
    ['languages as headers', csv([['Tunnus', 'Kuuluu', 'English', 'suomi'], ...ROWS], ';')],
    [
      'columns in another order',
      csv(
        [HEADER, ...ROWS].map((row) => row.toReversed()),
        '\t',
      ),
    ],
    ['a title, in Latin-1', iconv.encode(`Towns\r\n\r\n${csv([HEADER, ...ROWS], ';')}`, 'latin1')],
    [
      'levels in place of parents',
      csv([
        ['code', 'level', 'en', 'fi'],
        ...ROWS.map(([code, parent, ...names]) => [code, parent ? 2 : 1, ...names]),
      ]),
    ],
    [
      'parents by name',
      csv([HEADER, ...ROWS])
        .replaceAll(',N,', ',North,')
        .replace(',S,', ',South,'),
    ],
    [
      'a column for each level',
      'region_code,region_name_fi,town_code,town_name_fi\nN,Pohjoinen,010,Alakylä\nN,Pohjoinen,020,Linna\nS,Etelä,030,Rapula\n',
    ],
    [
      'unknown headers for each level',
      'Kuntakoodi;Kunta;Maakuntakoodi;Maakunta\n010;Alakylä;N;Pohjoinen\n020;Linna;N;Pohjoinen\n030;Rapula;S;Etelä\n',
    ],
    [
      'the names of parents beside their codes',
      'code,parent_code,parent_name,name\n010,N,Pohjoinen,Alakylä\n020,N,Pohjoinen,Linna\n030,S,Etelä,Rapula\n',
    ],
    [
      'a top that is its own parent',
      csv([HEADER, ...ROWS.map(([code, parent, ...names]) => [code, parent || code, ...names])]),
    ],
    ['a worksheet', workbookOf({ Towns: sheetXml([HEADER, ...ROWS]) })],
  ])('is read with %s', async (_, table) => {
    expect(outline(await nodesBy(table, 'fi'))).toEqual(IN_FINNISH);
  });

  test('may name groups that have no rows', async () => {
    expect(
      outline(await nodesBy('Code,Name,Region\n010,Alby,North\n020,Borg,North\n030,Cray,South\n')),
    ).toEqual([
      'town North North',
      'town/North 010 Alby',
      'town/North 020 Borg',
      'town South South',
      'town/South 030 Cray',
    ]);
  });

  test('may have three levels side by side, whose codes overlap', async () => {
    const table =
      'land_id,land,area_id,area,town_id,town\n1,Main,1,North,010,Alby\n1,Main,2,South,020,Borg\n1,Main,2,South,030,Cray\n';
    expect((await nodesBy(table)).map(({ name, level }) => `${level} ${name}`)).toEqual([
      'level1 Main',
      'level2 North',
      'town Alby',
      'level2 South',
      'town Borg',
      'town Cray',
    ]);
  });

  test('takes no group for a name, and no number for a parent', async () => {
    expect(
      (await nodesBy('Maakunta;Kunta\nPohjoinen;010\nPohjoinen;020\nEtelä;030\n')).map(
        ({ name }) => name,
      ),
    ).toEqual(['Pohjoinen', '010', '020', 'Etelä', '030']);
    const options = by('code,name,kind\n1,Alby,\n2,Borg,1\n3,Cray,1\n', 'towns.csv');
    expect((await checkText('Town,N\nAlby,1\nBorg,2\n', options)).warnings).toEqual([
      expect.stringContaining('left out: "kind"'),
    ]);
  });

  test('gives a code the same IRI in every dataset, and another one where it means another thing', async () => {
    const iriOf = async (table, name?) =>
      (await nodesBy(table, 'en', name)).find(({ code }) => code === '010').concept;
    expect(await iriOf(csv([HEADER, ...ROWS]))).toBe('urn:kuutio:concept:towns:010:Alby');
    expect(await iriOf(csv([HEADER, ...ROWS.slice(0, 2)], ';'), 'Towns.tsv')).toBe(
      'urn:kuutio:concept:towns:010:Alby',
    );
    expect(await iriOf('code,name\n010,Apples\n')).toBe('urn:kuutio:concept:towns:010:Apples');
    expect(await iriOf('code,name,iri\n010,Alby,https://example.org/a\n')).toBe(
      'https://example.org/a',
    );
  });

  test.each([
    [
      'code,parent,name\nN,,North\n010,N,Alby\n020,M,Borg\n',
      'line 4: the parent "M" is not a code',
    ],
    ['code,name\n010,Alby\n010,Borg\n', 'line 3: the code "010" is also on line 2'],
    ['code,name\n010,Alby\n,Borg\n', 'line 3: "code" is empty'],
    ['code,parent\n010,020\n020,010\n', 'is its own ancestor'],
    [
      'area_code,area,town_code,town\nN,North,010,Alby\nN,Nort,020,Borg\nS,South,030,Cray\n',
      'line 3: the code "N" is also on line 2, with another name',
    ],
    ['code,name\n', 'there are no codes'],
  ])('is refused: %j', async (table, message) => {
    expect((await checkText(VISITS, by(table, 'towns.csv'))).errors).toEqual([
      expect.stringContaining(message),
    ]);
  });

  test('never makes an import crash', async () => {
    const cell = fc.constantFrom('', '010', '020', 'N', 'Alby', '1', '2', '"', '\uD800');
    const header = fc.shuffledSubarray(['code', 'parent', 'level', 'name', 'fi', 'iri', ''], {
      minLength: 2,
    });
    const table = header.chain((names) =>
      fc
        .array(fc.array(cell, { minLength: names.length, maxLength: names.length }))
        .map((rows) => csv([names, ...rows])),
    );
    await fc.assert(
      fc.asyncProperty(table, async (text) => {
        const { errors, facts } = await checkText(VISITS, by(text, 'towns.csv'));
        expect(facts).toHaveLength(errors.length > 0 ? 0 : 6);
      }),
      { seed: 1, numRuns: 150 },
    );
  });
});

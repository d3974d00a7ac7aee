import Big from 'big.js';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkText, fileWith, imported } from './reading.js';
import { by } from './towns.js';

const px = (more, data = '1 2 3\n4 5 6;', lakes = '"Alder","Birch"') => `CHARSET="ANSI";
CONTENTS="Nests";
STUB="lake";
HEADING="year";
VALUES("lake")=${lakes};
VALUES("year")="2021","2022","2023";
${more}
DATA=
${data}
`;
const YES = 'ELIMINATION("lake")=YES;';
const open = (text, options?) => imported(fileWith(text), options);
const byYear = async (text) =>
  (
    await (await open(text)).cube('slice(by: { dimension: "year" }) { cells { raw } }')
  ).slice.cells.map(({ raw }) => raw);
const rootOf = async (text) =>
  (
    await (
      await open(text)
    ).cube('dimension(key: "lake") { root { total: property(predicate: "total") } }')
  ).dimension.root;

describe('ELIMINATION=YES', () => {
  test('lets a query leave the variable out', async () => {
    expect(await byYear(px(YES))).toEqual(['5', '7', '9']);
  });

  test('changes no node', async () => {
    const nodes = async (text) =>
      (await imported(fileWith(text), {}, 's/lakes')).cube(
        'dimension(key: "lake") { nodes { key ref sid name level { key } parent { key } } }',
      );
    expect(await nodes(px(YES))).toEqual(await nodes(px('')));
  });

  test('gives exact sums for every combination, and leaves the cells as written', async () => {
    const amount = fc
      .integer({ min: -99999, max: 99999 })
      .map((n) => new Big(n).div(100).toFixed(2));
    await fc.assert(
      fc.asyncProperty(fc.array(amount, { minLength: 6, maxLength: 6 }), async (cells) => {
        const sum = (...at) =>
          at.reduce((total, one) => total.plus(cells[one]), new Big(0)).toFixed(2);
        const figures = await (
          await open(px(`${YES} ELIMINATION("year")="yes";`, `${cells.join(' ')};`))
        ).figures();
        expect(Object.keys(figures)).toHaveLength(12);
        expect(figures).toMatchObject({
          'Birch|2021|Nests': cells[3],
          'lake|2022|Nests': sum(1, 4),
          'Alder|year|Nests': sum(0, 1, 2),
          'lake|year|Nests': sum(0, 1, 2, 3, 4, 5),
        });
      }),
      { seed: 1, numRuns: 4 },
    );
  });

  test.each([
    ['a marked or empty part is missing', '1 "" "."\n".." 5 ".";', ['..', '..', '.']],
    ['a nil is nothing', '1 "-" "-"\n"-" "-" "...";', ['1', '-', '...']],
  ])('gives sums in which %s', async (_, data, expected) => {
    expect(await byYear(px(YES, data))).toEqual(expected);
  });

  test('counts a row that KEYS leaves out as zeros, and still refuses one that it repeats', async () => {
    const keyed = (data) => px(`${YES} KEYS("lake")=VALUES;`, data, '"Alder","Birch","Cedar"');
    expect(await byYear(keyed('"Alder",1 2 3\n"Cedar",4 "" 6;'))).toEqual(['5', '..', '9']);
    await expect(open(keyed('"Alder",1 2 3\n"Alder",4 5 6;'))).rejects.toThrow('two values');
  });

  test('adds up only the tops of a hierarchy', async () => {
    const more = `${YES} HIERARCHIES("lake")="North","North":"Alder","South","South":"Birch";`;
    expect(
      await byYear(px(more, '1 1 1 1 1 1 2 3 4 2 3 4;', '"North","Alder","South","Birch"')),
    ).toEqual(['3', '4', '5']);
  });

  test('gives totals to the parents of a classification', async () => {
    const text = px(YES, '1 2 3 4 5 6 7 8 9;', '"Alby","Borg","Cray"');
    expect(await (await open(text, by(undefined, undefined, 'lake'))).figures()).toMatchObject({
      'North|2021|Nests': '5',
      'lake|2021|Nests': '12',
    });
  });

  test('sums nothing under AGGREGALLOWED=NO', async () => {
    const text = px(`${YES} AGGREGALLOWED=NO;`);
    expect(await rootOf(text)).toEqual({ total: '0' });
    expect(Object.keys(await (await open(text)).figures())).toHaveLength(6);
    expect(
      (await checkText(text, { ...by(undefined, undefined, 'lake'), sum: true })).errors,
    ).toEqual([expect.stringContaining('AGGREGALLOWED=NO')]);
  });

  test('never adds up measures', async () => {
    expect(
      Object.keys(await (await open(px(`${YES} CONTVARIABLE="lake";`))).figures()),
    ).toHaveLength(6);
  });

  test.each([
    ['All lakes', '0'],
    ['Both shores', '0'],
    ['Kaikki järvet', '0'],
    ['All other lakes', null],
    ['Kaikki muut', null],
  ])('takes %s for a total only if it could be one', async (value, total) => {
    expect(await rootOf(px(YES, undefined, `"Alder","${value}"`))).toEqual({ total });
  });

  test('stores only the sums that fit in --max-sum-cells, and all of the file', async () => {
    const text = px(`${YES} ELIMINATION("year")=YES;`);
    const cells = async (maxSumCells) => (await (await open(text, { maxSumCells })).cells()).length;
    expect([await cells(1), await cells(11), await cells(12)]).toEqual([6, 9, 12]);
  });

  test('is passed over, with a warning, where a value is the total or there would be too many cells', async () => {
    const text = px(YES, undefined, '"Total","Birch"');
    expect((await checkText(text)).warnings).toEqual([
      expect.stringContaining('line 7: "lake" is not summed: "Total" seems'),
    ]);
    expect(await rootOf(text)).toEqual({ total: '0' });
    expect((await checkText(px(YES), { maxSumCells: 8 })).warnings).toEqual([
      expect.stringContaining('--max-sum-cells'),
    ]);
  });
});

test.each([
  ['PX', px('ELIMINATION("lake")="Alder";')],
  [
    'JSON-stat',
    JSON.stringify({
      id: ['lake'],
      size: [2],
      value: [1, 2],
      dimension: {
        lake: {
          category: { index: ['Alder', 'Birch'] },
          extension: { eliminationValueCode: 'Alder' },
        },
      },
    }),
  ],
])('the elimination value of a %s file is marked as the total', async (_, text) => {
  const { dimension } = await (
    await open(text)
  ).cube('dimension(key: "lake") { nodes { total: property(predicate: "total") } }');
  expect(dimension.nodes.map(({ total }) => total)).toEqual(['0', '1', null]);
});

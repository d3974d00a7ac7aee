import { describe, expect, test } from 'vitest';
import { fileWith } from './reading.js';
import { parsed, readingOf } from './table-reading.js';

/** Reads a table, and checks that the options which it shows give the same cube. */
async function read(text: string) {
  const file = fileWith(text, 't.csv');
  const found = await readingOf(file);
  expect(found.errors).toEqual([]);
  const again = await readingOf(file, parsed(found.options));
  expect([again.shape, again.cells]).toEqual([found.shape, found.cells]);
  return found;
}

describe('a column of numbers', () => {
  test.each([
    [
      'is no measure if it is an index that pandas saved twice',
      'Unnamed: 0,Town,Year,Rate\n0,Alby,2020,1.5\n4,Borg,2020,2.5\n9,Alby,2021,1\n12,Borg,2021,2\n',
      'town:2 year:2* | rate',
    ],
    [
      'is no measure if it numbers rows that were sorted since',
      'index,Town,Boats\n1,Alby,17\n2,Borg,5\n0,Ceby,31\n4,Dal,8\n3,Eke,12\n',
      'town:5 | boats',
    ],
    [
      'called Q is no flag if the rows need it',
      'Price,Year,Q\n1.1,2020,1\n1.2,2020,2\n1.3,2021,1\n1.4,2021,2\n',
      'year:2* q:2 | price',
    ],
    [
      'with a year of its own extends a series of years',
      'Item,Actual 2020,Plan 2021,Plan 2022\nTax,11,25,37\nFees,42,58,69\n',
      'item:2 time:3* | Actual Plan',
    ],
  ])('%s', async (_, text, shape) => {
    expect(await read(text)).toMatchObject({ shape, warnings: [] });
  });
});

describe('years and their parts are one dimension', () => {
  test('with T1 to T4 across, but not with three of them', async () => {
    const all = await read('Ano,T1,T2,T3,T4\n2020,11,25,37,41\n2021,42,58,69,75\n');
    expect(all.shape).toBe('ano:10* | value');
    const some = await read('Ano,T1,T2,T3\n2020,11,25,37\n2021,42,58,69\n');
    expect(some.shape).toBe('ano:2* | t1 t2 t3');
  });

  test('where only the first month of each has the year', async () => {
    const { shape, cells } = await read('Period,Rate\n2020 Nov,1\nDec,2\n2021 Jan,3\nFeb,4\n');
    expect(shape).toBe('period:4* | rate');
    expect(cells).toMatchObject({ '2020 Dec|Rate': '2', '2021 Feb|Rate': '4' });
  });

  test('where each year heads its months', async () => {
    const { shape } = await read('Period,Rate\n2020,\nJan,1\nFeb,2\n2021,\nJan,3\nFeb,4\n');
    expect(shape).toBe('section:6* | rate');
  });
});

describe('a figure', () => {
  test.each([
    ['R$ 1.200,50', '1200.50'],
    ['US$5', '5'],
    ['–3.25', '-3.25'],
  ])('may be written as %s', async (text, value) => {
    const { cells, warnings } = await read(`Town;Sum\nAlby;${text}\nBorg;${text}\n`);
    expect([cells['Alby|Sum'], warnings]).toEqual([value, []]);
  });

  test('may have grouped digits beside figures that have none, with a warning', async () => {
    const { cells, warnings } = await read('Town,Boats,Total\nAlby,7738,"19,582"\nBorg,5,56\n');
    expect(cells['Alby|Total']).toBe('19582');
    expect(warnings).toEqual([expect.stringContaining('If it means 19.582, give --decimal comma')]);
  });
});

describe('a row under the headings', () => {
  const BODY = 'Alby,11,25,36\nBorg,42,58,100\nCeby,4,5,9\n';

  test.each(['1,2,3,4', 'A,1,2,3', ',1,2,3', '(1),(2),(3),(4)', '#adm1,#sail,#motor,#total'])(
    'is neither data nor a part of their names if it is %s',
    async (tags) => {
      const found = await read(`Town,Sail,Motor,Total\n${tags}\n${BODY}`);
      expect(found).toMatchObject({ shape: 'town:3 | sail motor total', warnings: [] });
    },
  );

  test.each([
    ['Alby,1,2,3\nBorg,4,5,6\n', 'Alby|Total'],
    ['A,1,2,3\nB,4,5,6\n', 'A|Total'],
  ])('is data if it only happens to count: %j', async (body, cell) => {
    expect((await read(`Town,Sail,Motor,Total\n${body}`)).cells[cell]).toBe('3');
  });

  test('has their numbers where they would not differ without', async () => {
    const { cells } = await read(`Town,Rooms,,\n,1,2,3\n${BODY}`);
    expect(cells['Borg|Rooms 2']).toBe('58');
  });
});

test('a unit at the right above the years is no heading of the last one', async () => {
  const found = await read('Boats,,\n,,Per cent\nTown,2020,2021\nAlby,11,25\nBorg,42,58\n');
  expect(found).toMatchObject({ shape: 'town:2 time:2* | value', warnings: [] });
});

test('months written as numbers are time under any header', async () => {
  const rows = ['2020.11', '2020.12', '2021.01', '2021.02'].map(
    (month, at) => `${at},${month},9.${at}`,
  );
  expect((await read(`,Wakati,Index\n${rows.join('\n')}\n`)).shape).toBe('wakati:4* | index');
});

test('a year that is given once holds for the numbered months under it', async () => {
  const { cells } = await read('Year,Month,Rate\n2020,11,1.5\n,12,1.6\n2021,1,1.7\n,2,1.8\n');
  expect(cells['2021|2|Rate']).toBe('1.8');
});

test('figures without a header get a warning, which either option ends', async () => {
  const text = 'Town,Boats,\nAlby,11,3.5\nBorg,42,7.5\n';
  expect((await read(text)).warnings).toEqual([expect.stringContaining("--ignore 'column 3'")]);
  for (const words of [
    ['--ignore', 'column 3'],
    ['--value', 'Boats,column 3'],
  ])
    expect((await readingOf(fileWith(text), parsed(words))).warnings).toEqual([]);
});

test.each([
  ['Town', 5, 'town:2 category:5 | value'],
  ['Year', 4, 'year:2* category:4 | value'],
  ['Year', 12, 'year:26* | value'],
])(
  'beside %s, the headings 1 to %d are months only if there are twelve',
  async (name, count, shape) => {
    const row = (step: number) => Array.from({ length: count }, (_, at) => (at + 1) * step).join();
    const [first, second] = name === 'Year' ? [2020, 2021] : ['Alby', 'Borg'];
    const text = `${name},${row(1)}\n${first},${row(7)}\n${second},${row(9)}\n`;
    expect((await read(text)).shape).toBe(shape);
  },
);

describe('a series', () => {
  const MONTHS = '202001,30.3,30.5\n202002,30.4,30.6\n202003,30.6,30.7\n202004,30.9,31.5\n';

  test('may have its codes and weights between its name and its figures', async () => {
    const about = 'Item,Alla,Mat\nEnglish,All,Food\nCode,0001,0161\nWeight,10000,2626\n';
    expect(await read(about + MONTHS)).toMatchObject({ shape: 'time:4* | alla mat', warnings: [] });
  });

  test('may end in periods that have no figures yet', async () => {
    const found = await read(`Month,All,Food\n${MONTHS}202005,,\n`);
    expect(found).toMatchObject({ shape: 'month:5* | all food', warnings: [] });
  });
});

test('a last column that is taken for the values for want of better gets a warning', async () => {
  const { warnings } = await read(
    'Town,Cars,Boats\nAlby,003,007\nBorg,1.5,12\nCeby,2.5,many\nDal,3.5,few\n',
  );
  expect(warnings).toContainEqual(expect.stringContaining('no column looks like figures'));
});

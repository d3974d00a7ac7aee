import { describe, expect, test } from 'vitest';
import { fileWith } from './reading.js';
import { readingOf } from './table-reading.js';
import { workbookOf } from './workbook.js';

const read = (text, options = {}) => readingOf(fileWith(text, 't.csv'), options);

describe('tables as databases export them', () => {
  test.each([
    ['Town,2019年,2020年\nAlby,1,2\nBorg,3,4\n', 'town:2 time:2* | value'],
    ['Town,2019년,2020년\nAlby,1,2\nBorg,3,4\n', 'town:2 time:2* | value'],
    ['When,Boats\n2019年1月,1\n2019年2月,2\n', 'when:2* | boats'],
    ['When,Boats\n2019년 1월 5일,1\n2019년 1월 6일,2\n', 'when:2* | boats'],
    ['When,Boats\n2019年第1季度,1\n2019年第2季度,2\n', 'when:2* | boats'],
  ])('have periods in Chinese, Japanese or Korean: %j', async (text, shape) => {
    expect(await read(text)).toMatchObject({ shape, warnings: [] });
  });

  test('may have a single year under the word for it', async () => {
    const { cells } = await read('Boats\nTown,Year\nTown,2020\nAlby,11\nBorg,12\n');
    expect(cells).toEqual({ 'Alby|2020|Value': '11', 'Borg|2020|Value': '12' });
  });

  test('lose the index of a filtered data frame', async () => {
    const text =
      ',Town,Year,Rate\n4,Alby,2020,1.5\n7,Borg,2020,2.5\n12,Alby,2021,1\n15,Borg,2021,2\n';
    expect((await read(text)).shape).toBe('town:2 year:2* | rate');
  });

  test('have uneven years as time, and the years of an era as no measure', async () => {
    const rows = [1920, 1925, 1945].flatMap((year, at) =>
      ['Alby', 'Borg', 'Ceby'].map((town, to) => `${town},${year - 1911},${year},${at * 7 + to}`),
    );
    const { shape } = await read(`Town,Reign,Count,Boats\n${rows.join('\n')}\n`);
    expect(shape).toMatch(/count:3\*? \| boats$/);
  });

  test('make no dimension of figures that are written out with their intervals', async () => {
    const { shape } = await read(`Id,Town,Year,Value,Numeric
31,Alby,2020,7.1 [7.0-7.3],7.12
45,Alby,2021,7.2 [7.1-7.4],7.23
58,Borg,2020,8.1 [8.0-8.3],8.14
77,Borg,2021,8.2 [8.1-8.4],8.25
`);
    expect(shape).toBe('town:2 year:2* | numeric');
  });

  const PXWEB = [
    ['Boats by Area, Sex, Year and Information'],
    [],
    [null, null, '2022', null, '2023'],
    [null, null, 'Owners', 'Share', 'Owners', 'Share'],
    ['Alby', 'Males', 10, 1.5, 11, 1.6],
    [null, 'Females', 12, '..', 13, 1.8],
    ['Borg', 'Males', 20, 2.5, 21, 2.6],
    [null, 'Females', 22, 2.7, 23, 2.8],
    [],
    ['Latest update:'],
    ['20240101 08:00'],
    [],
    ['Source:'],
    ['Harbour office'],
  ];
  test.each([
    ['t.csv', PXWEB.map((row) => `${row.join(';')}\n`).join('')],
    ['t.xlsx', workbookOf({ Boats: PXWEB })],
  ])('from PxWeb get their dimensions from the title: %s', async (name, content) => {
    expect(await readingOf(fileWith(content, name))).toMatchObject({
      shape: 'area:2 sex:2 time:2* | Owners Share',
      warnings: [],
      cells: { 'Borg|Females|2023|Owners': '23', 'Alby|Females|2022|Share': '..' },
    });
  });
});

describe('a file that is not one delimited table', () => {
  test.each(['Town,2020,2021', 'Age,Men,Women'])(
    'is refused at the second header %s, with options that read each table',
    async (header) => {
      const text = `Town,2022,2023\nAlby,1,2\nBorg,3,4\n\n${header}\nCeby,5,6\nDal,7,8\n`;
      expect((await read(text)).errors.join()).toMatch(/--last-line 3\..*--header-line 5\./);
      const values = async (options) => Object.values((await read(text, options)).cells).join();
      expect(await values({ lastLine: 3 })).toBe('1,2,3,4');
      expect(await values({ headerLine: 5 })).toBe('5,6,7,8');
    },
  );

  test('is told from one table with a blank line before figures that look like years', async () => {
    const text = 'Town,Men,Women\nAlby,1,2\nBorg,3,4\n\nCeby,2020,2021\nDal,7,8\n';
    expect(await read(text)).toMatchObject({ shape: 'town:4 | men women', warnings: [] });
  });

  test('gets a warning if two tables stand side by side', async () => {
    const text = 'Town,Births,,Age,Men\nAlby,1,,Young,5\nBorg,3,,Old,7\n';
    expect((await read(text)).warnings.join()).toContain('--ignore Age..Men');
    expect(await read(text, { ignore: ['Age..Men'] })).toMatchObject({
      shape: 'town:2 | births',
      warnings: [],
    });
  });

  test.each(['1.5', '1,5'])('is refused if spaces part its columns, with %s', async (rate) => {
    const { errors } = await read(`year town rate\n2022 Alby ${rate}\n2023 Alby ${rate}\n`);
    expect(errors.join()).toContain('spaces between them');
  });

  test('is refused if each line is quoted as a whole', async () => {
    const { errors } = await read('"Town\tBoats"\n"Alby\t1"\n');
    expect(errors.join()).toContain('Remove the quotes');
  });
});

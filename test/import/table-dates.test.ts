import { describe, expect, test } from 'vitest';
import { fileWith } from './reading.js';
import { parsed, readingOf } from './table-reading.js';

const read = (text: string, ...words: string[]) =>
  readingOf(fileWith(text, 't.csv'), parsed(words));
const down = (header: string, labels: string): string =>
  `${header};Boats\n${labels.replaceAll('|', ';7\n')};9\n`;

describe('periods', () => {
  test.each([
    ['in Russian', 'январь 2022 г.|февраль 2022 г.|март 2022 г.'],
    ['in Turkish', 'Ocak 2022|Şubat 2022|Mart 2022'],
    ['in Czech', 'leden 2022|únor 2022|březen 2022'],
    ['before a dotted leader', '1990 ......|1995\\1\\ ....|2000 2/'],
    ['with a quarter before a short year', "Q3 22|Q4-22|Q1'23"],
    ['that are marked as actual or forecast', '2021A|2022E|2023F'],
    ['that give their year once', '2021 Jan.|Febr.|März'],
  ])('are read %s', async (_, labels) => {
    const found = await read(down('When', labels));
    expect(found).toMatchObject({ shape: 'when:3* | boats', warnings: [] });
  });

  test('are not made of words that are short for a month in some language', async () => {
    const found = await read(down('Lamp', 'LED 2020|Pro 2021|Ara 2022'));
    expect(found).toMatchObject({ shape: 'lamp:3 | boats', warnings: [] });
  });

  test('are one dimension where a heading stands over the years and their months', async () => {
    const found = await read(
      'Period;;Boats\n2022.;január;5\n;február;7\n2023.;január;6\n;február;9\n',
    );
    expect(found).toMatchObject({ shape: 'period:6* | boats', warnings: [] });
  });

  test('across may have their years above them again', async () => {
    const found = await read(';2022;;2023\nTown;2022-11;2022-12;2023-01\nAlby;5;7;2\nBorg;6;9;4\n');
    expect(found).toMatchObject({ shape: 'town:2 time:3* | value', warnings: [] });
  });

  test.each(['2022 (1)', 'Prel. 2022'])(
    'across make no measure of the mark in %s',
    async (last) => {
      const found = await read(`Town;2020;2021;${last}\nAlby;5;7;2\nBorg;6;9;4\n`);
      expect(found).toMatchObject({ shape: 'town:2 time:3* | value', warnings: [] });
    },
  );

  test('come from months across that are named in two languages', async () => {
    const found = await read('Yıl;Ocak;Şubat\nYear;January;February\n2021;5;7\n2022;6;9\n');
    expect(found).toMatchObject({ shape: 'year:6* | value', warnings: [] });
  });
});

describe('dates that give no periods', () => {
  test.each(['Jan 22|Feb 22|Mar 22', '31.01.22|28.02.22|31.03.22', '44562|44593|44621'])(
    'get a warning, which its option ends: %s',
    async (labels) => {
      expect((await read(down('Date', labels))).warnings).toEqual([
        expect.stringMatching(/"Date" is not read as time.*give --dimension Date\.$/),
      ]);
      const found = await read(down('Date', labels), '--dimension', 'Date');
      expect(found).toMatchObject({ shape: 'date:3 | boats', warnings: [] });
    },
  );

  test.each([
    ['Jan 22;Feb 22', "--value 'Jan 22..Feb 22'", ['--value', 'Jan 22..Feb 22']],
    ['31.01.22;28.02.22', '--across Time', ['--across', 'Time']],
  ])('get one as headings too: %s', async (headings, option, words) => {
    const text = `Town;${headings}\nAlby;5;7\nBorg;6;9\n`;
    expect((await read(text)).warnings).toEqual([expect.stringContaining(`give ${option}.`)]);
    expect(await read(text, ...words)).toMatchObject({ warnings: [], errors: [] });
  });

  test('are not seen in codes of five digits', async () => {
    expect((await read(down('Zip', '44562|44593|44621'))).warnings).toEqual([]);
  });
});

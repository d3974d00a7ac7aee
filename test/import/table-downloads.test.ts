import { describe, expect, test } from 'vitest';
import { readDraft } from '../../src/import/read.js';
import { Report } from '../../src/import/report.js';
import { fileWith } from './reading.js';
import { parsed, readingOf } from './table-reading.js';

/** Reads a table, and checks that the options which it shows give the same cube. */
async function read(text: string) {
  const file = fileWith(text, 't.csv');
  const found = await readingOf(file);
  expect(found.errors).toEqual([]);
  const { shape, cells } = found;
  expect(await readingOf(file, parsed(found.options))).toMatchObject({ shape, cells });
  return found;
}

async function unitsOf(text: string) {
  const draft = await readDraft(fileWith(text, 't.csv'), { subject: 's', key: 'd' }, new Report());
  return draft?.triples.filter(({ predicate }) => predicate === 'unit').map(({ value }) => value);
}

describe('columns beside the figures', () => {
  test('are statuses under a header of flags and footnotes', async () => {
    const { cells } = await read('Town,Value,Flag and Footnotes\nAlby,11,b\nBorg,15,\n');
    expect(cells).toEqual({ 'Alby|Value': '11 b', 'Borg|Value': '15' });
  });

  test('are no measure if they number footnotes', async () => {
    const text = 'Town,Value,Value Footnotes\nAlby,1.5,1\nBorg,2.5,"1,26"\nCeby,3.5,2\n';
    expect((await read(text)).shape).toBe('town:3 | value');
  });

  test.each([
    ['2024', '5', ['2019', '2021', '2018'], 1],
    ['2023,2024', '5,7', ['2019', '2020', '2021'], 2],
  ])('describe the rows if they are years after the periods %s', async (head, row, years, size) => {
    const rows = ['Alby', 'Borg', 'Ceby'].map((town, at) => `${town},${at + 1}${row},${years[at]}`);
    const { shape } = await read(`Town,${head},Last survey\n${rows.join('\n')}\n`);
    expect(shape).toBe(`town:3 time:${size}* | value`);
  });

  test('are a measure, though empty, if they are named like the next one', async () => {
    const text = 'Year,Price of red wine,Price of dry wine\n2020,,1.5\n2021,,2.5\n';
    expect((await read(text)).shape).toBe('year:2* | price_of_red_wine price_of_dry_wine');
  });

  test('are the shares of the figures on their left, and have their own unit', async () => {
    const text = `Fleet
Units :,Boats

Town,Sail,%,Motor,%
T01 : Alby,30,37.5,50,62.5
T02 : Borg,10,25.0,30,75.0
`;
    const { cells, warnings } = await read(text);
    expect(warnings).toEqual([]);
    expect(cells).toMatchObject({ 'Alby|Sail %': '37.5', 'Borg|Motor': '30' });
    expect(await unitsOf(text)).toEqual(['Boats', '%', 'Boats', '%']);
  });
});

describe('labels', () => {
  test('are time if years and months have no header', async () => {
    const text = ';;Boats\n2020;January;11\n2020;February;15\n2021;January;12\n2021;February;18\n';
    expect(await read(text)).toMatchObject({ shape: 'year:6* | boats', warnings: [] });
  });

  test('take the header of their codes if they have none', async () => {
    const text =
      'Town,,Year,Value\n4,Alby Bay,2020,1.5\n4,Alby Bay,2021,2\n8,Borg Bay,2020,3\n8,Borg Bay,2021,4\n';
    expect((await read(text)).shape).toBe('town:2 year:2* | value');
  });

  test('are not filled down where most of them have no blank under them', async () => {
    const { cells } = await read(`Province,Country,Boats
North,Aland,11
South,Aland,25
East,Bland,13
,Cland,34
,Dland,17
`);
    expect(cells['(blank)|Cland|Boats']).toBe('34');
  });

  test.each([
    ['1/5/09 1/13/09 2/2/09', '*'],
    ['5/1/09 13/1/09 2/2/09', '*'],
    ['1/5/09 1/6/09 2/2/09', ''],
    ['13/01/05 14/01/05 15/01/05', ''],
  ])('with years of two digits are time only if their order is sure: %s', async (days, star) => {
    const rows = days.split(' ').map((day, at) => `${day},${at}.5\n`);
    expect((await read(`Date,Rate\n${rows.join('')}`)).shape).toBe(`date:3${star} | rate`);
  });
});

describe('a header', () => {
  test('may have dates with times of day', async () => {
    const { shape } = await read('Town,1/21/20 9:00,1/21/20 22:00\nAlby,1,5\nBorg,3,8\n');
    expect(shape).toBe('town:2 time:2* | value');
  });

  test('may describe a series, with its title under its code', async () => {
    const text = `;FX.D;FX.D_FLAGS
;Price of a crown;
Unit;USD;
Unit multiplier;Thousands;
2020-01-01;.;Holiday
2020-01-02;1.25;
2020-01-03;1.5;
`;
    const { shape, cells } = await read(text);
    expect(shape).toBe('time:3* | fx_d');
    expect(cells['2020-01-01|FX.D']).toBe('. Holiday');
    expect(await unitsOf(text)).toEqual(['USD (Thousands)']);
  });

  test('may describe a series by its id alone', async () => {
    const text =
      'Title;Boats;Codes\nId;00173;\nPeriod;;\n2020-Q1;44;A\n2020-Q2;64;A\n2020-Q3;34;P\n';
    expect((await read(text)).cells['2020-Q3|Boats']).toBe('34 P');
  });

  test('may give a unit in two parts', async () => {
    const text = 'Title,Sales\nId,AB\nPreUnit,£\nUnit,m\n2020,15\n2021,19\n2022,12\n';
    expect(await unitsOf(text)).toEqual(['£m']);
  });

  test('has groups above its periods, though a unit is under them', async () => {
    const { shape, cells } = await read(`Town,Alby,,Borg,
Crop,2020,2021,2020,2021
,Harvest,,,
Oats,1.1,1.2,1.3,1.4
Rye,2.1,2.2,2.3,2.4
`);
    expect(shape).toBe('crop:2 time:2* town:2 | harvest');
    expect(cells['Rye|2020|Borg|Harvest']).toBe('2.3');
  });

  test('does not take in a first year whose figures happen to be consecutive', async () => {
    const text = ',Alby,,Borg,\n,Oats,Rye,Oats,Rye\n2019,11,12,13,14\n2020,21,25,23,29\n';
    expect(Object.keys((await read(text)).cells)).toHaveLength(8);
  });
});

describe('rows between the figures', () => {
  test('give the unit of the rows under them', async () => {
    const text = `Item,2020,2021
,Persons,
Employed,120,130
Unemployed,12,10
,Percent,
Rate,9.1,7.1
`;
    expect(await read(text)).toMatchObject({ shape: 'item:3 time:2* | value', warnings: [] });
    expect(await unitsOf(text)).toEqual(['Persons', 'Persons', 'Percent']);
  });

  test('head sections, though they have fewer fields than the header', async () => {
    const text = 'Town,2020,2021\nMen\nAlby,31,35\nBorg,17,13\nWomen\nAlby,32,33\nBorg,18,19\n';
    expect((await read(text)).cells['Borg|Women|2021|Value']).toBe('19');
  });
});

import { describe, expect, test } from 'vitest';
import { readDraft } from '../../src/import/read.js';
import { Report } from '../../src/import/report.js';
import { check, fileWith } from './reading.js';
import { parsed, readingOf } from './table-reading.js';
import { partsOf, workbookOf, zipOf } from './workbook.js';

/** Reads a table, and checks that the options which it shows give the same cube. */
async function read(text: string | Uint8Array) {
  const file = fileWith(text, 't.csv');
  const found = await readingOf(file);
  expect(found.errors).toEqual([]);
  const { shape, cells } = found;
  expect(await readingOf(file, parsed(found.options))).toMatchObject({ shape, cells });
  return found;
}

async function valuesOf(wanted: string, text: string) {
  const draft = await readDraft(fileWith(text, 't.csv'), { subject: 's', key: 'd' }, new Report());
  return draft?.triples.filter(({ predicate }) => predicate === wanted).map(({ value }) => value);
}

const unitsOf = (text: string) => valuesOf('unit', text);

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

describe('units', () => {
  test.each([
    [
      'Year,Wheat,Price\n,tonnes,(EUR/t)\n2020,1,2\n2021,3,4\n',
      'year:2* | wheat price',
      ['tonnes', 'EUR/t'],
    ],
    ['Town,2020,2021\n,2015=100,\nAlby,1,2\nBorg,3,4\n', 'town:2 time:2* | value', ['2015=100']],
    [
      'Item,,2020,2021\nBoats,number,1,2\nCatch,tonnes,3,4\n',
      'item:2 time:2* | value',
      ['number', 'tonnes'],
    ],
  ])(
    'in a row or a column of their own name no measure or dimension: %j',
    async (text, shape, units) => {
      expect(await read(text)).toMatchObject({ shape, warnings: [] });
      expect(await unitsOf(text)).toEqual(units);
    },
  );

  test('stay in the names of measures that differ in nothing else', async () => {
    const { cells } = await read('Town,Boats,,Price\n,Number,%,EUR\nAlby,1,25,7\nBorg,3,75,8\n');
    expect(cells).toMatchObject({ 'Alby|Boats Number': '1', 'Alby|Boats %': '25' });
  });
});

describe('numbers of footnotes', () => {
  const NOTES = '\nFootnotes:\n1,"About all."\n2,"About the kinds."\n3,"Also canoes."\n';

  test('are no part of a label, and give its node the footnote', async () => {
    const text = `"Fleet 1"\n\n"Kind 2",2020,2021\n"Boats 2 3",1,2\n"Ships under 15",3,4\n${NOTES}`;
    const { shape, cells } = await read(text);
    expect(shape).toBe('kind:2 time:2* | value');
    expect(cells).toMatchObject({ 'Boats|2021|Value': '2', 'Ships under 15|2020|Value': '3' });
    expect(await valuesOf('note', text)).toContain('About the kinds.\n\nAlso canoes.');
  });

  test('are not looked for in labels that differ only in their numbers', async () => {
    const { cells } = await read(`Fleet\n\nZone,2020,2021\nZone 1,1,2\nZone 2,3,4\n${NOTES}`);
    expect(cells).toMatchObject({ 'Zone 1|2021|Value': '2', 'Zone 2|2020|Value': '3' });
  });

  test('do not join the figure that they are raised after', async () => {
    const strings =
      '<si><r><t>120</t></r><r><rPr><vertAlign val="superscript"/></rPr><t>5</t></r></si>';
    const rows = [
      ['Town', 'Boats'],
      ['Alby', { xml: 't="s"><v>0</v>' }],
      ['Borg', 7],
    ];
    const { cells } = await read(workbookOf({ Fleet: rows }, { strings }));
    expect(cells).toEqual({ 'Alby|Boats': '120 ⁵', 'Borg|Boats': '7' });
  });

  test('may lack their field where a row has none', async () => {
    const { cells } = await read('Town,Boats,Ships,Footnotes\nAlby,11,5\nBorg,12,6,1\nCeby,13,8\n');
    expect(cells).toMatchObject({ 'Alby|Ships': '5', 'Borg|Ships': '6' });
  });
});

describe('labels that come again', () => {
  const ROWS = [
    ['Fleet', 0, 10],
    ['Boats', 1, 6],
    ['Other', 2, 1],
    ['Ships', 1, 4],
    ['Other', 2, 3],
  ] as const;
  const csv = (label: (name: string, depth: number) => string): string =>
    `Kind,Count\n${ROWS.map(([name, depth, count]) => `${label(name, depth)},${count}\n`).join('')}`;
  function workbook() {
    const cell = (name, depth) => ({ xml: `s="${depth}" t="inlineStr"><is><t>${name}</t></is>` });
    const rows = ROWS.map(([name, depth, count]) => [cell(name, depth), count]);
    const styles = [0, 1, 2].map((steps) => `<xf><alignment indent="${steps}"/></xf>`).join('');
    const parts = partsOf({ Fleet: [['Kind', 'Count'], ...rows] });
    return zipOf({
      ...parts,
      'xl/styles.xml': `<styleSheet><cellXfs>${styles}</cellXfs></styleSheet>`,
    });
  }

  test.each([
    ['spaces', csv((name, depth) => '  '.repeat(depth) + name)],
    ['no-break spaces in quotes', csv((name, depth) => `"${'\u00A0'.repeat(depth)}${name}"`)],
    ["a worksheet's indents", workbook()],
  ])('are told apart by %s', async (_, content) => {
    expect(await read(content)).toMatchObject({ shape: 'kind:5 | count', warnings: [] });
    const { facts } = await check(fileWith(content));
    expect(facts.filter((fact) => fact.includes('Other'))).toEqual([
      'kind/Fleet/Boats/Other measure/count = 1',
      'kind/Fleet/Ships/Other measure/count = 3',
    ]);
  });

  test('go under their sections if most others come once', async () => {
    const text =
      'Item,Euros\nIncome,\nTaxes,5\nFees,6\nOther,7\nCosts,\nWages,8\nRents,9\nOther,3\n';
    expect((await read(text)).shape).toBe('section:8 | euros');
    expect((await check(fileWith(text))).facts).toContain('section/Costs/Other measure/euros = 3');
  });

  test('in blocks under totals of their own are crossed with those', async () => {
    const { shape, cells } = await read(
      'Group,Count\nAlby,3\nSail,1\nMotor,2\nBorg,9\nSail,4\nMotor,5\n',
    );
    expect(shape).toBe('group:3 section:2 | count');
    expect(cells).toMatchObject({ 'Total|Borg|Count': '9', 'Sail|Borg|Count': '4' });
  });

  test('in no such order are an error', async () => {
    const text = 'Group,Count\nAlby,3\nSail,1\nMotor,2\nBorg,9\nSail,4\nMotor,5\nCeby,6\nMotor,7\n';
    expect((await readingOf(fileWith(text))).errors[0]).toContain('two values for one cell');
  });

  test('are not needed, so indented labels that differ stay in one level', async () => {
    const { facts } = await check(fileWith('Kind,Count\nFleet,10\n  Boats,6\n'));
    expect(facts).toContain('kind/Boats measure/count = 6');
  });
});

describe('headings', () => {
  test.each([
    [
      'Town,"May 1, 2020",,Estimate,,\n,Census,Base,2020,2021,2022\nAlby,1,2,3,4,5\nBorg,6,7,8,9,0\n',
      'Alby|2020|May 1 Base',
      '2',
    ],
    [
      'Kind,Alby!!Count,Alby!!Error,Borg!!Count,Borg!!Error\nBoats,10,±1,20,±2\nShips,30,±3,40,±4\n',
      'Ships|Borg|Error',
      '4',
    ],
    ['Town,2019年度,2020年度\nAlby,1,2\nBorg,3,4\n', 'Borg|2019年度|Value', '3'],
    [
      'Sex,Men,,Women,\nAge,Adults,,Adults,\nTown,2020,2021,2020,2021\nAlby,1,2,3,4\nBorg,5,6,7,8\n',
      'Borg|2020|Women|Adults|Value',
      '7',
    ],
  ])('make dimensions in %j', async (text, cell, value) => {
    expect(await read(text)).toMatchObject({ cells: { [cell]: value }, warnings: [] });
  });

  test('have the name of the labels under the word for time, above sections too', async () => {
    const { shape } = await read(
      'Period,2020,2021\nTown,,\nAlby,1,2\nAbroad,,\nBorg,3,4\nCeby,5,6\n',
    );
    expect(shape).toBe('town:4 period:2* | value');
  });

  test('that are missing come from the title, where labels are given once', async () => {
    const text =
      '"Boats by town, kind and year"\n,,2020,2021\nAlby,Sail,1,2\n,Motor,3,4\nBorg,Sail,5,6\n,Motor,7,8\n';
    expect(await read(text)).toMatchObject({
      shape: 'town:2 kind:2 time:2* | value',
      warnings: [],
    });
  });
});

describe('columns of labels', () => {
  const crossed = (rows: string[], line: (row: string, year: number, figure: number) => string) =>
    [2020, 2021, 2022]
      .flatMap((year, at) => rows.map((row, to) => `${line(row, year, 101 + at * 17 + to * to)}\n`))
      .join('');

  test.each([
    ['old_code,new_code,town_name', ['11,A01,Alby', '12,A02,Borg', '15,A03,Ceby'], 'town_name:3'],
    ['town,town_cen', ['Alby,63', 'Borg,94', 'Ceby,86'], 'town:3'],
    [
      'ind_name,ind_id,ind_uuid,town',
      ['Fleet size,F1,X9,Alby', 'Fleet size,F1,X9,Borg'],
      'ind_name:1 town:2',
    ],
  ])('lose the second codes in %s', async (header, rows, shape) => {
    const body = crossed(rows, (row, year, figure) => `${row},${year},${figure}`);
    expect(await read(`${header},year,boats\n${body}`)).toMatchObject({
      shape: `${shape} year:3* | boats`,
      warnings: [],
    });
  });

  test('after the figures are the dimensions if they spell out the id of a series', async () => {
    const rows = ['S.1A|Alby,Sail', 'S.1B|Alby,Motor', 'S.2A|Borg,Sail', 'S.2B|Borg,Motor'];
    const body = crossed(rows, (row, year, figure) => row.replace('|', `,${year},${figure},`));
    expect((await read(`Series,Year,Boats,Town,Kind\n${body}`)).shape).toBe(
      'year:3* town:2 kind:2 | boats',
    );
  });

  test('are time if a data frame wrote its years with a decimal', async () => {
    expect((await read('year,boats\n2020.0,5\n2021.0,7\n')).shape).toBe('year:2* | boats');
  });

  test('are no flags, though their names are short and have no header', async () => {
    const { cells } = await read('Area,,2020,2021\n4,Oslo,1,2\n15,Rome,3,4\n23,Bern,5,6\n');
    expect(Object.keys(cells)).toContainEqual(expect.stringContaining('Rome|'));
  });
});

test('hundreds of lines of notes may follow a table', async () => {
  const notes = Array.from({ length: 300 }, (_, at) => `Note ${at} is on an item\n`).join('');
  const found = await read(`Town,2020,2021\nAlby,1,2\nBorg,3,4\n\n${notes}`);
  expect(found).toMatchObject({ shape: 'town:2 time:2* | value', warnings: [] });
});

describe('a figure', () => {
  const GAPS = 'Year,Change\n2020,-1.5\n2021,-999.0\n2022,2\n';

  test('that looks made up gets a warning, and --missing makes it a marker', async () => {
    expect((await read(GAPS)).warnings).toEqual([
      expect.stringContaining('line 3: -999.0 is read as a figure'),
    ]);
    expect(await readingOf(fileWith(GAPS), parsed(['--missing', '-999']))).toMatchObject({
      cells: { '2020|Change': '-1.5', '2021|Change': '..' },
      warnings: [],
    });
  });

  test('of nines among others of its size gets none', async () => {
    expect((await read(GAPS.replace('-1.5', '-700'))).warnings).toEqual([]);
  });

  test('has its digits grouped by a comma if commas part the fields, with a warning', async () => {
    const { cells, warnings } = await read('Town,Boats\nAlby,"1,234"\nBorg,56\n');
    expect(cells['Alby|Boats']).toBe('1234');
    expect(warnings).toEqual([expect.stringContaining('If it means 1.234, give --decimal comma')]);
  });
});

test('links are no codes of the labels beside them', async () => {
  const rows = ['Alby', 'Borg', 'Cley'].map((town, at) => `https://example.org/${at},${town},5\n`);
  const { options } = await read(`Page,Town,Boats\n${rows.join('')}`);
  expect(options).not.toContain('--label');
});

test('a title and blank lines may stand among the facts about series', async () => {
  const facts = 'Title,Boats,Nets\nUnits,Number,Number\n\nSource,Port,Port\nSeries ID,B1,N1\n';
  const { shape } = await read(`Fleet\n${facts}2023-01,5,7\n2023-02,6,9\n2023-03,4,8\n`);
  expect(shape).toBe('time:3* | boats nets');
});

test('the subtotals of a pivot table do not hide that it gives its labels once', async () => {
  const block = (town: string): string => `${town},Boats,5\n,Nets,7\n${town} Total,,12\n`;
  const { cells } = await read(`Town,Item,Sum\n${block('Alby')}${block('Borg')}Grand Total,,24\n`);
  expect(cells).toMatchObject({ 'Alby|Nets|Sum': '7', 'Borg|Nets|Sum': '7' });
});

test.each(['注：速報値', '\\1\\Revised.', '1/ Revised.', '-: Not available.'])(
  'a footnote may start as %s does',
  async (note) => {
    expect((await read(`Town,2020,2021\nAlby,1,2\nBorg,3,4\n${note}\n`)).warnings).toEqual([]);
  },
);

test('a table without blank labels is not filled down', async () => {
  expect((await read('Town,Boats\nAlby,5\nBorg,7\n')).options).not.toContain('--fill-down');
});

describe('a heading over the middle of its columns', () => {
  test('holds for those on its left too', async () => {
    const header = ',,Males,,,Females,\nTown,All,Urban,Rural,All,Urban,Rural\n';
    const { cells } = await read(`${header}Alby,30,10,20,70,25,45\nBorg,9,4,5,8,2,6\n`);
    expect(cells).toMatchObject({ 'Alby|Males|All': '30', 'Alby|Females|All': '70' });
  });

  test('does not take the last quarter of the year before', async () => {
    const header = ',,2021,,,,2022\nTown,Q4,Q1,Q2,Q3,Q4,Q1\n';
    const { cells } = await read(`${header}Alby,30,10,20,70,25,45\nBorg,9,4,5,8,2,6\n`);
    expect(cells).toMatchObject({ 'Alby|2021|Q4|Value': '25' });
  });
});

test('a list that goes on beside itself gets a warning', async () => {
  const { warnings } = await read('Town,Boats,Town,Boats\nAlby,5,Cley,8\nBorg,7,Dale,2\n');
  expect(warnings).toContainEqual(expect.stringContaining("give --ignore 'Town 2..Boats 2'"));
});

test('a ditto mark stands for the label above', async () => {
  const rows = 'Alby,Boats,5\n〃,Nets,7\nBorg,Boats,2\ndo.,Nets,3\n';
  const { cells } = await read(`Town,Item,Sum\n${rows}`);
  expect(cells).toMatchObject({ 'Alby|Nets|Sum': '7', 'Borg|Nets|Sum': '3' });
});

test('a fiscal year across is neither a calendar year nor a measure', async () => {
  const { cells } = await read('Town,FY 2020,FY 2021\nAlby,1,2\nBorg,3,4\n');
  expect(cells).toMatchObject({ 'Alby|FY 2021|Value': '2' });
});

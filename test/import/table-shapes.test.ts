import { describe, expect, test } from 'vitest';
import { fileWith, imported } from './reading.js';
import { parsed, readingOf } from './table-reading.js';
import { sheetXml, workbookOf } from './workbook.js';

const PAIRS = `Area Code,Area,Item Code,Item,Year Code,Year,Unit,Value,Flag
7,Northland,15,Barley,2022,2022,t,410,A
7,Northland,15,Barley,2023,2023,t,420,E
7,Northland,31,Eggs,2022,2022,1000 No,55,A
7,Northland,31,Eggs,2023,2023,1000 No,57,A
9,Southland,15,Barley,2022,2022,t,300,A
9,Southland,15,Barley,2023,2023,t,310,A
9,Southland,31,Eggs,2022,2022,1000 No,61,A
9,Southland,31,Eggs,2023,2023,1000 No,64,E
`;
const GAPS = `Entity,Code,Year,Ferries
Northland,NRT,2022,4
Northland,NRT,2023,5
Outer isles,,2022,40
Outer isles,,2023,50
Southland,STH,2022,7
Southland,STH,2023,8
`;
const COLONS = `DATAFLOW,REF_AREA: Reference area,TIME_PERIOD: Time period,OBS_VALUE,OBS_STATUS: Observation status
X:HERRING(1.0),AA: Northland,2022,11,E: Estimated value
X:HERRING(1.0),BB: Southland,2022,21,A: Normal value
`;
const BOOKKEEPING = `"REF_DATE","GEO","DGUID","Product","UOM","UOM_ID","SCALAR_FACTOR","SCALAR_ID","VECTOR","COORDINATE","VALUE","STATUS","SYMBOL","TERMINATED","DECIMALS"
"2023-01","Northland","2021X01","Kelp","Dollars","81","thousands","3","v101","1.1","31.0","","","","1"
"2023-01","Southland","2021X02","Kelp","Dollars","81","thousands","3","v102","2.1","12.5","E","","","1"
"2023-02","Northland","2021X01","Kelp","Dollars","81","thousands","3","v101","1.1","32.0","","p","","1"
"2023-02","Southland","2021X02","Kelp","Dollars","81","thousands","3","v102","2.1","","x","","","1"
`;
const FOOTNOTES = `Table 77-02
Residents;
;Reference day
;31.12.2023
Alby;10610
Borg;5210
__________
"First note
second line"
(c) Office, 2024
As of: 01.02.2024
`;
const MONTHS = `Year,Jan,Feb,Mar
2021,310,295,402
2022,288,301,415
2023,342,277,398
`;
const REMARKS = `Year,Town,Visits,Remarks
2022,Alby,5,checked
2023,Alby,6,
`;
const NESTED = `County,Town,2022,2023
North,Alby,5,6
North,Borg,7,8
South,Cray,1,2
`;
const SOURCES = `ref_area.label,source.label,sex.label,time,obs_value,obs_status.label
Northland,Survey A,Total,2022,810.5,Unreliable
Northland,Survey A,Total,2023,822.5,
Southland,Survey B,Total,2022,640.1,Break in series
Southland,Survey B,Total,2023,655.9,
`;
const TWO_HEADERS = `"GEO_ID","NAME","T01_001E","T01_001M",
"Geography","Geographic Area Name","Estimate!!Boats","Margin of Error!!Boats",
"05US01","Alby County","1400","130",
"05US02","Borg County","2500","210",
"05US03","Cray County","250,000+","***",
`;
const SERIES =
  'Title,Ferries,Fares\nUnit,Boats,Euros\nSeries ID,A1,A2\n2023-01,4,1.5\n2023-02,5,2.5\n2023-03,6,3.5\n';
const MERGED = workbookOf({
  Sheet: sheetXml(
    [
      ['Catch by town'],
      [],
      ['Town', 2022, null, 2023],
      [null, 'Cod', 'Pike', 'Cod', 'Pike'],
      ['Alby', 10, 3, 12, 4],
      ['Borg', 7, 2, 9, 1],
    ],
    '<mergeCells><mergeCell ref="B3:C3"/><mergeCell ref="A3:A4"/><mergeCell ref="D3:E3"/></mergeCells>',
  ),
});
const FLAGGED = workbookOf({
  Sheet: [
    ['Catch'],
    ['Unit of measure', null, 'Tonnes'],
    [],
    ['TIME', '2022', null, '2023'],
    ['GEO (Labels)'],
    ['Northland', 10, null, 12, 'p'],
    ['Southland', 7, 'e', 9],
    ['Eastland', ':', null, 5],
    [],
    ['Special value'],
    [':', 'not available'],
    ['p', 'provisional'],
  ],
});
const COVERED = workbookOf({
  Notes: [['About these tables'], [], ['Coverage:', 'Whole country'], ['Year:', 2023]],
  'Table 1': [
    ['Town', 'Year', 'Catch'],
    ['Alby', 2022, 10],
    ['Alby', 2023, 12],
    ['Borg', 2022, 7],
    ['Borg', 2023, 9],
  ],
});

const read = (content, options?) => readingOf(fileWith(content), options);
const open = (content, options?) => imported(fileWith(content), options);
const nodesOf = async ({ cube }, key, fields) =>
  (await cube(`dimension(key: "${key}") { root { children { ${fields} } } }`)).dimension.root
    .children;

test.each<any>([
  [
    'codes beside names',
    PAIRS,
    'area:2 item:2 year:2* | value',
    'Southland|Eggs|2023|Value',
    '64 E',
  ],
  ['codes with gaps', GAPS, 'entity:3 year:2* | ferries', 'Outer isles|2023|Ferries', '50'],
  ['columns that nest', NESTED, 'county:2 town:3 time:2* | value', 'South|Cray|2023|Value', '2'],
  [
    'several columns of figures',
    `Town,Year,Births,Deaths,Median age
Alby,2022,1204,980,41.2
Alby,2023,1187,1011,41.5
Borg,2022,530,612,46.8
Borg,2023,498,640,47.1
`,
    'town:2 year:2* | births deaths median_age',
    'Borg|2023|Deaths',
    '640',
  ],
  ['a remark after the figures', REMARKS, 'year:2* town:1 | visits', '2023|Alby|Visits', '6'],
  [
    'a caption over dates',
    `Table 77-01
Residents by district;;;
;Reference day;Reference day;Reference day
;31.12.2021;31.12.2022;31.12.2023
Alby;10400;10520;10610
Borg;5300;5280;5210
Cray;870;905;931
`,
    'district:3 reference_day:3* | value',
    'Borg|31.12.2022|Value',
    '5280',
  ],
  [
    'a code and a name in one cell',
    COLONS,
    'ref_area:2 time_period:1* | obs_value',
    'Northland|2022|OBS_VALUE',
    '11 E',
  ],
  [
    'years over sexes',
    `,2022,,2023,
Town,Men,Women,Men,Women
Alby,510,530,515,541
Borg,260,270,255,266
`,
    'town:2 time:2* sex:2 | value',
    'Borg|2023|Men|Value',
    '255',
  ],
  [
    'statuses in words',
    SOURCES,
    'ref_area_label:2 sex_label:1 time:2* | obs_value',
    'Northland|Total|2022|obs_value',
    '810.5 Unreliable',
  ],
  [
    'its values first',
    `V4_1,Data Marking,calendar-years,Time,admin-geography,Geography
12.5,,2022,2022,X01,Alby
,x,2023,2023,X01,Alby
14.1,,2022,2022,X02,Borg
15.0,p,2023,2023,X02,Borg
`,
    'time:2* geography:2 | v4_1',
    '2023|Borg|V4_1',
    '15.0 p',
  ],
  [
    'a flag for each year',
    `Area,Item,Y2021,Y2021F,Y2022,Y2022F
Northland,Barley,410,A,420,E
Southland,Barley,300,A,310,A
`,
    'area:2 item:1 time:2* | value',
    'Northland|Barley|2022|Value',
    '420 E',
  ],
  [
    'a flag on every value',
    `unit,geo\\TIME_PERIOD\t2021 \t2022 
PC,AA\t71.5 b\t70.1 p
PC,NA\t: @C\t60.1 e
`,
    'unit:1 geo:2 time:2* | value',
    'PC|AA|2021|Value',
    '71.5 b',
  ],
  [
    'bookkeeping',
    BOOKKEEPING,
    'ref_date:2* geo:2 product:1 | value',
    '2023-02|Northland|Kelp|VALUE',
    '32.0 p',
  ],
  ['months across', MONTHS, 'year:12* | value', 'Mar|Value', '398'],
  [
    'two kinds of space',
    `Town,Year,Visits
North\u00A0Harbour,2022,5
North Harbour,2023,6
`,
    'town:1 year:2* | visits',
    'North Harbour|2022|Visits',
    '5',
  ],
  [
    'coded categories',
    `Town,Group,Visits
Alby,1,50
Alby,2,61
Borg,1,72
Borg,2,83
`,
    'town:2 group:2 | visits',
    'Borg|1|Visits',
    '72',
  ],
  [
    'figures between its labels',
    `Town,Births,Year,Deaths
Alby,51,2022,40
Alby,62,2023,41
Borg,73,2022,42
Borg,84,2023,43
`,
    'town:2 year:2* | births deaths',
    'Borg|2022|Births',
    '73',
  ],
  [
    'numbered rows',
    `,Town,Visits
0,Alby,5
1,Borg,6
`,
    'town:2 | visits',
    'Borg|Visits',
    '6',
  ],
  [
    'a dimension called Symbol',
    `Symbol,Year,Price
AB,2022,1.5
AB,2023,1.6
CD,2022,2.5
CD,2023,2.6
`,
    'symbol:2 year:2* | price',
    'CD|2022|Price',
    '2.5',
  ],
  [
    'a unit that the rows need',
    `Crop,Unit,Value
Oats,t,5
Oats,ha,2
Rye,t,7
Rye,ha,3
`,
    'crop:2 unit:2 | value',
    'Rye|ha|Value',
    '3',
  ],
  [
    'currencies across',
    `Date,USD,JPY,GBP
2024-01-02,1.1,160.5,N/A
2024-01-03,1.2,161.5,0.8
`,
    'date:2* currency:3 | value',
    '2024-01-03|JPY|Value',
    '161.5',
  ],
  [
    'years joined to their measures',
    `Town,pop2022,pop2023
Alby,5,6
Borg,7,8
`,
    'town:2 time:2* | pop',
    'Borg|2022|pop',
    '7',
  ],
  [
    'years over quarters',
    `;2022;;2023
Town;Q3;Q4;Q1
Alby;1;2;3
Borg;4;5;6
`,
    'town:2 time:3* | value',
    'Borg|2022 Q4|Value',
    '5',
  ],
  [
    'three rows of headings',
    `,2022,,,,2023,,,
,Men,,Women,,Men,,Women,
Town,n,%,n,%,n,%,n,%
Alby,11,1.1,12,1.2,13,1.3,14,1.4
`,
    'town:1 time:2* sex:2 | n %',
    'Alby|2023|Men|%',
    '1.3',
  ],
  [
    'units under its names',
    `Town,Heat,Rain
,°C,mm
Alby,1.5,20
Borg,2.5,30
`,
    'town:2 | heat_c rain_mm',
    'Borg|Rain mm',
    '30',
  ],
  [
    'a unit under its years',
    `Town,2022,2023
,Persons,
Alby,15,20
Borg,25,30
`,
    'town:2 time:2* | value',
    'Borg|2023|Value',
    '30',
  ],
  [
    'labels given once',
    `Town,Sex,Visits
Alby,Men,1
,Women,2
Borg,Men,3
,Women,4
`,
    'town:2 sex:2 | visits',
    'Borg|Women|Visits',
    '4',
  ],
  [
    'sections',
    `Age,Visits
Men,
Young,11
Old,12
Women,
Young,13
Old,14
`,
    'age:2 section:2 | visits',
    'Young|Women|Visits',
    '13',
  ],
  ['a description of each series', SERIES, 'time:3* | ferries fares', '2023-02|Fares', '2.5'],
  [
    'flags in the cells of its figures',
    `Town,Visits
Alby,5*
Borg,6 (p)
Cray,7
`,
    'town:3 | visits',
    'Borg|Visits',
    '6 p',
  ],
  [
    'a long preamble',
    `${'# About this file, and more\n'.repeat(50)}Town,Year,Visits\nAlby,2022,5\nAlby,2023,6\n`,
    'town:1 year:2* | visits',
    'Alby|2023|Visits',
    '6',
  ],
  [
    'headers in Cyrillic',
    `Город,Год,Жители,Дома
Тверь,2022,50,7
Тверь,2023,60,8
Тверь,2024,70,9
`,
    'gorod:1 god:3* | zhiteli doma',
    'Тверь|2023|Дома',
    '8',
  ],
  ['merged headings', MERGED, 'town:2 time:2* | Cod Pike', 'Borg|2023|Cod', '9'],
  [
    'columns of flags without headings',
    FLAGGED,
    'geo_labels:3 time:2* | value',
    'Southland|2022|Value',
    '7 e',
  ],
  ['a cover sheet', COVERED, 'town:2 year:2* | catch', 'Borg|2023|Catch', '9'],
])(
  'a table with %s needs no options, and those shown say the same',
  async (_, content, shape, cell, value) => {
    const found = await read(content);
    expect(found).toMatchObject({ errors: [], warnings: [], shape, cells: { [cell]: value } });
    expect(await read(content, parsed(found.options))).toEqual({ ...found, advice: [] });
  },
);

describe('what is around the figures is kept:', () => {
  test('the codes and the unit of each item', async () => {
    const dataset = await open(PAIRS);
    expect(await nodesOf(dataset, 'item', 'code name unit: property(predicate: "unit")')).toEqual([
      { code: '15', name: 'Barley', unit: 't' },
      { code: '31', name: 'Eggs', unit: '1000 No' },
    ]);
  });

  test('a name that has no code', async () => {
    expect(await nodesOf(await open(GAPS), 'entity', 'code name')).toEqual([
      { code: 'NRT', name: 'Northland' },
      { code: null, name: 'Outer isles' },
      { code: 'STH', name: 'Southland' },
    ]);
  });

  test('the unit with its scale', async () => {
    expect((await (await open(BOOKKEEPING)).cube('measures { unit }')).measures).toEqual([
      { unit: 'Dollars (thousands)' },
    ]);
  });

  test('the units of described series', async () => {
    expect((await (await open(SERIES)).cube('measures { unit }')).measures).toEqual([
      { unit: 'Boats' },
      { unit: 'Euros' },
    ]);
  });

  test('a remark on its cell', async () => {
    const { slice } = await (
      await open(REMARKS)
    ).cube(
      'slice(by: [{ dimension: "year" }, { dimension: "town" }]) { cells { value notes { text } } }',
    );
    expect(slice.cells).toEqual([
      { value: 5, notes: [{ text: 'checked' }] },
      { value: 6, notes: [] },
    ]);
  });

  test('a source on the area that it depends on', async () => {
    expect(
      await nodesOf(await open(SOURCES), 'ref_area_label', 'property(predicate: "source_label")'),
    ).toEqual([{ property: 'Survey A' }, { property: 'Survey B' }]);
  });

  test('the meaning of a flag', async () => {
    const { slice } = await (
      await open(COLONS)
    ).cube(
      'slice(by: [{ dimension: "ref_area", codes: ["AA"] }, { dimension: "time_period" }]) { cells { status statusName } }',
    );
    expect(slice.cells).toEqual([{ status: 'E', statusName: 'Estimated value' }]);
  });

  test('a unit above the table, and a legend under it', async () => {
    const { measures, slice } = await (
      await open(FLAGGED)
    ).cube(
      'measures { unit } slice(by: [{ dimension: "geo_labels" }, { dimension: "time" }]) { cells { statusName } }',
    );
    expect(measures).toEqual([{ unit: 'Tonnes' }]);
    expect(slice.cells.flatMap((cell) => cell.statusName ?? [])).toEqual([
      'provisional',
      'not available',
    ]);
  });

  test('the title and the footnotes', async () => {
    const { cube, figures } = await open(FOOTNOTES);
    expect(await figures()).toEqual({
      'Alby|31.12.2023|Value': '10610',
      'Borg|31.12.2023|Value': '5210',
    });
    expect(await cube('name notes { text }')).toEqual({
      name: 'Residents',
      notes: [
        { text: 'Table 77-02\nFirst note\nsecond line\n(c) Office, 2024\nAs of: 01.02.2024' },
      ],
    });
  });

  test('the codes and the names of a header of two rows', async () => {
    const { cube, figures } = await open(TWO_HEADERS);
    expect((await cube('measures { key name }')).measures).toEqual([
      { key: 'measure/t01_001e', name: 'Estimate!!Boats' },
      { key: 'measure/t01_001m', name: 'Margin of Error!!Boats' },
    ]);
    expect(await figures()).toMatchObject({
      'Cray County|Estimate!!Boats': '250,000+',
      'Cray County|Margin of Error!!Boats': '***',
    });
  });

  test('the period of each month under its year', async () => {
    const { slice } = await (
      await open(MONTHS)
    ).cube(
      'slice(by: [{ dimension: "year", level: "month", last: 2 }]) { cells { value nodes { period { iso } } } }',
    );
    expect(slice.cells.map(({ value, nodes }) => [nodes[0].period.iso, value])).toEqual([
      ['2023-02', 277],
      ['2023-03', 398],
    ]);
  });
});

test('a column that is called like a predicate of access is only a note', async () => {
  const { cube } = await open('Town,Visits,Password,Hidden\nAlby,5,one,yes\nBorg,6,two,no\n');
  const { slice } = await cube('slice(by: [{ dimension: "town" }]) { cells { value } }');
  expect(slice.cells).toEqual([{ value: 5 }, { value: 6 }]);
});

test('a table without a title is named by its dataset', async () => {
  const { cube } = await imported(fileWith(GAPS), {}, 's/ferry_lines');
  expect(await cube('key name')).toEqual({ key: 'fact_ferry_lines', name: 'Ferry lines' });
});

test('a row that is repeated exactly counts once, unless rows are summed', async () => {
  const text = 'Date,Riders\n2024-01-01,100\n2024-01-02,120\n2024-01-02,120\n';
  expect(await read(text)).toMatchObject({
    cells: { '2024-01-02|Riders': '120' },
    warnings: [expect.stringContaining('line 4: this row repeats line 3, and counts once')],
  });
  expect(await (await open(text, { sum: true })).figures()).toMatchObject({
    '2024-01-02|Riders': '240',
  });
});

test('headers that are spelled alike in Latin letters keep their keys in any order', async () => {
  const measures = async (header) =>
    (await read(`Town,${header}\nAlby,1,2\n`)).shape.split(' ').slice(2);
  const [first, second] = await measures('事,市');
  expect(first).not.toBe(second);
  expect(await measures('市,事')).toEqual([second, first]);
});

test('a code that was renamed is one node, with a warning', async () => {
  const text =
    'Area code,Area,Year,Visits\n7,Old,2022,1\n7,New,2023,2\n9,South,2022,3\n9,South,2023,4\n';
  expect(await read(text)).toMatchObject({
    shape: 'area:2 year:2* | visits',
    warnings: [expect.stringContaining('It keeps the first name')],
  });
});

test('rows above codes that look like years are data, not a description', async () => {
  const { cells } = await read(
    'id,Rate\n1001,0.9\n1003,0.8\n1005,0.7\n2013,0.6\n2016,0.5\n2020,0.4\n',
  );
  expect(Object.keys(cells)).toHaveLength(6);
});

test('first rows that have words for figures are data, with a warning', async () => {
  const { cells, warnings } = await read('Town,A,B\nAlby,withheld,closed\nCray,5,7\nDale,6,8\n');
  expect(cells).toMatchObject({ 'Alby|A': 'withheld', 'Dale|B': '8' });
  expect(warnings[0]).toContain('If this is the header, give --header-line');
});

test('columns that nest get advice', async () => {
  expect((await read(NESTED)).advice).toEqual([expect.stringContaining('--hierarchy County,Town')]);
});

test('a constant unit stays the dimension that it was in the first release', async () => {
  const text = 'Town,Unit,Value\nAlby,t,5\nBorg,t,6\n';
  expect((await read(text)).shape).toBe('town:2 unit:1 | value');
  expect((await (await open(text)).cube('measures { unit }')).measures).toEqual([{ unit: 't' }]);
});

test('a pair or a key that fails only far down a long table is not assumed', async () => {
  const rows = Array.from(
    { length: 200_000 },
    (_, at) => `t${at % 400},d${Math.floor(at / 400)},5,plain\n`,
  );
  rows.splice(150_001, 0, 't7,d7,6,other\n');
  const { shape, errors } = await read(`Town,Day,Visits,Kind\n${rows.join('')}`);
  expect({ shape, errors }).toEqual({ shape: 'town:400 day:500 kind:2 | visits', errors: [] });
});

const lines = (count, line) => Array.from({ length: count }, (_, at) => `${line(at)}\n`).join('');

test.each([
  [
    'only numbers the rows',
    `id,Town,Sum\n${lines(6, (at) => `${at + 1},${'ab'[at % 2]}x,${at * 7}.5`)}`,
    ['--ignore id --sum', '--dimension id'],
  ],
  ['coordinates', 'Town,Lat,Lon\nAlby,60.1,24.9\nBorg,61.5,23.8\n', ['--value Lat,Lon']],
  ['looks like figures', 'Depth,Heat\n0.5,11\n1.7,9\n4.2,8\n', ['--dimension Depth']],
  [
    'may be codes',
    'Town,Deaths,Year,Births\nAlby,2,2023,5\nAlby,0,2024,6\nBorg,0,2023,7\nBorg,2,2024,8\n',
    ['--dimension Deaths', '--value Deaths,Births'],
  ],
  [
    'not among the values',
    'Town,2022,2023,Change\nAlby,11,13,2\nBorg,15,19,4\n',
    ['--attribute Change'],
  ],
  ['has no header', ',Visits\nAlby,5\nBorg,6\n', ["--rename 'column 1=NAME'"]],
  [
    'nearly empty',
    `From,To,Trips\n${lines(200, (at) => `from ${at % 100},to ${(at * 7) % 101},${at}`)}`,
    ['--dimension From,To'],
  ],
])('the doubt "%s" names options that end it', async (doubt, text, remedies) => {
  const { warnings } = await read(text);
  expect(warnings).toEqual([expect.stringContaining(doubt)]);
  for (const remedy of remedies) {
    expect(warnings[0]).toContain(remedy);
    const words = remedy.match(/'[^']*'|\S+/g).map((word) => word.replaceAll("'", ''));
    expect(await read(text, parsed(words))).toMatchObject({ errors: [], warnings: [] });
  }
});

test('a list of figures with no labels is refused', async () => {
  expect(
    (
      await read(
        'Weight,Income\n31.5,1.5\n31.5,2.5\n47.5,1.5\n47.5,1.7\n47.5,1.7\n31.5,1.5\n20.5,3\n',
      )
    ).errors,
  ).toEqual([expect.stringContaining('no column of labels tells the rows apart')]);
});

test('--plain reads a table as the first release did', async () => {
  expect((await read(PAIRS, { plain: true })).shape).toBe(
    'area_code:2 area:2 item_code:2 item:2 year_code:2* year:2* unit:2 | value',
  );
  expect((await read('Город,Год,Жители\nТверь,2022,50\n', { plain: true })).shape).toMatch(
    /^dimension:1 dimension_2:1\*? \| value$/,
  );
});

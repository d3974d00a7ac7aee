import { describe, expect, test } from 'vitest';
import { checkText, fileWith, imported } from './reading.js';
import { workbookOf } from './workbook.js';

const open = (text, options?) => imported(fileWith(text), options);
const DIMENSIONS = 'dimensions { key role }';

describe('a wide table', () => {
  test('has its periods read as a dimension', async () => {
    const text = 'Town;2023;2024\nEspoo;1 200;..\nOulu;;3,5\n';
    expect(await checkText(text)).toEqual({
      errors: [],
      warnings: [],
      facts: [
        'town/Espoo time/2023 measure/value = 1200',
        'town/Espoo time/2024 measure/value = ..',
        'town/Oulu time/2024 measure/value = 3,5',
      ],
    });
    expect((await checkText(text, { across: 'Year' })).facts[0]).toContain('year/2023');
  });

  test.each([
    ['2024Q1,2024Q2', '2024Q2 measure/value'],
    ['2024M01,2024M02*', '2024M02* measure/value'],
    ['2022/23,2023/24', '2023/24 measure/value'],
    ['31.12.2023,31.12.2024', '31.12.2024 measure/value'],
    ['Jan 2024,Feb 2024', 'Feb 2024 measure/value'],
    ['Jan-24,Feb-24', 'Feb-24 measure/value'],
    ['2023 [YR2023],2024 [YR2024]', '2024 measure/value'],
    ['pop_2023,pop_2024', '2024 measure/pop'],
    ['Births (2023),Births (2024)', '2024 measure/births'],
  ])('knows the periods %s', async (header, last) => {
    const { facts } = await checkText(`x,${header}\na,1,2\n`);
    expect(facts[1]).toBe(`x/a time/${last} = 2`);
  });

  test('has a measure for each text beside the periods, as in the CSV of PxWeb', async () => {
    const { figures, cube } = await open(
      '"Vital statistics"\n\n"Area","2023 Births","2023 Deaths","2024 Births","2024 Deaths"\n"Oulu",1,2,3,4\n',
    );
    expect(await figures()).toEqual({
      'Oulu|2023|Births': '1',
      'Oulu|2023|Deaths': '2',
      'Oulu|2024|Births': '3',
      'Oulu|2024|Deaths': '4',
    });
    expect((await cube('measures { name }')).measures).toEqual([
      { name: 'Births' },
      { name: 'Deaths' },
    ]);
  });

  test('may have a column of labels after its periods', async () => {
    const { facts } = await checkText('2024,2023,Town\n1,2,Oulu\n');
    expect(facts).toEqual([
      'town/Oulu time/2024 measure/value = 1',
      'town/Oulu time/2023 measure/value = 2',
    ]);
  });

  test('has any columns made a dimension by --across, and summed', async () => {
    const options = { value: ['men..other'], across: 'Sex', ignore: ['All'], sum: true };
    const { figures } = await open('Town,Men,Women,Other,All\nOulu,1,2,4,7\n', options);
    expect(await figures()).toMatchObject({ 'Oulu|Women|Value': '2', 'Total|Total|Value': '7' });
  });

  test('has its periods as measures where --value alone names them', async () => {
    const { facts } = await checkText('x,2023,2024\na,1,2\n', { value: ['2023..2024'] });
    expect(facts).toEqual(['x/a measure/2023 = 1', 'x/a measure/2024 = 2']);
  });

  test('gets the labels that a worksheet gives only once, and ends where it is told to', async () => {
    const rows = [
      ['Area', 'Sex', 2023, 2024],
      ['Oulu', 'Men', 1.234, 2],
      [null, 'Women', null, 4],
      ['Updated', 'today'],
    ];
    const { facts } = await checkText(workbookOf({ Data: rows }), { fillDown: true, lastLine: 3 });
    expect(facts).toEqual([
      'area/Oulu sex/Men time/2023 measure/value = 1.234',
      'area/Oulu sex/Men time/2024 measure/value = 2',
      'area/Oulu sex/Women time/2024 measure/value = 4',
    ]);
  });

  test.each([
    [
      'x,2023,2024,Change\na,1,2,1\n',
      { plain: true },
      '"Change" is not one. Leave it out with --ignore',
    ],
    [
      ',Men,,Women,\nx,2023,2024,2023,2024\na,1,2,3,4\n',
      { headerLine: 2 },
      '"2023" heads two columns',
    ],
    [
      'x,2023,2024\n,Births,Deaths\na,1,2\n',
      { plain: true },
      'the header seems to go on in the next row',
    ],
    ['a,2023,1950\nb,2023,17\n', {}, 'this row is taken for the header'],
    ['x,Men,Women\na,1,2\n', { across: 'Sex' }, 'name the columns of that dimension with --value'],
    ['x,a,b\nr,1,2\n', { value: ['a..c'] }, '--value names "c", which is not in the header'],
  ])('is refused where it would be misread: %j', async (text, options, message) => {
    expect((await checkText(text, options)).errors).toEqual([expect.stringContaining(message)]);
  });
});

describe("a statistical office's table needs no options:", () => {
  test('the World Bank', async () => {
    const { cells } = await open(`"Data Source","Indicators",
"Last Updated Date","2025-01-31",

"Country Name","Country Code","Indicator Name","Indicator Code","2023","2024",
"Korea, Rep.","KOR","People","SP.POP","","51.7",
"Tuvalu","TUV","People","SP.POP","","",
`);
    expect(await cells()).toMatchObject([
      {
        value: 51.7,
        nodes: expect.arrayContaining([
          expect.objectContaining({ code: 'KOR', name: 'Korea, Rep.' }),
          expect.objectContaining({
            code: 'SP.POP',
            name: 'People',
            dimension: { key: 'measure' },
          }),
          expect.objectContaining({ code: '2024' }),
        ]),
      },
    ]);
  });

  test("Eurostat's TSV", async () => {
    const { facts } = await checkText(
      'unit,geo\\TIME_PERIOD\t2023 \t2024 \nPC,AT\t1.5 \t2.5 bp\nPC,BE\t: \t: c\n',
    );
    expect(facts).toEqual([
      'unit/PC geo/AT time/2023 measure/value = 1.5',
      'unit/PC geo/AT time/2024 measure/value = 2.5 bp',
      'unit/PC geo/BE time/2023 measure/value = :',
      'unit/PC geo/BE time/2024 measure/value = c',
    ]);
  });

  test("Eurostat's SDMX-CSV", async () => {
    const text = `DATAFLOW,LAST UPDATE,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG,CONF_STATUS
ESTAT:X(1.0),01/02/24 23:00:00,AT,2024,4.5,p,
ESTAT:X(1.0),01/02/24 23:00:00,BE,2024,,,C
`;
    expect(await checkText(text)).toEqual({
      errors: [],
      warnings: [],
      facts: [
        'geo/AT time_period/2024 measure/obs_value = 4.5 p',
        'geo/BE time_period/2024 measure/obs_value = C',
      ],
    });
  });

  test("the OECD's SDMX-CSV with labels, whose multiplier stays with its figures", async () => {
    const text = `STRUCTURE,STRUCTURE_ID,STRUCTURE_NAME,ACTION,REF_AREA,Reference area,MEASURE,Measure,TIME_PERIOD,Time period,OBS_VALUE,Observation value,OBS_STATUS,Observation status,UNIT_MULT,Unit multiplier,DECIMALS,Decimals
DATAFLOW,X,Aid,I,FIN,Finland,ODA,Net aid,2024,,1.5,,E,Estimated,6,Millions,2,Two
`;
    const { figures, cube } = await open(text);
    expect(await figures()).toEqual({ 'Finland|2024|Millions|Net aid': '1.5 E' });
    expect((await cube(DIMENSIONS)).dimensions).toContainEqual({
      key: 'time_period',
      role: 'time',
    });
    expect((await checkText(text, { plain: true })).warnings).toEqual([
      expect.stringContaining('without its attributes "DECIMALS"'),
    ]);
    expect((await checkText(text, { hierarchy: ['DECIMALS'] })).facts[0]).toContain('decimals/2');
  });

  test("PxStat's CSV", async () => {
    const { figures, cube } = await open(
      '"STATISTIC","Statistic Label","TLIST(Q1)","Quarter","C01V02","Crop","UNIT","VALUE"\n"A1","Yield","20241","2024Q1","012","Oats","Tonnes","7.9"\n',
    );
    expect(await figures()).toEqual({ '2024Q1|Oats|Yield': '7.9' });
    expect((await cube('measures { unit }')).measures).toEqual([{ unit: 'Tonnes' }]);
  });

  test('one whose column of values is called so, but is not the last', async () => {
    expect(
      await checkText('GEO,VALUE,STATUS,DECIMALS\nCanada,8.5,E,1\n', { plain: true }),
    ).toMatchObject({
      facts: ['geo/Canada decimals/1 measure/value = 8.5 E'],
      warnings: expect.arrayContaining([
        expect.stringContaining('the values are taken from "VALUE"'),
      ]),
    });
  });
});

describe('the sign of a unit', () => {
  test('becomes the unit of a measure whose values all have it', async () => {
    const text = 'x,share,cost\na,12.5%,"-$1,200.50"\nb,7 %,0\n';
    const { figures, cube } = await open(text, { value: ['share,cost'] });
    expect(await figures()).toEqual({
      'a|share': '12.5',
      'a|cost': '-1200.50',
      'b|share': '7',
      'b|cost': '0',
    });
    expect((await cube('measures { unit }')).measures).toEqual([{ unit: '%' }, { unit: '$' }]);
  });

  test.each([
    ['5 €', '$5'],
    ['50%', '0.5'],
  ])('is never dropped from %s beside %s', async (a, b) => {
    const { facts, warnings } = await checkText(`x;n\na;${a}\nb;${b}\n`);
    expect(facts[0]).toBe(`x/a measure/n = ${a}`);
    expect(warnings[0]).toContain(`line 2: "${a}" is not a number`);
  });
});

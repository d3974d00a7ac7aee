import { beforeAll, describe, expect, it } from 'vitest';
import { care, careWith } from '../support/care.js';
import { serving } from '../support/gateway.js';
import { download, linesOf, sheetsOf } from './download.js';

const LABELS = ['=1+1', '+358', '-14', '@home', 'a,"b"\nc', 'x;=2', '<b>&\u0007_x0041_ 😀'];
const ODD = `by: [{dimension: "area", keys: ${JSON.stringify(LABELS.map((_, at) => `odd${at}`))}}]`;
const COUNT = 20_000;
const many = (line) => Array.from({ length: COUNT }, (_, at) => line(at)).join('\n');

let api;
beforeAll(async () => {
  api = await serving({
    'health/care': careWith({
      tree: LABELS.map((_, at) => `odd${at};north;area;town;urn:odd:${at}`).join('\n'),
      meta: LABELS.map((label, at) => `urn:odd:${at};name;;"${label.replaceAll('"', '""')}"`)
        .concat('urn:area:oulu;note;;Too few to show')
        .join('\n'),
      facts: 'odd0;years;patients;-5\nodd1;years;patients;=cmd\nodd2;years;patients;-',
    }),
    'health/flags': {
      ...care,
      'fact_care.csv': 'area_key;measure_key;val;status\nsouth;rate;2.5;p\nnorth;rate;;c\n',
    },
    'health/big': careWith({
      tree: many((at) => `n${at};north;area;street;urn:n:${at}`),
      facts: many((at) => `n${at};years;patients;${at * 7919}`),
    }),
  });
});

const sliceFile = (format, args, cube = 'care') =>
  download(
    api,
    `{ cube(path: "health/${cube}") { slice(${args}) { download(format: ${format}) } } }`,
  );
const tableFile = (format, args, options = '', cube = 'care') =>
  download(
    api,
    `{ cube(path: "health/${cube}") { slice(${args}) { table${options} { download(format: ${format}) } } } }`,
  );

const NESTED = `by: [{dimension: "area", keys: ["fi", "oulu"]}, {dimension: "time", last: 2},
  {dimension: "measure", keys: ["patients", "rate"]}]`;
const FLAGGED = `by: [{dimension: "area", keys: ["south", "north"]}],
  where: [{dimension: "measure", keys: ["rate"]}]`;

describe('CSV', () => {
  it('has a line for each cell of a slice, with ids, exact digits and statuses', async () => {
    const response = await sliceFile(
      'CSV',
      `by: [{dimension: "area", keys: ["fi", "oulu"]}, {dimension: "measure", keys: ["patients", "cost"]}],
      where: [{dimension: "time", codes: ["2024"]}]`,
    );
    expect(response.headers.get('content-type')).toBe('text/csv; charset=utf-8');
    expect(
      Buffer.from(await response.arrayBuffer())
        .toString()
        .split('\r\n'),
    ).toEqual([
      '\uFEFFArea (id),Area,measure (id),measure,Year (id),Year,value,status',
      'fi,Whole country,patients,Patients,2024,2024,1000,',
      'fi,Whole country,cost,Cost,2024,2024,12345678901234567890.123,',
      '564,Oulu,patients,Patients,2024,2024,,..',
      '564,Oulu,cost,Cost,2024,2024,,',
      '',
    ]);
  });

  it('keeps a flag beside its number', async () => {
    expect((await linesOf(await sliceFile('CSV', FLAGGED, 'flags'))).slice(1)).toEqual([
      'south,South,rate,Rate,2.50,p',
      'north,North,rate,Rate,,c',
    ]);
  });

  it('lays a table out as it is shown', async () => {
    expect(await linesOf(await tableFile('CSV', NESTED, '(columns: ["time", "measure"])'))).toEqual(
      [
        ',2023,2023,2024,2024',
        'Area,Patients,Rate,Patients,Rate',
        'Whole country,800,,1000,1.01',
        'Oulu,210,,..,',
      ],
    );
  });

  it('keeps labels and markers from becoming formulas, and negative numbers as they are', async () => {
    expect((await (await tableFile('CSV', ODD)).text()).split('\r\n').slice(1, 7)).toEqual([
      "'=1+1,-5",
      "'+358,'=cmd",
      "'-14,-",
      "'@home,",
      '"a,""b""\nc",',
      '"x;=2",',
    ]);
  });
});

describe('XLSX', () => {
  it('holds unrounded numbers that show their decimals, and explains them on a second sheet', async () => {
    const where = 'where: [{dimension: "time", codes: ["2024"]}]';
    const by = `by: [{dimension: "area", keys: ["north", "oulu"]},
      {dimension: "measure", keys: ["patients", "rate", "cost"]}]`;
    const [data, about] = await sheetsOf(
      await tableFile('XLSX', `${by}, ${where}`, '(columns: ["measure"])'),
    );
    expect(data).toEqual([
      ['Area', 'Patients', 'Rate', 'Cost'],
      ['North', ['260', '#,##0'], ['-2.675', '#,##0.00'], ['1234.50', '#,##0.00']],
      ['Oulu', '..'],
    ]);
    expect(about).toEqual([
      ['Care'],
      ['Year', '2024'],
      ['Source', 'Made up for tests'],
      ['Updated', expect.stringMatching(/^\d{4}-/), expect.stringContaining('published here')],
      ['Patients (unit)', 'persons'],
      ['Oulu', 'Too few to show'],
    ]);
  });

  it('keeps every label as text', async () => {
    const [data] = await sheetsOf(await tableFile('XLSX', ODD));
    expect(data.slice(1, 3)).toEqual([
      ['=1+1', ['-5', '#,##0']],
      ['+358', '=cmd'],
    ]);
    expect(data.slice(1).map(([label]) => label)).toEqual(
      LABELS.with(-1, '<b>&_x0007__x005f_x0041_ 😀'),
    );
  });

  it("shows a table's flag after its number", async () => {
    const [data] = await sheetsOf(await tableFile('XLSX', FLAGGED, '', 'flags'));
    expect(data.slice(1)).toEqual([
      ['South', ['2.5', '#,##0.00" p"']],
      ['North', 'c'],
    ]);
  });

  it.each([
    ['an emoji', '😀'],
    ['a letter with its accent', 'a\u0308'],
    ['a flag', '🇫🇮'],
  ])('cuts a text that a cell cannot hold before %s, not inside it', async (_, character) => {
    const start = 'x'.repeat(32_765);
    const own = await serving({
      'a/b': {
        ...careWith({
          tree: 'cut;north;area;town;urn:cut\nfull;north;area;town;urn:full',
          meta: `urn:cut;name;;${start}${character}yz\nurn:full;name;;${start}😀`,
        }),
        'fact_care.csv': `area_key;measure_key;val;status\ncut;rate;2;${'p'.repeat(98)}${character}yz\n`,
      },
    });
    const by =
      'by: {dimension: "area", keys: ["cut", "full"]}, where: {dimension: "measure", keys: ["rate"]}';
    const query = `{ cube(path: "a/b") { slice(${by}) { table { download(format: XLSX) } } } }`;
    const [[, cut, full]] = await sheetsOf(await download(own, query));
    expect([cut[0], full[0]]).toEqual([`${start}…`, `${start}😀`]);
    expect(cut[1][1]).toBe(`#,##0.00" ${'p'.repeat(98)}…"`);
  });

  it('refuses more columns than a worksheet holds', async () => {
    await expect(
      tableFile('XLSX', 'by: [{dimension: "area", level: "street"}]', '(columns: ["area"])', 'big'),
    ).rejects.toThrow(/16,384 columns.*CSV/);
  });
});

describe('every format', () => {
  const FORMATS = ['CSV', 'ANNOTATED_CSV', 'XLSX', 'JSON_STAT', 'TURTLE'];

  it.each(FORMATS)('streams a large %s in pieces', async (format) => {
    const response = await sliceFile(format, 'by: [{dimension: "area", level: "street"}]', 'big');
    const sizes = [];
    for await (const chunk of response.body) sizes.push(chunk.length);
    expect(response.headers.get('content-length')).toBeNull();
    expect(sizes.length).toBeGreaterThan(2);
  });

  it.each(FORMATS)('writes %s of a table that has been left with nothing', async (format) => {
    const args = 'by: [{dimension: "area"}], where: [{dimension: "time", codes: ["2022"]}]';
    const response = await tableFile(format, args, '(omit: EMPTY)');
    expect((await response.arrayBuffer()).byteLength).toBeGreaterThan(0);
  });
});

// What files carry beside their figures: the title, unit, source, flags, notes and limits.
import { Parser } from 'n3';
import { beforeAll, describe, expect, test } from 'vitest';
import { careWith } from '../support/care.js';
import { basic, gatewayOn, load, newDatabase } from '../support/gateway.js';
import { download, follow, linesOf, linksIn, parquetOf, sheetsOf } from './download.js';

const META = `urn:cube:care;license;;CC BY 4.0
  urn:cube:care;updated;;2012-11-27
  urn:cube:care;status:p;;provisional
  urn:cube:care;status:..;;withheld
  urn:cube:care;mandatory_note;;=Read this
  urn:measure:rate;unit;;per 1000`;
const FACTS = `area_key;time_key;measure_key;val;status;cell_note
fi;y2024;rate;1.5;p;@Late
fi;y2024;rate_low;1.2345;;
fi;y2024;rate_high;1.75;;
fi;y2024;patients;1000;;
south;y2024;rate;2;;
north;y2024;rate;..;c;
`;
const files = (meta = '') => ({
  ...careWith({ meta: `${META}\n${meta}` }),
  'fact_care.csv': FACTS,
});
const chart = (type) =>
  `<presentation>${type}<dim>area</dim><stage>root</stage><measure>Rate</measure><filterref>year</filterref></presentation>`;

let api;
let database;
beforeAll(async () => {
  database = newDatabase();
  await load(database, 'a/care', files());
  await load(
    database,
    'a/closed',
    files(
      'urn:measure:rate;password;;rate\nurn:measure:rate;password;;both\nurn:measure:rate_high;password;;both\nurn:measure:rate_low;password;;both',
    ),
  );
  await load(database, 'a/denied', {
    ...files('urn:cube:care;deny;;1'),
    'report.xml': `<summary><lang define="yes">en</lang><fact>fact_care</fact>
      <select id="year"><dim>time</dim><stage>year</stage><default>:last:</default></select>
      ${chart('<type>bar</type>')}${chart('<type ci="yes">bar</type>')}</summary>`,
  });
  api = gatewayOn(database);
});

const query = (fields, { path = 'a/care', measure = 'rate' } = {}) => `{ cube(path: "${path}") {
  slice(by: [{ dimension: "area", keys: ["fi", "south", "north"] }],
    where: [{ dimension: "time", keys: ["y2024"] }, { dimension: "measure", keys: ["${measure}"] }]
  ) { ${fields} } } }`;
const file = (format, options?) => download(api, query(`download(format: ${format})`, options));

describe('an annotated CSV', () => {
  test('has what holds for all figures, an empty line, and the cells', async () => {
    const response = await file('ANNOTATED_CSV');
    expect(response.headers.get('content-disposition')).toContain('fact_care.annotated.csv');
    expect(await linesOf(response)).toEqual([
      'Title,Care',
      'Year,2024',
      'measure,Rate',
      'Source,Made up for tests',
      'Updated,2012-11-27',
      'Rate (unit),per 1000',
      '..,withheld',
      'p,provisional',
      "Note,'=Read this,mandatory",
      'Licence,CC BY 4.0',
      '',
      'Area (id),Area,Year (id),Year,measure (id),measure,value,status,status name,flag,unit,lower limit,upper limit,sample size,note',
      "fi,Whole country,2024,2024,rate,Rate,1.50,p,provisional,p,per 1000,1.23,1.75,1000,'@Late",
      'south,South,2024,2024,rate,Rate,2.00,,,,per 1000,,,,',
      'north,North,2024,2024,rate,Rate,,..,withheld,c,per 1000,,,,',
    ]);
  });

  test("has a table's cells in its order, each with its own limits", async () => {
    const table = 'table(sortByColumn: 0, omit: EMPTY) { download(format: ANNOTATED_CSV) }';
    const lines = (await linesOf(await download(api, query(table)))).slice(-3);
    expect(lines.map((line) => line.split(',')).map((one) => [one[0], one[11]])).toEqual([
      ['south', ''],
      ['fi', '1.23'],
      ['north', ''],
    ]);
  });

  test('has no columns for limits where no measure has them', async () => {
    const lines = await linesOf(await file('ANNOTATED_CSV', { measure: 'patients' }));
    expect(lines.at(-4)).toMatch(/,value,status,status name,flag,unit,note$/);
  });
});

test('the plain CSV has none of it', async () => {
  expect(await linesOf(await file('CSV'))).toEqual([
    'Area (id),Area,Year (id),Year,measure (id),measure,value,status',
    'fi,Whole country,2024,2024,rate,Rate,1.50,p',
    'south,South,2024,2024,rate,Rate,2.00,',
    'north,North,2024,2024,rate,Rate,,..',
  ]);
});

test('a workbook lists the cells with limits or flags on a third sheet', async () => {
  const [data, about, details] = await sheetsOf(
    await download(api, query('table { download(format: XLSX) }')),
  );
  expect(data.map(({ length }) => length)).toEqual([2, 2, 2, 2]);
  expect(about).toContainEqual(['Updated', '2012-11-27']);
  expect(details.map((row) => [row[0], ...row.slice(7)])).toEqual([
    [
      'Area (id)',
      'status',
      'status name',
      'flag',
      'unit',
      'lower limit',
      'upper limit',
      'sample size',
      'note',
    ],
    [
      'fi',
      'p',
      'provisional',
      'p',
      'per 1000',
      ['1.2345', '#,##0.00'],
      ['1.75', '#,##0.00'],
      ['1000', '#,##0'],
      '@Late',
    ],
    ['north', '..', 'withheld', 'c', 'per 1000'],
  ]);
  expect(await sheetsOf(await file('XLSX', { measure: 'patients' }))).toHaveLength(2);
});

test('JSON-stat has the limits in the order of its values', async () => {
  expect((await (await file('JSON_STAT')).json()).extension).toMatchObject({
    license: 'CC BY 4.0',
    lower: [1.2345, null, null],
    upper: [1.75, null, null],
    sampleSize: [1000, null, null],
  });
});

test('Parquet has the limits as numbers', async () => {
  const { rows } = await parquetOf(await file('PARQUET'));
  expect(rows.map((row) => [row.lower_limit, row.upper_limit, row.sample_size])).toEqual([
    [1.2345, 1.75, 1000],
    [null, null, null],
    [null, null, null],
  ]);
});

test('Turtle has the limits as declared attributes', async () => {
  const quads = new Parser().parse(await (await file('TURTLE')).text());
  const objectsOf = (ending) =>
    quads
      .filter(({ predicate }) => predicate.value.endsWith(ending))
      .map((one) => one.object.value);
  expect(objectsOf(':lower_limit')).toEqual(['1.2345']);
  expect(objectsOf('cube#attribute')).toContain('urn:kuutio-predicate:lower_limit');
});

describe.each(['ANNOTATED_CSV', 'XLSX', 'JSON_STAT', 'PARQUET', 'TURTLE'])('%s', (format) => {
  async function textOf(response) {
    expect(response.status).toBe(200);
    if (format === 'XLSX') return JSON.stringify(await sheetsOf(response));
    return format === 'PARQUET' ? JSON.stringify(await parquetOf(response)) : response.text();
  }

  test('has the limits only for those to whom their measures are open', async () => {
    const asked = query(`download(format: ${format})`, { path: 'a/closed' });
    const textFor = async (password) =>
      textOf(await download(api, asked, { headers: basic(password) }));
    expect(await textFor('both')).toContain('1.75');
    expect(await textFor('rate')).not.toMatch(/1\.23|1\.75|lower.limit/);
  });

  test("of a denied cube's summary has only the limits that it shows", async () => {
    const links = linksIn(
      await api.data(`{ summary(path: "a/denied/report") { view { presentations {
        ... on ChartPresentation { slice { download(format: ${format}) } } } } } }`),
    );
    const [plain, withLimits] = await Promise.all(
      links.map(async (link) => textOf(await follow(api, link))),
    );
    expect(plain).not.toMatch(/1\.23|1\.75/);
    expect(withLimits).toContain('1.75');
    expect(withLimits).not.toMatch(/sample.?size/i);
  });

  test('says that it leaves limits out, where only the figures fit a request', async () => {
    const small = gatewayOn(database, { maxCells: 11 });
    const text = await textOf(await download(small, query(`download(format: ${format})`)));
    expect(text).toContain('Confidence limits and sample sizes are left out');
    expect(text).not.toContain('1.75');
  });
});

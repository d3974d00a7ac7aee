import { Parser } from 'n3';
import { describe, expect, test } from 'vitest';
import { LAKE, nestsJson, nestsPx, YEAR } from '../import/nests.js';
import { fileWith, imported } from '../import/reading.js';
import { careWith } from '../support/care.js';
import { basic, serving } from '../support/gateway.js';
import { download, linesOf, sheetsOf } from './download.js';

const NOTES = 'notes { text mandatory }';
const PROPERTIES = ['reference_period', 'base_period', 'price_type', 'adjustment', 'measuring_type']
  .map((predicate) => `${predicate}: property(predicate: "${predicate}")`)
  .join(' ');

/** A file's cube, its export in any format, and all that the API says of it. */
async function open(text, lake = 'lake') {
  const { api, name, cube } = await imported(fileWith(text));
  const slice = `slice(by: [{ dimension: "${lake}" }, { dimension: "year" }])`;
  const file = (format) =>
    download(api, `{ cube(path: "${name}") { ${slice} { download(format: ${format}) } } }`);
  const all = await cube(`name updatedAt ${NOTES}
    ${['description', 'table_id', 'matrix', 'contact'].map((one) => `${one}: property(predicate: "${one}")`).join(' ')}
    dimensions { key id: property(predicate: "id") ${NOTES} totalNode { code } }
    measures { unit decimals node { ${PROPERTIES} } }
    ${slice} { cells { text status statusName unit ${NOTES} nodes { code name ${NOTES} } } }`);
  return { api, name, file, all };
}

/** Exports a file as JSON-stat, and expects the API to say the same of that. */
async function roundTrip(text, lake?) {
  const first = await open(text, lake);
  const exported = await (await first.file('JSON_STAT')).text();
  expect((await open(exported, lake)).all).toEqual(first.all);
  return { json: JSON.parse(exported), all: first.all };
}

const ANNOTATED = nestsPx(
  `DESCRIPTION="Counted by boat."; TABLEID="nests_01"; CONTACT="Club desk#Harbour 1";
  LAST-UPDATED="20240131 08:00"; REFPERIOD="1 June"; STOCKFA="S"; SEASADJ=YES;
  VARIABLECODE("lake")="Lake"; ELIMINATION("lake")="Alder"; PRECISION("year","2022")=1;
  UNITS("Birch")="pairs"; NOTE="May be read."; NOTEX="Must be read."; NOTEX("lake")="Large lakes.";
  VALUENOTEX("lake","Birch")="Dry."; VALUENOTE("year","2023")="* Preliminary"; DATANOTE("year","2023")="*";
  CELLNOTEX("Birch","2023")="Fog."; CELLNOTE("*","2021")="Late."; DATASYMBOL2=":";
  ATTRIBUTE-ID="Counter"; ATTRIBUTES("A","2022")="guest";`,
  { data: '1 2.5 3\n".." 5 6;' },
);

describe('JSON-stat survives export and import', () => {
  test('with all that a PX file says around its figures', async () => {
    const { json, all } = await roundTrip(ANNOTATED);
    expect(all).toMatchObject({ updatedAt: '2024-01-31T08:00:00.000Z', table_id: 'nests_01' });
    expect(all.dimensions[0]).toMatchObject({ key: 'lake', id: 'Lake', totalNode: { code: 'A' } });
    expect(all.slice.cells.map(({ text }) => text)).toEqual(['1', '2.5', '3', ':', '5.0', '6']);
    expect(json).toMatchObject({
      updated: '2024-01-31',
      note: ['Must be read.', 'Counted by boat.', 'May be read.'],
      extension: {
        noteMandatory: { 0: true },
        status: { label: { '*': 'Preliminary' } },
        cellNotes: [
          { text: 'Late.', mandatory: false, at: { year: '2021' } },
          { text: 'Fog.', mandatory: true, at: { lake: 'B', year: '2023' } },
        ],
        cellRemarks: { 1: 'Counter: guest' },
      },
    });
  });

  const what = (unit, extension?) => ({
    label: 'What',
    category: { index: ['n'], label: { n: 'Nests' }, unit: { n: unit } },
    extension,
  });

  test("with PxWeb's extensions", async () => {
    const periods = { refperiod: { n: '1 June' }, basePeriod: { n: '2020' } };
    const { json, all } = await roundTrip(
      nestsJson(
        {
          extension: {
            px: { language: 'en', tableid: 'T1', matrix: 'M1', description: '<p>Long text.</p>' },
            contact: [{ name: 'Club desk', raw: 'Club desk' }],
          },
        },
        {
          lake: {
            ...LAKE,
            note: ['Large.'],
            extension: { elimination: true, eliminationValueCode: 'A', noteMandatory: { 0: true } },
          },
          year: YEAR,
          what: what({ base: 'nests', decimals: 0 }, { ...periods, priceType: { n: 'Fixed' } }),
        },
      ),
    );
    expect(all).toMatchObject({
      description: 'Long text.',
      table_id: 'T1',
      matrix: 'M1',
      contact: 'Club desk',
      dimensions: [
        { totalNode: { code: 'A' }, notes: [{ text: 'Large.', mandatory: true }] },
        { id: 'year' },
        { key: 'measure', id: 'what' },
      ],
      measures: [{ unit: 'nests', node: { reference_period: '1 June', price_type: 'Fixed' } }],
    });
    expect(json.dimension.measure.extension).toMatchObject(periods);
  });

  test("with a unit's symbol", async () => {
    const unit = { symbol: '$', label: 'million', position: 'start', decimals: 1 };
    const { json, all } = await roundTrip(
      nestsJson({}, { lake: LAKE, year: YEAR, what: what(unit) }),
    );
    expect(json.dimension.measure.category.unit).toEqual({ n: unit });
    expect(all.measures[0].unit).toBe('$ million');
  });

  test('with statuses that came wrapped beside their labels', async () => {
    const status = {
      value: [':', null, 'p', null],
      label: { ':': 'not available', p: 'provisional' },
    };
    const { all } = await roundTrip(
      JSON.stringify({
        nests: {
          title: 'Nests',
          status,
          value: [null, 2, 3, 4],
          dimension: { lake: LAKE, year: YEAR, id: ['lake', 'year'], size: [2, 2] },
          updated: '2020-01-01',
        },
      }),
    );
    expect(all.name).toBe('Nests');
    expect(all.slice.cells.map((cell) => [cell.status, cell.statusName])).toEqual([
      [':', 'not available'],
      [null, null],
      ['p', 'provisional'],
      [null, null],
    ]);
  });

  test('with a date that is not in ISO 8601', async () => {
    const { json } = await roundTrip(nestsJson({ updated: '13/09/2016 09:41:40' }));
    expect(json.updated).toBe('2016-09-13');
  });

  test("with a code that is also its dimension's id", async () => {
    const lake = { label: 'Lake', category: { index: ['1', '2'] } };
    const { json } = await roundTrip(
      nestsJson({ updated: '2020-01-01' }, { 1: lake, year: YEAR }),
      '1',
    );
    expect(json.dimension[1].category.index).toEqual(['1', '2']);
  });
});

describe('the notes on cells', () => {
  const opened = open(ANNOTATED);

  test("are on a workbook's second sheet, after their cells' labels", async () => {
    const [, about] = await sheetsOf(await (await opened).file('XLSX'));
    expect(about).toEqual(
      expect.arrayContaining([
        ['Note', 'Must be read.', 'mandatory'],
        ['*', 'Preliminary'],
        ['Birch (unit)', 'pairs'],
        ['Nests (reference period)', '1 June'],
        ['2021', 'Late.'],
        ['Birch, 2023', 'Fog.', 'mandatory'],
        ['Alder, 2022', 'Counter: guest'],
      ]),
    );
  });

  test('are on their observations in Turtle', async () => {
    const quads = new Parser().parse(await (await (await opened).file('TURTLE')).text());
    const said = (subject) =>
      quads
        .filter((quad) => subject.test(quad.subject.value) && quad.object.termType === 'Literal')
        .map(({ predicate, object }) => `${predicate.value.split(/[#:/]/).at(-1)} ${object.value}`);
    expect(said(/:B:value:2023$/)).toEqual([
      'obsValue 6',
      'status *',
      'status_name Preliminary',
      'note Fog.',
      'mandatory_note Fog.',
    ]);
    expect(said(/:cube:\w+$/)).toEqual(
      expect.arrayContaining(['mandatory_note Must be read.', 'modified 2024-01-31T08:00:00.000Z']),
    );
  });

  test('add no column to CSV', async () => {
    const lines = await linesOf(await (await opened).file('CSV'));
    expect([lines[0], lines.at(-1)]).toEqual([
      'lake (id),lake,year (id),year,Measure (id),Measure,value,status',
      'B,Birch,2023,2023,value,Nests,6,*',
    ]);
  });

  test("are in a dataset's own schema", async () => {
    const { api, name } = await opened;
    const { rows } = await api.data(
      `{ rows: ${name.split('/')[1]}(lake: { codes: ["B"] }) { lake { notes { text } } cells { value { unit statusName ${NOTES} } } } }`,
      { path: `/prod/en/${name}/graphql` },
    );
    expect(rows.at(-1)).toEqual({
      lake: { notes: [{ text: 'Dry.' }] },
      cells: {
        value: {
          unit: 'pairs',
          statusName: 'Preliminary',
          notes: [{ text: 'Fog.', mandatory: true }],
        },
      },
    });
  });

  test('are in no file, and no triple, of a caller to whom the cell is closed', async () => {
    const files = careWith({
      meta: `urn:area:north;password;;north
        urn:area:fi;password;;country
        urn:note:1;is;;fact_care/cells
        urn:note:1;at:area;;urn:area:fi
        urn:note:1;note;;Closed note`,
    });
    files['fact_care.csv'] = `area_key;time_key;measure_key;val;cell_note
fi;y2024;patients;1;Closed remark
north;y2024;patients;2;Open remark`;
    const api = await serving({ 's/care': files });
    const slice = 'slice(by: [{ dimension: "area", total: true }, { dimension: "time" }])';
    const seenBy = async (password) => {
      const options = { headers: basic(password) };
      const query = (format) =>
        `{ cube(path: "s/care") { ${slice} { download(format: ${format}) } } }`;
      return JSON.stringify([
        await (await download(api, query('JSON_STAT'), options)).text(),
        await (await download(api, query('TURTLE'), options)).text(),
        await sheetsOf(await download(api, query('XLSX'), options)),
        await (await api.fetch('/prod/en/s/care.ttl', options)).text(),
        await api.data('{ dataset(path: "s/care") { triples { value } } }', options),
      ]).match(/(Closed|Open) (note|remark)/g);
    };
    expect(await seenBy('north')).toEqual(Array(3).fill('Open remark'));
    expect(new Set(await seenBy('country'))).toEqual(new Set(['Closed note', 'Closed remark']));
  });
});

import { readFileSync } from 'node:fs';
import path from 'node:path';
import { Ajv2020 } from 'ajv/dist/2020.js';
import JSONstat from 'jsonstat-toolkit';
import { beforeAll, describe, expect, it } from 'vitest';
import { careWith } from '../support/care.js';
import { folderWith, realData, realFile } from '../support/files.js';
import { gatewayOn, load, serving } from '../support/gateway.js';
import { download } from './download.js';

const BY_AREA = `by: [{dimension: "area", keys: ["fi", "south", "hki", "espoo", "oulu"]},
  {dimension: "time", keys: ["y2024", "y2023"]}]`;
const BY_MEASURE = `by: [{dimension: "measure", keys: ["cost", "rate"]}, {dimension: "area", total: true}],
  where: [{dimension: "time", codes: ["2024"]}]`;

let api;
beforeAll(async () => {
  api = await serving({
    'health/care': careWith({
      meta: `urn:cube:care;note;en;First
        urn:cube:care;note;en;Second
        urn:cube:care;note;fi;Eka
        urn:cube:care;updated;;2025-03-04T08:00
        urn:cube:care;status:..;en;Withheld
        urn:dim:area;description;;By home town
        urn:area:oulu;meta:comment;en;Too few to show`,
    }),
    'health/twins': careWith({ meta: 'urn:area:south;code;;091\nurn:area:north;code;;fi' }),
  });
});

const sliceOf = (args, fields, cube = 'health/care') =>
  `{ cube(path: "${cube}") { slice(${args}) { ${fields} } } }`;
const jsonStatOf = async (args, cube?) =>
  (await api.data(sliceOf(args, 'jsonStat', cube))).cube.slice.jsonStat;
const fileOf = async (args, cube?) =>
  (await download(api, sliceOf(args, 'download(format: JSON_STAT)', cube))).text();

describe('JSON-stat', () => {
  it('has the cells with their roles, units, statuses, notes and hierarchy', async () => {
    expect(await jsonStatOf(BY_AREA)).toEqual({
      version: '2.0',
      class: 'dataset',
      label: 'Care',
      source: 'Made up for tests',
      updated: '2025-03-04',
      note: ['First', 'Second'],
      extension: { status: { label: { '..': 'Withheld' } }, updated: '2025-03-04T08:00:00' },
      role: { time: ['time'], geo: ['area'], metric: ['measure'] },
      id: ['area', 'time', 'measure'],
      size: [5, 2, 1],
      dimension: {
        area: {
          label: 'Area',
          note: ['By home town'],
          category: {
            index: ['fi', 'south', '091', '049', '564'],
            label: {
              fi: 'Whole country',
              south: 'South',
              '091': 'Helsinki',
              '049': 'Espoo',
              564: 'Oulu',
            },
            child: { fi: ['south', '564'], south: ['091', '049'] },
            note: { 564: ['Too few to show'] },
          },
        },
        time: {
          label: 'Year',
          category: { index: ['2024', '2023'], label: { 2024: '2024', 2023: '2023' } },
        },
        measure: {
          label: 'measure',
          category: {
            index: ['patients'],
            label: { patients: 'Patients' },
            unit: { patients: { label: 'persons', decimals: 0 } },
          },
        },
      },
      value: [1000, 800, 750, 600, 500, 400, 300, 220, null, 210],
      status: { 8: '..' },
    });
  });

  it('is read by jsonstat-toolkit', async () => {
    const dataset = JSONstat(JSON.parse(await fileOf(BY_AREA)));
    expect(dataset.Data({ area: '091', time: '2023' }).value).toBe(400);
    expect(dataset.Data({ area: '564', time: '2024' })).toEqual({ value: null, status: '..' });
    expect(dataset.Dimension('time')).toMatchObject({ id: ['2024', '2023'], role: 'time' });
    expect(dataset.Dimension('measure').Category('patients').unit.label).toBe('persons');
  });

  it('is the same in a file, where it keeps every digit and has the limits too', async () => {
    const text = await fileOf(BY_MEASURE);
    const dataset = JSON.parse(text);
    const { lower, upper, sampleSize, ...extension } = dataset.extension;
    expect({ ...dataset, extension }).toEqual(await jsonStatOf(BY_MEASURE));
    expect([lower[7], upper[7], sampleSize[7]]).toEqual([0.995, 1.0149, 1000]);
    expect(text).toContain(
      '"value":[null,1234.50,12345678901234567890.124,12345678901234567890.123,null,-2.675,-0.004,1.005]',
    );
  });

  it("uses a node's key where its code would name another node too", async () => {
    const by = 'by: [{dimension: "area", keys: ["hki", "north", "espoo"]}]';
    const { dimension } = await jsonStatOf(by, 'health/twins');
    expect(dimension.area.category.index).toEqual(['hki', 'north', '049']);
  });

  it("follows a table's order, and leaves out what it omits", async () => {
    const by = `by: [{dimension: "time"}, {dimension: "area", keys: ["north", "aland", "south"]}]`;
    const table = 'table(columns: ["time"], omit: EMPTY_AND_ZERO, sortByColumn: 0)';
    const response = await download(api, sliceOf(by, `${table} { download(format: JSON_STAT) }`));
    expect(await response.json()).toMatchObject({
      id: ['area', 'time', 'measure'],
      dimension: { area: { category: { index: ['south', 'north'] } } },
      value: [600, 750, 210, 260],
    });
  });

  it('gives the same cells when it is imported', async () => {
    for (const [at, args] of [BY_AREA, BY_MEASURE].entries()) {
      const text = await fileOf(args);
      await load(api.database, `again/n${at}`, path.join(folderWith({ 'a.json': text }), 'a.json'));
      const { id, dimension } = JSON.parse(text);
      const by = id.map((key) => ({ dimension: key, codes: dimension[key].category.index }));
      const cells = 'cells { value text status }';
      const imported = await gatewayOn(api.database).data(
        `query ($by: [Selection!]!) ${sliceOf('by: $by', cells, `again/n${at}`)}`,
        { variables: { by } },
      );
      expect(imported).toEqual(await api.data(sliceOf(args, cells)));
    }
  });
});

describe.skipIf(!realData)('JSON-stat and real files', () => {
  function faultsOf(dataset) {
    const schema = JSON.parse(readFileSync(realFile('jsonstat-schema/dataset.json'), 'utf8'));
    const formats = {
      uri: true as const,
      'date-time': /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)$/,
    };
    const validate = new Ajv2020({ strict: false, unicodeRegExp: false, formats }).compile(schema);
    return validate(dataset) ? [] : validate.errors;
  }

  it.each([BY_AREA, BY_MEASURE, 'by: []', 'by: [{dimension: "area", first: 0}]'])(
    'is valid by the JSON Schema for %s',
    async (args) => {
      expect(faultsOf(await jsonStatOf(args))).toEqual([]);
      expect(faultsOf(JSON.parse(await fileOf(args, 'health/twins')))).toEqual([]);
    },
  );

  it.each(['oecd', 'canada', 'us-gsp', 'eurostat-demo_gind'])(
    'gives back the values and statuses of %s.json',
    async (name) => {
      const file = realFile(`jsonstat/${name}.json`);
      const own = await serving({ [`real/${name}`]: file });
      const original = JSONstat(JSON.parse(readFileSync(file, 'utf8')));
      const { cube } = await own.data(`{ cube(path: "real/${name}") { dimensions { key } } }`);
      const keys = cube.dimensions.map(({ key }) => key);
      const by = original.id.map((id) => ({
        dimension: keys.includes(id.toLowerCase()) ? id.toLowerCase() : 'measure',
        codes: original.Dimension(id).id,
      }));
      const query = `query ($by: [Selection!]!) ${sliceOf('by: $by', 'jsonStat', `real/${name}`)}`;
      const exported = (await own.data(query, { variables: { by } })).cube.slice.jsonStat;
      expect(faultsOf(exported)).toEqual([]);
      expect(JSONstat(exported).Data()).toEqual(original.Data());
    },
  );
});

import { beforeAll, describe, expect, it } from 'vitest';
import { care, careWith } from '../support/care.js';
import { basic, gatewayOn, load, serving, statementsDuring } from '../support/gateway.js';
import { download, follow, linesOf, linksIn } from './download.js';

const TOWNS = `<presentation><type>table</type>
    <rows><dim total="yes">area</dim><stage>region</stage></rows>
    <rowsMulti><dim total="yes">area</dim><stage>town</stage></rowsMulti>
    <columns><measure>Patients</measure></columns>
    <filterref>year</filterref>
  </presentation>`;
const REGIONS = `<presentation suppression="empty"><type>bar</type>
    <dim>area</dim><stage>region</stage><measure>Rate</measure><filterref>year</filterref>
  </presentation>`;
const denied = (...presentations) => ({
  ...careWith({ meta: 'urn:cube:care;deny;;1' }),
  'report.xml': `<summary id="report"><lang define="yes">en</lang><fact>fact_care</fact>
    <select id="year"><dim>time</dim><stage>year</stage><default>:last:</default></select>
    ${presentations.join('')}</summary>`,
});
const report = (format, view = '') => `{ summary(path: "health/denied/report") { view${view} {
  presentations {
    ... on TablePresentation { table { download(format: ${format}) } }
    ... on ChartPresentation { slice { download(format: ${format}) } }
  } } } }`;

let api;
beforeAll(async () => {
  api = await serving({
    'health/care': care,
    'health/two': {
      ...careWith({ meta: 'urn:cube:more;is;;fact_more\nurn:cube:more;name;;More care' }),
      'fact_more.csv': 'area_key;measure_key;val\nfi;patients;7\n',
    },
    'health/denied': denied(TOWNS, REGIONS),
    'health/other': careWith({
      tree: 'west;fi;area;region;urn:area:west',
      meta: 'urn:cube:care;password;;secret\nurn:area:west;name;;West',
      facts: 'west;years;patients;9',
    }),
  });
});

describe('a summary of a cube marked deny', () => {
  it('gives each presentation as it is shown, with one statement', async () => {
    const [table, chart] = linksIn(await api.data(report('CSV')));
    const { result, statements } = await statementsDuring(async () =>
      linesOf(await follow(api, table)),
    );
    expect(result).toEqual([
      'Area,Area,Patients',
      'North,Oulu,..',
      'North,North,260',
      'South,Espoo,300',
      'South,Helsinki,500',
      'South,South,750',
      'Whole country,Whole country,1000',
    ]);
    expect(statements).toHaveLength(1);
    expect((await linesOf(await follow(api, chart))).slice(1)).toEqual([
      'north,North,2024,2024,rate,Rate,-2.68,',
      'south,South,2024,2024,rate,Rate,0.00,',
    ]);
  });

  it("keeps the reader's choices, and makes one dimension of nested levels", async () => {
    const chosen = report('JSON_STAT', '(choose: [{filter: "year", keys: ["y2023"]}])');
    expect(await (await download(api, chosen)).json()).toMatchObject({
      id: ['area', 'measure', 'time'],
      dimension: { area: { category: { index: ['564', 'north', '049', '091', 'south', 'fi'] } } },
      value: [210, 210, 220, 400, 600, 800],
    });
  });

  it('does not give another presentation when a new run has moved them', async () => {
    const own = await serving({ 'health/denied': denied(TOWNS, REGIONS) });
    const [, chart] = linksIn(await own.data(report('CSV')));
    await load(
      own.database,
      'health/denied',
      denied(TOWNS, REGIONS.replace('Rate', 'Cost'), REGIONS),
    );
    expect((await follow(gatewayOn(own.database), chart)).status).toBe(404);
  });
});

describe('measures of several cubes', () => {
  const across = (fields) => `{ across(by: [{dimension: "area", level: "region"}], measures: [
    {cube: "health/care", measure: "patients"}, {cube: "health/other", measure: "patients"}
  ]) { ${fields} } }`;
  const headers = basic('secret');

  it('get an id each, though their keys are the same', async () => {
    const { jsonStat } = (await api.data(across('jsonStat'), { headers })).across;
    expect(jsonStat.dimension.measure.category.index).toEqual(['patients', 'patients1']);
    expect(jsonStat).toMatchObject({ size: [3, 2, 1], value: [null, null, 1100, 1100, null, 9] });
  });

  it("are downloaded side by side, with each cube's password", async () => {
    const table = (format) => across(`table(columns: ["measure"]) { download(format: ${format}) }`);
    const [link] = linksIn(await api.data(table('CSV'), { headers }));
    expect((await follow(api, link)).status).toBe(401);
    expect(await linesOf(await follow(api, link, { headers }))).toEqual([
      'Area,Patients (health/care/fact_care),Patients (health/other/fact_care)',
      'North,,',
      'South,1100,1100',
      'West,,9',
    ]);
    const json = await (await download(api, table('JSON_STAT'), { headers })).json();
    expect(json).toMatchObject({ size: [3, 2, 1], value: [null, null, 1100, 1100, null, 9] });
  });

  it("stay apart in a table's file, though two cubes of a dataset share the measure", async () => {
    const query = `{ across(measures: [{cube: "health/two/fact_care", measure: "patients"},
      {cube: "health/two/fact_more", measure: "patients"}]) { table { download(format: JSON_STAT) } } }`;
    expect((await (await download(api, query)).json()).value).toEqual([1500, 7]);
  });

  it("are told apart by their cube's name, and by its path where that is shared too", async () => {
    const cubes = ['health/care', 'health/other', 'health/two/fact_more'];
    const measures = cubes.map((cube) => `{cube: "${cube}", measure: "patients"}`);
    const query = `{ across(measures: [${measures.join()}, {cube: "health/care", measure: "cost"}]) { jsonStat } }`;
    const { jsonStat } = (await api.data(query, { headers })).across;
    expect(Object.values(jsonStat.dimension.measure.category.label)).toEqual([
      'Patients (health/care/fact_care)',
      'Patients (health/other/fact_care)',
      'Patients (More care)',
      'Cost',
    ]);
  });

  it('stay apart in Turtle, though their refs are the same', async () => {
    const text = await (
      await download(api, across('download(format: TURTLE)'), { headers })
    ).text();
    const measures = [...text.matchAll(/dimension:measure> (<.*>);/g)].map(([, iri]) => iri);
    expect(measures).toHaveLength(3);
    expect(new Set(measures).size).toBe(2);
  });
});

import { describe, expect, test } from 'vitest';
import { care, careWith } from '../support/care.js';
import { folderWith } from '../support/files.js';
import { gatewayOn, serving } from '../support/gateway.js';
import { nests } from '../support/nests.js';

const range = (from, count) => Array.from({ length: count }, (_, at) => from + at);
const px = (keywords, data) => `${folderWith(nests(keywords, data))}/nests.px`;
const quoted = (values) => values.map((value) => `"${value}"`).join();
const YEARS = range(1985, 40);
const overYears = (years, figureOf) =>
  px(
    `VALUES("lake")="Alder","Birch";VALUES("year")=${quoted(years)};`,
    [...years, ...years].map(figureOf).join(' '),
  );
const savedView = (query) =>
  careWith({
    meta: `urn:cube:care;meta:namedview1;;${query}\nurn:cube:care;meta:namedview1_default;;1`,
  });

const api = await serving({
  't/care': care,
  't/saved': savedView('row=area-south&column=time-y2024.&search=id&sc=1'),
  't/stale': savedView('row=area-gone&search=id'),
  't/sparse': { ...care, 'fact_care.csv': 'area_key;time_key;measure_key;val\nhki;y2023;cost;7\n' },
  't/rising': overYears(YEARS, () => 1),
  't/falling': overYears(YEARS.toReversed(), () => 1),
  't/unfinished': overYears(YEARS, (year) => (year > 2008 ? '".."' : 1)),
  't/lakes': px(
    `VALUES("lake")=${quoted([...range(1, 150).map((n) => `Lake ${n}`), 'All lakes'])};VALUES("year")="2023","2024";`,
    range(1, 302).join(' '),
  ),
  't/courses': {
    'tree.csv': [
      'key;parent_key;dim;stage;ref\nn;;measure;root;urn:n',
      ...['began', 'ended'].flatMap((dim) => [
        `${dim};;${dim};root;urn:${dim}`,
        ...[2023, 2024].map((year) => `${dim}${year};${dim};${dim};year;urn:${dim}:${year}`),
      ]),
    ].join('\n'),
    'meta.csv': [
      'ref;tag;lang;data\nurn:dim;is;;ended\nurn:dim;role;;time',
      ...['began', 'ended'].flatMap((dim) =>
        [2023, 2024].map((year) => `urn:${dim}:${year};period;;${year}`),
      ),
    ].join('\n'),
    'fact_courses.csv': 'began_key;ended_key;measure_key;val\nbegan2023;ended2024;n;5\n',
  },
});

const QUERY = `query ($path: String!, $parameters: String) {
  cube(path: $path) { pivot(parameters: $parameters) {
    parameters isAutomatic rows { ...Layer } columns { ...Layer } filters { ...Layer }
  } }
}
fragment Layer on PivotLayer { isLatest nodes { name } }`;

async function pivot(name, parameters = '', client = api) {
  const variables = { path: `t/${name}`, parameters };
  const found = (await client.data(QUERY, { variables })).cube.pivot;
  const names = (layers) => layers.map(({ nodes }) => nodes.map((node) => node.name).join());
  const [rows, columns, filters] = [found.rows, found.columns, found.filters].map(names);
  return { ...found, rows, columns, filters, isLatest: found.columns[0]?.isLatest };
}

describe('without a selector, a cube opens', () => {
  test('with time across, and the measure as a filter', async () => {
    expect(await pivot('care')).toMatchObject({
      rows: ['Åland,North,South,Whole country'],
      columns: ['2022,2023,2024,All years'],
      filters: ['Patients'],
      isAutomatic: true,
    });
  });

  test("on its latest twelve periods, in the publisher's order", async () => {
    const latest = range(2013, 12);
    expect(await pivot('rising')).toMatchObject({ columns: [latest.join()], isLatest: true });
    expect((await pivot('falling')).columns).toEqual([latest.toReversed().join()]);
  });

  test('on the latest periods that have figures', async () => {
    const columns = [range(1997, 12).join()];
    expect(await pivot('unfinished')).toMatchObject({ columns, isLatest: false });
  });

  test('with the declared time across, of several', async () => {
    expect((await pivot('courses')).columns[0]).toMatch(/^ended/);
  });

  test('under the nodes that have figures, if the totals have none', async () => {
    const expected = { rows: ['Espoo,Helsinki,South'], filters: ['Cost'] };
    expect(await pivot('sparse')).toMatchObject(expected);
  });

  test('within a low limit on cells', async () => {
    const tight = gatewayOn(api.database, { limits: { maxCells: 1000 } });
    expect((await pivot('unfinished', '', tight)).columns[0]).toMatch(/2008$/);
  });

  test('on its default saved view, unless that names a node that is gone', async () => {
    expect(await pivot('saved', 'chart=bar')).toMatchObject({
      rows: ['Espoo,Helsinki,South'],
      parameters: 'chart=bar&row=area-south&column=time-y2024.&search=id&sc=1',
      isAutomatic: false,
    });
    expect(await pivot('stale')).toEqual(await pivot('care'));
  });
});

test('a filter that is left out starts at what is called a total', async () => {
  const [{ sid }] = (
    await api.data('{ cube(path: "t/lakes") { nodes(select: { dimension: "time" }) { sid } } }')
  ).cube.nodes;
  expect((await pivot('lakes', `row=${sid}L`)).filters).toEqual(['All lakes', 'Nests']);
});

describe('open-{dimension}', () => {
  const keyOf = async (name, dimension, node) =>
    (
      await api.data(
        `{ cube(path: "t/${name}") { nodes(select: { dimension: "${dimension}", names: ["${node}"] }) { key } } }`,
      )
    ).cube.nodes[0].key;

  test('shows a node among a few siblings, and alone among many', async () => {
    expect((await pivot('care', 'open-area=hki')).rows).toEqual(['Espoo,Helsinki,South']);
    const key = await keyOf('lakes', 'lake', 'Lake 120');
    expect((await pivot('lakes', `open-lake=${key}`)).rows).toEqual(['Lake 120']);
  });

  test('ends time at a period', async () => {
    const key = await keyOf('rising', 'time', '1999');
    expect((await pivot('rising', `open-time=${key}`)).columns).toEqual([range(1988, 12).join()]);
  });

  test('moves a filter, or makes rows of it for several nodes', async () => {
    expect((await pivot('care', 'open-measure=cost')).filters).toEqual(['Cost']);
    const { rows } = await pivot('care', 'open-measure=cost&open-measure=rate&open-area=oulu');
    expect(rows).toEqual(['Oulu,North', 'Cost,Rate']);
  });

  test('starts from the default saved view', async () => {
    const expected = { rows: ['Oulu,North'], columns: ['2024'] };
    expect(await pivot('saved', 'open-area=oulu')).toMatchObject(expected);
  });
});

test.each([
  ['open-area=suoth', 'Did you mean "south"?'],
  ['open-arae=south', 'Did you mean "area"?'],
  ['row=area-fi&column=area-south&search=id', 'is in both the rows and the columns'],
  ['row=area-fi&search=id&hierarchy-area=kind', 'has no hierarchy "kind"'],
])('%s is refused, with the cause', async (parameters, cause) => {
  const { message } = await api.error(QUERY, { variables: { path: 't/care', parameters } });
  expect(message).toContain(cause);
});

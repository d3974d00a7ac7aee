import { describe, expect, test } from 'vitest';
import { follow, linesOf, linksIn } from '../export/download.js';
import { basic } from '../support/gateway.js';
import { IN_YEAR, info, REGIONS, reports, select, show, summary, TOWNS, YEAR } from './reports.js';

const shapes = JSON.stringify({
  type: 'FeatureCollection',
  features: ['091', '564'].map((id) => ({
    type: 'Feature',
    id,
    geometry: { type: 'Point', coordinates: [0, 0] },
  })),
});
const AT_HELSINKI = '<stage>town</stage><default>Helsinki</default>';

describe('passwords', async () => {
  const api = await reports(
    {
      all: summary(
        `<subject>Hospitals</subject>${YEAR}` +
          select('town', 'area', AT_HELSINKI) +
          select('listed', 'area', '<item>Helsinki</item><item>Oulu</item><set>South</set>') +
          `<value id="v"><bind dim="area">Helsinki</bind>${IN_YEAR}</value>` +
          info('$$town.value$$ $$v.value$$ %%big??v.value > 0%%') +
          show('map', TOWNS + IN_YEAR) +
          show(
            'bar',
            `<dim>area</dim><item>Helsinki</item><item>Oulu</item><emphasize>Helsinki</emphasize>${IN_YEAR}`,
          ) +
          show('table', `<rows><dim total="yes">area</dim><stage>region</stage></rows>${IN_YEAR}`) +
          show('bar', '<dim>area</dim><item>Hlesinky</item>'),
        'drill="yes"',
      ),
    },
    {
      meta: 'urn:area:south;password;;s\nurn:area:north;password;;n',
      files: { 'towns.json': shapes },
    },
  );
  const north = { headers: basic('n') };

  test("a locked cube's summary shows only its name", async () => {
    const { data, errors } = await api.ask(
      '{ summary(path: "health/care/all") { name cube { locked } view { title } } }',
    );
    expect(data.summary).toEqual({ name: 'Report', cube: { locked: true }, view: null });
    expect(errors.map(({ extensions }) => extensions.code)).toEqual(['LOCKED']);
    const hits = async (text, options?) =>
      (await api.data(`{ search(text: "${text}") { __typename } }`, options)).search.length;
    expect([await hits('report'), await hits('hospitals'), await hits('hospitals', north)]).toEqual(
      [1, 0, 1],
    );
  });

  test('a closed node is nowhere in the report, which works without it', async () => {
    const closed = /south|hki|helsinki|espoo|091|750|500/i;
    expect(JSON.stringify(await api.view('all', '', undefined, { headers: basic('s') }))).toMatch(
      closed,
    );
    expect(JSON.stringify(await api.view('all', '', undefined, north))).not.toMatch(closed);
    expect((await api.sketches('all', '', north)).slice(0, 4)).toEqual([
      'Åland ..',
      ['aland oulu', 'Patients: 0 ..'],
      ['oulu', 'Patients: ..'],
      ['patients', 'north: 260', 'fi: 1000'],
    ]);
  });

  test.each([
    (key) => `choose: [{ filter: "town", keys: ["${key}"] }]`,
    (key) => `drill: { dimension: "area", keys: ["${key}"] }`,
  ])('a closed node is refused just as one that does not exist', async (args) => {
    const refusal = async (key) =>
      JSON.stringify(await api.refusal('all', args(key), 'title', north)).replace(key, '?');
    expect(await refusal('hki')).toBe(await refusal('hkx'));
    expect(await refusal('hkx')).not.toContain('hki');
  });
});

describe('a cube marked deny', async () => {
  const rate = (type) =>
    show('bar', `<dim>area</dim><item>Whole country</item><measure>Rate</measure>${IN_YEAR}`, {
      type,
    });
  const year = select('year', 'time', '<item>2024</item>');
  const api = await reports(
    {
      plain: summary(year + rate('') + show('table', `<rows>${REGIONS}</rows>${IN_YEAR}`)),
      limits: summary(year + rate('ci="yes"')),
      south: summary(
        year +
          select('area', 'area', '<stage>region</stage><default>South</default>', 'hidden="yes"') +
          show('bar', `<dim total="yes">area</dim><filterref>area</filterref>${IN_YEAR}`) +
          show('bar', `${REGIONS}${IN_YEAR}<rule>false</rule>`),
        'drill="yes"',
      ),
      both: summary(
        year +
          select('area', 'area', '<default>South</default>', 'hidden="yes"') +
          show('bar', REGIONS + IN_YEAR) +
          show('bar', `${REGIONS}<measure>Cost</measure><filterref>area</filterref>${IN_YEAR}`),
        'drill="yes"',
      ),
    },
    { meta: 'urn:cube:care;deny;;1' },
  );
  const onChart = (fields) => `presentations { ... on ChartPresentation { ${fields} } }`;
  const onCell = (fields) => onChart(`slice { cells { ${fields} } }`);
  const drill = (key) => `drill: { dimension: "area", keys: ["${key}"] }`;

  test('is read as its summaries show it', async () => {
    expect(await api.sketches('plain')).toEqual([
      ['fi', 'Rate: 1.01'],
      ['patients', 'north: 260', 'south: 750'],
    ]);
    expect(
      (await api.view('limits', '', onCell('lower { raw } upper { raw }'))).presentations,
    ).toEqual([
      {
        slice: {
          cells: [{ lower: { raw: '0,995' }, upper: { raw: '1.0149' } }],
        },
      },
    ]);
    expect(await api.sketches('south', drill('south'))).toEqual([
      ['espoo hki south', 'Patients: 300 500 750'],
    ]);
  });

  const AT = 'at(where: [{ dimension: "area", keys: ["north"] }]) { value }';
  test.each([
    ['plain', '', onCell('drill(by: { dimension: "area" }) { value }')],
    ['plain', '', onCell(AT)],
    ['plain', '', onCell('rollUp(dimension: "time") { value }')],
    ['plain', '', onCell('share(dimension: "time")')],
    ['plain', '', onCell('lower { value }')],
    ['plain', '', onCell('measure { cube { cell { value } } }')],
    ['plain', '', onCell('measure { cube { slice(by: [{ dimension: "area" }]) { values } } }')],
    ['plain', '', onChart('categories { node { cell { value } } }')],
    ['plain', '', 'filters { selected { cell { value } } }'],
    ['limits', '', onCell('sampleSize { value }')],
    ['limits', '', onCell(`lower { ${AT} }`)],
    ['limits', '', onChart(`series { figures { upper { ${AT} } } }`)],
    ['plain', drill('south'), 'title'],
    ['south', drill('north'), 'title'],
    ['south', drill('fi'), 'title'],
    ['south', 'drill: { dimension: "time", keys: ["years"] }', 'title'],
    ['south', 'drill: { dimension: "measure", keys: ["rates"] }', 'title'],
    ['south', 'choose: [{ filter: "area", keys: ["north"] }]', 'title'],
  ])('has no way out of %s(%s) { %s }', async (key, args, fields) => {
    expect(await api.refusal(key, args, fields)).toMatchObject({ code: 'FORBIDDEN' });
  });

  test('has no way out through a choice outside the options, or a URL', async () => {
    const { cube } = await api.data(
      '{ cube(path: "health/care") { dimension(key: "area") { nodes(level: "region") { sid } } } }',
    );
    const [north, south] = cube.dimension.nodes.map(({ sid }) => sid);
    expect(
      await api.refusal('plain', 'choose: [{ filter: "year", keys: ["y2023"] }]'),
    ).toMatchObject({ code: 'BAD_SELECTION' });
    expect(await api.refusal('south', `parameters: "area_0=${north}"`)).toMatchObject({
      code: 'FORBIDDEN',
    });
    expect(await api.view('south', `parameters: "drill-area=${north}"`)).toEqual(
      await api.view('south'),
    );
    expect(await api.view('plain', `parameters: "drill-area=${south}"`)).toEqual(
      await api.view('plain'),
    );
  });

  test('exports the cells that are shown, and no others', async () => {
    const fields = `layout { groups {
      ... on ChartPresentation { slice { download(format: CSV) jsonStat } }
      ... on TablePresentation { table { download(format: CSV) } } } }`;
    const view = await api.view('plain', '', fields);
    const files = await Promise.all(
      linksIn(view).map(async (link) => linesOf(await follow(api, link))),
    );
    expect(files.map((lines) => lines.slice(1))).toEqual([
      [expect.stringMatching(/,1\.01,$/)],
      [expect.stringMatching(/,260$/), expect.stringMatching(/,750$/)],
    ]);
    expect(view.layout[0][0].groups[0][0].slice.jsonStat.size).toEqual([1, 1, 1]);
  });

  test('keeps a presentation within its constant when another is drilled into', async () => {
    expect(await api.sketches('both', drill('north'))).toEqual([
      ['oulu', 'Patients: ..'],
      ['', 'Cost: '],
    ]);
  });

  test('puts no other node in place of a constant that is closed to the caller', async () => {
    const locked = await reports(
      {
        one: summary(
          YEAR +
            select('town', 'area', AT_HELSINKI, 'hidden="yes"') +
            show('bar', `<dim>time</dim><filterref>town</filterref>${IN_YEAR}`),
        ),
      },
      { meta: 'urn:cube:care;deny;;1\nurn:area:south;password;;s\nurn:area:north;password;;n' },
    );
    expect(await locked.sketches('one', '', { headers: basic('s') })).toEqual([
      ['y2024', 'Patients: 500'],
    ]);
    expect(await locked.sketches('one', '', { headers: basic('n') })).toEqual([['y2024']]);
  });
});

test("a broken summary's fault is not told to a caller whom the cube is locked to", async () => {
  const api = await reports(
    { bad: '<summary><fact>fact_hush</fact></summary>' },
    { meta: 'urn:cube:care;password;;sesame' },
  );
  expect(await api.refusal('bad')).toMatchObject({ code: 'LOCKED' });
  expect((await api.refusal('bad', '', 'title', { headers: basic('sesame') })).message).toContain(
    'fact_hush',
  );
});

import { expect, test } from 'vitest';
import { IN_YEAR, info, REGIONS, reports, select, show, summary, TOWNS, YEAR } from './reports.js';

const STEPS = '<stage>region</stage><stage>town</stage>';
const BY_AREA = `<filterref>area</filterref>${IN_YEAR}`;
const years = (...defaults) =>
  `<stage>year</stage>${defaults.map((one) => `<default>${one}</default>`).join('')}`;

const api = await reports({
  options: summary(
    select('every', 'area') +
      select('level', 'AREA', '<stage> Town </stage>', 'label="stage" search="YES"') +
      select(
        'listed',
        'area',
        '<item>Oulu</item><set>south</set><item>Espoo</item><item>Nowhere</item>',
      ),
  ),
  defaults: summary(
    select('none', 'time', years()) +
      select('unmatched', 'time', years('1999')) +
      select('first2', 'time', years(':first2:')) +
      select('last9', 'time', years(':LAST9:')) +
      select('mixed', 'time', years(':last:', '2022')) +
      select('code', 'area', '<default>091</default>') +
      select('deep', 'area', `${STEPS}<default>helsinki</default>`) +
      select('shallow', 'area', `${STEPS}<default>South</default>`) +
      select('ends', 'area', `${STEPS}<default>:last:</default>`),
  ),
  refs: summary(select('area', 'area', '<default>URN:area:oulu</default>'), 'scheme="ref"'),
  place: summary(
    YEAR +
      select('area', 'area', `${STEPS}<default>Helsinki</default>`) +
      select('fixed', 'time', years('2023'), 'hidden="yes"') +
      select('typo', 'time', years('2023'), 'hidden="true"') +
      select('pair', 'time', years(':last2:')) +
      info('$$area_region.value$$ / $$area.value$$') +
      show('list', BY_AREA),
  ),
  many: summary(
    YEAR +
      select('area', 'area', '', 'multi="yes"') +
      show('bar', TOWNS + BY_AREA) +
      show('bar', REGIONS + BY_AREA) +
      show('bar', '<dim>time</dim>' + BY_AREA),
  ),
  descendants: summary(
    YEAR +
      select('direct', 'area', '', 'include_descendants="direct"') +
      select('all', 'area', '<default>South</default>', 'include_descendants="all"') +
      show('bar', `<dim>area</dim><filterref>direct</filterref>${IN_YEAR}`) +
      show('bar', `<dim>area</dim><filterref>all</filterref>${IN_YEAR}`) +
      show('bar', `<dim>time</dim><filterref>all</filterref>${IN_YEAR}`),
  ),
});

const keys = (nodes) => nodes.map(({ key }) => key).join(' ');
const choose = (filter, ...chosen) =>
  `choose: [{ filter: "${filter}", keys: ${JSON.stringify(chosen)} }]`;
const sidOf = async (key) =>
  (
    await api.data(
      `{ cube(path: "health/care") { nodes(select: { dimension: "area", keys: ["${key}"] }) { sid } } }`,
    )
  ).cube.nodes[0].sid;

test('the options are the items and sets, else a level, else every node depth first', async () => {
  const { filters } = await api.view('options');
  expect(
    filters.map(({ searchable, steps: [step] }) => [step.name, searchable, keys(step.options)]),
  ).toEqual([
    ['Area', false, 'fi aland north oulu south espoo hki'],
    ['Town', true, 'aland oulu espoo hki'],
    ['Area', false, 'oulu espoo hki'],
  ]);
});

test('defaults are nodes or positions, and the first option where none matches', async () => {
  const { filters } = await api.view('defaults');
  expect(
    Object.fromEntries(
      filters.map(({ key, steps }) => [key, steps.map((step) => keys(step.selected))]),
    ),
  ).toEqual({
    none: ['y2022'],
    unmatched: ['y2022'],
    first2: ['y2022 y2023'],
    last9: ['y2022 y2023 y2024'],
    mixed: ['y2022 y2024'],
    code: ['hki'],
    deep: ['south', 'hki'],
    shallow: ['south', ''],
    ends: ['south', 'hki'],
  });
});

test('scheme="ref" names nodes by their refs', async () => {
  expect(keys((await api.view('refs')).filters[0].selected)).toBe('oulu');
});

test('a later list offers what lies under the earlier choice, which stands until it has its own', async () => {
  const { filters } = await api.view('place', choose('AREA', 'north'));
  expect(filters[1].steps).toMatchObject([
    { parameter: 'area_0', selected: [{ key: 'north' }] },
    { parameter: 'area_1', options: [{ key: 'oulu' }], selected: [] },
  ]);
  expect(await api.sketches('place', choose('area', 'north'))).toEqual([
    'North / North',
    ['patients', ': 260'],
  ]);
  expect(await api.sketches('place', choose('area', 'espoo'))).toEqual([
    'South / Espoo',
    ['patients', ': 300'],
  ]);
  expect(await api.sketches('place', choose('area', 'south'))).toEqual([
    'South / South',
    ['patients', ': 750'],
  ]);
});

test("a page's URL sets the lists by sid, and a stale choice in a later list is dropped", async () => {
  const [north, south, espoo] = await Promise.all(['north', 'south', 'espoo'].map(sidOf));
  const heading = async (query) => (await api.sketches('place', `parameters: "${query}"`))[0];
  expect(await heading(`?area_0=${south}&area_1=${espoo}&utm=x`)).toBe('South / Espoo');
  expect(await heading(`area_0=${north}&area_1=${espoo}`)).toBe('North / North');
  expect(await heading(`area_0=${south}&area_1=`)).toBe('South / South');
  expect(await api.refusal('place', `parameters: "area_0=${espoo}"`)).toMatchObject({
    code: 'BAD_SELECTION',
  });
});

test.each([
  [choose('year', 'y2025'), 'BAD_SELECTION', 'has no option "y2025". Did you mean "y2022"?'],
  [choose('year', 'years'), 'BAD_SELECTION', 'has no option "years"'],
  [choose('year', 'y2022', 'y2023'), 'BAD_SELECTION', 'takes one choice'],
  [choose('area', 'north', 'hki'), 'BAD_SELECTION', 'takes one choice'],
  [choose('area', 'aland'), 'BAD_SELECTION', 'has no option "aland"'],
  [choose('fixed', 'y2024'), 'FORBIDDEN', 'is hidden'],
  [choose('typo', 'y2024'), 'FORBIDDEN', 'is hidden'],
  [choose('yaer', 'y2024'), 'NOT_FOUND', 'Did you mean "year"?'],
])('%s is refused', async (args, code, message) => {
  expect(await api.refusal('place', args)).toEqual({
    code,
    message: expect.stringContaining(message),
  });
});

test('sending back the defaults is no change, even in a hidden or single filter', async () => {
  const args =
    'choose: [{ filter: "fixed", keys: ["y2023"] }, { filter: "pair", keys: ["y2024", "y2023"] }]';
  expect(await api.view('place', args)).toEqual(await api.view('place'));
});

test('a filter narrows an axis, and several nodes off the axes become series, never a sum', async () => {
  expect(await api.sketches('many', choose('area', 'hki', 'north'))).toEqual([
    ['oulu hki', 'Patients: .. 500'],
    ['north south', 'Patients: 260 750'],
    ['y2024', 'North: 260', 'Helsinki: 500'],
  ]);
});

test('descendants are included on an axis, and not where the filter holds its dimension', async () => {
  expect(await api.sketches('descendants')).toEqual([
    ['fi aland north south', 'Patients: 1000 0 260 750'],
    ['south espoo hki', 'Patients: 750 300 500'],
    ['y2024', 'Patients: 750'],
  ]);
});

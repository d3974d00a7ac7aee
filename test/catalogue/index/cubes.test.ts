import { describe, expect, test } from 'vitest';
import { openCubes } from '../../../src/catalogue/open-cubes.js';
import { isoDate } from '../../../src/model/time/period.js';
import { RequestContext } from '../../../src/request/context.js';
import { createAdmission } from '../../../src/request/admission.js';
import { DEFAULT_LIMITS } from '../../../src/request/limits.js';
import { createThrottle } from '../../../src/request/throttle.js';
import { hydraProvider } from '../../../src/index.js';
import { changeRuns, removeState } from '../../../src/sql/change-runs.js';
import { storeHeadings, storePlacements } from '../../../src/sql/headings.js';
import { basic, gatewayOn, load, serving } from '../../support/gateway.js';
import { found, loadsDuring, table } from './support.js';

const api = await serving({
  'people/pop': table({
    name: 'Population by country',
    areas: ['jp=Japan', 'be=Belgium=Belgien', 'ph=Philippines=Filippinerna'],
    times: ['2010', '2020'],
    meta: `urn:cube;name;sv;Folkmängd efter land
      urn:cube;matrix;;BE0101N1
      urn:cube;source;en;Made up for tests
      urn:cube;updated;;2021-03-01
      urn:area:jp;code;;392
      urn:area:jp;skos:exactMatch;;urn:country:jp
      urn:country:jp;skos:prefLabel;de;Nippon
      urn:country:jp;skos:broader;;urn:country:asia`,
  }),
  'people/births': table({
    name: 'Births',
    areas: ['tr=Tromsø', 'lo=Łódź', 'to=東京都'],
    times: ['2020M01', '2020M02', '2020M03', '2020M07'],
    meta: `urn:cube;description;en;Live births in the resident population
      urn:cube;updated;;2023-03-01`,
  }),
  'trade/exports': table({
    name: 'Exports to Japan',
    areas: ['pr=Population registers'],
    meta: 'urn:cube;updated;;2022-03-01',
  }),
  'trade/firms': table({
    name: 'Firms',
    areas: ['a=Ambleside', 'b=Belgrade', 'c=Belgiun'],
    times: ['1990', '1877'],
    meta: `urn:cube;description;en;Turnover
      urn:cube;matrix;;77xy
      urn:cube;updated;;2001-01-01
      urn:area:a;password;;open-a
      urn:area:b;password;;open-b
      urn:area:b;skos:exactMatch;;urn:town:b
      urn:area:c;password;;open-b
      urn:time:1877;password;;open-b`,
  }),
});
const { database } = api;
const names = (en, sv) => Object.entries({ en, sv }).map(([lang, value]) => ({ lang, value }));
await database.transaction(async (tx) => {
  await storeHeadings(tx, [
    { subject: 'trade', topic: [], names: names('Commerce', 'Handel'), order: 1 },
    { subject: 'people', topic: ['vital'], names: names('Vital events', 'Händelser'), order: 2 },
    { subject: 'people', topic: ['empty'], names: names('Nothing', 'Inget'), order: 1 },
    { subject: 'ghosts', topic: [], names: names('Ghosts', 'Spöken') },
  ]);
  await storePlacements(tx, [
    {
      subject: 'people',
      key: 'births',
      topic: ['vital', 'born'],
      names: names('Newborns', 'Nyfödda'),
    },
    { subject: 'trade', key: 'firms', order: 1 },
  ]);
});

describe('a text finds cubes', () => {
  test.each([
    ['by a node', 'Belgium', ['pop']],
    ['by words in different parts', 'Belgium population', ['pop']],
    ['whatever joins the words', 'The population OF Belgium', ['pop']],
    ['by the beginnings of words', 'popul belg', ['pop']],
    ['in another language, without accents', 'FOLKMANGD belgien', ['pop']],
    ['by letters that a keyboard lacks', 'tromso lodz', ['births']],
    ['in a script without spaces', '東京', ['births']],
    ["by the table's number", 'be0101n1', ['pop']],
    ["by a node's code", '392', ['pop']],
    ["by a dataset's name, and its topic", 'nyfodda vital', ['births']],
    ['with a letter missing', 'Belgum', ['pop']],
    ['with letters swapped', 'Belguim populatoin', ['pop']],
    ['with two errors in a long word', 'Phillipines', ['pop']],
    ['with an error in a beginning', 'Filipin', ['pop']],
    ['with an error in a topic', 'Comerce export', ['exports']],
    ['title first, then description, then nodes', 'population', ['pop', 'births', 'exports']],
    ['by title before nodes', 'Japan', ['exports', 'pop']],
    ['but not by a code that is one digit off', '3921', []],
    ['but not if one word is nowhere', 'Belgium births', []],
    ['but not by marks alone', "%' | !:* \\", []],
  ])('%s', async (_, text, expected) => {
    expect(await found(api, `text: ${JSON.stringify(text)}`)).toEqual(expected);
  });
});

test.each([
  ['text: " ", subject: "people"', ['births', 'pop']],
  ['topic: ["vital"]', ['births']],
  ['topic: ["born"]', []],
  ['concept: "urn:country:jp"', ['pop']],
  ['from: "2020", to: "2020"', ['births', 'pop']],
  ['from: "2011", to: "2019"', []],
  ['from: "2020-Q3", to: "2020-12-31"', ['births']],
  ['from: "2020-03-02", to: "2020-06"', []],
  ['from: "2021"', ['exports']],
])('%s keeps %j', async (args, expected) => {
  expect(await found(api, args)).toEqual(expected);
});

test.each([
  ['from: "soon"', 'BAD_SELECTION', /`from` is "soon"/],
  ['from: "2021", to: "2020"', 'BAD_SELECTION', /Swap/],
  ['offset: -1', 'BAD_SELECTION', /negative/],
  [`text: "${Array.from({ length: 51 }, (_, at) => at).join(' ')}"`, 'LIMIT_EXCEEDED', /50 words/],
])('bad arguments are refused: %#', async (args, code, message) => {
  expect(await api.error(`{ cubes(${args}) { total } }`)).toEqual({
    code,
    message: expect.stringMatching(message),
  });
});

test('a hit tells what matched, and opens on it', async () => {
  const { cubes } = await api.data(`{ cubes(text: "belgein population") { correctedText
    hits { matches { kind text name dimension key node { name } } } } }`);
  const title = 'Population by country';
  expect(cubes.correctedText).toBe('belgien population');
  expect(cubes.hits[0].matches).toEqual([
    { kind: 'TITLE', text: title, name: title, dimension: null, key: null, node: null },
    {
      kind: 'NODE',
      text: 'Belgien',
      name: 'Belgium',
      dimension: 'area',
      key: 'be',
      node: { name: 'Belgium' },
    },
  ]);
});

test("a table's number is told once, though it is its key too", async () => {
  const own = await serving({ 'a/t12': table({ name: 'Firms', meta: 'urn:cube;matrix;;T12' }) });
  const { cubes } = await own.data('{ cubes(text: "t12") { hits { matches { kind } } } }');
  expect(cubes.hits).toEqual([{ matches: [{ kind: 'ID' }] }]);
});

test('pages, searches and concepts load no run, until more is asked of a cube', async () => {
  const cold = gatewayOn(database);
  const { result, loads } = await loadsDuring(() =>
    cold.data(`{
      cubes(first: 2, offset: 1) { total subjects { subject { name } count }
        cubes { path name description locked updatedAt source: property(predicate: "source") } }
      words: cubes(text: "japn") { hits { matches { text } } }
      subjects { datasets { name languages cubes { name } summaries { name } } }
      search(text: "adcoun", first: 1) { ... on Measure { name cube { name } } }
      concept(ref: "urn:country:jp") { name(lang: "de") broader { ref } uses { cube { name } } } }`),
  );
  expect(loads).toBe(0);
  expect(result.cubes).toMatchObject({
    total: 4,
    subjects: [
      { subject: { name: 'people' }, count: 2 },
      { subject: { name: 'Commerce' }, count: 2 },
    ],
    cubes: [
      {
        name: 'Births',
        description: 'Live births in the resident population',
        updatedAt: '2023-03-01T00:00:00.000Z',
      },
      { path: 'trade/exports/fact_main', locked: false },
    ],
  });
  expect(result.search).toEqual([{ name: 'Headcount', cube: { name: 'Births' } }]);
  expect(result.concept).toEqual({
    name: 'Nippon',
    broader: [{ ref: 'urn:country:asia' }],
    uses: [{ cube: { name: 'Population by country' } }],
  });
  const cell =
    '{ cubes(text: "Belgium") { cubes { cell(at: { dimension: "area", keys: "jp" }) { value } } } }';
  expect(await loadsDuring(() => cold.data(cell))).toEqual({
    result: { cubes: { cubes: [{ cell: { value: 7 } }] } },
    loads: 1,
  });
});

test('`search` gives what holds the text in its name, and then what the index finds', async () => {
  const paths = async (text) =>
    (await api.data(`{ search(text: "${text}") { ... on Cube { dataset { key } } } }`)).search.map(
      ({ dataset }) => dataset.key,
    );
  expect(await paths('apan')).toEqual(['exports']);
  expect(await paths('Japan')).toEqual(['exports', 'pop']);
  expect(await paths('Belguim population')).toEqual(['pop']);
});

test('subjects and topics come named and in order, without the empty ones', async () => {
  const { subjects } = await api.data(`{ subjects { name(lang: "sv") datasetCount datasets { name }
    loose: datasets(inTopics: false, first: 1) { key }
    topics { name datasets { key } topics { name datasets { key topics { key } } } } } }`);
  const born = {
    name: 'born',
    datasets: [{ key: 'births', topics: [{ key: 'vital' }, { key: 'born' }] }],
  };
  expect(subjects).toEqual([
    {
      name: 'Handel',
      datasetCount: 2,
      datasets: [{ name: 'Firms' }, { name: 'Exports to Japan' }],
      loose: [{ key: 'firms' }],
      topics: [],
    },
    {
      name: 'people',
      datasetCount: 2,
      datasets: [{ name: 'Population by country' }, { name: 'Newborns' }],
      loose: [{ key: 'pop' }],
      topics: [{ name: 'Vital events', datasets: [], topics: [born] }],
    },
  ]);
});

describe('what is closed', () => {
  const callers = [{}, basic('open-a'), basic('open-b')].map((headers) => ({ headers }));

  test.each([
    ['text: "firms"', [1, 1, 1]],
    ['text: "turnover"', [0, 1, 1]],
    ['text: "77xy"', [0, 1, 1]],
    ['text: "Ambleside"', [0, 1, 0]],
    ['text: "Belgrade"', [0, 0, 1]],
    ['text: "Belgarde"', [0, 0, 1]],
    ['text: "firms belg"', [0, 0, 1]],
    ['concept: "urn:town:b"', [0, 0, 1]],
    ['to: "1995"', [0, 1, 1]],
    ['to: "1900"', [0, 0, 1]],
  ])('is found only by those who may see it: %s', async (args, totals) => {
    const hits = await Promise.all(callers.map((caller) => found(api, args, caller)));
    expect(hits).toEqual(totals.map((total) => (total ? ['firms'] : [])));
  });

  test('does not keep a word from being corrected', async () => {
    const hits = await Promise.all(callers.map((caller) => found(api, 'text: "Belgiun"', caller)));
    expect(hits).toEqual([['pop'], ['pop'], ['firms']]);
  });

  test("does not order the list: a locked cube's date is that of its import", async () => {
    expect(await found(api, 'subject: "trade"')).toEqual(['firms', 'exports']);
    expect(await found(api, 'subject: "trade"', callers[1])).toEqual(['exports', 'firms']);
  });

  test('is not among the open cubes, even for the holder of a password', async () => {
    const log = { warn() {}, error() {} };
    const provider = hydraProvider(database, log);
    const service: any = {
      providers: [provider],
      states: ['prod'],
      lang: 'en',
      previewPassword: null,
      limits: DEFAULT_LIMITS,
      admission: createAdmission(1),
      throttle: createThrottle(),
      log,
    };
    const caller: any = {
      state: 'prod',
      languages: [],
      password: 'open-b',
      token: null,
      address: '',
    };
    const { total, cubes } = await openCubes(new RequestContext(service, caller), {
      first: 1,
      offset: 1,
    });
    await provider.close();
    expect(total).toBe(3);
    expect(cubes).toMatchObject([
      {
        path: 'people/pop/fact_main',
        names: names('Population by country', 'Folkmängd efter land'),
        sources: [{ lang: 'en', value: 'Made up for tests' }],
        updatedAt: new Date('2021-03-01'),
        topics: [{ key: 'people' }],
      },
    ]);
    const { start, end, units } = cubes[0].periods;
    expect([isoDate(start), isoDate(end), units]).toEqual(['2010-01-01', '2020-12-31', ['YEAR']]);
  });
});

test('a run in an earlier state is held to the passwords of the newer one in prod', async () => {
  const areas = ['a=Ambleside', 'b=Belgrade'];
  const own = await serving({}, { states: ['test', 'prod'] });
  await load(own.database, 'a/b', table({ name: 'Firms', areas }), { state: 'test' });
  const meta = 'urn:area:a;password;;open-a\nurn:area:b;password;;open-b';
  await load(own.database, 'a/b', table({ name: 'Firms', areas, meta }));
  const holder = { headers: basic('open-a') };
  expect(await found(own, 'state: TEST, text: "Ambleside"')).toEqual([]);
  expect(await found(own, 'state: TEST, text: "Ambleside"', holder)).toEqual(['b']);
  expect(await found(own, 'state: TEST, text: "Belgrade"', holder)).toEqual([]);
});

test('a new run, a withdrawal and a new name reach a running gateway', async () => {
  const own = await serving({ 'a/b': table({ name: 'Apples' }) });
  const finding = (text) => () => found(own, `text: "${text}"`);
  await expect.poll(finding('apples')).toEqual(['b']);
  await load(own.database, 'a/b', table({ name: 'Quinces' }));
  await expect.poll(finding('apples')).toEqual([]);
  await expect.poll(finding('quinces')).toEqual(['b']);
  await changeRuns(own.database, (tx, [newest]) => removeState(tx, [newest], 'prod'));
  await expect.poll(finding('quinces')).toEqual([]);
  await expect.poll(finding('apples')).toEqual(['b']);
  await expect.poll(finding('fruit')).toEqual([]);
  await own.database.transaction((tx) =>
    storeHeadings(tx, [{ subject: 'a', topic: [], names: names('Fruit', 'Frukt') }]),
  );
  await expect.poll(finding('fruit')).toEqual(['b']);
});

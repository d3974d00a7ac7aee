// What the pages of the catalogue ask for: a table's listing, topics, one search, and related tables.
import { describe, expect, test } from 'vitest';
import { storePlacements } from '../../../src/sql/headings.js';
import { basic, gatewayOn, load, serving, statementsDuring } from '../../support/gateway.js';
import { loadsDuring, table } from './support.js';

/** A table whose areas stand for the concepts of the same names. */
const about = (name, areas: string, meta = '') =>
  table({
    name,
    areas: areas.split(' '),
    meta: `urn:dim:area;is;;area\nurn:dim:area;name;en;Place\n${areas
      .split(' ')
      .map((key) => `urn:area:${key};skos:exactMatch;;urn:concept:${key}`)
      .join('\n')}\n${meta}`,
  });

const summary = (body) =>
  `<summary><lang define="yes">en</lang>${body}<fact>fact_main</fact></summary>`;

const RATES = ['a', 'b', 'c', 'd', 'e'];
const clinics = table({
  name: 'Outpatients',
  areas: ['hki=Helsinki'],
  times: ['2019', '2020M11', '2020M12', '2020', '2021', '2021M01'],
  meta: `urn:dim:area;is;;area
    urn:dim:area;name;en;Area
    urn:dim:area;name;sv;Område
    urn:dim:time;name;en;Month
    urn:cube;matrix;;M1
    urn:cube;table_id;;TAB1
    ${RATES.map((key) => `urn:measure:${key};name;en;Prediabetes ${key}`).join('\n')}`,
});
clinics['tree.csv'] += RATES.map((key) => `\nm${key};ms;measure;leaf;urn:measure:${key}`).join('');

const api = await serving({
  'health/clinics': { ...clinics, 'brief.xml': summary('<title>Patients in brief</title>') },
  'health/wards': table({ name: 'Patients', times: ['2001Q3', '2002Q1'] }),
  'money/fees': table({ name: 'Fees', areas: ['p=Patients'], times: ['2019/2020', '2020/2021'] }),
  'money/hidden': {
    ...table({
      name: 'Reserves',
      times: ['1990', '1877'],
      meta: `urn:cube;matrix;;R9
        urn:time:1877;password;;early
        urn:time:1990;password;;late
        urn:measure:count;name;sv;Prediabetes
        urn:measure:count;password;;early`,
    }),
    'brief.xml': summary('<title>Vault</title><subject>Patients</subject>'),
  },
  'towns/own': about('Own', 'a b c d'),
  'towns/all': about('All', 'a b c d e'),
  'towns/half': about('Half', 'a b x'),
  'towns/none': about('None', 'x y'),
  'towns/near': about('Near', 'd c b a'),
  'towns/denied': about('Denied', 'a b c d', 'urn:cube;deny;;1'),
  'towns/parted': about(
    'Parted',
    'a b c',
    'urn:area:a;password;;pa\nurn:area:b;password;;pb\nurn:area:c;password;;pb',
  ),
});
await api.database.transaction((tx) =>
  storePlacements(tx, [
    { subject: 'towns', key: 'own', topic: ['b', 'deep', 'deeper'] },
    { subject: 'towns', key: 'near', topic: ['b'] },
    { subject: 'towns', key: 'half', topic: ['a'] },
  ]),
);
const fresh = gatewayOn(api.database);

const LISTING = 'tableId readable dimensionNames periodRange { first { iso } last { iso } }';
const listingOf = async (path, options?) =>
  (await api.data(`{ dataset(path: "${path}") { cubes { ${LISTING} } } }`, options)).dataset
    .cubes[0];
const range = (first, last) => ({ first: { iso: first }, last: { iso: last } });

describe("a cube's listing", () => {
  test('has its number, its dimensions, and its first and last period of the finest kind', async () => {
    expect(await listingOf('health/clinics')).toEqual({
      tableId: 'TAB1',
      readable: true,
      dimensionNames: ['Area', 'Month'],
      periodRange: range('2019', '2021-01'),
    });
    expect((await listingOf('health/wards')).periodRange).toEqual(range('2001-Q3', '2002-Q1'));
  });

  test('is empty while it is locked, and then has only the open periods', async () => {
    expect(await listingOf('money/hidden')).toEqual({
      tableId: null,
      readable: false,
      dimensionNames: [],
      periodRange: null,
    });
    expect(await listingOf('money/hidden', { headers: basic('late') })).toMatchObject({
      tableId: 'R9',
      periodRange: range('1990', '1990'),
    });
  });

  test('of an older run is that of the run', async () => {
    const runId = await load(api.database, 'old/one', table({ name: 'Old', times: ['2001'] }));
    await load(api.database, 'old/one', table({ name: 'Old', times: ['2001', '2002'] }));
    const query = `{ cube(path: "old/one", runId: "${runId}") { ${LISTING} } }`;
    expect((await gatewayOn(api.database).data(query)).cube.periodRange).toEqual(
      range('2001', '2001'),
    );
  });

  test('loads no dataset, and neither do a search and the related cubes', async () => {
    const { loads } = await loadsDuring(() =>
      fresh.data(`{
        subjects { datasets { name cubes { ${LISTING} sourceUpdated related { cube { name } } } } }
        searchPage(text: "helsinki") { results { cube { ${LISTING} } matches { dimensionName } } } }`),
    );
    expect(loads).toBe(0);
  });
});

describe("a subject's topics", () => {
  test('are listed to any depth, and each is found by its keys', async () => {
    const { subject } = await fresh.data(`{ subject(key: "towns") {
      allTopics { keys datasetCount }
      topic(keys: ["b"]) { own: datasets { key } all: datasets(inTopics: true) { key } } } }`);
    expect(
      subject.allTopics.map(({ keys, datasetCount }) => `${keys.join('/')} ${datasetCount}`),
    ).toEqual(['a 1', 'b 2', 'b/deep 1', 'b/deep/deeper 1']);
    expect(subject.topic).toEqual({
      own: [{ key: 'near' }],
      all: [{ key: 'near' }, { key: 'own' }],
    });
  });

  test('offer the nearest one for a wrong key', async () => {
    const error = await fresh.error(
      '{ subject(key: "towns") { topic(keys: ["b", "deap"]) { key } } }',
    );
    expect(error).toEqual({ code: 'NOT_FOUND', message: expect.stringContaining('"deep"') });
  });
});

describe('a page of a search', () => {
  async function search(args, options?) {
    const { searchPage: page } = await api.data(
      `{ searchPage(${args}) { total correctedText subjects { subject { key } count }
        results { cube { name } summary { name } matches { kind name dimensionName key } } } }`,
      options,
    );
    const names = page.results.map((one) => (one.cube ?? one.summary).name);
    return {
      ...page,
      names,
      counts: page.subjects.map((one) => `${one.subject.key} ${one.count}`),
    };
  }

  test('ranks summaries, titles, parts of titles and nodes together', async () => {
    expect(await search('text: "patients"')).toMatchObject({
      names: ['Patients in brief', 'Patients', 'Outpatients', 'Fees'],
      counts: ['health 3', 'money 1'],
    });
  });

  test("is paged, and counts every subject's results while it shows one's", async () => {
    expect(await search('text: "patients", subject: "health", first: 1, offset: 2')).toMatchObject({
      total: 3,
      names: ['Outpatients'],
      counts: ['health 3', 'money 1'],
    });
  });

  test('keeps a summary by the periods of its cube', async () => {
    expect((await search('text: "patients", to: "2010"')).names).toEqual(['Patients']);
    expect((await search('text: "brief", from: "2021"')).names).toEqual(['Patients in brief']);
  });

  test('tells of every measure whose name holds the text', async () => {
    const { names, results } = await search('text: "diabetes"');
    expect(names).toEqual(['Outpatients']);
    expect(results[0].matches.map(({ key }) => key)).toEqual(RATES.map((key) => `m${key}`));
  });

  test("corrects a typing error, and names a node's dimension", async () => {
    const { correctedText, results } = await search('text: "helsniki"', {
      path: '/prod/sv/graphql',
    });
    expect(correctedText).toBe('helsinki');
    expect(results[0].matches).toEqual([
      { kind: 'NODE', name: 'Helsinki', dimensionName: 'Område', key: 'hki' },
    ]);
  });

  test('finds and counts closed measures and the subjects of summaries only with a password', async () => {
    const counts = async (text, password) =>
      (await search(`text: "${text}"`, { headers: basic(password) })).counts;
    expect(await counts('diabetes', 'late')).toEqual(['health 1']);
    expect(await counts('diabetes', 'early')).toEqual(['health 1', 'money 1']);
    expect(await counts('patients', 'late')).toEqual(['health 3', 'money 2']);
  });

  test.each(['', ' ', '?!'])('of %j is empty', async (text) => {
    expect(await search(`text: "${text}"`)).toMatchObject({ total: 0, counts: [] });
  });
});

describe('related cubes', () => {
  async function related(path, password?) {
    const { cube } = await fresh.data(
      `{ cube(path: "${path}") { related { cube { name } shared { name count total } } } }`,
      { headers: password && basic(password) },
    );
    return cube.related.map(
      ({ cube: { name }, shared: [one] }) => `${name}: ${one.name} ${one.count}/${one.total}`,
    );
  }

  test('come by how much they share and then by topic, without those that cannot be read', async () => {
    expect(await related('towns/own')).toEqual([
      'Near: Place 4/4',
      'All: Place 4/4',
      'Half: Place 2/4',
    ]);
    expect(await related('health/wards')).toEqual([]);
  });

  test('count only the nodes that are open, on either side', async () => {
    expect((await related('towns/own', 'pa')).at(-1)).toBe('Parted: Place 1/4');
    expect(await related('towns/own', 'pb')).toContain('Parted: Place 2/4');
    expect(await related('towns/parted', 'pb')).toContain('Half: Place 1/2');
    expect(await related('towns/parted')).toEqual([]);
  });

  test('are found without a statement', async () => {
    await related('towns/own');
    const { result, statements } = await statementsDuring(
      () => related('towns/all'),
      /kuutio_index/,
    );
    expect(result).toHaveLength(3);
    expect(statements).toEqual([]);
  });
});

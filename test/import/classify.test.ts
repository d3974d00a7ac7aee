import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { folderWith, realData, realFile } from '../support/files.js';
import { check, checkText, fileWith, imported } from './reading.js';
import { by, conceptsOf, nodesOf, TOWNS, VISITS } from './towns.js';

const open = (text, options?, name?) => imported(fileWith(text), options, name);
const listing = (...towns) => `Town;Visits\n${towns.map((town) => `${town};1\n`).join('')}`;
const SKOS = '@prefix skos: <http://www.w3.org/2004/02/skos/core#> . @prefix : <urn:x:/> .\n';

describe('a classified dimension', () => {
  test("has the scheme's concepts, names, order and hierarchy", async () => {
    const dataset = await open(VISITS, by());
    expect(
      (await nodesOf(dataset, 'town', 'fi')).map((one) => [
        one.code,
        one.name,
        one.level,
        one.parent,
        one.concept,
      ]),
    ).toEqual([
      ['N', 'Pohjoinen', 'level1', 'town', 'https://example.org/towns/N'],
      ['010', 'Alakylä', 'town', 'town/N', 'https://example.org/towns/010'],
      ['020', 'Linna', 'town', 'town/N', 'https://example.org/towns/020'],
      ['S', 'Etelä', 'level1', 'town', 'https://example.org/towns/S'],
      ['030', 'Rapula', 'town', 'town/S', 'https://example.org/towns/030'],
    ]);
    expect(Object.keys(await dataset.figures())).toHaveLength(6);
    expect((await checkText(VISITS, by())).warnings).toEqual([
      expect.stringContaining('give --sum'),
    ]);
  });

  test("keeps its nodes' keys, refs, sids and level", async () => {
    const identities = async (options) =>
      (await nodesOf(await open(VISITS, options, 's/same')))
        .filter(({ level }) => level === 'town')
        .map(({ key, ref, sid, code }) => [key, ref, sid, code].join())
        .sort();
    const before = await identities({});
    expect(before).toHaveLength(3);
    expect(await identities(by())).toEqual(before);
  });

  test('keeps the names that the file has beside its codes', async () => {
    const table = 'Id,Town,Visits\n010,Alby centre,1\n020,Borg,2\n';
    const dataset = await open(table, { ...by(), label: ['Id,Town'], language: 'en' });
    const names = async (lang) => (await nodesOf(dataset, 'town', lang)).map(({ name }) => name);
    expect(await names('en')).toEqual(['North', 'Alby centre', 'Borg']);
    expect(await names('fi')).toEqual(['Pohjoinen', 'Alakylä', 'Linna']);
  });

  test('keeps a hierarchy of its own, and may be named by a level', async () => {
    const table = 'Side,Town,Visits\nWest,010,1\nWest,030,2\nEast,020,4\n';
    const options = { ...by(), hierarchy: ['Side,Town'], sum: true };
    expect(await (await open(table, options)).figures()).toMatchObject({
      'West|Visits': '3',
      'Cray|Visits': '2',
      'Total|Visits': '7',
    });
    expect((await checkText(table, options)).warnings).toEqual([
      expect.stringContaining('a hierarchy of its own'),
    ]);
  });

  test('does not move nodes that have passwords', async () => {
    const folder = folderWith({
      'tree.csv':
        'key;parent_key;dim;stage;ref\nall;;town;root;all\nN;all;town;town;n\n010;all;town;town;a\nm;;measure;root;m\nv;m;measure;m;v\n',
      'meta.csv': 'ref;tag;lang;data\nn;password;;north\n',
      'fact_a.csv': 'town_key;measure_key;val\n010;v;1\n',
    });
    const { warnings, errors } = await check(folder, by());
    expect(errors).toEqual([]);
    expect(warnings).toContainEqual(expect.stringContaining('has nodes with passwords'));
  });

  test.each([
    ['towns', 'give DIMENSION=FILE'],
    ['twn=countries', 'no dimension "twn". The dimensions are "town", "month", "measure".'],
    ['town=nowhere.ttl', 'nowhere.ttl: there is no such file'],
  ])('is not made by --classify %s', async (entry, message) => {
    expect((await checkText(VISITS, { classify: [entry] })).errors).toEqual([
      expect.stringContaining(message),
    ]);
  });
});

describe('matching', () => {
  test.each([
    ['Linna', '020'],
    ['ALAKYLA', '010'],
    ['old  borg', '020'],
    ['10', '010'],
    ['030 Cray', '030'],
    ['030: Rapula', '030'],
    ['030:Rapula', '030'],
    ['030 Alby', null],
  ])('gives %s the concept %s', async (label, concept) => {
    expect(await conceptsOf(await open(listing(label), by()))).toEqual({ [label]: concept });
  });

  test('lists and keeps the nodes that match nothing', async () => {
    const table = listing('Dale', 'Alby', 'Esk');
    expect((await checkText(table, by())).warnings[0]).toBe(
      'data.txt: 2 of the 3 nodes of "town" match nothing in towns.ttl, and are kept: "Dale", "Esk".',
    );
    expect((await nodesOf(await open(table, by()))).map(({ name }) => name)).toEqual([
      'Dale',
      'North',
      'Alby',
      'Esk',
    ]);
  });

  test('does not guess between two concepts, or between two nodes', async () => {
    const options = by(TOWNS.replace('"South"', '"Cray"'));
    const table = listing('Cray', 'Borg', 'Linna', 'Alby');
    expect(await conceptsOf(await open(table, options))).toEqual({
      Cray: null,
      Borg: null,
      Linna: null,
      Alby: '010',
    });
    expect((await checkText(table, options)).warnings.slice(0, 2)).toEqual([
      expect.stringContaining(
        '"Cray" gets no concept from towns.ttl, since it could be "Cray" (S), "Cray" (030)',
      ),
      expect.stringContaining(
        '"Borg" gets no concept from towns.ttl, since "Linna" could be "Borg" (020) too',
      ),
    ]);
  });

  test('goes by names where the codes are those of another list', async () => {
    const table = 'Id,Town,Visits\n010,Cray,1\n020,Alby,1\n030,Dale,1\n';
    expect(await conceptsOf(await open(table, { ...by(), label: ['Id,Town'] }))).toEqual({
      '010': '030',
      '020': '010',
      '030': null,
    });
  });
});

describe('totals', () => {
  test('are stored under --sum', async () => {
    expect(await (await open(VISITS, { ...by(), sum: true })).figures()).toMatchObject({
      'North|2024M02|Visits': '30',
      'South|2024M02|Visits': '50',
      'North|Total|Visits': '60',
      'Total|Total|Visits': '150',
    });
  });

  test("take a parent's own row where there is one, and its children's sum elsewhere", async () => {
    const amount = fc.option(fc.integer({ min: 0, max: 99 }), { nil: undefined, freq: 3 });
    const month = fc.record({ N: amount, '010': amount, '020': amount, '030': fc.nat(99) });
    await fc.assert(
      fc.asyncProperty(fc.array(month, { minLength: 2, maxLength: 2 }), async (months) => {
        const rows = months.flatMap((towns, at) =>
          Object.entries(towns).flatMap(([town, value]) =>
            value === undefined ? [] : `2024M0${at + 1},${town},${value}\n`,
          ),
        );
        const figures = await (
          await open(`Month,Town,Visits\n${rows.join('')}`, { ...by(), sum: true })
        ).figures();
        const [first, second] = months.map(
          (one) => (one.N ?? (one['010'] ?? 0) + (one['020'] ?? 0)) + one['030'],
        );
        expect([figures['2024M01|Total|Visits'], figures['Total|Total|Visits']]).toEqual([
          `${first}`,
          `${first + second}`,
        ]);
      }),
      { seed: 1, numRuns: 12 },
    );
  });

  test("are the file's own where it has a row for the top concept", async () => {
    const options = by(`${TOWNS} town:T skos:notation "T"; skos:narrower town:N, town:S .`);
    const { cube } = await open('Town,Visits\n010,1\nT,9\n030,2\n', options);
    expect(await cube('cell { value } dimension(key: "town") { totalNode { code } }')).toEqual({
      cell: { value: 9 },
      dimension: { totalNode: { code: 'T' } },
    });
  });

  test('are refused where a total stands beside its parts', async () => {
    const { errors } = await checkText(listing('Total', '010', '030'), { ...by(), sum: true });
    expect(errors).toEqual([expect.stringContaining('has totals among its nodes: "Total"')]);
  });

  test('are not refused for a name that only starts like that of a total', async () => {
    const table = listing('Kaikki muut', 'All Saints', '010');
    expect((await checkText(table, { ...by(), sum: true })).errors).toEqual([]);
  });

  test('of the parents that are added count towards --max-sum-cells', async () => {
    const chain = Array.from(
      { length: 9 },
      (_, at) => `town:p${at} skos:broader town:p${at + 1} .`,
    );
    const deep = by(
      `${TOWNS} town:N skos:broader town:p0 . town:p9 a skos:Concept . ${chain.join(' ')}`,
    );
    const errors = async (maxSumCells) =>
      (await checkText(listing('010', '020'), { ...deep, sum: true, maxSumCells })).errors;
    // Two towns, the eleven concepts above them, and the root.
    expect(await errors(13)).toEqual([expect.stringContaining('give --max-sum-cells')]);
    expect(await errors(14)).toEqual([]);
  });

  test('of a sparse table are limited by its rows, not by all that its nodes could hold', async () => {
    const rows = Array.from({ length: 30 }, (_, at) => `010,a${at},b${at},1\n`).join('');
    const errors = async (maxSumCells) =>
      (await checkText(`Town,A,B,N\n${rows}`, { ...by(), sum: true, maxSumCells })).errors;
    // A row counts for its town, North and the root, and in A and B for itself and the root.
    expect(await errors(30 * 3 * 2 * 2)).toEqual([]);
    expect(await errors(30 * 3 * 2 * 2 - 1)).toEqual([expect.stringContaining('--classify adds')]);
  });

  test('are refused where a concept has two parents', async () => {
    const options = by(`${TOWNS} town:010 skos:broader town:S .`);
    expect((await checkText(VISITS, { ...options, sum: true })).errors).toEqual([
      expect.stringContaining('"Alby" (010) is under several concepts'),
    ]);
    expect((await checkText(VISITS, options)).errors).toEqual([]);
  });

  test('of a JSON-stat file are unknown where a part is', async () => {
    const category = (...index) => ({ category: { index } });
    const json = {
      version: '2.0',
      class: 'dataset',
      id: ['town', 'year'],
      size: [3, 2],
      dimension: { town: category('010', '020', '030'), year: category('2023', '2024') },
      value: [1, 2, 0.5, null, 4, 8],
    };
    expect(
      await (await open(JSON.stringify(json), { ...by(), sum: true })).figures(),
    ).toMatchObject({
      'North|2023|Value': '1.5',
      'North|2024|Value': '..',
      'town|2023|Value': '5.5',
      'town|2024|Value': '..',
    });
  });
});

describe('a SKOS file', () => {
  test.each([
    [
      `${SKOS}\n:a skos:notation "010"\n:b skos:notation "020" .`,
      'towns.ttl line 4: this is not valid Turtle',
    ],
    [`${SKOS}:a :b :c .`, 'it has no skos:Concept'],
    ['<?xml version="1.0"?><rdf:RDF/>', 'not Turtle'],
    [
      `${SKOS}:a skos:notation "010"; skos:broader :b . :b skos:broader :a .`,
      'is its own ancestor',
    ],
  ])('is refused: %s', async (text, message) => {
    expect((await checkText(VISITS, by(text))).errors).toEqual([expect.stringContaining(message)]);
  });

  test('with several schemes gives the one that fits, or that is named', async () => {
    const file = fileWith(
      `${SKOS}:a1 skos:inScheme :a; skos:notation "1" . :a2 skos:inScheme :a; skos:notation "2" .
      :b1 skos:inScheme :b; skos:notation "1" .`,
      'codes.ttl',
    );
    const classify = (end = '') => ({ classify: [`town=${file}${end}`] });
    expect(await conceptsOf(await open(listing(1, 2), classify()))).toEqual({ 1: 'a1', 2: 'a2' });
    expect(await conceptsOf(await open(listing(1, 2), classify('#b')))).toEqual({
      1: 'b1',
      2: null,
    });
    expect((await checkText(listing(1), classify())).errors).toEqual([
      expect.stringContaining('several of its schemes fit "town": "a", "b"'),
    ]);
  });

  test.skipIf(!realData)("may be SDMX's code lists", async () => {
    const options = { classify: [`Sex=${realFile('rdf/sdmx-code.ttl')}`] };
    const nodes = await nodesOf(await open('Sex,People\nM,1\nF,2\n', options), 'sex');
    expect(nodes.map(({ name, concept }) => [name, concept])).toEqual([
      ['Female', 'http://purl.org/linked-data/sdmx/2009/code#sex-F'],
      ['Male', 'http://purl.org/linked-data/sdmx/2009/code#sex-M'],
    ]);
  });
});

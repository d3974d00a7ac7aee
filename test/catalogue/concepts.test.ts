import path from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { download, linesOf } from '../export/download.js';
import { careWith } from '../support/care.js';
import { folderWith } from '../support/files.js';
import { basic, gatewayOn, load, newDatabase } from '../support/gateway.js';
import { nests } from '../support/nests.js';

const TOWN = 'https://example.org/towns/';
const example = (name) => path.resolve('examples/towns', name);
const by = (dimension) => ({ classify: [`${dimension}=${example('towns.ttl')}`] });
const file = (files) => path.join(folderWith(files), Object.keys(files)[0]);

let api;
beforeAll(async () => {
  const database = newDatabase();
  await load(database, 'a/visits', example('visits.csv'), by('town'));
  await load(database, 'b/residents', example('residents.csv'), by('kunta'));
  await load(database, 'c/trips', file({ 't.csv': 'Origin,Goal,Trips\n101,201,4\n102,101,2\n' }), {
    classify: [...by('origin').classify, ...by('goal').classify],
  });
  const meta = `urn:area:south;password;;south
    urn:area:north;password;;north
    urn:area:hki;password;;hki
    urn:area:hki;skos:exactMatch;;${TOWN}harbour
    urn:area:south;skos:exactMatch;;urn:secret:south
    urn:area:oulu;skos:exactMatch;;urn:secret:oulu
    ${TOWN}harbour;skos:broader;;urn:secret:south
    ${TOWN}harbour;skos:inScheme;;urn:scheme
    urn:scheme;skos:hasTopConcept;;urn:secret:oulu
    urn:secret:south;skos:prefLabel;en;Secret south
    urn:secret:oulu;skos:prefLabel;en;Secret Oulu`;
  await load(database, 'd/closed', careWith({ meta }));
  const lakes = 'VALUES("lake")="Alder","All","Birch";VALUES("year")="2021";';
  await load(database, 'e/among', file(nests(`${lakes}ELIMINATION("lake")="All";`, '1 9 4')));
  const summed = 'VALUES("lake")="Birch","Cedar";VALUES("year")="2021";ELIMINATION("lake")=YES;';
  await load(database, 'f/rooted', file(nests(summed, '20 30')));
  const cohorts = (columns) => ({
    'c.px': `LANGUAGE="en";DECIMALS=0;TITLE="Pupils";CONTENTS="Pupils";${columns}
      VALUES("year started")="2020","2021";VALUES("when")="2021","2022";
      TIMEVAL("when")=TLIST(A1),"2021","2022";DATA=1 2 3 4;`,
  });
  await load(database, 'g/cohorts', file(cohorts('STUB="year started";HEADING="when";')));
  await load(database, 'h/yearly', file({ 'y.csv': 'Year,Schools\n2021,7\n2022,8\n' }));
  for (const country of ['fi', 'se']) {
    const scheme = `urn:${country};skos:inScheme;;urn:countries`;
    await load(database, `i/${country}`, {
      'tree.csv': `key;parent_key;dim;stage;ref\n1;;area;country;urn:${country}\nn;;measure;root;urn:n`,
      'meta.csv': `ref;tag;lang;data\n${scheme}\nurn:${country};name;;${country}`,
      'fact_c.csv': `area_key;measure_key;val\n1;n;${country === 'fi' ? 5 : 10}\n`,
    });
  }
  api = gatewayOn(database);
});

describe('a concept', () => {
  const harbour = (fields, options?) =>
    api.data(`{ concept(ref: "${TOWN}harbour") { ${fields} } }`, options);
  const USES = 'uses { cube { path } node { dimension { key } } }';
  const usesOf = ({ concept }) =>
    concept.uses.map(({ cube, node }) => `${cube.path[0]} ${node.dimension.key}`);

  test('has names, a code and broader concepts', async () => {
    const { concept } = await harbour('code name fi: name(lang: "fi") broader { name }');
    expect(concept).toEqual({
      code: '201',
      name: 'Harbour',
      fi: 'Satama',
      broader: [{ name: 'Coast' }],
    });
  });

  test('tells the cubes that have it, of those open to the caller', async () => {
    const open = ['a town', 'b kunta', 'c goal'];
    expect(usesOf(await harbour(USES))).toEqual(open);
    expect(usesOf(await harbour(USES, { headers: basic('north') }))).toEqual(open);
    expect(usesOf(await harbour(USES, { headers: basic('hki') }))).toEqual([...open, 'd area']);
  });

  test('selects a node through `refs`', async () => {
    const { cube } = await api.data(`{ cube(path: "b/residents") {
      nodes(select: { dimension: "kunta", refs: ["${TOWN}harbour"] }) { concept { ref } } } }`);
    expect(cube.nodes).toEqual([{ concept: { ref: `${TOWN}harbour` } }]);
  });

  test('of a closed node is reached by no pattern', async () => {
    const everything = `{
      dataset(path: "d/closed") { triples { ref value } a: triples(value: "urn:secret:south") { ref } }
      cube(path: "d/closed") { dimension(key: "area") { nodes { concept { ref broader { ref name } } } } } }`;
    const seen = async (password) => {
      const headers = basic(password);
      const turtle = await (await api.fetch('/prod/en/d/closed.ttl', { headers })).text();
      return JSON.stringify(await api.data(everything, { headers })) + turtle;
    };
    expect(await seen('hki')).toContain(`${TOWN}harbour`);
    expect(await seen('hki')).not.toMatch(/secret/i);
    expect(await seen('north')).toContain('Secret Oulu');
    const ask = '{ concept(ref: "urn:secret:south") { name } }';
    expect((await api.error(ask, { headers: basic('hki') })).code).toBe('NOT_FOUND');
    expect((await api.data(ask, { headers: basic('south') })).concept.name).toBe('Secret south');
  });

  test('is an IRI among the triples, found by a predicate in either spelling', async () => {
    const matches = (predicate) =>
      `triples(predicate: "${predicate}", value: "${TOWN}harbour") { isRef }`;
    const { dataset } = await api.data(`{ dataset(path: "a/visits") {
      short: ${matches('skos:exactMatch')}
      full: ${matches('http://www.w3.org/2004/02/skos/core#exactMatch')}
      text: triples(predicate: "skos:prefLabel", value: "Satama") { isRef lang } } }`);
    expect(dataset).toEqual({
      short: [{ isRef: true }],
      full: [{ isRef: true }],
      text: [{ isRef: false, lang: 'fi' }],
    });
  });
});

describe('two publishers line up', () => {
  const BOTH =
    '{ cube: "a/visits", measure: "Visits" }, { cube: "b/residents", measure: "Asukkaat" }';
  const across = (args, fields, measures = BOTH) =>
    `{ across(measures: [${measures}], ${args}) { ${fields} } }`;
  const rows = async (args, measures?) => {
    const fields = 'table(columns: ["measure"]) { rows { nodes { name } cells { value } } }';
    const { table } = (await api.data(across(args, fields, measures))).across;
    return table.rows.map(({ nodes, cells }) =>
      [...nodes.map((node) => node.name), ...cells.map((cell) => cell.value)].join(' '),
    );
  };

  test.each([
    ['town', 'dimension: "time", from: "2024-02", to: "2024-02"'],
    ['kunta', 'dimension: "kuukausi", names: ["helmikuu 2024"]'],
    ['Town', 'dimension: "month", codes: ["2024-02"]'],
  ])('by %s, where %s', async (town, month) => {
    const args = `by: [{ dimension: "${town}", leaves: true }], where: [{ ${month} }]`;
    expect(await rows(args)).toEqual([
      'Millfall 1920 3200',
      'Birchwood 585 1300',
      'Harbour 2400 7500',
    ]);
  });

  test('by month, though one lists the newest first', async () => {
    const args = `by: [{ dimension: "time", last: 2 }], where: [{ dimension: "town", codes: ["102"] }]`;
    expect(await rows(args)).toEqual(['2024M02 585 1300', '2024M03 702 1300']);
  });

  test("and each cube's key names the axis, in cells, tables and files", async () => {
    const args = `by: [{ dimension: "kunta", codes: ["201"] }], where: [{ dimension: "time", last: 1 }]`;
    const fields = `axes { dimension { key } } cells { node(dimension: "town") { code } }
      table(columns: ["town"]) { columns { code } download(format: CSV) }`;
    const { across: slice } = await api.data(across(args, fields));
    expect(slice.axes[0].dimension.key).toBe('kunta');
    expect(slice.cells).toEqual([{ node: { code: '201' } }, { node: { code: '201' } }]);
    expect(slice.table.columns).toEqual([[{ code: '201' }]]);
    expect((await linesOf(await download(api, across(args, fields)))).join()).toMatch(/2325.*7500/);
  });

  test('unless a cube has two dimensions of the scheme, and neither is named', async () => {
    const measures =
      '{ cube: "a/visits", measure: "Visits" }, { cube: "c/trips", measure: "Trips" }';
    const fails = (selections) => api.error(across(`by: [${selections}]`, 'size', measures));
    expect(await fails('{ dimension: "town" }')).toMatchObject({
      code: 'AMBIGUOUS',
      message: expect.stringContaining('Name "origin" or "goal"'),
    });
    expect((await fails('{ dimension: "origin" }, { dimension: "goal" }')).message).toContain(
      'are on one dimension',
    );
  });

  test('at the time that the figures are from, and not at another dimension of years', async () => {
    const measures =
      '{ cube: "g/cohorts", measure: "Pupils" }, { cube: "h/yearly", measure: "Schools" }';
    const { errors } = await api.ask(
      across('by: [{ dimension: "year_started" }]', 'size', measures),
    );
    expect(errors?.[0].message).toContain('has no dimension "year_started"');
    const { cube } = await api.data(`{ cube(path: "g/cohorts") {
      nodes(select: { dimension: "time", last: 1 }) { name } } }`);
    expect(cube.nodes).toEqual([{ name: '2022' }]);
  });

  test('but not at roots that are different concepts of one scheme', async () => {
    const measures = '{ cube: "i/fi", measure: "n" }, { cube: "i/se", measure: "n" }';
    const args = 'by: [{ dimension: "area", names: ["fi", "se"] }]';
    expect(await rows(args, measures)).toEqual(['fi 5 ', 'se  10']);
  });

  test('at their totals, be one the root and the other among its parts', async () => {
    const measures =
      '{ cube: "e/among", measure: "Nests" }, { cube: "f/rooted", measure: "Nests" }';
    const found = await rows('by: [{ dimension: "lake", total: true }]', measures);
    expect(found.toSorted()).toEqual(['Alder 1 ', 'All 9 50', 'Birch 4 20', 'Cedar  30']);
  });
});

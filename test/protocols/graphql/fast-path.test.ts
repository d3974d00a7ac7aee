import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { AREAS, grid, valueAt, YEARS } from '../../support/grid.js';
import { DATASETS } from '../../support/across.js';
import { care, careWith } from '../../support/care.js';
import { basic, gatewayOn, serving } from '../../support/gateway.js';

/** How many lists a gateway's fast path has written, and how many it has left to the executor. */
async function listCounts(api) {
  const metrics = await (await api.fetch('/metrics')).text();
  const count = (outcome) =>
    Number(
      new RegExp(`fast_path_lists_total{outcome="${outcome}"} (\\d+)`).exec(metrics)?.[1] ?? 0,
    );
  return { written: count('written'), fallback: count('fallback') };
}

/** Two gateways on the same datasets, with the fast path and without it. */
async function bothWays(datasets) {
  const fast = await serving(datasets, { answerCache: 0 });
  return [fast, gatewayOn(fast.database, { answerCache: 0, fastPath: false })];
}

/** Selection sets over cells and nodes. A few of their fields fail, some at only one cell. */
const { cell } = fc.letrec<any>((tie) => {
  const set = (scalars, objects) =>
    fc
      .array(
        fc.oneof(
          { maxDepth: 4, depthIdentifier: 'query' },
          fc.constantFrom(...scalars),
          ...objects.map(([field, type]) => tie(type).map((inner) => `${field} ${inner}`)),
        ),
        { minLength: 1, maxLength: 3 },
      )
      .map((fields) => `{ ${fields.join(' ')} }`);
  return {
    cell: set(
      [
        'value',
        'text',
        'status',
        '__typename',
        '__proto__: __typename',
        'share(dimension: "area")',
        'raw @skip(if: $yes)',
        '... on Cell { constructor: formatted(lang: $lang) }',
        'bad: share(dimension: "aera")',
      ],
      [
        ['drill(by: { dimension: "area" })', 'cell'],
        ['years: drill(by: { dimension: "time", last: 2 })', 'cell'],
        ['south: drill(by: { dimension: "area", keys: ["south"] })', 'cell'],
        ['rollUp(dimension: "area")', 'cell'],
        ['shift', 'cell'],
        ['later: shift(by: 1, unit: YEAR)', 'cell'],
        ['never: shift(dimension: "area")', 'cell'],
        ['best: drill(by: { dimension: "area" }, order: DESC, first: 2)', 'cell'],
        ['full: drill(by: { dimension: "area" }, omit: EMPTY_AND_ZERO, order: ASC)', 'cell'],
        ['lower', 'cell'],
        ['under: at(where: [{ dimension: "area", children: true }])', 'cell'],
        ['nowhere: drill(by: { dimension: "time", level: "week" })', 'cell'],
        ['node(dimension: "area")', 'node'],
        ['nodes', 'node'],
      ],
    ),
    node: set(
      ['key', 'code', 'sid', 'name(lang: $lang)', 'level { key }'],
      [
        ['children', 'node'],
        ['parent', 'node'],
        ['cell', 'cell'],
      ],
    ),
  };
});

test('lists come out as the GraphQL executor would build them, with the same errors', async () => {
  const [fast, plain] = await bothWays({ 'health/care': care });
  const ask = async (api, fields) => {
    const { data, errors = [] } = await api.ask(
      `query ($yes: Boolean! = true, $lang: Locale = "sv") { cube(path: "health/care") {
        name(lang: $lang) @include(if: $yes)
        slice(by: [{ dimension: "area", total: true }], where: [{ dimension: "time", codes: ["2024"] }]) {
          cells ${fields} } } }`,
    );
    expect(data).toBeDefined();
    return {
      data: JSON.stringify(data),
      errors: errors.map(({ message, path }) => `${path.join('.')}: ${message}`).sort(),
    };
  };
  const errorCounts = new Set();
  await fc.assert(
    fc.asyncProperty(cell, async (fields: string) => {
      const expected = await ask(plain, fields);
      errorCounts.add(Math.min(expected.errors.length, 1));
      const before = await listCounts(fast);
      // The second time, by the plans that the first has left.
      expect([await ask(fast, fields), await ask(fast, fields)]).toEqual([expected, expected]);
      const { written, fallback } = await listCounts(fast);
      expect(fallback > before.fallback).toBe(expected.errors.length > 0);
      expect(written + fallback).toBeGreaterThan(before.written + before.fallback);
    }),
    { seed: 8, numRuns: 150 },
  );
  expect(errorCounts).toEqual(new Set([0, 1]));
  expect(await listCounts(plain)).toEqual({ written: 0, fallback: 0 });
});

test('cubes side by side keep their own nodes and drills, where the cells are built as one list', async () => {
  const [fast, plain] = await bothWays(DATASETS);
  const measures = `[{ cube: "a/care/fact_care", measure: "patients" }
    { cube: "a/care/fact_staff", measure: "Cost" } { cube: "b/beds", measure: "n" }]`;
  const ask = (api) =>
    api.data(`{ across(measures: ${measures}, by: []) {
      cells { nodes { id name } drill(by: { dimension: "area" }) { value nodes { id } } } } }`);
  const { cells } = (await ask(fast)).across;
  expect(cells).toHaveLength(3);
  expect(JSON.stringify(cells)).toBe(JSON.stringify((await ask(plain)).across.cells));
  expect(await listCounts(fast)).toEqual({ written: 1, fallback: 0 });
});

test.each([true, false])("fields come in the spec's order, with fastPath: %s", async (fastPath) => {
  const api = await serving({ 'health/care': care }, { fastPath });
  const { cube, search } = await api.data(
    `query ($no: Boolean = false) { cube(path: "health/care") {
      key @skip(if: true) name key
      nodes(select: { dimension: "area", first: 1 }) { key @include(if: $no) name key } }
      search(text: "") { ... on Cube { key name } ... on Measure { name key } } }`,
  );
  expect(Object.keys(cube)).toEqual(['name', 'key', 'nodes']);
  expect(Object.keys(cube.nodes[0])).toEqual(['name', 'key']);
  expect([search[0], search.at(-1)].map(Object.keys)).toEqual([
    ['key', 'name'],
    ['name', 'key'],
  ]);
  expect(await listCounts(api)).toEqual({ written: Number(fastPath), fallback: 0 });
});

test('two drills on one dimension, from the same cell, each go their own way', async () => {
  const api = await serving({ 'health/care': care });
  const { cube } = await api.data(`{ cube(path: "health/care") { cell {
    a: drill(by: { dimension: "time", keys: ["y2023"] }) { value }
    b: drill(by: { dimension: "time", keys: ["y2024"] }) { value } } } }`);
  expect(cube.cell).toEqual({ a: [{ value: 800 }], b: [{ value: 1000 }] });
});

test('a node that two cubes share has an id of its own in each', async () => {
  const api = await serving(DATASETS);
  const { dataset } = await api.data(`{ dataset(path: "a/care") { cubes {
    nodes(select: { dimension: "area", keys: ["fi"] }) { id key } } } }`);
  const nodes = dataset.cubes.flatMap((cube) => cube.nodes);
  expect(nodes.map(({ key }) => key)).toEqual(['fi', 'fi']);
  expect(nodes[0].id).not.toBe(nodes[1].id);
});

test('one query gives each caller their own nodes, language and variables', async () => {
  const meta = 'urn:area:south;password;;s\nurn:area:north;password;;n';
  const api = await serving({ 'health/care': careWith({ meta }) });
  const ask = async (fields, password, lang, variables?) => {
    const { cube } = await api.data(
      `query ${variables ? '($lang: Locale)' : ''} { cube(path: "health/care") {
        slice(by: [{ dimension: "area", level: "region" }]) { cells { ${fields} } } } }`,
      { variables, headers: { ...basic(password), 'accept-language': lang } },
    );
    return cube.slice.cells.flatMap(({ drill }) => drill.map(({ node }) => node.name));
  };
  const names = (args) =>
    `drill(by: { dimension: "area" }) { value node(dimension: "area") { name${args} } }`;
  expect(await ask(names(''), 's', 'sv')).toEqual(['Esbo', 'Helsingfors']);
  expect(await ask(names(''), 'n', 'sv')).toEqual(['Uleåborg']);
  expect(await ask(names(''), 'n', 'fi')).toEqual(['Oulu']);
  expect(await ask(names('(lang: $lang)'), 'n', 'en', { lang: 'sv' })).toEqual(['Uleåborg']);
  expect(await ask(names('(lang: $lang)'), 'n', 'en', { lang: 'fi' })).toEqual(['Oulu']);
});

describe('a long answer', () => {
  const NAME = 'Määrä \\ 𝄞 €';
  const files = { ...grid(), 'meta.csv': `ref;tag;lang;data\nurn:count;name;en;${NAME}\n` };
  const query = (more = '') => `{ cube(path: "test/grid") { ${more}
    slice(by: [{ dimension: "area" }, { dimension: "year" }]) {
      values cells { node(dimension: "measure") { name } value } } } }`;
  const path = (more?) => `/graphql?query=${encodeURIComponent(query(more))}`;
  // Nodes without names are in the order of their keys, as text.
  const listed = (count) => [...Array(count).keys()].map(String).sort().map(Number);
  const values = listed(AREAS).flatMap((area) => listed(YEARS).map((year) => valueAt(area, year)));
  const slice = { values, cells: values.map((value) => ({ node: { name: NAME }, value })) };
  const json = JSON.stringify({ data: { cube: { slice } } });

  test('is the same when new, from the cache and compressed, and tells its length', async () => {
    const api = await serving({ 'test/grid': files });
    const [fresh, kept] = [await api.fetch(path()), await api.fetch(path())];
    for (const answer of [fresh, kept]) {
      expect(await answer.text()).toBe(json);
      expect(answer.headers.get('content-length')).toBe(String(Buffer.byteLength(json)));
    }
    const zipped = await api.fetch(path(), { headers: { 'accept-encoding': 'gzip' } });
    expect(gunzipSync(await zipped.arrayBuffer()).toString()).toBe(json);
    const headers = { 'if-none-match': fresh.headers.get('etag') };
    expect((await api.fetch(path(), { headers })).status).toBe(304);
  });

  test.each(['text/event-stream', 'multipart/mixed'])('can be had as %s', async (accept) => {
    const api = await serving({ 'test/grid': files });
    const answer = await api.fetch(path(), { headers: { accept } });
    expect(answer.headers.get('content-type')).toContain(accept);
    expect(await answer.text()).toContain(json);
  });

  test('stands whole beside an error', async () => {
    const api = await serving({ 'test/grid': files });
    const failing = 'cell { rollUp(dimension: "aera") { value } }';
    const { data, errors } = await api.ask(query(failing));
    expect(errors.map((error) => error.path)).toEqual([['cube', 'cell', 'rollUp']]);
    expect(data.cube.slice).toEqual(slice);
  });
});

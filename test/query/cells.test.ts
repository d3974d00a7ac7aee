import { beforeAll, describe, expect, test } from 'vitest';
import { care, careWith } from '../support/care.js';
import { serving, statementsDuring } from '../support/gateway.js';

let api;
beforeAll(async () => {
  api = await serving({
    'health/care': care,
    'health/untotalled': careWith({ meta: 'urn:time:all;total;;0' }),
    'health/defaulted': careWith({ meta: 'urn:dim:time;default;;urn:time:2023' }),
  });
});

const cube = async (fields, options?) =>
  (await api.data(`{ cube(path: "health/care") { ${fields} } }`, options)).cube;
const failure = (fields, path = 'health/care') =>
  api.error(`{ cube(path: "${path}") { ${fields} } }`);
const pick = (dimension, key) => `{ dimension: "${dimension}", keys: ["${key}"] }`;
const at = (area, time = 'y2024', measure = 'patients') =>
  `cell(at: [${pick('area', area)}, ${pick('time', time)}, ${pick('measure', measure)}])`;
const TOWNS_BY_YEAR = 'slice(by: [{ dimension: "area", level: "town" }, { dimension: "time" }])';

describe('a cell', () => {
  test('stands at the totals and the first measure where nothing is said', async () => {
    expect((await cube('cell { value nodes { key } measure { key } }')).cell).toEqual({
      value: 1500,
      nodes: [{ key: 'fi' }, { key: 'years' }, { key: 'patients' }],
      measure: { key: 'patients' },
    });
  });

  test('gives the stored total, not the sum of its children', async () => {
    const { cell } = await cube(
      `${at('south')} { value drill(by: { dimension: "area" }) { value } }`,
    );
    expect(cell).toEqual({ value: 750, drill: [{ value: 300 }, { value: 500 }] });
  });

  test('keeps empty, zero and withheld apart', async () => {
    const fields = '{ value text raw status }';
    expect(
      await cube(
        `empty: ${at('hki', 'y2022')} ${fields} zero: ${at('aland')} ${fields} withheld: ${at('oulu')} ${fields}`,
      ),
    ).toEqual({
      empty: { value: null, text: null, raw: null, status: null },
      zero: { value: 0, text: '0', raw: '0', status: null },
      withheld: { value: null, text: '..', raw: '..', status: '..' },
    });
  });

  test.each([
    ['fi', 'rate', '1.01'],
    ['north', 'rate', '-2.68'],
    ['south', 'rate', '0.00'],
    ['fi', 'cost', '12345678901234567890.123'],
    ['north', 'cost', '1234.50'],
  ])('rounds %s %s exactly to %s', async (area, measure, text) => {
    expect((await cube(`${at(area, 'y2024', measure)} { text }`)).cell.text).toBe(text);
  });

  test("is formatted with the language's separators and all its digits", async () => {
    const { cell } = await cube(
      `${at('fi', 'y2024', 'cost')} { formatted en: formatted(lang: "en") }`,
      { path: '/graphql?lang=fi' },
    );
    expect(cell).toEqual({
      formatted: '12 345 678 901 234 567 890,123'.replaceAll(' ', '\u00A0'),
      en: '12,345,678,901,234,567,890.123',
    });
  });

  test('leads to its confidence limits and sample size', async () => {
    const { cell } = await cube(
      `${at('fi', 'y2024', 'rate')} { lower { raw value text } upper { text } sampleSize { text lower { text } } }`,
    );
    expect(cell).toEqual({
      lower: { raw: '0,995', value: 0.995, text: '1.00' },
      upper: { text: '1.01' },
      sampleSize: { text: '1000', lower: null },
    });
  });

  test('moves, rolls up and gives its share', async () => {
    const { cell } = await cube(`${at('hki')} {
      at(where: [${pick('time', 'y2023')}]) { value }
      region: at(where: [{ dimension: "area", level: "region" }]) { value }
      rollUp(dimension: "area") { value rollUp(dimension: "area") { value share(dimension: "area") rollUp(dimension: "area") { value } } }
      share(dimension: "area")
      ofCountry: share(dimension: "area", level: "root")
      ofMissing: share(dimension: "time")
    }`);
    expect(cell).toEqual({
      at: { value: 400 },
      region: { value: 750 },
      rollUp: { value: 750, rollUp: { value: 1000, share: null, rollUp: null } },
      share: 500 / 750,
      ofCountry: 0.5,
      ofMissing: null,
    });
  });

  test('is reached from a node', async () => {
    const { nodes } = await cube(
      `nodes(select: ${pick('area', 'south')}) { children { cell(at: [${pick('time', 'y2023')}]) { value } } }`,
    );
    expect(nodes[0].children).toEqual([{ cell: { value: 220 } }, { cell: { value: 400 } }]);
  });

  test('stands at a declared default', async () => {
    const { cube } = await api.data(
      '{ cube(path: "health/defaulted") { cell { value drill(by: { dimension: "time" }) { value } } } }',
    );
    expect(cube.cell).toEqual({
      value: 800,
      drill: [{ value: null }, { value: 800 }, { value: 1000 }],
    });
  });

  test('has no value where a dimension has no total, but can be drilled', async () => {
    const error = await failure('cell { value }', 'health/untotalled');
    expect(error).toEqual({
      code: 'BAD_SELECTION',
      message: expect.stringContaining('"time" has no total'),
    });
    const { cube } = await api.data(
      '{ cube(path: "health/untotalled") { cell { drill(by: { dimension: "time", last: 1, total: true }) { value } } } }',
    );
    expect(cube.cell.drill).toEqual([{ value: 1000 }, { value: null }]);
  });

  test('refuses to add up several nodes of stored totals', async () => {
    expect(
      await failure('cell(at: [{ dimension: "area", keys: ["hki", "espoo"] }]) { value }'),
    ).toEqual({
      code: 'BAD_SELECTION',
      message: expect.stringContaining('stands for 2 nodes'),
    });
  });
});

describe('a slice', () => {
  test('varies its last axis fastest', async () => {
    const { slice } = await cube(
      `${TOWNS_BY_YEAR} { size fixed { key } axes { dimension { key } nodes { key } } values texts }`,
    );
    expect(
      slice.axes.map((axis) => [axis.dimension.key, axis.nodes.map((node) => node.key)]),
    ).toEqual([
      ['area', ['aland', 'oulu', 'espoo', 'hki']],
      ['time', ['y2022', 'y2023', 'y2024']],
    ]);
    expect(slice).toMatchObject({ size: 12, fixed: [{ key: 'patients' }] });
    expect(slice.values).toEqual([null, null, 0, null, 210, null, null, 220, 300, null, 400, 500]);
    expect(slice.texts.slice(0, 6)).toEqual([null, null, '0', null, '210', '..']);
  });

  test('keeps an axis under a filter on its own dimension', async () => {
    const { slice } = await cube(
      `slice(by: [{ dimension: "area", level: "town", total: true }], where: [${pick('area', 'south')}, ${pick('time', 'y2024')}]) { values }`,
    );
    expect(slice.values).toEqual([300, 500, 750]);
  });

  test.each([
    ['omit: EMPTY', ['0', '210', '..', '220', '300', '400', '500']],
    ['omit: EMPTY_AND_ZERO, first: 2', ['210', '..']],
    ['omit: ZERO, first: 4', [null, null, null, '210']],
    ['omit: EMPTY, order: DESC', ['500', '400', '300', '220', '210', '0', '..']],
    ['order: ASC, offset: 4, first: 3', ['400', '500', null]],
  ])('lists cells with %s', async (args, texts) => {
    const { slice } = await cube(`${TOWNS_BY_YEAR} { cells(${args}) { text } }`);
    expect(slice.cells.map((cell) => cell.text)).toEqual(texts);
  });

  test('sorts by digits that a double does not hold', async () => {
    const { slice } =
      await cube(`slice(by: [{ dimension: "area", keys: ["fi", "south"] }], where: [${pick('time', 'y2024')}, ${pick('measure', 'cost')}]) {
      cells(order: DESC) { node(dimension: "area") { key } } }`);
    expect(slice.cells.map((cell) => cell.node.key)).toEqual(['south', 'fi']);
  });

  async function table(args) {
    const { slice } = await cube(
      `${TOWNS_BY_YEAR} { table(${args}) { columns { key } rows { nodes { key } cells { text } } } }`,
    );
    const keys = (nodes) => nodes.map((node) => node.key).join('/');
    return [
      slice.table.columns.map(keys),
      ...slice.table.rows.map((row) => [keys(row.nodes), ...row.cells.map((cell) => cell.text)]),
    ];
  }

  test('pivots, dropping empty lines and sorting by a column that is shown', async () => {
    expect(await table('columns: ["time"], omit: EMPTY_AND_ZERO, sortByColumn: 1')).toEqual([
      ['y2023', 'y2024'],
      ['hki', '400', '500'],
      ['espoo', '220', '300'],
      ['oulu', '210', '..'],
    ]);
    expect((await table('columns: ["area"]')).at(-1)).toEqual(['y2024', '0', '..', '300', '500']);
    expect((await table('columns: ["time", "area"], omit: EMPTY'))[0].slice(0, 2)).toEqual([
      'y2023/oulu',
      'y2023/espoo',
    ]);
  });

  test.each([
    [
      `${TOWNS_BY_YEAR} { table(columns: ["tiem"]) { rows { nodes { key } } } }`,
      'NOT_FOUND',
      'Did you mean "time"?',
    ],
    [
      `${TOWNS_BY_YEAR} { table(sortByColumn: 1) { rows { nodes { key } } } }`,
      'BAD_SELECTION',
      'columns are 0 to 0',
    ],
    [`${TOWNS_BY_YEAR} { cells(first: -1) { value } }`, 'BAD_SELECTION', 'negative'],
    [
      'slice(by: [{ dimension: "area" }, { dimension: "area" }]) { size }',
      'BAD_SELECTION',
      'twice',
    ],
  ])('refuses %s', async (fields, code, words) => {
    expect(await failure(fields)).toEqual({ code, message: expect.stringContaining(words) });
  });

  test('counts cells over the whole operation against the limit', async () => {
    const small = await serving({ 'health/care': care }, { maxCells: 20 });
    const query = (aliases) =>
      `{ cube(path: "health/care") { ${aliases.map((alias) => `${alias}: ${TOWNS_BY_YEAR} { values }`).join(' ')} } }`;
    expect((await small.data(query(['a']))).cube.a.values).toHaveLength(12);
    expect((await small.error(query(['a', 'b']))).code).toBe('LIMIT_EXCEEDED');
  });
});

describe('statements', () => {
  test('one reads everything from a cube, through any nesting, aliases and fragments', async () => {
    const { result, statements } = await statementsDuring(() =>
      api.data(`
        { a: cube(path: "health/care") { cell { ...Down } ${TOWNS_BY_YEAR} { values cells { share(dimension: "area") } table { rows { cells { ...Up } } } } }
          b: dataset(path: "health/care") { cubes { ${at('fi', 'y2024', 'rate')} { lower { value } } } }
          subjects { datasets { cubes { measures { cube { dimension(key: "area") { name } } } } } }
          c: cube(path: "health/care/fact_care") { measures { cube { dimension(key: "area") { root { cell { value } } } } } } }
        fragment Down on Cell { value drill(by: { dimension: "area" }) { value drill(by: { dimension: "time" }) { ...Up } } }
        fragment Up on Cell { text rollUp(dimension: "time") { value } }`),
    );
    expect(result.b.cubes[0].cell.lower.value).toBe(0.995);
    expect(statements).toHaveLength(1);
  });

  test('one is enough on a gateway that has yet to load the run', async () => {
    const cold = await serving({ 'a/one': care, 'a/two': care });
    const { statements } = await statementsDuring(() =>
      cold.data(
        '{ cube(path: "a/one") { cell { value } } search(text: "care") { ... on Cube { cell { text } } } }',
      ),
    );
    expect(statements).toHaveLength(2);
    expect(new Set(statements.map((text) => /x\d+_fact/.exec(text)[0])).size).toBe(2);
  });

  test('moves below a step that depends on values take one more', async () => {
    const count = async (fields) =>
      (await statementsDuring(() => cube(`${TOWNS_BY_YEAR} { ${fields} }`))).statements.length;
    expect(await count('cells(omit: EMPTY, order: DESC) { value }')).toBe(1);
    expect(await count('cells(omit: EMPTY) { share(dimension: "area") }')).toBe(2);
  });

  test('none is needed for metadata and coordinates', async () => {
    const { statements } = await statementsDuring(() =>
      cube(
        `dimensions { nodes { name } } ${TOWNS_BY_YEAR} { size cells { nodes { name } rollUp(dimension: "area") { nodes { key } } } }`,
      ),
    );
    expect(statements).toEqual([]);
  });
});

import { beforeAll, describe, expect, test } from 'vitest';
import { DATASETS } from '../support/across.js';
import { basic, serving, statementsDuring } from '../support/gateway.js';

let api;
beforeAll(async () => {
  api = await serving(DATASETS);
});

const PATIENTS = '{ cube: "a/care/fact_care", measure: "patients" }';
const n = (cube) => `{ cube: "${cube}", measure: "n" }`;
const BOTH = [PATIENTS, n('b/beds')];
const IN_2024 = 'where: [{ dimension: "time", codes: ["2024"] }]';
const TOWNS = `by: [{ dimension: "area", level: "town" }] ${IN_2024}`;
const query = (measures, args, fields) =>
  `{ across(measures: [${measures}] ${args}) { ${fields} } }`;
const across = async (measures, args, fields, options?) =>
  (await api.data(query(measures, args, fields), options)).across;
const failure = (measures, args = '', options?) =>
  api.error(query(measures, args, 'values'), options);

/** Each row as its node's code or key, and then its values. */
async function rows(measures, args, options?) {
  const fields = 'table(columns: ["measure"]) { rows { nodes { key code } cells { value } } }';
  const { table } = await across(measures, args, fields, options);
  return table.rows.map(({ nodes: [node], cells }) => [
    node.code ?? node.key,
    ...cells.map((c) => c.value),
  ]);
}
const axis = async (measures, selection) =>
  (await rows(measures, `by: [{ ${selection} }]`)).map(([code]) => code);

describe('across', () => {
  test('puts cubes of one dataset side by side, with the measures as the last axis', async () => {
    const measures = [PATIENTS, '{ cube: "a/care/fact_staff", measure: "Cost" }'];
    expect(
      await across(
        measures,
        'by: [{ dimension: "area", keys: ["south", "fi"] }]',
        'size values fixed { key } axes { dimension { key } nodes { key measure { cube { key } } } }',
      ),
    ).toEqual({
      size: 4,
      values: [1100, 5, 1500, 7],
      fixed: [{ key: 'years' }],
      axes: [
        {
          dimension: { key: 'area' },
          nodes: ['south', 'fi'].map((key) => ({ key, measure: null })),
        },
        {
          dimension: { key: 'measure' },
          nodes: [
            { key: 'patients', measure: { cube: { key: 'fact_care' } } },
            { key: 'cost', measure: { cube: { key: 'fact_staff' } } },
          ],
        },
      ],
    });
  });

  test('matches nodes by ref, else by level and code, and leaves a cell empty where a cube lacks one', async () => {
    expect((await rows(BOTH, TOWNS)).sort()).toEqual([
      ['049', 300, null],
      ['091', 500, 30],
      ['564', null, 10],
      ['853', null, 20],
      ['aland', 0, null],
    ]);
  });

  test('keeps the measures in the order given, each once, whichever cubes they are in', async () => {
    const rate = '{ cube: "a/care/fact_care", measure: "rate" }';
    const measures = [rate, n('b/beds'), PATIENTS, n('b/beds/fact_x')];
    expect(await across(measures, IN_2024, 'texts')).toEqual({ texts: ['1.01', '80', '1000'] });
  });

  test('makes one statement for each cube, shared with the rest of the operation', async () => {
    const deep =
      'cells { value share(dimension: "area") drill(by: { dimension: "time", level: "year" }) { value } }';
    const { statements } = await statementsDuring(() =>
      api.data(
        `{ across(measures: [${BOTH.join()}] ${TOWNS}) { values ${deep} } cube(path: "b/beds") { cell { value } } }`,
      ),
    );
    expect(statements).toHaveLength(2);
  });

  test("leaves an unselected dimension at each cube's own default, and says so", async () => {
    const slice = await across(
      ['{ cube: "c/dated", measure: "patients" }', n('b/beds')],
      '',
      'values fixed { key }',
    );
    expect(slice.values).toEqual([800, 99]);
    expect(slice.fixed.map(({ key }) => key)).toEqual(['land', 'ever', 'fi', 'y2023']);
  });

  test('counts all its cells against the limit', async () => {
    const small = await serving(
      { 'a/care': DATASETS['a/care'], 'b/beds': DATASETS['b/beds'] },
      { maxCells: 9 },
    );
    expect((await small.error(query(BOTH, TOWNS, 'size'))).code).toBe('LIMIT_EXCEEDED');
  });
});

describe('an axis across cubes', () => {
  test.each([
    ['', '2021 2022 2023 2024 2025'],
    ['last: 2', '2024 2025'],
    ['first: 2', '2021 2022'],
    ['from: "2022", to: "2025"', '2022 2023 2024 2025'],
    ['from: "t21", to: "y2023"', '2021 2022 2023'],
    ['except: ["2025", "2023"], last: 2', '2022 2024'],
    ['keys: ["t25", "y2022", "t24", "y2024"]', '2025 2022 2024'],
    ['last: 1, total: true', '2025 years'],
  ])('with {%s} is %s in either order of the measures', async (selection, expected) => {
    for (const measures of [BOTH, BOTH.toReversed()]) {
      expect((await axis(measures, `dimension: "time" ${selection}`)).join(' ')).toBe(expected);
    }
  });

  test('follows the grouping that the selection names', async () => {
    expect(await axis(BOTH, 'dimension: "area", keys: ["coast"], level: "town"')).toEqual([
      '091',
      '853',
    ]);
    expect(await axis(BOTH, 'dimension: "area", keys: ["south"], level: "town"')).toEqual([
      '049',
      '091',
    ]);
    expect(await axis(BOTH, 'dimension: "area", codes: ["091"], level: "district"')).toEqual([
      'coast',
    ]);
  });

  test("does not take one year's month for another's", async () => {
    const measures = ['m/new', 'm/old', 'm/more'].map(n);
    expect(await rows(measures, 'by: [{ dimension: "time", level: "month" }]')).toEqual([
      ['1', null, 20231, null],
      ['2', null, 20232, null],
      ['1', 20241, null, null],
      ['2', 20242, null, 20242],
      ['10', null, null, 202410],
    ]);
  });

  test("keeps each cube's own order where codes and names do not explain it", async () => {
    expect(await axis(['k/one', 'k/two'].map(n), 'dimension: "kind"')).toEqual([
      'none',
      'low',
      'mid',
      'high',
      'extreme',
    ]);
  });

  test('runs downwards where all the cubes do', async () => {
    expect(await axis(['k/down', 'k/fall'].map(n), 'dimension: "kind"')).toEqual([
      '2021',
      '2020',
      '2019',
      '2018',
    ]);
  });

  test("puts a cube's root where another has its ref, and takes either's word for a level", async () => {
    const measures = [PATIENTS, n('c/south')];
    expect(await rows(measures, 'by: [{ dimension: "area", keys: ["fi", "top"] }]')).toEqual([
      ['fi', 1500, null],
      ['south', 1100, 9],
    ]);
    for (const level of ['town', 'kunta']) {
      expect(await axis(measures, `dimension: "area", keys: ["south"], level: "${level}"`)).toEqual(
        ['049', '091', '092'],
      );
    }
  });
});

describe('a cell that its cube lacks', () => {
  const espoo = async (fields) =>
    (
      await across(
        BOTH,
        `by: [{ dimension: "area", codes: ["049"] }] ${IN_2024}`,
        `cells { ${fields} }`,
      )
    ).cells[1];

  test('is empty, and knows its nodes and its measure', async () => {
    expect(
      await espoo(`value text formatted raw status share(dimension: "area") lower { value }
        nodes { key } node(dimension: "area") { name parent { key } cell(at: [{ dimension: "time", codes: ["2023"] }]) { value } }
        measure { key cube { path dimension(key: "time") { nodes { key } } } }`),
    ).toEqual({
      value: null,
      text: null,
      formatted: null,
      raw: null,
      status: null,
      share: null,
      lower: null,
      nodes: [{ key: 'espoo' }, { key: 'y2024' }, { key: 'n' }],
      node: { name: 'Espoo', parent: { key: 'south' }, cell: { value: 220 } },
      measure: {
        key: 'n',
        cube: {
          path: 'b/beds/fact_x',
          dimension: { nodes: ['ever', 't21', 't24', 't25'].map((key) => ({ key })) },
        },
      },
    });
  });

  test('leads to the cells that its cube has', async () => {
    expect(
      await espoo(`at(where: [{ dimension: "area", keys: ["hki"] }]) { value }
        rollUp(dimension: "area") { value drill(by: { dimension: "area" }) { value } rollUp(dimension: "area") { value } }`),
    ).toEqual({
      at: { value: 30 },
      rollUp: { value: null, drill: [{ value: null }, { value: 30 }], rollUp: { value: 80 } },
    });
  });

  test('is omitted and sorted like any empty cell', async () => {
    const { cells, table } = await across(
      BOTH,
      TOWNS,
      `cells(omit: EMPTY_AND_ZERO, order: DESC) { text }
       table(columns: ["measure"], sortByColumn: 1) { rows { cells { value } } }`,
    );
    expect(cells.map(({ text }) => text)).toEqual(['500', '300', '30', '20', '10', '..']);
    expect(table.rows.map((row) => row.cells[1].value)).toEqual([30, 20, 10, null, null]);
  });
});

describe('an export across cubes', () => {
  const twice = ['fact_care', 'fact_staff'].map(
    (cube) => `{ cube: "a/care/${cube}", measure: "patients" }`,
  );

  test('has the empty cells that a cube lacks, as JSON-stat', async () => {
    const { jsonStat } = await across(BOTH, 'by: [{ dimension: "time", last: 3 }]', 'jsonStat');
    expect(jsonStat.dimension.time.category.index).toEqual(['2023', '2024', '2025']);
    expect(jsonStat.value).toEqual([800, null, 1000, 80, null, 90]);
  });

  test("keeps two cubes' values of one measure apart", async () => {
    const { download, table } = await across(
      twice,
      'by: [{ dimension: "area", keys: ["fi"] }]',
      'download(format: JSON_STAT) table(columns: ["measure"]) { download(format: JSON_STAT) csv: download(format: CSV) }',
    );
    for (const link of [download, table.download]) {
      const { value, dimension } = await (await api.fetch(`/${link}`)).json();
      expect(value).toEqual([1500, 3]);
      expect(new Set(Object.values(dimension.measure.category.label)).size).toBe(2);
    }
    const csv = await (await api.fetch(`/${table.csv}`)).text();
    expect(csv).toContain('Area,Patients (Care),Patients (fact_staff)');
  });
});

describe('access across cubes', () => {
  test('needs the password of each locked cube', async () => {
    const measures = [PATIENTS, n('b/locked')];
    expect((await failure(measures)).code).toBe('LOCKED');
    expect(await across(measures, '', 'values', { headers: basic('own') })).toEqual({
      values: [1500, 99],
    });
  });

  test('refuses a cube that only its summaries may show', async () => {
    expect((await failure([PATIENTS, n('b/denied')])).code).toBe('FORBIDDEN');
  });

  test('gives nothing at a closed node, even where another cube has it open', async () => {
    const measures = [PATIENTS, n('b/partly')];
    const as = (password) => ({ headers: basic(password) });
    expect(await rows(measures, TOWNS, as('turku'))).toContainEqual(['853', null, 20]);
    expect((await rows(measures, TOWNS, as('oulu'))).sort()).toEqual([
      ['049', 300, null],
      ['091', 500, null],
      ['564', null, 10],
      ['aland', 0, null],
    ]);
    const { code, message } = await failure(
      measures,
      'by: [{ dimension: "area", codes: ["85"] }]',
      as('oulu'),
    );
    expect(code).toBe('NOT_FOUND');
    expect(message).not.toContain('853');
  });

  test('gives nothing at a closed root', async () => {
    const slice = await across(
      [PATIENTS, n('b/rootless')],
      `by: [{ dimension: "area", keys: ["fi", "coast"] }] ${IN_2024}`,
      'values',
      {
        headers: basic('coast'),
      },
    );
    expect(slice.values).toEqual([1000, null, null, 50]);
  });
});

describe('across refuses', () => {
  test.each([
    ['no measures', [], '', 'BAD_SELECTION', /at least one/],
    [
      'an unknown measure',
      ['{ cube: "c/dated", measure: "patient" }'],
      '',
      'NOT_FOUND',
      /c\/dated.*Did you mean "patients"/,
    ],
    ['a folder', ['{ cube: "c/dated", measure: "rates" }'], '', 'BAD_SELECTION', /is a folder/],
    [
      'a dimension that one cube lacks',
      [PATIENTS, n('c/south')],
      IN_2024,
      'BAD_SELECTION',
      /"c\/south\/fact_x" has no dimension "time".*"a\/care\/fact_care".*share "area"/,
    ],
    [
      'a dimension that all lack',
      BOTH,
      'by: [{ dimension: "tme" }]',
      'NOT_FOUND',
      /Did you mean "time"/,
    ],
    [
      'a selection of measures',
      BOTH,
      'by: [{ dimension: "measure" }]',
      'BAD_SELECTION',
      /last axis/,
    ],
    [
      'a node that all lack',
      BOTH,
      'by: [{ dimension: "time", codes: ["2030"] }]',
      'NOT_FOUND',
      /"2030"/,
    ],
    [
      'a set of stored totals',
      BOTH,
      'where: [{ dimension: "time", last: 2 }]',
      'BAD_SELECTION',
      /totals are stored/,
    ],
    [
      'a key that is two nodes',
      ['m/old', 'm/new'].map(n),
      'by: [{ dimension: "time", keys: ["y"] }]',
      'AMBIGUOUS',
      /Pick by ref/,
    ],
  ])('%s', async (_, measures, args, code, message) => {
    expect(await failure(measures, args)).toEqual({
      code,
      message: expect.stringMatching(message),
    });
  });
});

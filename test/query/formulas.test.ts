import { describe, expect, test } from 'vitest';
import { download, linesOf, sheetsOf } from '../export/download.js';
import { care, careWith } from '../support/care.js';
import { basic, serving, statementsDuring } from '../support/gateway.js';
import { compute, pick, series } from './calculations/asking.js';

const api = await serving({
  'c/care': care,
  'c/denied': careWith({ meta: 'urn:cube:care;deny;;1' }),
  'c/closed': careWith({
    meta: `urn:area:fi;password;;all
      urn:area:south;password;;south
      urn:time:2023;password;;all
      urn:measure:cost;password;;all`,
  }),
  'c/grouped': careWith({
    tree: 'coasts;;area:coasts;root;urn:coasts\ngulf;coasts;area:coasts;coast;urn:gulf',
    meta: 'urn:gulf;member;;urn:area:hki',
    facts: 'gulf;y2024;patients;1500',
  }),
  't/months': series({ '2023-11': 1, '2023-12': 2, '2024-01': 4, '2024-02': -8, '2024-04': 16 }),
  't/weeks': series({ '2015-W53': 1, '2020-W01': 2, '2020-W53': 4, '2021-W01': 8, '2021-W52': 16 }),
  't/days': series({
    '2020-02-29': 1,
    '2023-02-28': 2,
    '2024-02-28': 4,
    '2024-02-29': 8,
    '2024-03-31': 16,
  }),
  't/quarters': series({ '2024-Q1': 1, '2024-Q2': 2, '2024-Q3': 4 }),
  't/school': series({ '2019/2020': 1, '2020/2021': 2, '2021/2022': 4, '2023/2024': 8 }),
  't/flagged': {
    ...series({ 2022: 1, 2023: 1, 2024: 1 }),
    'fact_x.csv': 'time_key;measure_key;val;status\n2022;x;..;\n2023;x;0.1;p\n2024;x;0.3;\n',
  },
});

const inSlice = (path, args, fields) =>
  `{ cube(path: "${path}") { slice(${args}) { ${fields} } } }`;
const slice = async (path, args, fields, options?) =>
  (await api.data(inSlice(path, args, fields), options)).cube.slice;
const BY_TIME = 'by: [{ dimension: "time" }]';
const IN_2024 = `where: [${pick('time', 'y2024')}]`;
const REGIONS = `by: [${pick('area', 'north', 'south', 'aland')}]`;
const along = async (path, f) =>
  (await slice(path, `${BY_TIME}, ${compute({ f })}`, 'texts')).texts
    .map((text) => text ?? '_')
    .join(' ');
const faultOf = (formulas, path = 'c/care', options?) =>
  api.error(inSlice(path, `${BY_TIME}, ${compute(formulas)}`, 'values'), options);

test.each([
  ['months', '-x + 2 * (x - 1) / 4', '-1 -1.5 -2.5 3.5 -8.5'],
  ['months', 'previous(x)', '_ 1 2 4 _'],
  ['months', 'previous(previous(x))', '_ _ 1 2 -8'],
  ['months', 'previous(x, 1, "quarter")', '_ _ _ 1 4'],
  ['months', 'previous(x, 31, "day")', '_ _ _ _ _'],
  ['months', 'CHANGE(x, 2)', '_ _ 3 -10 24'],
  ['months', 'growth(x)', '_ 1 1 -3 _'],
  ['months', 'cumulative(x)', '1 3 7 -1 _'],
  ['months', 'cumulative(coalesce(x, 0))', '1 3 7 -1 15'],
  ['months', 'cumulative(x, "year")', '_ _ 4 -4 _'],
  ['months', 'cumulative(x, "quarter")', '_ _ 4 -4 16'],
  ['months', 'moving_sum(x, 2)', '_ 3 6 -4 _'],
  ['months', 'moving_mean(x, 2)', '_ 1.5 3 -2 _'],
  ['months', 'x / at(x, "time", "2024M01")', '0.25 0.5 1 -2 4'],
  ['months', 'abs(measure("x"))', '1 2 4 8 16'],
  ['months', 'if(x >= 4, x, -1) + (x != 2) + (x = 1)', '1 -1 5 0 17'],
  ['months', 'if(and(x > 1, not(x > 4)), x)', '_ 2 4 _ _'],
  ['months', 'or(previous(x) < 2, x <= -8)', '_ 1 0 1 _'],
  ['months', 'and(previous(x), x - 1)', '0 1 1 1 _'],
  ['months', 'least(previous(x), 3) + greatest(nullif(x, 16), sign(x))', '4 3 6 2 4'],
  ['months', 'round(x / 16, 2)', '0.06 0.13 0.25 -0.5 1'],
  ['months', 'round(x / 16) + 10 * trunc(x / 3)', '0 0 10 -21 51'],
  ['months', 'floor(x / 3) + ceil(x / 3)', '1 1 3 -5 11'],
  ['months', 'mod(x, x - 1) + power(1.1, 2)', '_ 1.21 2.21 -6.79 2.21'],
  ['months', 'sqrt(x * x * x * x) + exp(ln(x)) + log10(100)', '4 8 22 _ 274'],
  ['months', 'round(sin(x) / cos(x) - tan(x), 9)', '0 0 0 0 0'],
  ['months', 'wma(3 * x, 2)', '_ 5 10 -12 _'],
  ['months', 'smvar(x, 2) + sms(x)', '_ 2.5 6 64 _'],
  ['months', '1 / (x - 2)', '-1 _ 0.5 -0.1 0.07142857142857142'],
  ['months', 'x * 1e300 * 1e300', '_ _ _ _ _'],
  ['weeks', 'previous(x)', '_ _ _ 4 _'],
  ['weeks', 'previous(x, 1, "year")', '_ _ _ 2 _'],
  ['weeks', 'previous(x, 5, "year")', '_ _ 1 _ _'],
  ['weeks', 'cumulative(coalesce(x, 0), "year")', '1 2 6 8 24'],
  ['days', 'previous(x, 1, "year")', '_ _ 2 _ _'],
  ['days', 'previous(x, 4, "year")', '_ _ _ 1 _'],
  ['days', 'previous(x, 1, "month")', '_ _ _ _ _'],
  ['days', 'cumulative(coalesce(x, 0), "week")', '1 2 4 12 16'],
  ['quarters', 'previous(x, 3, "month")', '_ 1 2'],
  ['quarters', 'previous(x, 2, "month")', '_ _ _'],
  ['quarters', 'previous(x, 1, "half")', '_ _ 1'],
  ['school', 'previous(x)', '_ 1 2 _'],
  ['school', 'change(x, 2, "year")', '_ _ 3 4'],
  ['school', 'cumulative(x)', '1 3 7 _'],
  ['school', 'moving_sum(x, 2)', '_ 3 6 _'],
  ['flagged', 'change(x)', '_ _ 0.2'],
  ['flagged', 'x * 3', '_ 0.3 0.9'],
])('on %s, %s gives %s', async (name, formula, expected) => {
  expect(await along(`t/${name}`, formula)).toBe(expected);
});

test.each([
  ['3 * x', [null, 'p', null]],
  ['coalesce(x, 0)', [null, 'p', null]],
  ['previous(x)', [null, null, 'p']],
  ['change(coalesce(x, 0))', [null, 'p', null]],
  ['cumulative(coalesce(x, 0))', [null, 'p', null]],
  ['1 / (x - 0.1)', [null, null, null]],
])('the flags of %s are %j', async (f, expected) => {
  const { cells } = await slice('t/flagged', `${BY_TIME}, ${compute({ f })}`, 'cells { status }');
  expect(cells.map(({ status }) => status)).toEqual(expected);
});

test.each([
  ['months', 'by: 1', ['2023-12', '2024-01', '2024-02', null, null]],
  ['months', 'by: 2147483647', [null, null, null, null, null]],
  ['weeks', 'by: 1, unit: YEAR', [null, '2021-W01', null, null, null]],
  ['days', 'by: 4, unit: YEAR', ['2024-02-29', null, null, null, null]],
  ['days', 'by: -1, unit: YEAR', [null, null, '2023-02-28', null, null]],
  ['school', 'by: 1', ['2020/2021', '2021/2022', null, null]],
])('on %s, shift(%s) goes by the calendar', async (name, args, expected) => {
  const { cells } = await slice(`t/${name}`, BY_TIME, `cells { shift(${args}) { nodes { key } } }`);
  expect(cells.map(({ shift }) => shift?.nodes[0].key ?? null)).toEqual(expected);
});

test('a part of a week that two years share is neither compared nor taken for a gap', async () => {
  const files = series({ '2020-W52': 10, '2020-W53': 6, rest: 5, '2021-W01': 20, '2021-W02': 40 });
  const meta = files['meta.csv'].replace('code;;rest', 'code;;2020-W53');
  const split = await serving({ 's/d': { ...files, 'meta.csv': meta } });
  const query = (f) => inSlice('s/d', `${BY_TIME}, ${compute({ f })}`, 'values');
  const { cube } = await split.data(query('change(coalesce(x, 0))'));
  expect(cube.slice.values).toEqual([10, null, null, null, 20]);
  expect((await split.error(query('cumulative(x)'))).code).toBe('AMBIGUOUS');
});

test('`at` finds a node of another hierarchy than the cells are in', async () => {
  const formulas = compute({
    f: 'at(patients, "area", "gulf") / patients',
    g: 'at(patients, "area", "south")',
  });
  const values = async (by) =>
    (await slice('c/grouped', `by: [${by}], ${IN_2024}, ${formulas}`, 'values')).values;
  expect(await values(pick('area', 'hki'))).toEqual([3, 750]);
  expect(await values('{ dimension: "area", hierarchy: "coasts" }')).toEqual([1, 750]);
});

test('of two dimensions with periods, time is the one that is declared to be', async () => {
  const files = (meta) => {
    const { 'tree.csv': tree, ...others } = series({ 2023: 0, 2024: 0 }, meta);
    const years = [1999, 2000].map((year) => `\nb${year};born;year;leaf;urn:b:${year}`).join('');
    const facts =
      'year_key;time_key;measure_key;val\nb2000;2023;x;1\nb1999;2024;x;2\nb2000;2024;x;8';
    return { ...others, 'tree.csv': `${tree}\nborn;;year;root;urn:b${years}`, 'fact_x.csv': facts };
  };
  const codes = 'urn:b:1999;code;;1999\nurn:b:2000;code;;2000';
  const two = await serving({
    's/plain': files(codes),
    's/declared': files(`${codes}\nurn:d;is;;time\nurn:d;role;;time`),
  });
  const at = `by: [], where: [${pick('time', '2024')}, ${pick('year', 'b2000')}]`;
  const change = (path) => inSlice(path, `${at}, ${compute({ f: 'change(x)' })}`, 'values');
  expect((await two.data(change('s/declared'))).cube.slice.values).toEqual([7]);
  expect((await two.error(change('s/plain'))).code).toBe('AMBIGUOUS');
  const { cube } = await two.data(
    inSlice('s/plain', at, 'cells { shift(dimension: "year") { value } }'),
  );
  expect(cube.slice.cells).toEqual([{ shift: { value: 2 } }]);
});

describe('a faulty formula', () => {
  test.each([
    ['1 + patiants', 'at character 5: There is no measure "patiants". Did you mean "patients"?'],
    ['2 * grwth(cost)', 'at character 5: There is no function "grwth". Did you mean "growth"?'],
    ['constructor(cost)', 'at character 1: There is no function "constructor".'],
    ['(cost', 'at character 6: Expected ")", but found the end.'],
    ['', 'at character 1: Expected a measure, a number or a function, but found the end.'],
    ['cost cost', 'at character 6: Expected an operator or the end, but found "cost".'],
    ['"Cost" * 2', 'To name a measure, write measure("Cost").'],
    ['moving_sum(cost)', 'at character 16: Expected ",", but found ")". Write moving_sum(x, n).'],
    ['previous(cost, -1)', 'at character 16: Expected a whole number from 1 to 10000'],
    ['previous(cost, 1, "yaer")', 'at character 19: Expected one of "year"'],
    ['1 + share(cost, "aera")', 'has no dimension "aera". Did you mean "area"?'],
    ['share(cost, "area", "regon")', 'has no level "regon". Did you mean "region"?'],
    ['at(cost, "area", "soth")', '"soth". Did you mean "south"?'],
    ['at(cost, "measure", "rate")', 'A formula names its measures itself.'],
    ['rates', 'There is no measure "rates". Did you mean "rate"?'],
    ['1e999', 'at character 1: Expected a number that is not so large'],
    ['1 + f', 'at character 5: It depends on itself: "f" uses "f".'],
    [`${'('.repeat(900)}1${')'.repeat(900)}`, 'A formula may nest 50 deep.'],
    [`${'-'.repeat(1900)}1`, 'A formula may nest 50 deep.'],
    [`${'1+'.repeat(999)}1`, 'A formula may have 200 terms'],
    ['1'.repeat(2001), 'A formula may have 2000 characters.'],
  ])('is refused with its key and place (%#)', async (f, problem) => {
    const { message } = await faultOf({ f });
    expect(message).toMatch(/^The formula of "f", at character \d+: /);
    expect(message).toContain(problem);
  });

  test('is named itself, when another uses it', async () => {
    expect((await faultOf({ f: 'g', g: '2 * h', h: '1 + g' })).message).toBe(
      'The formula of "h", at character 5: It depends on itself: "g" uses "h" uses "g".',
    );
    expect((await faultOf({ f: 'change(g)', g: '2 * share(cost, "aera")' })).message).toMatch(
      /^The formula of "g", at character 5/,
    );
  });

  test('cannot double in size by using others, nor come in any number', async () => {
    const chain = (length, formula) =>
      Object.fromEntries(
        Array.from({ length }, (_, n) => [`f${n}`, n ? formula(`f${n - 1}`) : 'cost']),
      );
    expect((await faultOf(chain(60, (last) => `${last} * ${last}`))).message).toContain(
      '200 terms',
    );
    expect(await faultOf(chain(101, () => '1'))).toEqual({
      code: 'LIMIT_EXCEEDED',
      message: 'A slice may have 100 computed measures.',
    });
  });

  test("cannot take another measure's key", async () => {
    expect((await faultOf({ cost: '1' })).message).toContain('has the key of another measure');
  });
});

describe('a hostile formula', () => {
  const nested = (depth, wrap, inner = 'x') =>
    depth ? wrap(nested(depth - 1, wrap, inner)) : inner;

  test('that compares with itself at every depth takes one statement', async () => {
    const { result, statements } = await statementsDuring(() =>
      along(
        't/months',
        nested(45, (x) => `change(${x})`, 'coalesce(x, 0)'),
      ),
    );
    // The 45th difference of 1, 2, 4, -8, 0, 16 after zeros, by the binomial coefficients.
    expect(result).toBe('1 -43 904 -12398 -988433');
    expect(statements).toHaveLength(1);
  });

  test.each(['cumulative(x, "year")', 'cumulative(x)', 'moving_sum(x, 2)'])(
    'that takes %s past the end of the calendar gives empty cells',
    async (inner) => {
      expect(
        await along(
          't/months',
          nested(40, (x) => `previous(${x}, 10000, "year")`, inner),
        ),
      ).toBe('_ _ _ _ _');
    },
  );

  test.each([
    [1, 45],
    [100, 1],
  ])('is refused as %i of long windows, %i deep', async (length, depth) => {
    const f = nested(depth, (x) => `moving_sum(${x}, 10000)`);
    const formulas = Object.fromEntries(Array.from({ length }, (_, n) => [`f${n}`, f]));
    const { code, message } = await faultOf(formulas, 't/days');
    expect(code).toBe('LIMIT_EXCEEDED');
    expect(message).toContain('periods');
  });

  test('never reaches the database as text', async () => {
    const key = `zzz'); DROP TABLE x; --`;
    const { result, statements } = await statementsDuring(
      () =>
        slice(
          't/quarters',
          `${BY_TIME}, ${compute({ [key]: 'x * 7171', f: `measure("${key}")` })}`,
          'values',
        ),
      /./,
    );
    expect(result.values).toEqual([7171, 7171, 14342, 14342, 28684, 28684]);
    expect(statements.length).toBeGreaterThan(0);
    expect(statements.join().replace(/test_\w+|x\d{17}/g, '')).not.toMatch(/zzz|7171/);
  });
});

describe('a computed measure', () => {
  const ARGS = `${REGIONS}, ${IN_2024}, compute: [
    { key: "pct", formula: "100 * growth(patients)", name: "=Growth", unit: "%", decimals: 1 }]`;

  test('is described, rounded and sorted as a stored one is', async () => {
    const { cells, table } = await slice(
      'c/care',
      ARGS,
      `cells(order: DESC, omit: EMPTY) { value formatted(lang: "fi") status measure { key name unit decimals formula } }
       table(columns: ["measure"], sortByColumn: 0) { rows { nodes { key } cells { text } } }`,
    );
    const measure = {
      key: 'pct',
      name: '=Growth',
      unit: '%',
      decimals: 1,
      formula: '100 * growth(patients)',
    };
    expect(cells).toEqual([
      { value: 25, formatted: '25,0', status: null, measure },
      { value: expect.closeTo(5000 / 210, 10), formatted: '23,8', status: null, measure },
    ]);
    expect(table.rows.map(({ nodes, cells: [{ text }] }) => [nodes[0].key, text])).toEqual([
      ['south', '25.0'],
      ['north', '23.8'],
      ['aland', null],
    ]);
  });

  test('is in JSON-stat and in every download', async () => {
    const file = (format) => download(api, inSlice('c/care', ARGS, `download(format: ${format})`));
    const { jsonStat } = await slice('c/care', ARGS, 'jsonStat');
    expect(jsonStat.value).toEqual([expect.closeTo(5000 / 210, 10), 25, null]);
    expect(jsonStat.dimension.measure.category).toMatchObject({
      label: { pct: '=Growth' },
      unit: { pct: { label: '%', decimals: 1 } },
    });
    expect((await (await file('JSON_STAT')).json()).value).toEqual(jsonStat.value);
    expect((await linesOf(await file('CSV'))).find((line) => line.includes('South'))).toMatch(
      /'=Growth.*25/,
    );
    expect(
      (await sheetsOf(await file('XLSX')))[0].find((row) => row.includes('South')),
    ).toContainEqual(['25', expect.stringMatching(/0\.0$/)]);
    expect(await (await file('TURTLE')).text()).toMatch(/computed:pct>[^]*obsValue "25"/);
  });

  test('is worked out anew where a move from its cell leads, in the same statement', async () => {
    const { result, statements } = await statementsDuring(() =>
      slice(
        'c/care',
        `by: [${pick('area', 'south')}], ${IN_2024}, ${compute({ more: 'change(patients)' })}`,
        `cells { value share(dimension: "area") rollUp(dimension: "area") { value } shift { value }
          drill(by: { dimension: "area" }) { value } at(where: [${pick('measure', 'patients')}]) { value } }`,
      ),
    );
    const [rollUp, shift, at, ...drill] = [200, null, 750, 80, 100].map((value) => ({ value }));
    expect(result.cells).toEqual([{ value: 150, share: 0.75, rollUp, shift, at, drill }]);
    expect(statements).toHaveLength(1);
  });

  test('is in no later answer', async () => {
    await slice('c/care', ARGS, 'values');
    const { cube } = await api.data('{ cube(path: "c/care") { measures { key } } }');
    expect(cube.measures.map(({ key }) => key)).toEqual(['patients', 'rate', 'cost']);
  });
});

describe('what is closed', () => {
  const south = { headers: basic('south') };

  test('gives no figure through a formula or a move', async () => {
    const formulas = {
      a: 'previous(patients)',
      b: 'share(patients, "area")',
      c: 'at(patients, "area", "fi")',
      d: 'patients',
    };
    const { values, cells } = await slice(
      'c/closed',
      `by: [${pick('area', 'south')}], ${IN_2024}, ${compute(formulas)}`,
      'values cells(offset: 3) { shift { value } share(dimension: "area") }',
      south,
    );
    expect(values).toEqual([null, null, null, 750]);
    expect(cells).toEqual([{ shift: null, share: null }]);
  });

  test.each([
    ['cost', 'cots', 'cost'],
    ['at(patients, "area", "north")', 'nortth', 'north'],
  ])(
    'is refused in %s as what does not exist is, and is never offered',
    async (f, near, closed) => {
      const [exact, slip] = await Promise.all(
        [f, f.replace(closed, near)].map((one) => faultOf({ f: one }, 'c/closed', south)),
      );
      expect(exact.code).toBe('NOT_FOUND');
      expect(slip.message).not.toContain(closed);
    },
  );

  test('in a `deny` cube is every formula', async () => {
    expect((await faultOf({ f: 'patients' }, 'c/denied')).code).toBe('FORBIDDEN');
  });
});

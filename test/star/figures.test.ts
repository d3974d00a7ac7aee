import { describe, expect, it } from 'vitest';
import { parseModel, starProvider } from '../../src/index.js';
import { runScript } from '../../src/sql/star/script.js';
import { kuutio, onSchema, server } from '../support/cli.js';
import { statementsDuring } from '../support/gateway.js';
import { selections, servingModels, tablesOf, written } from './support.js';

const of = (name, fn, measure?, rest?) => ({ name, function: fn, measure, ...rest });
const TOTAL = of('total', 'sum', 'v');
const MEASURES = 'dimension: "measure"';
const MONTHS = 'dimension: "date", level: "month"';
const partsOfDay = (...parts) =>
  Object.fromEntries(parts.map((extract) => [`date.${extract}`, { column: 'd', extract }]));
const calendar = (...levels) => ({ name: 'date', role: 'time', levels });

/** A model of one cube `f`, which has all the dimensions. */
const modelOf = (dimensions, cube, rest?) => ({
  dimensions,
  cubes: [
    {
      name: 'f',
      dimensions: dimensions.map(({ name }) => name),
      measures: ['v'],
      aggregates: [TOTAL],
      ...cube,
    },
  ],
  ...rest,
});

async function serve(script, model, options?) {
  const database = await tablesOf(script);
  const api = await servingModels(database, { 'm.json': model }, options, { answerCache: 0 });
  return { ...api, ...api.cube('m/f'), run: (more) => runScript(database, more) };
}

describe('a join that finds several rows', () => {
  const LINES = `
    CREATE TABLE f (id int PRIMARY KEY, k text, v int);
    INSERT INTO f VALUES (1, 'a', 10), (2, 'a', 20), (3, NULL, 5);
    CREATE TABLE line (f_id int, item text, grp text, qty int);
    INSERT INTO line VALUES (1, 'x', 'g', 1), (1, 'y', 'g', 2), (2, 'x', 'g', 4)`;

  it('multiplies no part of a ratio or an expression', async () => {
    const cube = await serve(
      LINES,
      modelOf([{ name: 'k' }, { name: 'line', levels: ['grp', 'item'] }], {
        measures: ['v', 'qty'],
        aggregates: [
          TOTAL,
          of('n', 'count'),
          of('units', 'sum', 'qty'),
          { name: 'per_unit', expression: 'total / units' },
          { name: 'inline', expression: 'sum(v) / sum(qty) + count(*)' },
          { name: 'by_line', expression: 'sum(v * qty)' },
          { name: 'in_g', expression: 'sum(if(line.grp = "g", v, 0))' },
          { name: 'lines_in_g', expression: 'sum(if(line.grp = "g", 1, 0))' },
        ],
        joins: [{ master: 'id', detail: 'line.f_id' }],
        mappings: { qty: 'line.qty' },
      }),
    );
    expect(await cube.along(MEASURES, { k: 'a' })).toEqual({
      total: 30,
      n: 2,
      units: 7,
      by_line: 110,
      in_g: 30,
      lines_in_g: 3,
      per_unit: expect.closeTo(30 / 7, 12),
      inline: expect.closeTo(30 / 7 + 2, 12),
    });
    expect(await cube.along('dimension: "line", level: "item"', { measure: 'per_unit' })).toEqual({
      'g,x': 6,
      'g,y': 5,
    });
    expect(await cube.value({ measure: 'per_unit' })).toBe(5);
  });

  it("multiplies no part of a Bi-Joe measure's SQL", async () => {
    const measures = Object.entries({
      ratio: 'sum({fact_table}.v)::float / SUM(line.qty) -- a unit',
      bare: 'sum(v) * 100 + sum(qty) + 0 * max(line.qty)',
      filtered: `sum(v) FILTER (WHERE line.grp = 'g')`,
      median: 'percentile_cont(0.5) WITHIN GROUP (ORDER BY v) + count(line.item)',
      text: `sum(v) + length('sum(line.qty)')`,
    }).map(([name, expression]) => ({ name, expression }));
    const joins = [{ name: 'line', table: 'line', master: 'id', detail: 'f_id' }];
    const cube = await serve(LINES, { cubes: [{ name: 'f', fact_table: 'f', joins, measures }] });
    expect(await cube.along(MEASURES)).toEqual({
      count: 3,
      ratio: 5,
      bare: 3507,
      filtered: 30,
      median: 13,
      text: 48,
    });
  });

  it.each([
    ['a table', 'tag', ''],
    ['a view', 'tags', 'CREATE VIEW tag AS SELECT * FROM tags'],
    [
      'a table with a partial unique index',
      'tag',
      `CREATE UNIQUE INDEX ON tag (f_id) WHERE name = 'x'`,
    ],
    ['a table with a wider unique index', 'tag', 'CREATE UNIQUE INDEX ON tag (f_id, name)'],
    [
      'a table with a child',
      'tag',
      'ALTER TABLE tag ADD UNIQUE (f_id); CREATE TABLE more () INHERITS (tag)',
      'more',
    ],
  ])('is noticed as soon as %s has a duplicate', async (_, table, rest, target = table) => {
    const cube = await serve(
      `CREATE TABLE f (id int PRIMARY KEY, v int); INSERT INTO f VALUES (1, 10);
      CREATE TABLE ${table} (f_id int, grp text, name text); INSERT INTO ${table} VALUES (1, 'g', 'x'); ${rest}`,
      modelOf([{ name: 'tag', levels: ['grp', 'name'] }], {
        joins: [{ master: 'id', detail: 'tag.f_id' }],
      }),
    );
    const figures = async () => [
      (await cube.data(`facts(where: ${selections({ tag: 'g' })}) { total rows }`)).facts,
      await cube.along('dimension: "tag", total: true'),
    ];
    const expected = [
      { total: 1, rows: [expect.objectContaining({ id: 1, v: 10 })] },
      { g: 10, '*': 10 },
    ];
    expect(await figures()).toEqual(expected);
    await cube.run(`INSERT INTO ${target} VALUES (1, 'g', 'y')`);
    expect(await figures()).toEqual(expected);
  });

  it('is found in a view by `check`, and by `facts`, whose rows then lack its fields', async () => {
    const model = modelOf([{ name: 'line', levels: ['grp', 'item'] }], {
      joins: [{ master: 'id', detail: 'line.f_id' }],
    });
    const script = `${LINES}; ALTER TABLE line RENAME TO lines; CREATE VIEW line AS TABLE lines`;
    const cube = await serve(script, model);
    const { facts } = await cube.data('facts(first: 2) { rows }');
    expect(facts.rows).toEqual([
      { id: 1, v: 10 },
      { id: 2, v: 20 },
    ]);
    const other = await serve(script, model);
    expect((await other.error('facts(orderBy: "line.item") { rows }')).message).toContain(
      'one fact may have several',
    );
    const file = written({ 'm.json': { ...model, options: { schema: cube.database.schema } } });
    const { stdout, stderr } = await kuutio(['check', file, ...onSchema()]);
    expect(stdout + stderr).toContain('finds several rows for one fact');
  });

  it('is looked for in the statement, unless a unique index rules it out', async () => {
    const cube = await serve(
      `CREATE TABLE f AS SELECT 1 AS id, 1 AS k, 10 AS v; CREATE TABLE loose AS SELECT 1 AS id, 'x' AS name;
      CREATE TABLE keyed AS TABLE loose; ALTER TABLE keyed ADD PRIMARY KEY (id); CREATE VIEW viewed AS TABLE keyed`,
      modelOf(
        ['loose', 'keyed', 'viewed'].map((name) => ({ name, attributes: ['id', 'name'] })),
        {
          joins: ['loose', 'keyed', 'viewed'].map((name) => ({
            master: 'k',
            detail: `${name}.id`,
          })),
        },
      ),
    );
    await cube.value({});
    const checks = [];
    for (const name of ['loose', 'keyed', 'viewed']) {
      const { statements } = await statementsDuring(() => cube.value({ [name]: '1' }), /sum\(/);
      checks.push(statements.map((text) => text.includes('count(*) > 1')));
    }
    expect(checks).toEqual([[true], [false], [false]]);
  });
});

describe("a measure in a dimension's table", () => {
  it.each([
    ['a table', 'CREATE TABLE customer AS TABLE customers'],
    ['a view', 'CREATE VIEW customer AS TABLE customers'],
    [
      'a partitioned table',
      `CREATE TABLE customer (LIKE customers) PARTITION BY LIST (id);
      CREATE TABLE one PARTITION OF customer FOR VALUES IN (1); CREATE TABLE rest PARTITION OF customer DEFAULT;
      INSERT INTO customer TABLE customers`,
    ],
  ])('counts each row of %s once in a cell', async (_, script) => {
    const cube = await serve(
      `CREATE TABLE customers (id int, name text, credit real);
      INSERT INTO customers VALUES (1, 'A', 100), (2, 'B', 100), (3, 'C', 40), (4, 'No facts', 7); ${script};
      CREATE TABLE f (id serial, customer_id int, k text, v int);
      INSERT INTO f (customer_id, k, v) VALUES (1, 'a', 1), (1, 'a', 2), (1, 'b', 3), (2, 'a', 4), (3, 'b', 5), (NULL, 'b', 9)`,
      modelOf([{ name: 'customer', attributes: ['id', 'name'] }, { name: 'k' }], {
        measures: ['v', 'credit'],
        aggregates: [
          of('credit_sum', 'sum', 'credit'),
          of('credit_avg', 'avg', 'credit'),
          of('held', 'count_nonempty', 'credit'),
          { name: 'used', expression: 'sum(v) / sum(credit)' },
          { name: 'facts_of_rich', expression: 'sum(if(credit > 50, 1, 0))' },
        ],
        joins: [{ master: 'customer_id', detail: 'customer.id' }],
        mappings: { credit: 'customer.credit' },
      }),
    );
    expect(await cube.along(MEASURES)).toEqual({
      credit_sum: 240,
      credit_avg: 80,
      held: 3,
      used: 0.1,
      facts_of_rich: 4,
    });
    expect(await cube.along('dimension: "k", total: true')).toEqual({ a: 200, b: 140, '*': 240 });
  });
});

describe('a stock', () => {
  const STOCKS = `CREATE TABLE f (id serial, d date, k text, v int, p int);
    INSERT INTO f (d, k, v, p) VALUES ('2025-01-01', 'a', 10, 2), ('2025-01-01', 'b', 1, 2), ('2025-01-02', 'a', 12, 2),
      ('2025-01-03', 'a', NULL, 2), ('2025-02-01', 'a', 15, 2)`;
  const stocks = (aggregates, script = STOCKS) =>
    serve(
      script,
      modelOf([calendar('year', 'month', 'day'), { name: 'k' }], {
        measures: [
          { name: 'v', nonadditive: 'time' },
          'p',
          { name: 'worth', expression: 'v * p' },
          { name: 'taxed', expression: 'worth * 2' },
          { name: 'interest', expression: 'v * p', nonadditive: 'none' },
        ],
        aggregates,
        mappings: partsOfDay('year', 'month', 'day'),
      }),
    );

  it('passes to all that is worked out from it, unless that says otherwise', async () => {
    const cube = await stocks([
      TOTAL,
      of('worth_sum', 'sum', 'worth'),
      of('taxed_sum', 'sum', 'taxed'),
      of('interest_sum', 'sum', 'interest'),
      { name: 'e', expression: 'sum(v * p)' },
      { name: 'filled', expression: 'coalesce(total, 0)' },
      of('mv', 'sms', 'total', { window_size: 2 }),
    ]);
    const empty = {
      total: null,
      worth_sum: null,
      taxed_sum: null,
      e: null,
      filled: null,
      mv: null,
    };
    expect(await cube.along(MEASURES, { date: '2025,1' })).toEqual({ ...empty, interest_sum: 46 });
    // January has facts, so no window may pass over it.
    expect(await cube.along(MEASURES, { date: '2025,2' })).toEqual({
      total: 15,
      worth_sum: 30,
      taxed_sum: 60,
      interest_sum: 30,
      e: 30,
      filled: 15,
      mv: null,
    });
    const { slice } =
      await cube.data(`slice(by: [{ ${MONTHS} }], where: ${selections({ measure: 'c' })},
      compute: [{ key: "c", formula: "cumulative(total)" }]) { values }`);
    expect(slice.values).toEqual([null, null]);
  });

  it('says why it is empty as soon as a cell has a second day', async () => {
    const cube = await stocks([TOTAL]);
    const february = async () =>
      (await cube.data(`cell(at: ${selections({ date: '2025,2' })}) { value status statusName }`))
        .cell;
    expect(await february()).toEqual({ value: 15, status: null, statusName: null });
    await cube.run(`INSERT INTO f (d, k, v) VALUES ('2025-02-02', 'a', 16)`);
    expect(await february()).toEqual({
      value: null,
      status: 'nonadditive',
      statusName: expect.stringMatching(/^Cannot be added up/),
    });
  });

  it('goes by the days within a cut that is finer than the axis', async () => {
    const cube = await stocks([TOTAL, of('closing', 'last', 'v')]);
    const years = async (to) =>
      (
        await cube.data(`slice(by: [{ dimension: "date", level: "year" }, { ${MEASURES} }],
        where: [{ dimension: "date", level: "day", from: "2025,1,1", to: "${to}" }]) { texts }`)
      ).slice.texts;
    expect([await years('2025,1,1'), await years('2025,1,2')]).toEqual([
      ['11', '11'],
      ['nonadditive', '12'],
    ]);
  });

  it('is neither omitted nor ranked where it cannot be added up', async () => {
    const cube = await stocks([TOTAL]);
    const { slice } = await cube.data(`slice(by: [{ ${MONTHS} }, { dimension: "k" }]) {
      cells(omit: EMPTY_AND_ZERO, order: ASC, first: 5) { text } }`);
    expect(slice.cells.map(({ text }) => text)).toEqual(['1', '15', 'nonadditive']);
  });

  it("goes by the days that the cell's own facts have", async () => {
    const cube = await stocks([TOTAL]);
    expect(await cube.along('dimension: "k"', { date: '2025,1' })).toEqual({ a: null, b: 1 });
    expect(await cube.value({ date: ['2025,1,2', '2025,1,3'] })).toBe(12);
  });

  it('can take the last or the first value of a period', async () => {
    const cube = await stocks([
      of('closing', 'last', 'v'),
      of('opening', 'first', 'v'),
      { name: 'rise', expression: 'last(worth) - first(worth)' },
    ]);
    expect(await cube.along(`${MONTHS}, total: true`)).toEqual({
      '2025,1': 12,
      '2025,2': 15,
      '*': 15,
    });
    expect(await cube.along(MEASURES, { date: '2025' })).toEqual({
      closing: 15,
      opening: 11,
      rise: 8,
    });
    expect(await cube.along('dimension: "k"')).toEqual({ a: 15, b: 1 });
  });

  it.each([
    [['9', '10'], 2],
    [['2024-12', '2025-01'], 2],
    [['W9', 'W10'], 2],
    [['March', 'April'], null],
    [['31.1.2025', '1.2.2025'], null],
  ])(
    'takes the last of the texts %j only if their order can be told',
    async ([early, late], value) => {
      const cube = await serve(
        `CREATE TABLE f (id serial, date text, v int); INSERT INTO f (date, v) VALUES ('${late}', 2), ('${early}', 1)`,
        modelOf([{ name: 'date', role: 'time' }], { aggregates: [of('closing', 'last', 'v')] }),
      );
      expect(await cube.value({})).toBe(value);
    },
  );

  it('has no last value in a cube without time', () => {
    const { problems } = parseModel(modelOf([], { aggregates: [of('closing', 'last', 'v')] }), 'm');
    expect(problems).toEqual([expect.stringContaining('the cube has no dimension of time')]);
  });
});

describe('a window', () => {
  const GAP = `CREATE TABLE f (id serial, d timestamp, v int);
    INSERT INTO f (d, v) VALUES ('2025-01-05', 100), ('2025-02-05', 10), ('2025-06-05', 1)`;
  const TWO = of('two', 'sms', 'total', { window_size: 2 });
  const windowed = (...aggregates) =>
    modelOf([calendar('year', 'month')], {
      aggregates: [...aggregates, TOTAL, TWO],
      mappings: partsOfDay('year', 'month'),
    });

  // The totals are 100, 10 and 1, and `two` is 100, 110 and 1.
  const cases = [
    [of('x', 'sms', 'total', { window_size: 3 }), [100, 110, 1]],
    [of('x', 'sma', 'v', { window_size: 5 }), [100, 55, 5.5]],
    [of('x', 'wma', 'v', { window_size: 5 }), [100, 40, 2.5]],
    [of('x', 'smvar', 'v', { window_size: 2 }), [0, 4050, 0]],
    [of('x', 'smstd', 'v', { window_size: 2 }), [0, Math.sqrt(4050), 0]],
    [of('x', 'smrsd', 'v', { window_size: 2 }), [0, Math.sqrt(4050) / 55, 0]],
    [{ expression: '2 * total - two' }, [100, -90, 1]],
    [{ expression: 'round(100 * sum(v) / two, 1)' }, [100, 9.1, 100]],
    [{ expression: 'if(two > total and not two == 1, -two, null)' }, [null, -110, null]],
    [{ expression: 'max(two % 7, count(*) * 3, 4) ** 2' }, [16, 25, 16]],
    [{ expression: 'nullif(two, 1)', missing_value: -1 }, [100, 110, -1]],
  ] as const;

  it('goes by the calendar, alone and in expressions, with one statement', async () => {
    const cube = await serve(
      GAP,
      windowed(...cases.map(([spec], at) => ({ ...spec, name: `x${at}` }))),
    );
    await cube.along(MONTHS);
    for (const [at, [, values]] of cases.entries()) {
      const { result, statements } = await statementsDuring(
        () => cube.along(MONTHS, { measure: `x${at}` }),
        /sum\(/,
      );
      expect([at, Object.values(result), statements.length]).toEqual([at, values, 1]);
    }
    const { measures } = await cube.data('measures { key }');
    expect(measures).toHaveLength(cases.length + 2);
  });

  it('counts members on a level that the calendar lacks, from the earliest', async () => {
    const cube = await serve(
      `CREATE TABLE f (id serial, d timestamp, v int);
      INSERT INTO f (d, v) VALUES ('2025-01-05 22:00', 1), ('2025-01-05 23:00', 2), ('2025-01-06 00:00', 4)`,
      modelOf(
        [
          calendar(
            'year',
            'month',
            { name: 'day', order: 'desc' },
            { name: 'hour', role: 'hour', order: 'desc' },
          ),
        ],
        {
          aggregates: [TWO, TOTAL],
          mappings: partsOfDay('year', 'month', 'day', 'hour'),
        },
      ),
    );
    expect(await cube.along('dimension: "date", level: "hour"')).toEqual({
      '2025,1,5,22': 1,
      '2025,1,5,23': 3,
      '2025,1,6,0': 6,
    });
  });

  it.each([
    ['sum(two)', 'cannot apply "sum" to a window'],
    ['length(two)', 'cannot apply "length" to a window'],
    ['two + x', 'no aggregate "x"'],
    ['round(two, 1, 2)', 'cannot be worked out over a window'],
  ])('refuses %s', (expression, message) => {
    const { problems } = parseModel(windowed({ name: 'x', expression }), 'm');
    expect(problems).toEqual([expect.stringContaining(message)]);
  });

  it('is broken where what it moves over is', async () => {
    const cube = await serve(GAP.replaceAll(/\bv\b/g, 'w'), windowed(of('n', 'count')));
    expect((await cube.error(`cell(at: ${selections({ measure: 'two' })}) { value }`)).code).toBe(
      'BAD_DATASET',
    );
  });
});

describe('the time zone', () => {
  const NEW_YEAR = `CREATE TABLE f (id serial, d timestamptz, v int);
    INSERT INTO f (d, v) VALUES ('2025-01-01 00:30+02', 5), ('2025-06-01 12:00+03', 7)`;
  const zoned = (timezone?) =>
    modelOf([calendar('year'), { name: 'd' }], { mappings: partsOfDay('year') }, { timezone });
  const ini = (zone, model) => ({
    'slicer.ini': `[workspace]\ntimezone: ${zone}\n[model]\npath: m.json`,
    'm.json': model,
  });

  it.each([
    ['the model', ini('UTC', zoned('Europe/Helsinki')), 'UTC'],
    ['slicer.ini', ini('Europe/Helsinki', zoned()), 'UTC'],
    ['the option', { 'm.json': zoned() }, 'Europe/Helsinki'],
  ])('of %s holds for extracts, codes and facts', async (_, files, timeZone) => {
    const cube = (await servingModels(await tablesOf(NEW_YEAR), files, { timeZone })).cube('m/f');
    expect(await cube.along('dimension: "date"')).toEqual({ 2025: 12 });
    expect(await cube.along('dimension: "d"')).toEqual({
      '2025-01-01 00:30:00+02': 5,
      '2025-06-01 12:00:00+03': 7,
    });
    const { fact } = await cube.data('fact(key: "1")');
    expect(fact.d).toBe('2025-01-01T00:30:00+02:00');
  });

  it('can be given on the command line', async () => {
    const { schema } = await tablesOf(NEW_YEAR);
    const file = written({ 'm.json': { ...zoned(), options: { schema } } });
    const api = await server([
      'serve',
      '--model',
      file,
      '--time-zone',
      'Europe/Helsinki',
      ...onSchema(),
    ]);
    const { cube } = await api.data(
      '{ cube(path: "models/m") { slice(by: [{ dimension: "date" }]) { values } } }',
    );
    expect(cube.slice.values).toEqual([12]);
    await api.stop();
  });

  it.each(['Europe/Helsnki', '+02:00'])('is refused if it is %s', async (zone) => {
    const message = expect.stringContaining('a time zone such as "Europe/Helsinki"');
    expect(parseModel(zoned(zone), 'm').problems).toEqual([message]);
    expect(() => starProvider([], console, { timeZone: zone })).toThrow('a time zone such as');
    expect((await servingModels(await tablesOf(''), ini(zone, zoned()))).problems).toEqual([
      message,
    ]);
    expect(
      (await kuutio(['serve', `--time-zone=${zone}`, '--port', '0', ...onSchema()])).stderr,
    ).toEqual(message);
  });
});

it('warns of a week under a calendar year, and not of one under an ISO year', () => {
  const problemsWith = (extract) =>
    parseModel(
      modelOf([calendar('year', 'week')], {
        mappings: { ...partsOfDay('week'), 'date.year': { column: 'd', extract } },
      }),
      'm',
    ).problems;
  expect(problemsWith('year')).toEqual([
    expect.stringMatching(/^warning: .*a week under a calendar year mixes two weeks.*"isoyear"/),
  ]);
  expect(problemsWith('isoyear')).toEqual([]);
});

it("takes a flat dimension's mapping under its attribute's full name", async () => {
  const cube = await serve(
    `CREATE TABLE f AS SELECT 1 AS id, 'a' AS col, 'b' AS col_fi, 1 AS v`,
    modelOf([{ name: 'k' }, { name: 'l', attributes: [{ name: 'word', locales: ['fi'] }] }], {
      aggregates: [{ name: 'total', expression: 'sum(v * length(k.k))' }],
      mappings: { 'k.k': 'f.col', 'l.word.fi': 'col_fi' },
    }),
  );
  expect([await cube.along('dimension: "k"'), await cube.along('dimension: "l"')]).toEqual([
    { a: 1 },
    { b: 1 },
  ]);
  expect(cube.problems).toEqual([]);
});

it('passes over such a mapping where it names a table that is not joined', () => {
  const model = modelOf([{ name: 'k' }], { mappings: { 'k.k': 'k.k' } });
  expect(parseModel(model, 'm').problems).toEqual([
    expect.stringMatching(/^warning: .*nothing uses this mapping/),
  ]);
});

it("shows an aggregate's missing value, and its format as a percentage", async () => {
  const cube = await serve(
    `CREATE TABLE f (id serial, k text, v int); INSERT INTO f (k, v) VALUES ('a', NULL), ('b', 4)`,
    modelOf([{ name: 'k' }], {
      aggregates: [
        { ...TOTAL, missing_value: 0 },
        { name: 'pct', expression: 'sum(v) / 8', format: '{:.1%}' },
        { name: 'whole', expression: 'sum(v) / 3', format: '{:,d}' },
      ],
    }),
  );
  const { slice } = await cube.data(`slice(by: [{ dimension: "k" }, { ${MEASURES} }]) {
    cells { formatted } pct: cells(offset: 4, first: 1) { value text formatted(lang: "fi", decimals: 2) } }`);
  expect(slice.cells.map(({ formatted }) => formatted)).toEqual([
    '0',
    null,
    null,
    '4',
    '50.0%',
    '1',
  ]);
  expect(slice.pct).toEqual([{ value: 0.5, text: '0.500', formatted: '50,00\u00a0%' }]);
});

it('adds totals up from the finest groups, with the facts that a join drops', async () => {
  const cube = await serve(
    `CREATE TABLE shop (id int PRIMARY KEY, name text); INSERT INTO shop VALUES (1, 'A');
    CREATE TABLE f (id serial, shop_id int, k text, v int);
    INSERT INTO f (shop_id, k, v) VALUES (1, 'a', 1), (1, 'a', 2), (1, 'b', 6), (2, 'b', 11)`,
    modelOf([{ name: 'k' }, { name: 'shop', attributes: ['id', 'name'] }], {
      aggregates: [of('mean', 'avg', 'v')],
      joins: [{ master: 'shop_id', detail: 'shop.id' }],
    }),
  );
  await cube.value({});
  const { result, statements } = await statementsDuring(
    () =>
      cube.data(
        'slice(by: [{ dimension: "k", total: true }, { dimension: "shop", total: true }]) { values }',
      ),
    /sum\(|avg\(/,
  );
  expect(result.slice.values).toEqual([1.5, 1.5, 6, 8.5, 3, 5]);
  expect(statements.join().match(/FROM "f"/g)).toHaveLength(1);
});

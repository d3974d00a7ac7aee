import { describe, expect, test } from 'vitest';
import { identifier, sql, trusted } from '../../src/sql/sql.js';
import { follow, linesOf, linksIn } from '../export/download.js';
import { compute, pick, series } from '../query/calculations/asking.js';
import { DATASETS } from '../support/across.js';
import { basic, load, statementsDuring } from '../support/gateway.js';
import { SALES, shop, TABLES } from './shop.js';
import { servingModels, tablesOf } from './support.js';

const database = await tablesOf(TABLES);
for (const name of ['a/care', 'b/beds', 'b/partly', 'b/denied'])
  await load(database, name, DATASETS[name]);
await load(database, 't/staff', series({ '2023-12': 2, '2024-01': 3, '2024-02': 4, '2024-04': 5 }));
const aggregates = [
  { name: 'sum', function: 'sum', measure: 'amount' },
  { name: 'mean', function: 'avg', measure: 'amount' },
  { name: 'kinds', function: 'count_distinct', measure: 'amount' },
  { name: 'priced', function: 'max', measure: 'item_id' },
  { name: 'lowest', function: 'min', measure: 'price' },
];
const api = await servingModels(
  database,
  { 'shop.json': shop({ aggregates, measures: [...SALES.measures, 'item_id'] }) },
  {},
  { answerCache: 0 },
);
const sales = api.cube('shop/sales');
const MONTHS = '{ dimension: "date", level: "month", from: "2023", to: "2024" }';
const slice = async (args, fields) => (await sales.data(`slice(${args}) { ${fields} }`)).slice;

// The tables are inspected on first use, which is no part of what the tests count.
await slice(`by: [${MONTHS}]`, 'values');

describe('in a star cube', () => {
  // The months with facts are November, December, January and April: 10, 20, 60 and 100.
  test.each([
    ['change(sum)', [null, 10, 40, null]],
    ['cumulative(sum)', [10, 30, 90, 190]],
    ['cumulative(2 * sum, "year")', [20, 60, 120, 320]],
    ['moving_sum(sum, 3)', [10, 30, 90, 100]],
    ['moving_mean(sum, 3)', [null, null, 30, null]],
    ['share(sum, "date")', [1 / 3, 2 / 3, 60 / 160, 100 / 160]],
    ['cumulative(lowest)', [0.1, 0.3, 100000.8, 100000.8]],
    // April has sales but no price, and November nothing to compare with. Neither is without facts.
    ['cumulative(sum + lowest)', [10.1, 30.3, 100090.8, null]],
    ['moving_sum(change(sum), 2)', [null, null, 50, null]],
    ['moving_sum(sum / (sum - 20), 2)', [-1, null, null, 1.25]],
  ])('%s gives %j, in one statement', async (f, expected) => {
    const { result, statements } = await statementsDuring(
      () => slice(`by: [${MONTHS}], ${compute({ f })}`, 'values'),
      /(sum|min)\(/i,
    );
    expect(result.values).toEqual(expected);
    expect(statements).toHaveLength(1);
  });

  test('each period of a set is shifted, and it has no running sum', async () => {
    const { values, cells } = await slice(
      `by: [], where: [{ dimension: "date", codes: ["2023-12", "2024-01"] }],
        ${compute({ x: 'sum', before: 'previous(sum)', total: 'cumulative(sum)' })}`,
      'values cells(first: 1) { shift { value } }',
    );
    expect(values).toEqual([80, 30, null]);
    expect(cells).toEqual([{ shift: { value: 30 } }]);
  });

  // December has 20, January 60 and April 100. February and March have no facts.
  test.each([
    ['from: "2024-02", to: "2024-04"', 2, 100, 80],
    ['from: "2024-01", to: "2024-04"', 1, 160, 80],
    ['from: "2024-01", to: "2024-04", except: ["2024-02"]', 1, 160, 20],
    ['codes: ["2024-02", "2024-04"]', 3, 100, 70],
    ['from: "2024-02", to: "2024-03"', 2, null, 80],
    ['level: "month", last: 2', 1, 160, 80],
    ['keys: ["2024"], level: "month"', 2, 160, 190],
    ['codes: ["2024"], level: "month"', 12, 160, 30],
  ])('the cut { %s } is shifted with its periods that have no facts', async (cut, n, now, then) => {
    const formulas = { x: 'sum', before: `previous(sum, ${n})`, more: `change(sum, ${n})` };
    const { values, cells } = await slice(
      `by: [], where: [{ dimension: "date", ${cut} }], ${compute(formulas)}`,
      `values cells(first: 1) { shift(by: ${-n}) { value } }`,
    );
    expect(values).toEqual([now, then, now && now - then]);
    expect(cells).toEqual([{ shift: { value: then } }]);
  });

  test('a set whose periods without facts cannot be told is not shifted', async () => {
    const cut = '{ dimension: "date", keys: ["2023", "2024"], level: "month", from: "2023-12" }';
    const { message } = await sales.error(`cell(at: [${cut}]) { shift { value } }`);
    expect(message).toContain('Give its periods as a range or a list.');
  });

  test.each([
    [
      'by: []',
      'split(by: [{ dimension: "buyer", codes: ["ann"] }]) { outside { # } }',
      'all but buyer: ann',
    ],
    [
      'by: [{ dimension: "date", level: "year" }], where: [{ dimension: "date", from: "2023-12", to: "2024-01" }]',
      '#',
      'only date: 2023-12, 2024-01',
    ],
  ])(
    'a download of slice(%s) { %s } says in its title what is left out',
    async (args, fields, cut) => {
      const [link] = linksIn(
        await slice(args, fields.replace('#', 'download(format: ANNOTATED_CSV)')),
      );
      const [title] = await linesOf(await follow(api, link));
      expect(title.toLowerCase()).toContain(`sales (${cut})`);
    },
  );

  test("a formula on a side of a split reads only that side's facts", async () => {
    const { split } = await slice(
      `by: [${MONTHS}], ${compute({ f: 'cumulative(sum)' })}`,
      'split(by: [{ dimension: "buyer", codes: ["ann"] }]) { inside { values } outside { values } }',
    );
    expect(split).toEqual({
      inside: { values: [10, 10, 40, 140] },
      outside: { values: [null, 20, 50, 50] },
    });
  });

  test.each([
    ['buyer', '', 'buyer', 1],
    ['buyer', '', 'buyer', 2],
    ['item', 'level: "item"', 'item_id', 1],
    ['date', 'level: "month"', "date_trunc('month', day)", 2],
  ])(
    'the others beside the top of %s are aggregated from their facts',
    async (dimension, rest, column, first) => {
      const { top } = await slice(
        `by: [{ dimension: "${dimension}", ${rest} }, ${pick('measure', 'sum', 'mean', 'kinds', 'f')}], ${compute({ f: 'sum / kinds' })}`,
        `top(dimension: "${dimension}", first: ${first}, at: [${pick('measure', 'mean')}]) { slice { values } others { values } }`,
      );
      const table = identifier(database.schema, 'ft_sales');
      const figures = sql`ARRAY[sum(amount), avg(amount), count(DISTINCT amount), sum(amount)::numeric / count(DISTINCT amount)]::float8[] AS row`;
      const ranked = sql`FROM ${table} GROUP BY ${trusted(column)} ORDER BY avg(amount) DESC NULLS LAST, ${trusted(column)} LIMIT ${first}`;
      const kept = await database.query<any>(sql`SELECT ${figures} ${ranked}`);
      const [others] = await database.query<any>(
        sql`SELECT ${figures} FROM ${table} WHERE ${trusted(column)} NOT IN (SELECT ${trusted(column)} ${ranked})`,
      );
      const near = (row) => row.map((value) => expect.closeTo(value, 9));
      expect(top.slice.values).toEqual(kept.flatMap(({ row }) => near(row)));
      expect(top.others.values).toEqual(near(others.row));
    },
  );

  test('the others never hold the total that is above the nodes kept', async () => {
    const { top } = await slice(
      `by: [{ dimension: "buyer", total: true }], where: [${pick('measure', 'sum')}]`,
      'top(dimension: "buyer", first: 1, max: 150) { slice { values } others { values } }',
    );
    expect(top).toEqual({ slice: { values: [140] }, others: { values: [50] } });
  });
});

describe('across cubes', () => {
  const measures = (...refs) =>
    `measures: [${refs.map(([cube, measure, as]) => `{ cube: "${cube}", measure: "${measure}", as: ${as ? `"${as}"` : null} }`).join()}]`;
  const CARE = ['a/care/fact_care', 'patients'];
  const TOWNS =
    'by: [{ dimension: "area", codes: ["091", "049", "853", "564"] }], where: [{ dimension: "time", codes: ["2024"] }]';
  const across = async (args, fields, options?) =>
    (await api.data(`{ across(${args}) { ${fields} } }`, options)).across;
  const lastOf = (values, width) => values.filter((_, at) => at % width === width - 1);

  test.each([
    ['sum / staff', [null, 10, 20, null, 20]],
    ['cumulative(sum)', [10, 30, 90, 90, 190]],
    ['cumulative(staff)', [null, 2, 5, 9, null]],
    ['moving_sum(sum / staff, 2)', [null, null, 30, null, null]],
    ['change(sum - staff)', [null, null, 39, null, null]],
    ['at(sum, "buyer", "ann") / staff', [null, null, 10, null, 20]],
  ])('%s of a star and a stored cube gives %j, in a statement for each', async (f, expected) => {
    const { result, statements } = await statementsDuring(
      () =>
        across(
          `${measures(['models/shop/sales', 'sum'], ['t/staff', 'x', 'staff'])}, ${compute({ f })},
            by: [{ dimension: "time", codes: ["2023-11", "2023-12", "2024-01", "2024-02", "2024-04"] }]`,
          'values',
        ),
      /sum\(|x\d{17}_fact/i,
    );
    expect(lastOf(result.values, 3)).toEqual(expected);
    expect(statements).toHaveLength(2);
  });

  test.each([
    ['from: "2024-02", to: "2024-04"', 2, 80],
    ['codes: ["2023-11", "2024-01"]', 1, 20],
    ['codes: ["2023-11", "2024-01"]', 12, null],
  ])('the cut { %s } of a star, %i months earlier, gives %j', async (cut, n, then) => {
    const { values } = await across(
      `${measures(['models/shop/sales', 'sum'], ['models/shop/sales', 'mean'])},
        where: [{ dimension: "date", ${cut} }], ${compute({ f: `previous(sum, ${n})` })}`,
      'values',
    );
    expect(values[2]).toBe(then);
  });

  test('measures of one name must be told apart with `as`', async () => {
    const query = (as) =>
      `{ across(${measures(['b/beds', 'n'], ['t/staff', 'x', as], ['b/partly', 'n'])}, by: [], ${compute({ f: 'n' })}) { size } }`;
    const options = { headers: basic('hki') };
    expect((await api.error(query(null), options)).code).toBe('AMBIGUOUS');
    expect((await api.data(query('n'), options)).across.size).toBe(4);
  });

  test('`top` ranks by a computed measure, or by that of either cube', async () => {
    const ranked = async (key) => {
      const { top } = await across(
        `${measures(CARE, ['b/beds', 'n', 'beds'])}, ${TOWNS}, ${compute({ f: 'beds - coalesce(patients, 0)' })}`,
        `top(dimension: "area", first: 2, at: [${pick('measure', key)}]) { slice { values } others { size } }`,
      );
      expect(top.others).toBeNull();
      return top.slice.values;
    };
    expect(await ranked('f')).toEqual([null, 20, 20, null, 10, 10]);
    expect(await ranked('n')).toEqual([500, 30, -470, null, 20, 20]);
    expect(await ranked('patients')).toEqual([500, 30, -470, 300, null, null]);
  });

  test('`top` does not choose between measures that a selection fits', async () => {
    const { code } = await api.error(
      `{ across(${measures(['b/partly', 'n'], ['b/beds', 'n'])}, by: [{ dimension: "area" }]) {
        top(dimension: "area", at: [${pick('measure', 'n')}]) { slice { values } } } }`,
      { headers: basic('hki') },
    );
    expect(code).toBe('AMBIGUOUS');
  });

  test("a node that is closed in one cube gives nothing there through another's", async () => {
    const { values } = await across(
      `${measures(['b/partly', 'n', 'closed'], ['b/beds', 'n'])}, ${TOWNS.replace('"049", ', '').replace(', "564"', '')},
        ${compute({ f: 'closed + 0', g: 'at(closed, "area", "853")' })}`,
      'values',
      { headers: basic('hki') },
    );
    expect(values).toEqual([30, 30, 30, null, null, 20, null, null]);
  });

  test('a move from a computed cell reads no stored cell in its place', async () => {
    const { result, statements } = await statementsDuring(() =>
      across(
        `${measures(CARE, ['b/beds', 'n'])}, by: [{ dimension: "area", codes: ["091"] }], ${compute({ f: '1' })}`,
        'cells(offset: 2) { rollUp(dimension: "measure") { value } }',
      ),
    );
    expect(result.cells).toEqual([{ rollUp: { value: null } }]);
    expect(statements).toEqual([]);
  });

  test('a formula over both cubes is told to select the dimension that it moves along', async () => {
    const { message } = await api.error(
      `{ across(${measures(CARE, ['b/beds', 'n'])}, by: [], ${compute({ f: 'share(patients / n, "area")' })}) { size } }`,
    );
    expect(message).toContain(
      'goes by the dimensions in `by` and `where`, so it has no dimension "area"',
    );
  });

  test('a `deny` cube gives nothing to a formula', async () => {
    const { code } = await api.error(
      `{ across(${measures(CARE, ['b/denied', 'n'])}, by: [], ${compute({ f: 'n' })}) { cells(offset: 2) { value } } }`,
    );
    expect(code).toBe('FORBIDDEN');
  });
});

// Last, since the gateway then remembers February.
test('`shift` finds a period that has just got its first facts', async () => {
  const query =
    'cell(at: [{ dimension: "date", codes: ["2024-01"] }]) { value shift(by: 1) { value } }';
  expect((await sales.data(query)).cell).toEqual({ value: 60, shift: null });
  const table = identifier(database.schema, 'ft_sales');
  await database.query(sql`UPDATE ${table} SET day = '2024-02-10' WHERE day >= '2024-04-01'`);
  expect((await sales.data(query)).cell).toEqual({ value: 60, shift: { value: 100 } });
});

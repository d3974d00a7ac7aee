import fc from 'fast-check';
import { expect, it } from 'vitest';
import { identifier, sql } from '../../src/sql/sql.js';
import { selections, servingModels, tablesOf } from './support.js';

// Stars whose joins may find several rows, against loops that share no code with the product.

const COLUMNS = {
  fact: 'id int, buyer_id int, year int, month int, v int',
  buyer: 'id int, region text, name text, credit int',
  line: 'fact_id int, grp text, item text, qty int',
};

const maybe = (arbitrary) => fc.option(arbitrary, { freq: 7 });
const word = maybe(fc.constantFrom('a', 'b'));
const amount = maybe(fc.integer({ min: -2, max: 4 }));
const list = (row, maxLength) => fc.array(fc.record(row), { maxLength, size: 'max' });
const batch = fc.record({
  fact: list(
    {
      buyer_id: maybe(fc.nat(4)),
      year: maybe(fc.constantFrom(2024, 2025)),
      month: fc.constantFrom(1, 2, 10),
      v: amount,
    },
    10,
  ),
  buyer: list({ id: maybe(fc.nat(3)), region: word, name: word, credit: amount }, 4),
  line: list({ fact_id: maybe(fc.nat(9)), grp: word, item: word, qty: amount }, 10),
});
const method = fc.constantFrom('match', 'master');
const stars = fc.record({
  methods: fc.record({ buyer: method, line: method }),
  views: fc.subarray(Object.keys(COLUMNS)),
  // So that a join is often first served as one that finds a single row.
  startsUnique: fc.boolean(),
  batches: fc.tuple(batch, batch),
});

const LEVELS = { date: ['year', 'month'], buyer: ['region', 'name'], line: ['grp', 'item'] };
const DIMENSIONS = Object.keys(LEVELS);

const distinct = (rows, ...tables) =>
  rows.filter((row, at) => rows.findIndex((one) => tables.every((t) => one[t] === row[t])) === at);
const valuesIn = (rows, table, column) =>
  distinct(rows, table).flatMap((row) => row[table]?.[column] ?? []);
const sum = (values) => (values.length > 0 ? values.reduce((a, b) => a + b) : null);
const ratio = (a, b) => (a === null || !b ? null : a / b);
const total = (rows) => sum(valuesIn(rows, 'fact', 'v'));

/** The sums of the months that have figures, the earliest first, and those without a year last. */
function byMonth(rows) {
  const placeOf = ({ fact }) => (fact.year ?? 9000) * 100 + fact.month;
  const places = [...new Set<number>(rows.map(placeOf))].sort((a, b) => a - b);
  return places
    .map((place) => ({
      isDated: place < 9e5,
      value: total(rows.filter((row) => placeOf(row) === place)),
    }))
    .filter(({ value }) => value !== null);
}

const only = (months) => (months.length > 1 ? 'nonadditive' : (months[0]?.value ?? null));
const end = (at) => (rows) =>
  byMonth(rows)
    .filter(({ isDated }) => isDated)
    .at(at)?.value ?? only(byMonth(rows));

/** Each aggregate's expression, and its value from the joined rows of a cell. */
const MEASURES = {
  total: ['sum(v)', total],
  facts: ['count(*)', (rows) => distinct(rows, 'fact').length],
  mean: ['avg(v)', (rows) => ratio(total(rows), valuesIn(rows, 'fact', 'v').length)],
  units: ['sum(qty)', (rows) => sum(valuesIn(rows, 'line', 'qty'))],
  credit_sum: ['sum(credit)', (rows) => sum(valuesIn(rows, 'buyer', 'credit'))],
  per_unit: ['total / units', (rows) => ratio(total(rows), sum(valuesIn(rows, 'line', 'qty')))],
  cover: [
    'sum(credit) / count_nonempty(qty)',
    (rows) => ratio(sum(valuesIn(rows, 'buyer', 'credit')), valuesIn(rows, 'line', 'qty').length),
  ],
  weighed: [
    'sum(v * qty)',
    (rows) =>
      sum(
        distinct(rows, 'fact', 'line').flatMap(({ fact, line }) =>
          fact.v === null || line?.qty == null ? [] : fact.v * line.qty,
        ),
      ),
  ],
  stock: ['sum(balance)', (rows) => only(byMonth(rows))],
  closing: ['last(balance)', end(-1)],
  opening: ['first(balance)', end(0)],
} as const;

const modelOf = (methods) => ({
  dimensions: Object.entries(LEVELS).map(([name, levels]) => ({ name, levels })),
  cubes: [
    {
      name: 'fact',
      dimensions: DIMENSIONS,
      measures: ['v', 'qty', 'credit', { name: 'balance', nonadditive: 'time' }],
      aggregates: Object.entries(MEASURES).map(([name, [expression]]) => ({ name, expression })),
      joins: [
        { master: 'buyer_id', detail: 'buyer.id', method: methods.buyer },
        { master: 'id', detail: 'line.fact_id', method: methods.line },
      ],
      mappings: {
        'date.year': 'year',
        'date.month': 'month',
        balance: 'v',
        qty: 'line.qty',
        credit: 'buyer.credit',
      },
    },
  ],
});

/** Every fact with each of its buyers and each of its lines. */
function joinedRows(tables) {
  const orNone = (rows) => (rows.length > 0 ? rows : [undefined]);
  return tables.fact.flatMap((fact) =>
    orNone(tables.buyer.filter(({ id }) => id !== null && id === fact.buyer_id)).flatMap((buyer) =>
      orNone(tables.line.filter(({ fact_id }) => fact_id === fact.id)).map((line) => ({
        fact,
        buyer,
        line,
      })),
    ),
  );
}

function isUnder(methods, row, dimension, key) {
  if (key === '*') return true;
  const source = dimension === 'date' ? row.fact : row[dimension];
  if (!source && methods[dimension] === 'match') return false;
  const codes = LEVELS[dimension].map((level) => String(source?.[level] ?? '\\N'));
  return key.split(',').every((code, at) => code === codes[at]);
}

function expectedCell(methods, rows, at, measure, side?) {
  const isWithin = (cut) => (row) =>
    Object.entries<any>(cut).every(([dimension, keys]) =>
      keys.some((key) => isUnder(methods, row, dimension, key)),
    );
  const inCell = rows.filter(isWithin(at));
  const inside = side ? inCell.filter(isWithin(side.cut)) : inCell;
  // What is counted is outside only if no row of it is inside. That is a fact, or a fact's line or buyer.
  const outside = (...tables) =>
    inCell.filter(
      (row) => !inside.some((one) => ['fact', ...tables].every((t) => one[t] === row[t])),
    );
  const rowsFor = (...tables) => (side?.isOutside ? outside(...tables) : inside);
  const plain = (name, ...tables) => MEASURES[name][1](rowsFor(...tables));
  const values = {
    units: () => plain('units', 'line'),
    weighed: () => plain('weighed', 'line'),
    credit_sum: () => plain('credit_sum', 'buyer'),
    per_unit: () => ratio(plain('total'), plain('units', 'line')),
    cover: () =>
      ratio(plain('credit_sum', 'buyer'), valuesIn(rowsFor('line'), 'line', 'qty').length),
  };
  const isWhole = Object.values<any>(at).every((keys) => keys.includes('*'));
  const value = values[measure] ? values[measure]() : plain(measure);
  if (measure === 'facts' && value === 0 && !isWhole) return null;
  return typeof value === 'number' ? expect.closeTo(value, 9) : value;
}

async function agrees({ methods, views, startsUnique, batches }, draw) {
  const storeOf = (name) => (views.includes(name) ? `${name}_rows` : name);
  const script = Object.entries(COLUMNS).flatMap(([name, columns]) => [
    `CREATE TABLE ${storeOf(name)} (${columns})`,
    ...(views.includes(name) ? [`CREATE VIEW ${name} AS TABLE ${storeOf(name)}`] : []),
  ]);
  const database = await tablesOf(script.join(';'));
  const served = await servingModels(
    database,
    { 'star.json': modelOf(methods) },
    {},
    { answerCache: 0 },
  );
  const cube = served.cube('star');
  const tables = { fact: [], buyer: [], line: [] };

  for (const [round, added] of batches.entries()) {
    const thinned = (rows, key) => (startsUnique && round === 0 ? distinct(rows, key) : rows);
    const fact = added.fact.map((row, at) => ({ ...row, id: tables.fact.length + at }));
    for (const [name, rows] of Object.entries({
      fact,
      buyer: thinned(added.buyer, 'id'),
      line: thinned(added.line, 'fact_id'),
    })) {
      const table = identifier(database.schema, storeOf(name));
      tables[name].push(...rows);
      await database.query(
        sql`INSERT INTO ${table} SELECT * FROM json_populate_recordset(NULL::${table}, ${JSON.stringify(rows)})`,
      );
    }
    const rows = joinedRows(tables);
    const { dimensions } = await cube.data(
      'dimensions { key root { key children { key children { key } } } }',
    );
    const walk = ({ key, children = [] }) => [key, ...children.flatMap(walk)];
    const keysOf = Object.fromEntries(dimensions.map(({ key, root }) => [key, walk(root)]));
    const some = (dimension, most) =>
      draw(fc.shuffledSubarray, keysOf[dimension], {
        minLength: 1,
        maxLength: Math.min(most, keysOf[dimension].length),
      });

    for (let slices = 0; slices < 2; slices++) {
      const [down, across, other] = draw(fc.shuffledSubarray, DIMENSIONS, { minLength: 3 });
      // Whole levels with their totals, of measures that can be added up, share one pass.
      const isWhole = draw(fc.boolean);
      const axis = (dimension) => (isWhole ? keysOf[dimension] : some(dimension, 4));
      const all = Object.keys(MEASURES);
      const measures = isWhole && draw(fc.boolean) ? ['total', 'facts', 'mean'] : all;
      const by = { [down]: axis(down), [across]: axis(across), measure: measures };
      const where = draw(fc.boolean) ? { [other]: some(other, 2) } : {};
      const splitter = draw(fc.constantFrom, ...DIMENSIONS);
      const cut = { [splitter]: some(splitter, 2) };
      const { slice, facts } = await cube.data(`facts(where: ${selections(where)}) { total }
        slice(by: ${selections(by)}, where: ${selections(where)}) { cells { value status }
          split(by: ${selections(cut)}) { inside { cells { value status } } outside { cells { value status } } } }`);

      const found = ({ cells }) => cells.map(({ value, status }) => status ?? value);
      const expected = (side?) =>
        by[down].flatMap((row) =>
          by[across].flatMap((column) =>
            measures.map((measure) =>
              expectedCell(
                methods,
                rows,
                { ...where, [down]: [row], [across]: [column] },
                measure,
                side,
              ),
            ),
          ),
        );
      expect(found(slice)).toEqual(expected());
      expect(found(slice.split.inside)).toEqual(expected({ cut }));
      expect(found(slice.split.outside)).toEqual(expected({ cut, isOutside: true }));
      expect(facts.total).toEqual(expectedCell(methods, rows, where, 'facts') ?? 0);
    }
  }
  await served.close();
}

it('counts each row of each table once in a cell, also after rows have been added', async () => {
  expect.hasAssertions();
  await fc.assert(fc.asyncProperty(stars, fc.gen(), agrees), {
    seed: 17,
    numRuns: 25,
    endOnFailure: true,
  });
}, 600_000);

import fc from 'fast-check';
import { expect, it } from 'vitest';
import { identifier, sql } from '../../src/sql/sql.js';
import { servingModels, tablesOf } from './support.js';

// Random stars, against an aggregation in memory that shares no code with the product.

const SCHEMA = {
  place: 'id int, region text, town text',
  item: 'id int, kind_id int',
  kind: 'id int, name text',
  fact: 'id serial, place_id int, item_id int, flag bool, year int, month int, amount int',
};

const maybe = (arbitrary) => fc.option(arbitrary, { freq: 6 });
const text = maybe(fc.constantFrom('a', 'A', '', ' ', 'a,b', '*', '\\N', 'NULL', `"'{`, '1'));
// Ids run from 0, and some of those that are referred to do not exist.
const reference = maybe(fc.nat(5));
const numbered = (row) =>
  fc.array(fc.record(row), { maxLength: 5 }).map((rows) => rows.map((one, id) => ({ ...one, id })));
const method = fc.constantFrom('match', 'master', 'detail');
const fact = fc.record({
  place_id: reference,
  item_id: reference,
  flag: maybe(fc.boolean()),
  year: maybe(fc.integer({ min: 1980, max: 2030 })),
  month: maybe(fc.nat(2)),
  amount: maybe(fc.integer({ min: -5, max: 5 })),
});
const stars = fc.record({
  methods: fc.record({ place: method, item: method, kind: method }),
  place: numbered({ region: text, town: text }),
  item: numbered({ kind_id: reference }),
  kind: numbered({ name: text }),
  fact: fc.array(fact, { maxLength: 90, size: 'max' }),
});

const FUNCTIONS = {
  count: (_, facts) => facts.length,
  count_distinct: (amounts) => new Set(amounts).size,
  sum: (amounts) => (amounts.length > 0 ? amounts.reduce((a, b) => a + b) : null),
  avg: (amounts) => (amounts.length > 0 ? FUNCTIONS.sum(amounts) / amounts.length : null),
  min: (amounts) => (amounts.length > 0 ? Math.min(...amounts) : null),
};

const modelOf = ({ place, item, kind }) => ({
  dimensions: [
    { name: 'place', levels: ['region', 'town'] },
    { name: 'item', levels: ['name', 'id'] },
    { name: 'date', levels: ['year', 'month'] },
    { name: 'flag' },
  ],
  cubes: [
    {
      name: 'fact',
      dimensions: DIMENSIONS,
      measures: ['amount'],
      aggregates: Object.keys(FUNCTIONS).map((fn) => ({
        name: fn,
        function: fn,
        measure: 'amount',
      })),
      joins: [
        { master: 'place_id', detail: 'place.id', method: place },
        { master: 'item_id', detail: 'item.id', method: item },
        { master: 'item.kind_id', detail: 'kind.id', method: kind },
      ],
      mappings: { 'item.name': 'kind.name', 'date.year': 'year', 'date.month': 'month' },
    },
  ],
});

const DIMENSIONS = ['place', 'item', 'date', 'flag'];

/** A fact's codes on each dimension, or undefined where a join drops it. */
function pathsOf(star, row) {
  const join = (table, id) =>
    star[table].find((one) => one.id === id) ?? (star.methods[table] === 'master' ? {} : undefined);
  const [place, item] = [join('place', row.place_id), join('item', row.item_id)];
  const kind = item && join('kind', item.kind_id);
  const codes = (...values) => values.map((value) => (value == null ? null : String(value)));
  return {
    place: place && codes(place.region, place.town),
    item: kind && codes(kind.name, item.id),
    date: codes(row.year, row.month),
    flag: codes(row.flag),
  };
}

const isUnder = (path, top) =>
  top.length === 0 || (!!path && top.every((code, at) => path[at] === code));

/** `at` has the nodes of some dimensions, of which a fact must be under any. */
const isWithin = ({ paths }, at) =>
  Object.entries<any>(at).every(([key, nodes]) =>
    nodes.some((one) => isUnder(paths[key], one.path)),
  );

function expected(star, facts, at, fn, keeps?) {
  const kept = facts.filter((one) => isWithin(one, at) && (!keeps || keeps(one)));
  const below = Object.keys(at).filter((key) => at[key].every(({ path }) => path.length > 0));
  const joins = { place: ['place'], item: ['item', 'kind'] };
  const keepsMembers = (key) => joins[key]?.some((table) => star.methods[table] === 'detail');
  if (kept.length === 0 && below.length > 0 && !below.some(keepsMembers)) return null;
  const value = FUNCTIONS[fn](
    kept.flatMap(({ amount }) => amount ?? []),
    kept,
  );
  return value === null ? null : expect.closeTo(value, 9);
}

async function serve(star) {
  const tables = Object.entries(SCHEMA);
  const database = await tablesOf(
    tables.map(([name, of]) => `CREATE TABLE ${name} (${of})`).join(';'),
  );
  for (const [name] of tables) {
    const table = identifier(database.schema, name);
    const rows = JSON.stringify(star[name].map((row, id) => ({ id, ...row })));
    await database.query(
      sql`INSERT INTO ${table} SELECT * FROM json_populate_recordset(NULL::${table}, ${rows})`,
    );
  }
  return servingModels(database, { 'star.json': modelOf(star.methods) });
}

/** Each dimension's nodes, from its root down, with their codes. */
async function nodesOf(cube) {
  const { dimensions } = await cube.data(
    'dimensions { key root { key children { key code children { key code } } } }',
  );
  const walk = ({ key, children = [] }, path) => [
    { key, path },
    ...children.flatMap((child) => walk(child, [...path, child.code])),
  ];
  return Object.fromEntries(dimensions.map(({ key, root }) => [key, walk(root, [])]));
}

const listOf = (at) => {
  const each = Object.entries<any>(at).map(
    ([key, nodes]) =>
      `{ dimension: "${key}", keys: ${JSON.stringify(nodes.map((one) => one.key))} }`,
  );
  return each.join(' ');
};

async function agrees(star, draw) {
  const served = await serve(star);
  const cube = served.cube('star');
  const nodes = await nodesOf(cube);
  const facts = star.fact.map((row) => ({ ...row, paths: pathsOf(star, row) }));
  const some = (key, maxLength) =>
    draw(fc.shuffledSubarray, nodes[key], {
      minLength: 1,
      maxLength: Math.min(maxLength, nodes[key].length),
    });

  for (const key of DIMENSIONS) {
    const listed = nodes[key].map(({ path }) => path);
    const used = facts.flatMap(({ paths }) => (paths[key] ? [paths[key]] : []));
    expect(listed).toEqual(expect.arrayContaining(used));
  }
  const empty = star.methods.place === 'detail' ? star.place : [];
  expect(nodes.place.map(({ path }) => path)).toEqual(
    expect.arrayContaining(
      empty.map((one) => [one.region, one.town]).filter((p) => !p.includes(null)),
    ),
  );

  const slices = [0, 1, 2].map(() => {
    const [down, across, ...others] = draw(fc.shuffledSubarray, DIMENSIONS, { minLength: 2 });
    const by = { [down]: some(down, 6), [across]: some(across, 6) };
    const where = Object.fromEntries(others.map((key) => [key, some(key, 3)]));
    const cut = draw(fc.subarray, DIMENSIONS, { minLength: 1, maxLength: 2 });
    const split = Object.fromEntries(cut.map((key) => [key, some(key, 3)]));
    const cells = by[down].flatMap((row) =>
      by[across].flatMap((column) =>
        Object.keys(FUNCTIONS).map((fn) => ({
          fn,
          at: { ...where, [down]: [row], [across]: [column] },
        })),
      ),
    );
    return { by, where, split, cells };
  });
  // Months of many years make the longest condition.
  const months = { date: nodes.date.filter(({ path }, at) => path.length === 2 && at % 7 !== 0) };
  const wide = months.date.length > 0 ? months : {};

  const together = await cube.data(
    `wide: cell(at: [${listOf(wide)}]) { value } ${slices
      .map(
        (
          { by, where, split },
          at,
        ) => `s${at}: slice(by: [${listOf(by)} { dimension: "measure" }], where: [${listOf(where)}]) {
        values split(by: [${listOf(split)}]) { inside { values } outside { values } } }`,
      )
      .join(' ')}`,
  );
  expect(together.wide.value).toEqual(expected(star, facts, wide, 'count'));
  for (const [index, { cells, split }] of slices.entries()) {
    const values = (keeps?) => cells.map(({ at, fn }) => expected(star, facts, at, fn, keeps));
    expect(together[`s${index}`]).toEqual({
      values: values(),
      split: {
        inside: { values: values((one) => isWithin(one, split)) },
        outside: { values: values((one) => !isWithin(one, split)) },
      },
    });
    for (const one of draw(fc.uniqueArray, fc.nat(cells.length - 1), {
      minLength: 3,
      maxLength: 3,
    })) {
      const { at, fn } = cells[one];
      const { cell, facts: page } = await cube.data(`facts(where: [${listOf(at)}]) { total }
        cell(at: [${listOf({ ...at, measure: [{ key: fn }] })}]) { value }`);
      expect(cell.value).toBe(together[`s${index}`].values[one]);
      expect(page.total).toBe(facts.filter((row) => isWithin(row, at)).length);
    }
  }
  await served.close();
}

it('aggregates any star as a loop over its facts does, a cell alone as with others', async () => {
  expect.hasAssertions();
  await fc.assert(fc.asyncProperty(stars, fc.gen(), agrees), {
    seed: 4,
    numRuns: 30,
    endOnFailure: true,
  });
}, 600_000);

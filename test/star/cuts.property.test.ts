import fc from 'fast-check';
import { expect, it } from 'vitest';
import { identifier, sql } from '../../src/sql/sql.js';
import { servingModels, tablesOf } from './support.js';

// Random cuts, on an axis's own dimension too, with rows added between the requests. They are held
// to a filter over the rows that shares no code with the product.

const TOWNS = ['Ähtäri', 'Ahtari north', 'Espoo', 'espoo, east', 'Évry', 'Москва'];
const COAST = ['Espoo', 'espoo, east'];
const day = fc
  .integer({ min: 0, max: 130 })
  .map((count) => new Date(Date.UTC(2024, 10, 1 + count)).toISOString().slice(0, 10));
const row = fc.record({
  d: day,
  region: fc.constantFrom('n', 's', 'w'),
  town: fc.constantFrom(...TOWNS),
  age: fc.integer({ min: 5, max: 14 }),
  v: fc.integer({ min: -3, max: 50 }),
});

function modelOf(cardinality) {
  const extract = (part) => ({ column: 'd', extract: part });
  return {
    dimensions: [
      {
        name: 'date',
        role: 'time',
        levels: ['year', 'month', { name: 'day', cardinality }, 'weekday'],
        hierarchies: [
          { name: 'days', levels: ['year', 'month', 'day'] },
          { name: 'weekdays', levels: ['weekday'] },
        ],
      },
      {
        name: 'place',
        levels: [
          'region',
          { name: 'town', attributes: ['town', 'zone'], label_attribute: 'town', cardinality },
        ],
      },
      { name: 'age', cardinality },
    ],
    cubes: [
      {
        name: 'f',
        dimensions: ['date', 'place', 'age'],
        measures: ['v'],
        aggregates: [{ name: 'sum', function: 'sum', measure: 'v' }],
        mappings: {
          'date.year': extract('year'),
          'date.month': extract('month'),
          'date.day': extract('day'),
          'date.weekday': extract('dow'),
          'place.region': 'region',
          'place.town': 'town',
          'place.zone': 'zone',
        },
      },
    ],
  };
}

const dateKey = (iso, depth) => iso.split('-').slice(0, depth).map(Number).join();
const weekday = ({ d }) => String(new Date(d).getUTCDay());
const LEVELS = {
  year: { dimension: 'date', hierarchy: 'days', keyOf: ({ d }) => dateKey(d, 1) },
  month: { dimension: 'date', hierarchy: 'days', keyOf: ({ d }) => dateKey(d, 2) },
  day: { dimension: 'date', hierarchy: 'days', keyOf: ({ d }) => dateKey(d, 3) },
  weekday: { dimension: 'date', hierarchy: 'weekdays', keyOf: weekday },
  region: { dimension: 'place', keyOf: ({ region }) => region },
  town: {
    dimension: 'place',
    keyOf: ({ region, town }) => `${region},${town.replace(',', '\\,')}`,
  },
  age: { dimension: 'age', keyOf: ({ age }) => String(age) },
};
const selectionOf = (level) => ({ ...LEVELS[level], keyOf: undefined, level });
const plain = (text) => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

/** A selection for `where`, and the rows that it keeps. */
function cutOn(dimension, rows, draw) {
  const level = draw(
    fc.constantFrom,
    ...Object.keys(LEVELS).filter((one) => LEVELS[one].dimension === dimension),
  );
  const { keyOf } = LEVELS[level];
  const keys = draw(fc.shuffledSubarray, [...new Set(rows.map(keyOf))], { minLength: 1 }).slice(
    0,
    3,
  );
  const own = selectionOf(level);
  const kinds: any[] = [
    [{ ...own, level: undefined, keys }, (one) => keys.includes(keyOf(one))],
    [{ ...own, except: keys }, (one) => !keys.includes(keyOf(one))],
  ];
  if (dimension === 'date' && level !== 'weekday') {
    const depth = ['year', 'month', 'day'].indexOf(level) + 1;
    const cut = (iso) => iso.split('-').slice(0, depth).join('-');
    const [low, high] = [draw(() => day), draw(() => day)]
      .sort((a, b) => a.localeCompare(b))
      .map(cut);
    const isBetween = ({ d }) => cut(d) >= low && cut(d) <= high;
    kinds.push(
      [{ ...own, from: low, to: high }, isBetween],
      [{ ...own, from: dateKey(low, depth), to: dateKey(high, depth) }, isBetween],
      [{ dimension, from: low }, ({ d }) => cut(d) >= low],
      [{ ...own, to: dateKey(high, depth) }, ({ d }) => cut(d) <= high],
    );
  }
  if (level === 'town') {
    const search = draw(fc.constantFrom, 'AHTÄ', 'o esp', 'evr', 'МОС', '%', '.');
    kinds.push(
      [
        { ...own, search },
        ({ town }) =>
          plain(search)
            .split(' ')
            .every((word) => plain(town).includes(word)),
      ],
      [
        { ...own, having: [{ predicate: 'zone', values: ['coast'] }] },
        ({ town }) => COAST.includes(town),
      ],
    );
  }
  if (level === 'age') {
    const from = draw(fc.integer, { min: 0, max: 16 });
    kinds.push([
      { ...own, from: `${from}`, to: `${from + 4}` },
      ({ age }) => age >= from && age <= from + 4,
    ]);
  }
  const [selection, keeps] = draw(fc.constantFrom, ...kinds);
  return { selection, keeps };
}

const sumOf = (rows) => (rows.length > 0 ? rows.reduce((sum, { v }) => sum + v, 0) : null);

function sumsBy(rows, keyOf) {
  const keys = [...new Set<string>(rows.map(keyOf))];
  return Object.fromEntries(
    keys.map((key) => [key, sumOf(rows.filter((one) => keyOf(one) === key))]),
  );
}

const QUERY = `query ($axis: Selection!, $other: Selection!, $where: [Selection!], $name: String!, $otherName: String!) {
  cube(path: "models/star/f") {
    cell(at: $where) { value }
    facts(where: $where) { total }
    one: slice(by: [$axis], where: $where) {
      cells(first: 500) { value node(dimension: $name) { key level { key } } }
      top(dimension: $name, first: 2) { slice { values } others { values } }
    }
    two: slice(by: [$axis, $other], where: $where) {
      best: cells(order: DESC, omit: EMPTY, first: 3, offset: 1) { value }
      all: cells(omit: EMPTY, first: 2000) {
        value
        a: node(dimension: $name) { key level { key } }
        b: node(dimension: $otherName) { key }
      }
    }
  }
}`;

async function agrees(served, rows, draw) {
  const [name, otherName, third] = draw(fc.shuffledSubarray, ['date', 'place', 'age'], {
    minLength: 3,
  });
  const [level, otherLevel] = [name, otherName].map((dimension) =>
    draw(
      fc.constantFrom,
      ...Object.keys(LEVELS).filter((one) => LEVELS[one].dimension === dimension),
    ),
  );
  const cuts = draw(fc.subarray, [name, otherName, third]).map((one) => cutOn(one, rows, draw));
  const total = draw(fc.boolean);
  const variables = {
    axis: { ...selectionOf(level), total },
    other: selectionOf(otherLevel),
    where: cuts.map(({ selection }) => selection),
    name,
    otherName,
  };
  const { data, errors } = await served.ask(QUERY, { variables });
  expect(errors).toBeUndefined();
  const { cell, facts, one, two } = data.cube;
  const kept = rows.filter((own) => cuts.every(({ keeps }) => keeps(own)));
  expect([cell.value, facts.total]).toEqual([sumOf(kept), kept.length]);

  const sums = sumsBy(kept, LEVELS[level].keyOf);
  const filled = one.cells.filter(({ value }) => value !== null);
  const isOwn = (node) => node.level.key === level;
  const own = filled.filter(({ node }) => isOwn(node));
  expect(Object.fromEntries(own.map(({ node, value }) => [node.key, value]))).toEqual(sums);
  for (const { node, value } of filled.filter((other) => !own.includes(other))) {
    const keyOf = LEVELS[node.level.key]?.keyOf ?? (() => '*');
    expect(value).toBe(sumsBy(kept, keyOf)[node.key]);
  }
  expect(filled.length - own.length).toBeGreaterThanOrEqual(Number(total && own.length > 1));

  const pairOf = (fact) => `${LEVELS[level].keyOf(fact)} ${LEVELS[otherLevel].keyOf(fact)}`;
  const pairs = two.all.filter(({ a }) => isOwn(a));
  expect(Object.fromEntries(pairs.map(({ a, b, value }) => [`${a.key} ${b.key}`, value]))).toEqual(
    sumsBy(kept, pairOf),
  );
  const descending = (values) => values.toSorted((a, b) => b - a);
  expect(two.best.map(({ value }) => value)).toEqual(
    descending(two.all.map(({ value }) => value)).slice(1, 4),
  );
  if (total || own.length < 3) return;
  const best = descending(Object.values(sums)).slice(0, 2);
  expect(one.top).toEqual({
    slice: { values: best },
    others: { values: [sumOf(kept) - best[0] - best[1]] },
  });
}

it.each(['low', 'high'])(
  'cuts any star as a filter over its rows does, on levels of %s cardinality',
  async (cardinality) => {
    expect.hasAssertions();
    const batches = fc.array(fc.array(row, { minLength: 1, maxLength: 7 }), {
      minLength: 6,
      maxLength: 6,
    });
    const property = fc.asyncProperty(batches, fc.gen(), async (added, draw) => {
      const database = await tablesOf(
        'CREATE TABLE f (id serial, d date, region text, town text, zone text, age int, v int)',
      );
      const served = await servingModels(
        database,
        { 'star.json': modelOf(cardinality) },
        {},
        { liveCache: 0 },
      );
      const table = identifier(database.schema, 'f');
      for (const [at, batch] of added.entries()) {
        const rows = batch.map((one) => ({
          ...one,
          zone: COAST.includes(one.town) ? 'coast' : 'inland',
        }));
        await database.query(
          sql`INSERT INTO ${table} SELECT * FROM json_populate_recordset(NULL::${table}, ${JSON.stringify(rows.map((one) => ({ ...one, id: 0 })))})`,
        );
        await agrees(served, added.slice(0, at + 1).flat(), draw);
      }
      await served.close();
    });
    await fc.assert(property, {
      seed: 7,
      numRuns: 12,
      endOnFailure: true,
    });
  },
  600_000,
);

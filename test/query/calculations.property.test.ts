import Big from 'big.js';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { sql } from '../../src/sql/sql.js';
import { basic, serving, statementsDuring } from '../support/gateway.js';
import { cubes, filesOf, PASSWORD } from './calculations/cubes.js';
import { formulasFor, later, naiveReader, textOf, type Place } from './calculations/naive.js';

const seed = 15;
const CUBES = fc.sample(cubes, { seed, numRuns: 8 });
const api = await serving(
  Object.fromEntries(CUBES.map((cube, at) => [`random/c${at}`, filesOf(cube)])),
  { answerCache: 0 },
);

const keysOf = (nodes) => nodes.map(({ key }) => key);
const pick = (dimension, keys) => `{ dimension: "${dimension}", keys: ${JSON.stringify(keys)} }`;
const placesOf = (by: Record<string, string[]>): Place[] =>
  Object.entries(by).reduce<any[]>(
    (places, [dimension, keys]) =>
      places.flatMap((one) => keys.map((key) => ({ ...one, [dimension]: key }))),
    [{}],
  );
const numberOf = (figure) => (figure === null ? null : Number(figure) + 0);
const near = (figure) =>
  figure === null
    ? null
    : expect.closeTo(Number(figure), 9 - Math.max(0, Math.log10(Math.abs(Number(figure)))));

/** Sorts by exact value, with ties in their order and empty ones last. */
function ranked(items, figureOf, order) {
  const sign = order === 'ASC' ? 1 : -1;
  const full = items.filter((one) => figureOf(one));
  return [
    ...full.sort((a, b) => sign * figureOf(a).cmp(figureOf(b))),
    ...items.filter((one) => !figureOf(one)),
  ];
}

/** PostgreSQL's calendar for each unit: the step, how a period is written, and its year. */
const SPINES = sql`VALUES
  ('year', interval '1 year', 'YYYY'), ('quarter', '3 months', 'YYYY-"Q"Q'),
  ('month', '1 month', 'YYYY-MM'), ('week', '7 days', 'IYYY-"W"IW'), ('day', '1 day', 'YYYY-MM-DD')`;

/** Each is a column of `byWindowFunctions`. */
const WINDOWED = {
  previous: 'previous(a)',
  change: 'change(a, 2)',
  growth: 'growth(a)',
  yearly: 'change(a, 1, "year")',
  cumulative: 'cumulative(a)',
  so_far: 'cumulative(a, "year")',
  moving_sum: 'moving_sum(a, 3)',
  moving_mean: 'moving_mean(a, 2)',
};
const QUOTIENTS = ['growth', 'moving_mean'];

function byWindowFunctions({ nodes, rawAt }, area) {
  const times = nodes.time.slice(1);
  const raws = times.map(({ key }) => rawAt('a', { area, time: key }));
  return api.database.query<any>(sql`
    WITH nodes AS (
      SELECT key, unit, replace(nullif(raw, '..'), ',', '.')::numeric AS x
      FROM unnest(${keysOf(times)}::text[], ${times.map(({ level }) => level)}::text[], ${raws}::text[])
        AS n (key, unit, raw)
    ), spine AS (
      SELECT unit, day, to_char(day, format) AS key
      FROM (${SPINES}) AS s (unit, step, format),
        generate_series(timestamp '2014-01-01', '2026-01-31', step) AS day
      WHERE unit IN (SELECT unit FROM nodes)
    ), line AS (
      SELECT spine.*, x, nodes.key IS NOT NULL AS is_node,
        count(nodes.key) OVER (PARTITION BY unit ORDER BY day) > 0 AS has_begun
      FROM spine LEFT JOIN nodes USING (key, unit)
    )
    SELECT * FROM (
      SELECT key, is_node,
        lag(x) OVER w AS previous,
        x - lag(x, 2) OVER w AS change,
        (x - lag(x) OVER w)::numeric(80, 50) / nullif(lag(x) OVER w, 0) AS growth,
        x - sum(x) OVER (PARTITION BY unit, substr(key, 5) ORDER BY left(key, 4)::int
          RANGE BETWEEN 1 PRECEDING AND 1 PRECEDING) AS yearly,
        CASE WHEN every(x IS NOT NULL OR NOT has_begun) OVER w THEN sum(x) OVER w END AS cumulative,
        CASE WHEN every(x IS NOT NULL) OVER yearly THEN sum(x) OVER yearly END AS so_far,
        CASE WHEN count(x) OVER three = 3 THEN sum(x) OVER three END AS moving_sum,
        CASE WHEN count(x) OVER two = 2 THEN avg(x) OVER two END AS moving_mean
      FROM line
      WINDOW w AS (PARTITION BY unit ORDER BY day), three AS (w ROWS 2 PRECEDING),
        two AS (w ROWS 1 PRECEDING), yearly AS (PARTITION BY unit, left(key, 4) ORDER BY day)
    ) figures WHERE is_node`);
}

describe.each(CUBES.map((cube, at) => ({ cube, at })))('random cube $at', ({ cube, at }) => {
  const naive = naiveReader(cube);
  const [areas, times] = [naive.nodes.area, naive.nodes.time].map(keysOf);
  const some = (keys) => fc.shuffledSubarray<string>(keys, { minLength: 1 });
  const layouts = fc
    .tuple(some(areas), some(times), fc.boolean())
    .map(([area, time, isFlipped]) => (isFlipped ? { time, area } : { area, time }));
  const orders = fc.constantFrom('ASC', 'DESC');
  const check = (property, numRuns) => fc.assert(property, { seed: seed + at, numRuns });

  /** A slice's fields, which must take no more than so many statements. */
  async function ask({ by, where = [], compute = {} }: any, fields, most = 1) {
    const axes = Object.entries(by).map(([dimension, keys]) => pick(dimension, keys));
    const added = Object.entries(compute).map(([key, formula]) => ({ key, formula }));
    const { result, statements } = await statementsDuring(() =>
      api.data(
        `query ($compute: [Computed!]) { cube(path: "random/c${at}") {
          slice(by: [${axes.join()}], where: [${where}], compute: $compute) { ${fields} } } }`,
        { headers: basic(PASSWORD), variables: { compute: added } },
      ),
    );
    expect(statements.length).toBeLessThanOrEqual(most);
    return result.cube.slice;
  }

  test("functions of time give what PostgreSQL's window functions do, digit for digit", async () => {
    for (const area of [areas[0], areas.at(-1)]) {
      const rows = await byWindowFunctions(naive, area);
      expect(rows).toHaveLength(times.length - 1);
      const { texts } = await ask(
        { by: { time: keysOf(rows) }, where: [pick('area', [area])], compute: WINDOWED },
        'texts',
      );
      const expected = rows.flatMap((row) =>
        Object.keys(WINDOWED).map((name) => [name, row[name]]),
      );
      const exact = (text) => text && new Big(text).toFixed();
      expect(
        texts.map((text, i) => (QUOTIENTS.includes(expected[i][0]) ? numberOf(text) : exact(text))),
      ).toEqual(
        expected.map(([name, text]) => (QUOTIENTS.includes(name) ? near(text) : exact(text))),
      );
    }
  });

  test('any formula gives what a reading of one cell at a time does, in one statement', async () => {
    let figures = 0;
    const formulas = fc.record({
      f: formulasFor(cube, ['a', 'b']),
      g: formulasFor(cube, ['a', 'f']),
    });
    await check(
      fc.asyncProperty(layouts, formulas, fc.boolean(), async (by, terms, fixesFirst) => {
        // A dimension is moved along in another way when it is not an axis.
        const [[dimension, [key]], other] = Object.entries<string[]>(by);
        const axes = fixesFirst ? Object.fromEntries([other]) : by;
        const { values } = await ask(
          {
            by: axes,
            where: fixesFirst ? [pick(dimension, [key])] : [],
            compute: { f: textOf(terms.f), g: textOf(terms.g) },
          },
          'values',
        );
        const { read } = naiveReader(cube, terms);
        const places = placesOf(fixesFirst ? { ...by, [dimension]: [key] } : by);
        expect(values).toEqual(places.flatMap((one) => [read('f', one), read('g', one)]).map(near));
        figures += values.filter((value) => value !== null).length;
      }),
      20,
    );
    expect(figures).toBeGreaterThan(20);
  });

  test('moves from any page of a filtered or sorted list lead where they would from each cell', async () => {
    const lists = fc.record({
      omit: fc.constantFrom('NONE', 'NONE', 'EMPTY', 'EMPTY_AND_ZERO'),
      order: fc.option(orders, { freq: 2 }),
      first: fc.option(fc.nat(12), { freq: 3 }),
    });
    const written = (options) =>
      Object.entries<any>(options)
        .map(([name, value]) => `${name}: ${value}`)
        .join();
    const steps = fc.tuple(fc.integer({ min: -3, max: 3 }), fc.constantFrom(undefined, 'year'));
    const { read, rawAt, up, nodeOf } = naiveReader(cube, { d: ['change', 'a'] });
    await check(
      fc.asyncProperty(
        layouts,
        fc.constantFrom('a', 'd'),
        lists,
        fc.nat(3),
        lists,
        steps,
        async (by, measure, list, offset, drill, [step, unit]) => {
          const { cells } = await ask(
            { by, where: [pick('measure', [measure])], compute: { d: 'change(a)' } },
            `cells(${written({ ...list, offset })}) { ...cell
              share(dimension: "area") ofAll: share(dimension: "area", level: "root")
              rollUp(dimension: "time") { ...cell }
              shift(by: ${step}, unit: ${unit?.toUpperCase() ?? null}) { ...cell rollUp(dimension: "area") { ...cell } }
              drill(by: { dimension: "area", children: true }, ${written(drill)}) { ...cell shift { ...cell } } }`.replaceAll(
              '...cell',
              'value nodes { key }',
            ),
            // What a filtered or sorted list leads to can be known only when it has been read.
            1 + [list, drill].filter(({ omit, order }) => omit !== 'NONE' || order).length,
          );

          const figure = (place) => read(measure, place);
          function arranged(places, { omit, order, first }, start = 0) {
            const isEmpty = (place) => !figure(place) && !(measure === 'a' && rawAt('a', place));
            const kept = places.filter(
              (place) =>
                omit === 'NONE' || !(isEmpty(place) || (omit !== 'EMPTY' && figure(place)?.eq(0))),
            );
            return (order ? ranked(kept, figure, order) : kept)
              .slice(start)
              .slice(0, first ?? Infinity);
          }
          const cell = (place, more?) =>
            nodeOf('time', place?.time)
              ? {
                  value: numberOf(figure(place)),
                  nodes: [place.area, place.time, measure].map((key) => ({ key })),
                  ...more?.(place),
                }
              : null;
          const shifted = (place, count, of?) => ({ ...place, time: later(place.time, count, of) });
          const under = (place) =>
            naive.nodes.area
              .filter(({ parent }) => parent === place.area)
              .map(({ key }) => ({ ...place, area: key }));
          expect(cells).toEqual(
            arranged(placesOf(by), list, offset).map((place) => ({
              ...cell(place),
              share: near(read(['share', measure, 'area'], place)),
              ofAll: near(read(['share', measure, 'area', 'root'], place)),
              rollUp: cell(up(place, 'time')),
              shift: cell(shifted(place, step, unit), (one) => ({ rollUp: cell(up(one, 'area')) })),
              drill: arranged(under(place), drill).map((one) =>
                cell(one, () => ({ shift: cell(shifted(one, -1)) })),
              ),
            })),
          );
        },
      ),
      12,
    );
  });

  test('`top` keeps the nodes that a sort would, with the cells of the other axes', async () => {
    const bound = fc.option(fc.integer({ min: -5, max: 100 }), { freq: 2 });
    const options = fc.record({
      order: orders,
      first: fc.option(fc.nat(4)),
      min: bound,
      max: bound,
    });
    const { read } = naiveReader(cube, { d: ['-', 'a', ['previous', 'b']] });
    await check(
      fc.asyncProperty(
        layouts,
        options,
        fc.option(fc.constantFrom(...times)),
        fc.constantFrom(null, 'b', 'd'),
        async (by, { order, first, min, max }, time, measure) => {
          const where = [time && pick('time', [time]), measure && pick('measure', [measure])];
          const axes = { ...by, measure: ['d', 'a'] };
          const { top } = await ask(
            { by: axes, compute: { d: 'a - previous(b)' } },
            `top(dimension: "area", order: ${order}, first: ${first}, min: ${min}, max: ${max},
              at: [${where.filter(Boolean).join()}]) { slice { values axes { nodes { key } } } others { size } }`,
            2,
          );
          const judged = time ?? (by.time.length === 1 ? by.time[0] : 'ever');
          const figure = (area) => read(measure ?? 'a', { area, time: judged });
          const within = by.area.filter(
            (area) =>
              (min === null || figure(area)?.gte(min)) && (max === null || figure(area)?.lte(max)),
          );
          const kept = { ...axes, area: ranked(within, figure, order).slice(0, first ?? Infinity) };
          expect(top.slice.axes.map(({ nodes }) => keysOf(nodes))).toEqual(Object.values(kept));
          expect(top.slice.values).toEqual(
            placesOf(kept).map((one: any) => numberOf(read(one.measure, one))),
          );
          expect(top.others).toBeNull();
        },
      ),
      12,
    );
  });
});

// Aggregates a million facts through `kuutio serve` and HTTP, and with hand-written SQL through `pg`.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { judge, median, timed, withRig } from './rig.js';
import { startKuutio } from './server.js';

const ROUNDS = 41;
const WARM_UP = 2;

const TABLES = `
  CREATE TABLE day AS
    SELECT n AS id, 2015 + n / 360 AS year, 1 + n / 30 % 12 AS month FROM generate_series(0, 3599) n;
  CREATE TABLE product AS SELECT n AS id, n % 20 AS category FROM generate_series(0, 1999) n;
  CREATE TABLE store AS SELECT n AS id, n % 8 AS region FROM generate_series(0, 199) n;
  ALTER TABLE day ADD PRIMARY KEY (id);
  ALTER TABLE product ADD PRIMARY KEY (id);
  ALTER TABLE store ADD PRIMARY KEY (id);
  SELECT setseed(0.5);
  CREATE TABLE sales AS
    SELECT n AS id, floor(random() * 3600)::int AS day_id, floor(random() * 2000)::int AS product_id,
      floor(random() * 200)::int AS store_id, 1 + floor(random() * 50000)::int AS customer,
      round((1 + random() * 499)::numeric, 2) AS amount
    FROM generate_series(1, 1000000) n`;

const MODEL = {
  dimensions: [
    { name: 'day', levels: ['year', 'month'] },
    { name: 'product', levels: ['category', 'id'] },
    { name: 'store', levels: ['region', 'id'] },
  ],
  cubes: [
    {
      name: 'sales',
      dimensions: ['day', 'product', 'store'],
      measures: [
        { name: 'amount', aggregates: ['sum', 'avg'] },
        { name: 'customer', aggregates: ['count_distinct'] },
      ],
      joins: ['day', 'product', 'store'].map((one) => ({
        master: `${one}_id`,
        detail: `${one}.id`,
      })),
    },
  ],
};

const [DAY, PRODUCT, STORE] = ['day', 'product', 'store'].map(
  (one) => `JOIN ${one} ON ${one}.id = ${one}_id`,
);

/** Each statement gives the slice's values, in its order. */
const CASES = [
  {
    name: 'sum by year and category',
    slice: 'by: [{ dimension: "day" }, { dimension: "product" }]',
    sql: `SELECT sum(amount) AS value, year, category FROM sales ${DAY} ${PRODUCT} GROUP BY 2, 3 ORDER BY 2, 3`,
  },
  {
    name: 'mean by month, in two regions',
    slice: `by: [{ dimension: "day", level: "month" }]
      where: [{ dimension: "store", keys: ["1", "2"] }, { dimension: "measure", keys: ["amount_avg"] }]`,
    sql: `SELECT avg(amount) AS value, year, month FROM sales ${DAY} ${STORE}
      WHERE region IN (1, 2) GROUP BY 2, 3 ORDER BY 2, 3`,
  },
  {
    name: 'distinct customers by region',
    slice:
      'by: [{ dimension: "store" }] where: [{ dimension: "measure", keys: ["customer_count_distinct"] }]',
    sql: `SELECT count(DISTINCT customer) AS value, region FROM sales ${STORE} GROUP BY 2 ORDER BY 2`,
  },
  {
    name: 'sum by year and category, with all totals',
    slice: 'by: [{ dimension: "day", total: true }, { dimension: "product", total: true }]',
    sql: `SELECT sum(amount) AS value, year, category FROM sales ${DAY} ${PRODUCT}
      GROUP BY CUBE (year, category) ORDER BY 2, 3`,
  },
];

await withRig(async (rig) => {
  const { folder, pool } = rig;
  await pool.query(TABLES);
  await pool.query('VACUUM ANALYZE');
  // PostgreSQL's default, for both sides. `serve` asks the embedded server for it too.
  const workers = 'SET max_parallel_workers_per_gather = 2';
  await pool.query(`ALTER ROLE kuutio ${workers}; ${workers}`);
  const model = path.join(folder, 'star.json');
  writeFileSync(model, JSON.stringify(MODEL));
  await using server = await startKuutio(rig, '--model', model, '--answer-cache', '0');
  const valuesOf = async (slice: string): Promise<number[]> =>
    (await server.ask(`{ cube(path: "models/star") { slice(${slice}) { values } } }`)).cube.slice
      .values;

  const { ms } = await timed(() => valuesOf('by: []'));
  console.log(`the first request, which reads the members: ${ms.toFixed(0)} ms`);
  for (const { name, slice, sql } of CASES) {
    const times: Record<string, number[]> = { kuutio: [], sql: [] };
    for (let round = -WARM_UP; round < ROUNDS; round++) {
      const ours = await timed(() => valuesOf(slice));
      const theirs = await timed(() => pool.query(sql));
      assert.deepEqual(
        ours.result,
        theirs.result.rows.map(({ value }) => Number(value)),
      );
      if (round < 0) continue;
      times.kuutio.push(ours.ms);
      times.sql.push(theirs.ms);
    }
    const [ours, theirs] = [median(times.kuutio), median(times.sql)];
    judge(
      `${name}, ${ours.toFixed(0)} ms against ${theirs.toFixed(0)} ms`,
      ours / theirs,
      '×',
      1.1,
    );
  }
});

// Aggregates a million facts through `kuutio serve` and HTTP, and with hand-written SQL through `pg`.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { judge, median, timed, withRig } from './rig.js';
import { startKuutio } from './server.js';

const FACTS = Number(process.env['KUUTIO_BENCH_FACTS'] ?? 1_000_000);
const ROUNDS = Number(process.env['KUUTIO_BENCH_ROUNDS'] ?? 41);
const WARM_UP = 2;
const CUSTOMERS = FACTS / 5;

const TABLES = `
  CREATE TABLE day AS
    SELECT n AS id, 2015 + n / 360 AS year, 1 + n / 30 % 12 AS month FROM generate_series(0, 3599) n;
  CREATE TABLE product AS SELECT n AS id, n % 20 AS category FROM generate_series(0, 1999) n;
  CREATE TABLE store AS SELECT n AS id, n % 8 AS region FROM generate_series(0, 199) n;
  ALTER TABLE day ADD PRIMARY KEY (id);
  ALTER TABLE product ADD PRIMARY KEY (id);
  ALTER TABLE store ADD PRIMARY KEY (id);
  CREATE TABLE customer AS
    SELECT n AS id, 'Customer ' || n AS name
    FROM generate_series(1, ${CUSTOMERS}) n;
  ALTER TABLE customer ADD PRIMARY KEY (id);
  SELECT setseed(0.5);
  CREATE TABLE sales AS
    SELECT n AS id, floor(random() * 3600)::int AS day_id, floor(random() * 2000)::int AS product_id,
      floor(random() * 200)::int AS store_id, 1 + floor(random() * ${CUSTOMERS})::int AS customer_id,
      round((1 + random() * 499)::numeric, 2) AS amount
    FROM generate_series(1, ${FACTS}) n;
  CREATE SCHEMA keyless;
  CREATE TABLE keyless.day AS TABLE day;
  CREATE TABLE keyless.product AS TABLE product;
  CREATE TABLE keyless.store AS TABLE store;
  CREATE TABLE keyless.customer AS TABLE customer;
  CREATE VIEW keyless.sales AS TABLE sales`;

const DIMENSIONS = ['day', 'product', 'store', 'customer'];

const SALES = {
  name: 'sales',
  fact: 'sales',
  dimensions: DIMENSIONS,
  measures: [
    { name: 'amount', aggregates: ['sum', 'avg'] },
    { name: 'customer_id', aggregates: ['count_distinct'] },
  ],
  joins: DIMENSIONS.map((one) => ({ master: `${one}_id`, detail: `${one}.id` })),
};

const MODEL = {
  dimensions: [
    { name: 'day', levels: ['year', 'month'] },
    { name: 'product', levels: ['category', 'id'] },
    { name: 'store', levels: ['region', 'id'] },
    { name: 'customer', attributes: ['id', 'name'] },
  ],
  // The second has a view for its facts, and no keys, so each statement checks its joins.
  cubes: [SALES, { ...SALES, name: 'keyless', options: { schema: 'keyless' } }],
};

const [DAY, PRODUCT, STORE, CUSTOMER] = DIMENSIONS.map(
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
      'by: [{ dimension: "store" }] where: [{ dimension: "measure", keys: ["customer_id_count_distinct"] }]',
    sql: `SELECT count(DISTINCT customer_id) AS value, region FROM sales ${STORE} GROUP BY 2 ORDER BY 2`,
  },
  {
    name: 'sum by year and category, with all totals',
    slice: 'by: [{ dimension: "day", total: true }, { dimension: "product", total: true }]',
    sql: `SELECT sum(amount) AS value, year, category FROM sales ${DAY} ${PRODUCT}
      GROUP BY CUBE (year, category) ORDER BY 2, 3`,
  },
  {
    name: 'sum by year and category, from a view and tables without keys',
    cube: 'keyless',
    slice: 'by: [{ dimension: "day" }, { dimension: "product" }]',
    sql: `SELECT sum(amount) AS value, year, category FROM keyless.sales
      ${`${DAY} ${PRODUCT}`.replaceAll('JOIN ', 'JOIN keyless.')} GROUP BY 2, 3 ORDER BY 2, 3`,
  },
  {
    name: 'top ten of customer by product',
    slice: 'by: [{ dimension: "customer" }, { dimension: "product", level: "id" }]',
    fields: 'cells(order: DESC, first: 10) { value node(dimension: "customer") { name } }',
    sql: `SELECT sum(amount) AS value, customer.id, category, product.id FROM sales ${CUSTOMER} ${PRODUCT}
      GROUP BY 2, 3, 4 ORDER BY 1 DESC LIMIT 10`,
    most: 1.3,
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
  async function valuesOf(by: string, cube = 'sales', fields = 'values'): Promise<number[]> {
    const query = `{ cube(path: "models/star/${cube}") { slice(${by}) { ${fields} } } }`;
    const { values, cells } = (await server.ask(query)).cube.slice;
    return values ?? cells.map(({ value }: { value: number }) => value);
  }

  const total = await timed(() => pool.query('SELECT sum(amount) AS value FROM sales'));
  const first = await timed(() => valuesOf('by: []'));
  assert.deepEqual(first.result, [Number(total.result.rows[0].value)]);
  judge('the first grand total, beyond its SQL', first.ms - total.ms, ' ms', 1000);
  judge('the peak memory until then', server.peakMegabytes(), ' MB', 250);
  for (const { name, slice, cube, fields, sql, most = 1.1 } of CASES) {
    const times: Record<string, number[]> = { kuutio: [], sql: [] };
    for (let round = -WARM_UP; round < ROUNDS; round++) {
      const ours = await timed(() => valuesOf(slice, cube, fields));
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
      most,
    );
  }
});

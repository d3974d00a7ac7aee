// A warehouse of a million facts and 200,000 customers: the first answer, and a top list.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { judge, median, timed, withRig } from './rig.js';
import { startKuutio } from './server.js';

const ROUNDS = Number(process.argv[2] ?? 15);

const TABLES = `
  CREATE TABLE customer AS
    SELECT n AS id, 'Customer ' || n AS name, 'City ' || n % 500 AS city FROM generate_series(1, 200000) n;
  CREATE TABLE product AS
    SELECT n AS id, 'Product ' || n AS name, n % 20 AS category FROM generate_series(1, 2000) n;
  ALTER TABLE customer ADD PRIMARY KEY (id);
  ALTER TABLE product ADD PRIMARY KEY (id);
  SELECT setseed(0.5);
  CREATE TABLE sales AS
    SELECT n AS id, date '2016-01-01' + floor(random() * 3650)::int AS day,
      1 + floor(random() * 200000)::int AS customer_id, 1 + floor(random() * 2000)::int AS product_id,
      round((1 + random() * 499)::numeric, 2) AS amount
    FROM generate_series(1, 1000000) n`;

const named = (name: string): object => ({ name, attributes: ['id', 'name'] });
const PARTS = ['year', 'month', 'day'];

/** It does not say that any level is large. */
const MODEL = {
  dimensions: [
    { name: 'date', role: 'time', levels: PARTS },
    { name: 'customer', levels: ['city', named('customer')] },
    { name: 'product', levels: ['category', named('product')] },
  ],
  cubes: [
    {
      name: 'sales',
      dimensions: ['date', 'customer', 'product'],
      measures: [{ name: 'amount', aggregates: ['sum'] }],
      joins: ['customer', 'product'].map((one) => ({ master: `${one}_id`, detail: `${one}.id` })),
      mappings: Object.fromEntries(
        PARTS.map((extract) => [`date.${extract}`, { column: 'day', extract }]),
      ),
    },
  ],
};

const TOP_TEN = `{ cube(path: "models/warehouse") {
  slice(by: [{ dimension: "customer", level: "customer" }, { dimension: "product", level: "product" }]) {
    cells(order: DESC, first: 10) {
      value customer: node(dimension: "customer") { name } product: node(dimension: "product") { name } } } } }`;

const TOP_TEN_SQL = `
  SELECT sum(amount) AS value, customer.name AS customer, product.name AS product
  FROM sales JOIN customer ON customer.id = customer_id JOIN product ON product.id = product_id
  GROUP BY customer.id, product.id ORDER BY 1 DESC LIMIT 10`;

await withRig(async (rig) => {
  const { folder, pool } = rig;
  await pool.query(TABLES);
  await pool.query('VACUUM ANALYZE');
  // PostgreSQL's default, for both sides. `serve` asks the embedded server for it too.
  const workers = 'SET max_parallel_workers_per_gather = 2';
  await pool.query(`ALTER ROLE kuutio ${workers}; ${workers}`);
  const model = path.join(folder, 'warehouse.json');
  writeFileSync(model, JSON.stringify(MODEL));
  await using server = await startKuutio(rig, '--model', model, '--answer-cache', '0');

  const first = await timed(() =>
    server.ask('{ cube(path: "models/warehouse") { cell { value } } }'),
  );
  const total = await timed(() => pool.query('SELECT sum(amount) FROM sales'));
  assert.equal(first.result.cube.cell.value, Number(total.result.rows[0].sum));
  const times = `${first.ms.toFixed(0)} ms against ${total.ms.toFixed(0)} ms`;
  judge(`the first grand total, ${times}, over its SQL`, first.ms - total.ms, ' ms', 1000);
  judge('memory until then', server.peakMegabytes(), ' MB', 250);

  const rounds: { ours: number; theirs: number }[] = [];
  for (let round = 0; round <= ROUNDS; round++) {
    const ours = await timed(() => server.ask(TOP_TEN));
    const theirs = await timed(() => pool.query(TOP_TEN_SQL));
    assert.deepEqual(
      ours.result.cube.slice.cells.map(({ value, customer, product }) => [
        value,
        customer.name,
        product.name,
      ]),
      theirs.result.rows.map(({ value, customer, product }) => [Number(value), customer, product]),
    );
    if (round > 0) rounds.push({ ours: ours.ms, theirs: theirs.ms });
    else
      console.log(
        `the first top ten, which finds the customers to be many: ${ours.ms.toFixed(0)} ms`,
      );
  }
  const [ours, theirs] = [
    median(rounds.map((one) => one.ours)),
    median(rounds.map((one) => one.theirs)),
  ];
  judge(
    `the top ten of customer by product, ${ours.toFixed(0)} ms against ${theirs.toFixed(0)} ms`,
    ours / theirs,
    '×',
    1.3,
  );
  console.log(`memory until then: ${server.peakMegabytes().toFixed(0)} MB`);
});

import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { from as copyFrom } from 'pg-copy-streams';
import { beforeAll, describe, expect, inject, it } from 'vitest';
import { identifier, sql, trusted } from '../../src/sql/sql.js';
import { runScript } from '../../src/sql/star/script.js';
import { kuutio, server } from '../support/cli.js';
import { folderWith, realData, realFile } from '../support/files.js';
import { freight, MUSIC, RENTALS, TRADERS } from './sample-schemas.js';
import { tablesOf } from './support.js';

const ON_DATABASE = ['--database-url', inject('databaseUrl')];

/** Drafts and checks a model of each table, and serves them all as they were printed. */
async function draftAndServe(database, tables) {
  const folder = folderWith();
  const drafts = {};
  for (const table of tables) {
    const drafted = await kuutio(['model', `${database.schema}.${table}`, ...ON_DATABASE]);
    expect(drafted).toMatchObject({ status: 0 });
    const model = JSON.parse(drafted.stdout);
    const file = path.join(folder, `${model.name}.json`);
    writeFileSync(file, drafted.stdout);
    const checked = await kuutio(['check', file, ...ON_DATABASE]);
    drafts[model.name] = { ...drafted, model, cube: model.cubes[0], checked };
  }
  const api = await server(['serve', '--model', `${folder}/*.json`, ...ON_DATABASE]);
  const cube = async (name, fields) =>
    (await api.data(`{ cube(path: "models/${name}") { ${fields} } }`)).cube;
  return {
    drafts,
    cube,
    /** The figures along a selection that have facts, by the name or the key of each node. */
    along: async (name, by, measure, field = 'name') => {
      const where = `[{ dimension: "measure", keys: ["${measure}"] }]`;
      const { slice } = await cube(
        name,
        `slice(by: [{ ${by} }], where: ${where}) { axes { nodes { ${field} } } values }`,
      );
      const pairs = slice.axes[0].nodes.map((node, at) => [node[field], slice.values[at]]);
      return Object.fromEntries(pairs.filter(([, value]) => value !== null));
    },
    /** The same from a query of two columns. */
    bySql: (query) =>
      database.transaction(async (tx) => {
        await tx.query(sql`SET LOCAL search_path = ${identifier(tx.schema)}`);
        const rows = await tx.query(sql`SELECT * FROM (${trusted(query)}) q (key, value)`);
        return Object.fromEntries(rows.map(({ key, value }) => [key ?? 'Unknown', Number(value)]));
      }),
  };
}

const names = (parts) => parts.map((one) => one.name ?? one);
const hierarchiesOf = ({ model }, name) => {
  const { hierarchies, levels } = model.dimensions.find((one) => one.name === name);
  return (hierarchies ?? [{ levels }]).map((one) => names(one.levels).join(' '));
};

describe('kuutio model', () => {
  let database, other, drafts, cube, along, bySql;
  const FACTS = {
    order_details: 64,
    payment: 21,
    large_payment: 13,
    shipment: 60,
    invoice_line: 4,
  };
  beforeAll(async () => {
    other = await tablesOf('CREATE TABLE twin (n int)');
    database = await tablesOf(
      `${TRADERS}${RENTALS}${freight(other.schema)}${MUSIC}CREATE TABLE twin (n int)`,
    );
    const tables = [
      'order_details',
      'payment',
      'large_payment',
      'shipment',
      '"Invoice ""Line"""',
      'empty',
    ];
    ({ drafts, cube, along, bySql } = await draftAndServe(database, tables));
  }, 300_000);

  it.each([...Object.keys(FACTS), 'empty'])(
    'drafts %s so that check has nothing to say',
    (name) => {
      expect(drafts[name].checked).toEqual({
        status: 0,
        stderr: '',
        stdout: expect.stringMatching(/1 cube, 0 warnings\.\n$/),
      });
    },
  );

  it.each(Object.entries(FACTS))(
    'has each fact of %s once in every hierarchy',
    async (name, count) => {
      for (const dimension of drafts[name].model.dimensions) {
        for (const { name: hierarchy, levels } of dimension.hierarchies ?? [
          { name: 'default', levels: dimension.levels },
        ]) {
          const by = `dimension: "${dimension.name}", hierarchy: "${hierarchy}", level: "${names(levels).at(-1)}", first: 1000`;
          const counts = Object.values<number>(await along(name, by, 'fact_count', 'key'));
          expect([by, counts.reduce((a, b) => a + b)]).toEqual([by, count]);
        }
      }
      expect((await cube(name, 'facts { total rows }')).facts.rows).toHaveLength(count);
    },
  );

  it('makes hierarchies of a snowflake, of a manager and of columns with few values', async () => {
    expect(hierarchiesOf(drafts.order_details, 'product')).toEqual([
      'category product',
      'supplier product',
      'colour product',
    ]);
    expect(hierarchiesOf(drafts.order_details, 'order')).toEqual([
      'customer order',
      'reports_to employee order',
    ]);
    const lines =
      'sum(quantity) FROM order_details JOIN products USING (product_id) JOIN orders USING (order_id)';
    expect(await along('order_details', 'dimension: "product"', 'quantity_sum')).toEqual(
      await bySql(
        `SELECT category_name, ${lines} LEFT JOIN categories USING (category_id) GROUP BY 1`,
      ),
    );
    expect(
      await along('order_details', 'dimension: "order", hierarchy: "by_employee"', 'quantity_sum'),
    ).toEqual(
      await bySql(`SELECT boss.first_name || ' ' || boss.last_name, ${lines} JOIN employees e USING (employee_id)
        LEFT JOIN employees boss ON boss.employee_id = e.reports_to GROUP BY 1`),
    );
  });

  it("takes an order's date for its lines, with ISO weeks under ISO years", async () => {
    const by = 'dimension: "order_date", hierarchy: "weekly", level: "week"';
    const weeks = await along('order_details', by, 'quantity_sum', 'key');
    expect(Object.keys(weeks)).toEqual(['2024,52', '2025,1', '2025,2']);
    expect(weeks).toEqual(
      await bySql(
        `SELECT to_char(order_date, 'IYYY,FMIW'), sum(quantity) FROM order_details JOIN orders USING (order_id) GROUP BY 1`,
      ),
    );
  });

  it('gives comments as descriptions, and a fact by its composite key', async () => {
    const described = 'property(predicate: "description")';
    expect(
      await cube(
        'order_details',
        `${described} dimension(key: "product") { ${described} } measures { key node { ${described} } } fact(key: "(2,3)")`,
      ),
    ).toMatchObject({
      property: 'Lines of orders',
      dimension: { property: 'What is sold' },
      measures: expect.arrayContaining([{ key: 'quantity_sum', node: { property: 'Units sold' } }]),
      fact: { quantity: 6, 'product.product_name': 'Product 3' },
    });
  });

  it("follows a partition's keys up to a cycle, and adds up money and intervals", async () => {
    expect(hierarchiesOf(drafts.payment, 'cashier')).toEqual(['country city store cashier']);
    for (const name of ['payment', 'large_payment']) {
      expect(await along(name, 'dimension: "cashier"', 'amount_sum')).toEqual(
        await bySql(`SELECT country, sum(amount)::numeric FROM ${name} LEFT JOIN staff ON staff_id = cashier
          LEFT JOIN store USING (store_id) LEFT JOIN city USING (city_id) LEFT JOIN country USING (country_id) GROUP BY 1`),
      );
    }
    expect(await along('payment', 'dimension: "tender"', 'kept_sum')).toEqual({
      cash: 110 * 3600,
      card: 100 * 3600,
    });
  });

  it('leaves out secrets and what a cube cannot use, and says so', () => {
    expect(drafts.payment.stdout + drafts.order_details.stdout).not.toMatch(
      /password|tags|picture/,
    );
    expect(drafts.payment.stderr).toMatch(/payment\.tags" is left out, since its type is text\[\]/);
    expect(drafts.payment.stderr).toMatch(
      /staff\.password" is left out, since it looks like a secret/,
    );
  });

  it('makes measures of amounts alone', () => {
    const { measures, dimensions, details } = drafts.shipment.cube;
    expect(measures.map(({ name, aggregates }) => `${name} ${aggregates}`)).toEqual([
      'tonnes sum,avg',
      'amount_paid sum,avg',
      'tax_rate avg,min,max',
    ]);
    expect(dimensions).toEqual([
      'ship_date',
      'from_port',
      'to_port',
      'follows',
      'customer',
      'line_number',
      'zip',
    ]);
    expect(names(details)).toEqual(['reference']);
    expect(names(drafts.payment.cube.measures)).toEqual(['amount', 'kept']);
  });

  it('keeps apart two composite keys to one table of another schema', async () => {
    for (const end of ['from', 'to']) {
      expect(
        await along('shipment', `dimension: "${end}_port", level: "${end}_port"`, 'tonnes_sum'),
      ).toEqual(
        await bySql(`SELECT name, sum(tonnes) FROM shipment LEFT JOIN ${other.schema}.port
          ON (country, code) = (${end}_country, ${end}_code) GROUP BY 1`),
      );
    }
  });

  it('joins by name where there is no foreign key, and says so', async () => {
    expect(drafts.shipment.stderr).toMatch(
      /customer_key" has no foreign key, and is joined to ".*dim_customer"/,
    );
    const { levels } = drafts.shipment.model.dimensions.find(({ name }) => name === 'customer');
    expect(levels).toMatchObject([{ cardinality: 'high', label_attribute: 'customer_name' }]);
    expect(drafts.order_details.stdout).not.toContain('high');
    expect(
      await along('shipment', 'dimension: "ship_date", level: "day"', 'tonnes_sum', 'key'),
    ).toEqual(
      await bySql(`SELECT coalesce(to_char(full_date, 'YYYY,FMMM,FMDD'), '\\N,\\N,\\N'), sum(tonnes)
        FROM shipment LEFT JOIN dim_date ON date_key = ship_date_key GROUP BY 1`),
    );
  });

  it('gives odd names plain ones', async () => {
    const { measures, dimensions } = drafts.invoice_line.cube;
    expect(names(measures)).toEqual(['määrä_kpl', 'määrä_kpl_2', '_2024', 'column']);
    expect(dimensions).toEqual(['date', 'media_type', 'measure_2', 'it_s', 'proto', 'source']);
    expect(await along('invoice_line', 'dimension: "media_type"', 'määrä_kpl_2_sum')).toEqual({
      Tape: 12,
      Disc: 8,
    });
    expect(await along('invoice_line', 'dimension: "source"', 'määrä_kpl_sum')).toEqual({
      'Source 0': 6,
      'Source 1': 4,
    });
  });

  it('offers the nearest name, or the choices, for a table that it cannot find', async () => {
    const errorOf = async (...args) => {
      const { status, stdout, stderr } = await kuutio(['model', ...args, ...ON_DATABASE]);
      expect([status, stdout]).toEqual([1, '']);
      return stderr;
    };
    expect(await errorOf('shipmnet', '--schema', database.schema)).toBe(
      'error: The database has no table or view "shipmnet". Did you mean "shipment"?\n',
    );
    expect(await errorOf('twin')).toMatch(
      new RegExp(`several tables "twin".*"${other.schema}.twin"`),
    );
  });

  it('names only what its role may read', async () => {
    const role = `reader_${database.schema}`;
    await runScript(
      database,
      `CREATE ROLE ${role}; GRANT USAGE ON SCHEMA ${database.schema} TO ${role};
      GRANT SELECT (cashier, amount) ON payment TO ${role}`,
    );
    const env = { PGOPTIONS: `-c role=${role}` };
    const { stdout, stderr } = await kuutio(
      ['model', `${database.schema}.payment`, ...ON_DATABASE],
      { env },
    );
    expect(JSON.parse(stdout).cubes[0]).toMatchObject({
      measures: [{ name: 'amount' }],
      dimensions: ['cashier'],
      joins: [],
    });
    expect(stderr).toContain('paid_at" is left out, since this role may not read it');
  });
});

describe.skipIf(!realData)("kuutio model, on Cubes' own examples", () => {
  it('drafts models that give the figures of SQL', async () => {
    const tables = ['countries', 'customers', 'dates', 'products', 'sales', 'webvisits'];
    const files = {
      ibrd: 'ibrd/data.csv',
      ...Object.fromEntries(tables.map((one) => [one, `webshop/${one}.csv`])),
    };
    const textOf = (file) => readFileSync(realFile(`cubes/${file}`), 'utf8');
    const typeOf = (column) =>
      /^(date_(?!id)|quantity|price_total|pageviews|Fiscal|Amount)/.test(column)
        ? 'numeric'
        : 'text';
    const script = Object.entries(files).map(([table, file]) => {
      const header = /.*/.exec(textOf(file))[0].match(/(?<=")[^"]+(?=")|[^,"]+/g);
      const columns = header.map(
        (one) => `"${one}" ${typeOf(one)} ${one === 'id' ? 'PRIMARY KEY' : ''}`,
      );
      return `CREATE TABLE ${table} (${columns.join()});`;
    });
    const database = await tablesOf(script.join(''));
    await database.transaction(async ({ client, schema }) => {
      for (const [table, file] of Object.entries(files))
        await pipeline(
          [textOf(file)],
          client.query(copyFrom(`COPY ${schema}.${table} FROM STDIN (FORMAT csv, HEADER)`)),
        );
    });
    const { drafts, along, bySql } = await draftAndServe(database, ['sales', 'webvisits', 'ibrd']);
    for (const { checked } of Object.values<any>(drafts))
      expect(checked.stdout).toMatch(/0 warnings\.\n$/);
    expect(await along('ibrd', 'dimension: "fiscal_year"', 'amount_us_millions_sum')).toEqual({
      2009: 550_840,
      2010: 566_020,
    });
    expect(
      await along('sales', 'dimension: "product", hierarchy: "by_category"', 'price_total_sum'),
    ).toEqual(
      await bySql(
        'SELECT category_label, sum(price_total) FROM sales LEFT JOIN products p ON p.id = sales.product_id GROUP BY 1',
      ),
    );
    expect(await along('webvisits', 'dimension: "date"', 'pageviews_sum')).toEqual(
      await bySql(
        'SELECT date_year, sum(pageviews) FROM webvisits LEFT JOIN dates d ON d.id = date_id GROUP BY 1',
      ),
    );
  });
});

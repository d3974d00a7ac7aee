import { readFileSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { from as copyFrom } from 'pg-copy-streams';
import { beforeAll, describe, expect, it } from 'vitest';
import { slicerOf } from '../protocols/slicer/client.js';
import { realData, realFile } from '../support/files.js';
import { statementsDuring } from '../support/gateway.js';
import { servingModels, tablesOf } from './support.js';

/** Fills tables from CSV files, given as `table (columns)` to path. */
function fill(database, files) {
  return database.transaction(async ({ client, schema }) => {
    for (const [table, file] of Object.entries(files)) {
      const copy = copyFrom(`COPY ${schema}.${table} FROM STDIN (FORMAT csv, HEADER)`);
      await pipeline([readFileSync(realFile(file))], client.query(copy));
    }
  });
}

describe.skipIf(!realData)("Cubes' tutorial model", () => {
  let served, cube;
  beforeAll(async () => {
    const columns = 'category, category_label, subcategory, subcategory_label, line_item';
    const database = await tablesOf(
      `CREATE TABLE irbd_balance (id serial, ${columns.replaceAll(',', ' text,')} text, year int, amount int)`,
    );
    await fill(database, { [`irbd_balance (${columns}, year, amount)`]: 'cubes/ibrd/data.csv' });
    served = await servingModels(database, realFile('cubes/ibrd'));
    cube = served.cube('ibrd');
  });

  it("gives the tutorial's figures", async () => {
    expect(served.problems).toEqual([]);
    expect(await cube.along('dimension: "measure"')).toEqual({
      amount_sum: 1_116_860,
      double_amount_sum: 2 * 1_116_860,
      record_count: 62,
    });
    expect(await cube.along('dimension: "year"')).toEqual({ 2009: 550_840, 2010: 566_020 });
    expect(await cube.along('dimension: "item"')).toEqual({ a: 558_430, e: 77_592, l: 480_838 });
  });

  it("answers the tutorial's requests to Slicer", async () => {
    const aggregate = (params) =>
      slicerOf(served, 'ibrd').json(`cube/irbd_balance/aggregate`, params);
    expect(await aggregate({ drilldown: 'year' })).toMatchObject({
      summary: { amount_sum: 1_116_860, record_count: 62 },
      cells: [
        { year: 2009, amount_sum: 550_840 },
        { year: 2010, amount_sum: 566_020 },
      ],
    });
    expect((await aggregate({ drilldown: 'item', cut: '!item:e' })).cells).toMatchObject([
      { 'item.category_label': 'Assets', amount_sum: 558_430 },
      { 'item.category_label': 'Liabilities', amount_sum: 480_838 },
    ]);
  });

  it('gives its first row as a fact', async () => {
    expect((await cube.data('fact(key: "1")')).fact).toMatchObject({
      'item.subcategory_label': 'Due from Banks',
      year: 2010,
      amount: 1581,
      double_amount: 3162,
    });
  });
});

describe.skipIf(!realData)("Cubes' web shop", () => {
  let served;
  beforeAll(async () => {
    const tables = ['countries', 'customers', 'dates', 'products', 'sales', 'webvisits'];
    const files = Object.fromEntries(tables.map((one) => [one, `cubes/webshop/${one}.csv`]));
    const typeOf = (column) =>
      /^(date_(?!id)|quantity|price_total|pageviews)/.test(column) ? 'numeric' : 'text';
    const script = tables.map((table) => {
      const header = /.*/.exec(readFileSync(realFile(files[table]), 'utf8'))[0].split(',');
      return `CREATE TABLE ${table} (${header.map((one) => `${one} ${typeOf(one)}`).join()});`;
    });
    const database = await tablesOf(script.join(''));
    await fill(database, files);
    served = await servingModels(database, realFile('cubes/webshop'));
  });

  it('has only warnings, of the keys and mappings that mean nothing', () => {
    expect(served.problems.map((line) => /^warning: .* (\$\S+): /.exec(line)?.[1])).toEqual([
      '$.dimensions[0].comment',
      '$.cubes[1].mappings["browser.browser"]',
      '$.cubes[1].mappings["newsletter.newsletter"]',
    ]);
  });

  it('has the same totals in both hierarchies of a date', async () => {
    const visits = served.cube('webshop/webvisits');
    expect(await served.cube('webshop/sales').value({ measure: 'fact_count' })).toBe(175);
    for (const by of ['"weekly", level: "week"', '"monthly", level: "month"']) {
      const cells = await visits.along(`dimension: "date_visit", hierarchy: ${by}`);
      expect(Object.values<number>(cells).reduce((a, b) => a + b)).toBe(29_434);
    }
  });

  it("sets both cubes side by side in Slicer's API, by dates of different names", async () => {
    const { summary, cells } = await slicerOf(served, 'webshop').json('aggregate', {
      aggregates: 'sales.quantity_sum,webvisits.pageviews_sum',
      drilldown: 'date_visit@monthly:quarter|country',
    });
    const totals = { 'sales.quantity_sum': 215, 'webvisits.pageviews_sum': 29_434 };
    expect(summary).toEqual(totals);
    for (const [ref, total] of Object.entries(totals))
      expect(cells.reduce((sum, cell) => sum + cell[ref], 0)).toBe(total);
  });

  it('gives quantity and page views side by side, with a statement for each cube', async () => {
    const ask = () =>
      served.data(`{ across(by: [{ dimension: "country", total: true }], measures: [
        { cube: "models/webshop/sales", measure: "quantity_sum" }
        { cube: "models/webshop/webvisits", measure: "pageviews_sum" }]) {
          table(columns: ["measure"]) { rows { nodes { name } cells { value } } } } }`);
    await ask();
    const { result, statements } = await statementsDuring(ask, /"(sales|webvisits)"/);
    expect(
      result.across.table.rows.map(({ nodes, cells }) => [
        nodes[0].name,
        ...cells.map(({ value }) => value),
      ]),
    ).toEqual([
      ['Africa', 3, 1561],
      ['Europe', 100, 18_448],
      ['North America', 22, 3359],
      ['South America', 90, 6066],
      ['Total', 215, 29_434],
    ]);
    expect(statements).toHaveLength(2);
  });
});

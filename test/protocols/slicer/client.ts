import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { trusted } from '../../../src/sql/sql.js';
import { servingModels, tablesOf } from '../../star/support.js';

/** A client of one model's Slicer API. Parameters go in a query string, as `$.get` sends them. */
export function slicerOf(api, model, headers = {}) {
  const fetch = (path, params = {}, init: any = {}) =>
    api.fetch(`/slicer/${model}/${path}?${new URLSearchParams(params)}`, {
      ...init,
      headers: { ...headers, ...init.headers },
    });
  async function text(path, params?, init?) {
    const response = await fetch(path, params, init);
    const body = await response.text();
    expect(response.status === 200 ? null : `${response.status} ${body}`).toBeNull();
    return body;
  }
  return {
    fetch,
    text,
    json: async (path, params?, init?) => JSON.parse(await text(path, params, init)),
    error: async (path, params?, init?) => {
      const response = await fetch(path, params, init);
      return { status: response.status, ...(await response.json()) };
    },
  };
}

/** The rows of a statement, with numbers as numbers. */
export function rowsIn(database) {
  return (statement: string) =>
    database.transaction(async (tx) => {
      await tx.query(trusted(`SET LOCAL search_path = ${database.schema}`));
      const [{ rows }] = await tx.query(
        trusted(`SELECT coalesce(json_agg(found), '[]') AS rows FROM (${statement}) found`),
      );
      return rows;
    });
}

export async function servingShop(limits?) {
  const database = await tablesOf(readFileSync('examples/shop/tables.sql', 'utf8'));
  const api = await servingModels(database, 'examples/shop/model.json', {}, limits);
  return { ...slicerOf(api, 'shop'), api, database, rows: rowsIn(database) };
}

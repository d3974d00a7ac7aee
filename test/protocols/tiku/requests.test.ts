import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { trusted } from '../../../src/sql/sql.js';
import { linesOf } from '../../export/download.js';
import { servingModels, tablesOf } from '../../star/support.js';
import { serving } from '../../support/gateway.js';
import { careWithIds, sid, withIds } from './care.js';

const BASE = '/prod/en/health/care/fact_care';

it('notes in the usage log what a request picks and filters by', async () => {
  const api = await serving({ 'health/care': careWithIds() });
  for (const query of ['row={hki}.{oulu}&column={y2024}L&measure={rate}&fz=1&sc=1', 'row=5', '']) {
    await (await api.fetch(withIds(`${BASE}.csv?${query}`))).text();
  }
  await api.close();
  const { schema } = api.database;
  const rows = await api.database.query(
    trusted(`SELECT view, filter_zero, filter_empty, show_codes,
      array(SELECT concat_ws(' ', usage, dimension, node) FROM ${schema}.user_log_selection s
            WHERE s.log_id = l.log_id ORDER BY 1) AS nodes
      FROM ${schema}.user_log l ORDER BY show_codes DESC`),
  );
  const flags = (flag) => ({
    view: 'tiku',
    filter_zero: flag,
    filter_empty: 'f',
    show_codes: flag,
  });
  expect(rows).toEqual([
    { ...flags('t'), nodes: ['c time y2024', 'f measure rate', 'r area hki', 'r area oulu'] },
    { ...flags('f'), nodes: ['c time years', 'r area fi'] },
  ]);
});

it('answers any mix of selectors with cells or a cause, and the same cells in JSON and CSV', async () => {
  const api = await serving({ 'health/care': careWithIds() });
  const id = fc.constantFrom(...Object.values(sid).map(String));
  const fair = fc.tuple(id, fc.constantFrom('', '', 'L', '.')).map((parts) => parts.join(''));
  const piece = fc.constantFrom(...'area- time/ measure- . ; , L - \\ % \0 ä 1e9 hki'.split(' '));
  const odd = fc.array(fc.oneof(id, piece), { maxLength: 4 }).map((parts) => parts.join(''));
  const selector = fc.oneof({ arbitrary: fair, weight: 9 }, { arbitrary: odd, weight: 1 });
  const parameter = fc.tuple(fc.constantFrom('row', 'row', 'column', 'filter'), selector);
  const options = fc.subarray(['fo', 'fz', 'sc=1', 'sort=c1', 'sort=r0&mode=asc'], {
    maxLength: 2,
  });
  const seen = { filled: 0, refused: 0 };

  async function check(parameters, more) {
    const query = [new URLSearchParams(parameters).toString(), ...more].join('&');
    const response = await api.fetch(`${BASE}.json?${query}`);
    const { dataset, errors } = await response.json();
    expect([200, 400, 404]).toContain(response.status);
    if (errors) return void seen.refused++;
    const lines = await linesOf(await api.fetch(`${BASE}.csv?${query}`));
    const values = lines.slice(1).flatMap((line) => line.split(';').at(-1) || []);
    expect(Object.values<string>(dataset.value).sort()).toEqual(values.sort());
    if (values.length > 0) seen.filled++;
  }
  await fc.assert(fc.asyncProperty(fc.array(parameter, { maxLength: 4 }), options, check), {
    seed: 7,
    numRuns: 400,
  });
  expect(Math.min(seen.filled, seen.refused)).toBeGreaterThan(50);
  expect(api.logged).toEqual([]);
});

it('refuses nested levels whose combinations JSON could not number', async () => {
  const deep = [1, 2, 3, 4, 5].map((at) => `d${at};d${at - 1};area;level${at};urn:d:${at}`);
  const wide = Array.from({ length: 400 }, (_, at) => `w${at};fi;area;d0;urn:w:${at}`);
  const tree = ['d0;fi;area;d0;urn:d:0', ...deep, ...wide].join('\n');
  const api = await serving({ 'health/care': careWithIds({ tree }) });
  const response = await api.fetch(`${BASE}.json?search=id&row=${Array(7).fill('w0L').join()}`);
  expect(response.status).toBe(400);
  expect((await response.json()).errors[0].message).toMatch(/too many combinations/);
});

describe('a star cube', () => {
  async function sales(query) {
    const database = await tablesOf(`CREATE TABLE sales (id int, town text, buyer text, amount int);
      INSERT INTO sales VALUES (1, 'Oulu', 'a', 1), (2, 'Oulu', 'b', 2), (3, 'Pori', 'b', 4)`);
    const api = await servingModels(database, {
      'model.json': {
        name: 'shop',
        dimensions: [
          { name: 'town' },
          { name: 'buyer', levels: [{ name: 'buyer', cardinality: 'high' }] },
        ],
        cubes: [{ name: 'sales', dimensions: ['town', 'buyer'], measures: ['amount'] }],
      },
    });
    return api.fetch(`/prod/en/models/shop/sales.csv?search=id&measure=amount_sum&${query}`);
  }

  it("adds up a filter's nodes", async () => {
    const lines = await linesOf(await sales('row=buyer-b.a.&filter=town-Oulu.Pori'));
    expect(lines.slice(1)).toEqual(['b;6', 'a;1']);
  });

  it('does not list a whole level of high cardinality', async () => {
    const { errors } = await (await sales('row=buyer-aL')).json();
    expect(errors[0].message).toMatch(/"buyer" has a high cardinality/);
  });
});

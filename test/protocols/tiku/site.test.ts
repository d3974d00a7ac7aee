// A database that tiku's loader wrote. The first table holds what tiku's own classes answered on it.
import { beforeAll, describe, expect, inject, it } from 'vitest';
import { Database } from '../../../src/index.js';
import { trusted } from '../../../src/sql/sql.js';
import { linesOf, sheetsOf } from '../../export/download.js';
import { gatewayOn, load } from '../../support/gateway.js';
import { tikuSite } from '../../support/tiku-site.js';
import { careWithIds, withIds } from './care.js';

/** Towns of Lappi with awkward names, and periods without `sort`, in the dataset `names`. */
const NAMES = `SELECT mk(20240601013000005, 'names');
  CREATE TABLE n (key, parent, dim, stage, name) AS VALUES
    ('41', '13', 'area', 'town', 'Vb'), ('42', '13', 'area', 'town', 'Wa'),
    ('43', '13', 'area', 'town', '1-4'), ('44', '13', 'area', 'town', '10-14'),
    ('45', '13', 'area', 'town', 'Ala Z'), ('46', '13', 'area', 'town', 'Alavus'),
    ('51', '20', 'time', 'year', '2021'), ('52', '51', 'time', 'month', 'January 2021'),
    ('53', '51', 'time', 'month', 'February 2021'), ('34', '30', 'measure', 'leaf', 'Visits');
  INSERT INTO x20240601013000005_tree SELECT key, parent, dim, stage, 'urn:' || key FROM n;
  INSERT INTO x20240601013000005_meta SELECT 'urn:' || key, NULL, 'name', name FROM n;
  INSERT INTO meta_ref_id_map SELECT key::int, 'urn:' || key FROM n;`;

let api;
beforeAll(async () => {
  const database = await tikuSite(NAMES);
  await load(database, 's/own', careWithIds());
  api = gatewayOn(database);
});

const get = (dataset, rest, lang = 'fi') => api.fetch(`/prod/${lang}/s/${dataset}/fact_c${rest}`);
const csv = async (dataset, query, lang?) =>
  (await linesOf(await get(dataset, `.csv?${query}`, lang))).slice(1);
const labels = async (dataset, query, lang?) =>
  (await csv(dataset, query, lang)).map((line) => line.split(';').at(-2));
const json = async (dataset, query) =>
  (await (await get(dataset, `.json?${query}`)).json()).dataset;

describe("tiku's answers", () => {
  it.each([
    ['dec', 'row=area-11.&column=measure-32.', ['Rate;Uusimaa;11.46']],
    ['nosort', 'row=area-11.&column=time-21.', ['2020;Uusimaa;112131']],
    [
      'plain',
      'row=time-21L&column=area-11.',
      ['Uusimaa;Jan;112231', 'Uusimaa;Feb;112331', 'Uusimaa;2020;112131'],
    ],
    [
      'plain',
      'row=area-10&column=time-21.&fo=1',
      ['2020;Uusimaa;112131', '2020;Ähtäri region;122131', '2020;Country;102131'],
    ],
    ['plain', 'row=oldname-11.&column=time-21.', ['2020;Uusimaa;112131']],
    ['plain', 'row=area-11.&column=time-21.&sc=true', [';2020;01;Uusimaa;112131']],
    [
      'plain',
      'row=area-S7PWNYw3AgA=.&column=time-21.',
      ['2020;Espoo;152131', '2020;Helsinki;142131', '2020;Ähtäri;162131'],
    ],
  ])('are given in %s for %s', async (dataset, query, lines) => {
    expect(await csv(dataset, query)).toEqual(lines);
  });

  it('are sorted in Finnish whatever the language', async () => {
    expect(await labels('plain', 'row=area-10&column=time-21.', 'en')).toEqual([
      'Lappi',
      'Uusimaa',
      'Ähtäri region',
      'Country',
    ]);
  });

  it.each([
    ['fi', 'Yhteensä'],
    ['sv', 'Totalt'],
    ['en', 'Total'],
  ])('call a nested total in %s %s', async (lang, total) => {
    const query = 'row=area-11L&row=area-14L&column=time-21.';
    expect(await csv('plain', query, lang)).toContain(`2020;Uusimaa;${total};112131`);
    const { dimension } = (await (await get('plain', `.json?${query}`, lang)).json()).dataset;
    expect([dimension.area.category.label[11], dimension.area1.category.label[11]]).toEqual([
      'Uusimaa',
      total,
    ]);
    const [sheet] = await sheetsOf(await get('plain', `.xlsx?${query}`, lang));
    expect(sheet.map((row) => row.slice(0, 2))).toContainEqual(['Uusimaa', total]);
  });

  it('keep the order of JSON under `sort`', async () => {
    const query = 'row=area-10&column=time-21.';
    expect(await json('plain', `${query}&sort=c0&mode=asc`)).toEqual(await json('plain', query));
  });
});

describe("tiku's decimals", () => {
  it('hold in JSON, workbooks and trees, and not in GraphQL', async () => {
    const query = 'row=area-11.&column=measure-32.';
    expect((await json('dec', query)).value).toEqual({ 0: '11.46' });
    const [sheet] = await sheetsOf(await get('dec', `.xlsx?${query}`));
    expect(sheet.at(-1)).toEqual(['Uusimaa', ['11.46', '#,##0.00']]);
    expect(await (await get('dec', '/32')).json()).not.toHaveProperty('decimals');
    const { cube } = await api.data(`{ cube(path: "s/dec") { cell(at: [
      { dimension: "area", keys: ["11"] }, { dimension: "measure", keys: ["32"] }]) { text } } }`);
    expect(cube.cell.text).toBe('11');
  });
});

describe("tiku's order", () => {
  it.each([
    // As Java 17's collator for Finnish sorts them.
    ['row=area-13', ['10-14', '1-4', 'Alavus', 'Ala Z', 'Wa', 'Vb', 'Lappi']],
    ['row=time-51', ['February 2021', 'January 2021', '2021']],
    ['row=measure-30', ['Cases', 'Rate', 'Deaths', 'Visits', 'Measures']],
    ['row=area-11L', ['Lappi', 'Uusimaa', 'Ähtäri region']],
  ])('holds for %s', async (query, names) => {
    expect(await labels('names', query, 'en')).toEqual(names);
  });

  it('holds in the trees, and not in GraphQL', async () => {
    const trees = await (await get('plain', '.dimensions.json', 'en')).text();
    expect(trees).toMatch(/Lappi.*Uusimaa.*Ähtäri region/s);
    const { cube } = await api.data(
      '{ cube(path: "s/plain") { dimension(key: "area") { root { children { name } } } } }',
    );
    expect(cube.dimension.root.children[0].name).toBe('Ähtäri region');
  });

  it("is not used for Kuutio's own run in the same database, nor are its decimals", async () => {
    const path = '/prod/en/s/own/fact_care.csv?row={fi}&filter={y2024}&measure={rate}';
    expect(await linesOf(await api.fetch(withIds(path)))).toEqual([
      'Area;val',
      'Åland;',
      'North;-2.68',
      'South;0.00',
      'Whole country;1.01',
    ]);
  });
});

describe("tiku's first API", () => {
  const follow = async (path) => {
    const response = await api.fetch(path);
    expect(response.status).toBe(301);
    const { pathname, search } = new URL(
      response.headers.get('location'),
      `http://kuutio.test${path}`,
    );
    return { url: pathname + search, text: await (await api.fetch(pathname + search)).text() };
  };

  it('leads to the cells, named by key', async () => {
    const { url, text } = await follow('/pivot/prod/api/s.plain.fact_c/cube?row=area-11.&l=en');
    expect(url).toBe('/pivot/prod/en/s/plain/fact_c.js?row=area-11.&l=en&search=id');
    expect(text).toMatch(/^thl.pivot.fromJsonStat\(.*"0": "112031"/s);
  });

  it('leads to the trees', async () => {
    const { text } = await follow('/prod/api/s.plain.fact_c/dimensions/');
    expect(text).toMatch(/^thl.pivot.loadDimensions\(/);
  });
});

it("gives and logs times by the database's clock where that is not in UTC", async () => {
  const { schema } = await tikuSite();
  const options = '-c TimeZone=Europe/Helsinki';
  const database = new Database({ connectionString: inject('databaseUrl'), options }, schema);
  const local = gatewayOn(database);
  const answer = async (path) => (await local.fetch(`/prod/api/${path}`)).json();
  expect((await answer('latest?subject=s&hydra=plain&fact=fact_c')).added).toBe(
    '2024-06-01 01:30:00',
  );
  expect((await answer('s/plain.json')).updated).toBe('2024-06-01');
  const { dataset } = await local.data('{ dataset(path: "s/plain") { updatedAt } }');
  expect(dataset.updatedAt).toBe('2024-05-31T22:30:00.000Z');

  await local.close();
  const rows = await database.query(
    trusted(
      `SELECT localtimestamp - ts BETWEEN '0' AND '1 hour' AS "isNow" FROM ${schema}.user_log`,
    ),
  );
  await database.close();
  expect(rows).toEqual([{ isNow: true }]);
});

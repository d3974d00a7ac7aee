import { describe, expect, test } from 'vitest';
import { realData, realFile } from '../support/files.js';
import { check, checkText, fileWith, imported } from './reading.js';
import { conceptsOf, nodesOf } from './towns.js';

const COUNTRIES = { classify: ['Country=countries'] };
const listing = (labels) => `Country;People\n${labels.map((label) => `${label};1\n`).join('')}`;

describe('the built-in countries', () => {
  test('are found by either code, or by a name in any language', async () => {
    const expected = {
      FI: 'FIN',
      SWE: 'SWE',
      EL: 'GRC',
      UK: 'GBR',
      NA: 'NAM',
      XK: 'XKX',
      Saksa: 'DEU',
      Österreich: 'AUT',
      ฝรั่งเศส: 'FRA',
      "Cote d'Ivoire": 'CIV',
      'Korea, Rep.': 'KOR',
      'Korea, Dem. People’s Rep.': 'PRK',
      Congo: 'COG',
      'Congo, Dem. Rep.': 'COD',
      'Bolivia (Plurinational State of)': 'BOL',
      'St. Lucia': 'LCA',
      'Viet Nam': 'VNM',
      Turkey: 'TUR',
      Niger: 'NER',
      World: null,
      Amerika: null,
      EU27_2020: null,
      '004': null,
    };
    const dataset = await imported(fileWith(listing(Object.keys(expected))), COUNTRIES);
    expect(await conceptsOf(dataset, 'country')).toEqual(expected);
  });

  test('give names and the role geo, and leave the order', async () => {
    const dataset = await imported(fileWith(listing(['SE', 'FIN'])), COUNTRIES);
    expect(await nodesOf(dataset, 'country', 'fi')).toMatchObject([
      { code: 'SE', name: 'Ruotsi' },
      {
        code: 'FIN',
        name: 'Suomi',
        concept: 'http://publications.europa.eu/resource/authority/country/FIN',
      },
    ]);
    expect(await dataset.cube('dimension(key: "country") { role }')).toEqual({
      dimension: { role: 'geo' },
    });
  });

  test('do not take a continent for the country that has its code, or add it to them', async () => {
    const table = 'Id,Country,People\nNA,North America,9\nCA,Canada,1\n';
    const options = { ...COUNTRIES, label: ['Id,Country'] };
    expect(await conceptsOf(await imported(fileWith(table), options), 'country')).toEqual({
      NA: null,
      CA: 'CAN',
    });
    expect((await checkText(table, { ...options, sum: true })).errors).toEqual([
      expect.stringContaining('totals among its nodes: "North America" (NA)'),
    ]);
  });

  test.skipIf(!realData).each([
    ['tables/owid-gdp.csv', 'Entity', '3 of the 20'],
    ['tables/eurostat-sdmx.csv', 'geo', '2 of the 14'],
    ['jsonstat/oecd.json', 'area', '1 of the 35'],
    ['px/unece-hierarchies.px', 'Country', '3 of the 28'],
  ])('leave only the groups of %s unmatched', async (name, dimension, counts) => {
    const { errors, warnings } = await check(realFile(name), {
      classify: [`${dimension}=countries`],
    });
    expect(errors).toEqual([]);
    expect(warnings.filter((line) => / countries[, ]/.test(line))).toEqual([
      expect.stringContaining(counts),
    ]);
  });
});

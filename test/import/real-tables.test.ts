import { describe, expect, test } from 'vitest';
import { realData, realFile } from '../support/files.js';
import { parsed, readingOf } from './table-reading.js';

describe.skipIf(!realData)('a table as its publisher hands it out', () => {
  test.each([
    [
      'eurostat-sdmx.csv',
      'freq:1 unit:1 na_item:1 geo:14 time_period:25* | obs_value',
      /Albania\|2019/,
      '4850 b',
    ],
    [
      'owid-gdp.csv',
      'entity:20 year:31* | gdp_per_capita_ppp_constant_2017_international',
      /^Belgium\|2013/,
      '48203.6526833001',
    ],
    [
      'faostat-cassava.csv',
      'domain:1 area:3 element:3 item:1 year:61* | value',
      /Angola\|Area harvested.*1965/,
      '420000 E',
    ],
    [
      'statcan-power.csv',
      'ref_date:16* geo:13 index:3 | value',
      /^1982-04\|Nova Scotia.*over/,
      '37.1',
    ],
    [
      'destatis-flat.csv',
      'statistics_label:1 time:1* deutschland_insgesamt:1 geschlecht:3 altersgruppen_u15_75m:15 | ERW041 ERW040 BEV036 ERW042 ERW043',
      /Insgesamt\|30 bis.*Erwerbslose/,
      '185',
    ],
    [
      'destatis-table.csv',
      'bundeslander:16 stichtag:10* | value',
      /^Berlin\|31.12.2010/,
      '3460725',
    ],
    [
      'us-census-income.csv',
      'geographic_area_name:198 | b19013_001e b19013_001m',
      /^Block Group 2, Census Tract 2,.*Margin/,
      '55140',
    ],
    ['ons-v4.csv', 'time:14* geography:1 aggregate:141 | v4_0', /^Apr-05.*10.0 Education/, '39.9'],
    [
      'un-wpp.csv',
      'location:2 variant:14 time:151* | popmale popfemale poptotal popdensity',
      /^United Kingdom\|Medium\|1951\|PopFemale/,
      '26283.6',
    ],
    [
      'seattle-weather.csv',
      'date:199* | precipitation temp_max temp_min wind',
      /^2012-01-02\|temp_max/,
      '10.6',
    ],
    ['ecb-rates.csv', 'date:59* currency:41 | value', /^2025-05-08\|JPY/, '163.45'],
    ['world-bank.zip', 'country_name:264 time:57* | SP.POP.TOTL', /^Aruba.*1961/, '55438'],
  ])('%s gives the cube that a statistician expects', async (name, shape, cell, value) => {
    const file = realFile(`tables/${name}`);
    const found = await readingOf(file);
    expect(found).toMatchObject({ errors: [], shape });
    expect(Object.entries(found.cells).find(([key]) => cell.test(key))[1]).toBe(value);
    expect((await readingOf(file, parsed(found.options))).cells).toEqual(found.cells);
  });
});

import { expect, test } from 'vitest';
import { careWith } from '../support/care.js';
import { serving } from '../support/gateway.js';

const CASES = [
  ['Births', { measuring_type: 'Flow' }, 'ADDITIVE'],
  ['Emissions', { measuring_type: 'Flow', unit: 'tonnes per year' }, 'ADDITIVE'],
  ['Vehicles', { measuring_type: 'Stock' }, 'SEMI_ADDITIVE'],
  ['Population on 1 January', {}, 'SEMI_ADDITIVE'],
  ['Väkiluku', {}, 'SEMI_ADDITIVE'],
  ['Prices', { measuring_type: 'Average' }, 'NON_ADDITIVE'],
  ['Turnout', { measuring_type: 'Flow', unit: 'per cent' }, 'NON_ADDITIVE'],
  ['Rent', { unit: 'EUR/m2' }, 'NON_ADDITIVE'],
  ['Kuluttajahintaindeksi', {}, 'NON_ADDITIVE'],
  ['Medelålder', {}, 'NON_ADDITIVE'],
  ['Life expectancy', {}, 'NON_ADDITIVE'],
  ['Unit cost', { formula: 'cost / patients' }, 'NON_ADDITIVE'],
  ['Thousands', { formula: 'patients / 1000' }, null],
  ['Population change', {}, null],
  ['Persons', { unit: 'persons' }, null],
] as const;

test('a measure adds up as its unit, declaration, name or formula tells', async () => {
  const source = careWith({
    tree: CASES.map((_, at) => `m${at};measures;measure;leaf;urn:m${at}`).join('\n'),
    meta: CASES.flatMap(([name, about], at) =>
      Object.entries({ name, ...about }).map(([tag, value]) => `urn:m${at};${tag};;${value}`),
    ).join('\n'),
  });
  const api = await serving({ 'health/care': source });
  const { cube } = await api.data('{ cube(path: "health/care") { measures { name additivity } } }');
  expect(cube.measures).toEqual(
    expect.arrayContaining(CASES.map(([name, , additivity]) => ({ name, additivity }))),
  );
});

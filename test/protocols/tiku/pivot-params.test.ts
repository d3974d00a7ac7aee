import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { KuutioError } from '../../../src/model/errors.js';
import { parsePivotParams, printPivotParams } from '../../../src/model/pivot-params.js';

const awkward = fc.string({
  unit: fc.constantFrom(...'aL1 \\,.;/-&=+%ä\n'.split('')),
  maxLength: 5,
});

function paramsOf(byKey) {
  const id = byKey ? awkward : fc.nat().map(String);
  const dimension = fc.option(awkward);
  const selector = fc
    .oneof(
      fc.record({ dimension, kind: fc.constantFrom('node', 'level'), ids: fc.tuple(id) }),
      fc.record({ dimension, kind: fc.constant('list'), ids: fc.array(id, { minLength: 1 }) }),
    )
    .filter((one) => one.dimension !== null || one.kind !== 'node' || one.ids[0] !== '');
  const selectors = fc.array(selector, { maxLength: 3 });
  return fc.record({
    rows: selectors,
    columns: selectors,
    filters: selectors,
    byKey: fc.constant(byKey),
    omitEmpty: fc.boolean(),
    omitZero: fc.boolean(),
    sort: fc.option(
      fc.record({
        by: fc.constantFrom('column', 'row'),
        index: fc.nat(9999),
        order: fc.constantFrom('ASC', 'DESC'),
      }),
    ),
    showCodes: fc.boolean(),
    showLimits: fc.boolean(),
    showSampleSize: fc.boolean(),
    runId: fc.option(fc.constant('20260101120000000')),
  });
}

describe("tiku's parameters", () => {
  it.each([
    ['row=area-2079', 'area', 'node', ['2079']],
    ['row=area-2079L', 'area', 'level', ['2079']],
    ['row=area-2079.', 'area', 'list', ['2079']],
    ['row=area-3.1.2', 'area', 'list', ['3', '1', '2']],
    ['?&row=2079L', null, 'level', ['2079']],
    ['row=area/1;2;', 'area', 'list', ['1', '2']],
    ['row=age-group-7', 'age-group', 'node', ['7']],
    ['row=measure-measure/n_deaths&search=id', 'measure', 'node', ['measure/n_deaths']],
    ['row=age-15-24.25-34&search=id', 'age', 'list', ['15-24', '25-34']],
    ['row=date-2004\\,1&search=id', 'date', 'node', ['2004,1']],
  ])('reads %s', (query, dimension, kind, ids) => {
    expect(parsePivotParams(query).rows).toEqual([{ dimension, kind, ids }]);
  });

  it('takes repeated and comma-joined selectors alike, and a measure as a filter', () => {
    expect(parsePivotParams('row=a-1,b-2&measure=3&column=&fo&run_id=latest')).toEqual(
      parsePivotParams('row=a-1&row=b-2&filter=measure-3&fo=0'),
    );
  });

  it.each([
    ['row=area-M9Q1NLbWBQA', /nor a packed list/],
    ['row=area-', /is not a selector/],
    ['sort=2', /sort="2" is not a column or a row/],
    ['sort=c2&mode=up', /mode="up" is not asc or desc/],
  ])('refuses %s with the cause', (query, message) => {
    expect(() => parsePivotParams(query)).toThrow(message);
  });

  it('reads back whatever it prints', () => {
    const roundTrip = fc.property(fc.boolean().chain(paramsOf), (params) => {
      expect(parsePivotParams(printPivotParams(params))).toEqual(params);
    });
    fc.assert(roundTrip, { seed: 7, numRuns: 500 });
  });

  it('answers any text with data or an error of its own', () => {
    const name = fc.constantFrom('row', 'filter', 'measure', 'sort', 'mode', 'search');
    const pairs = fc.array(fc.tuple(name, fc.oneof(awkward, fc.constant('id'))));
    const isHandled = fc.property(pairs, (entries) => {
      try {
        return Array.isArray(parsePivotParams(new URLSearchParams(entries).toString()).rows);
      } catch (error) {
        return error instanceof KuutioError;
      }
    });
    expect(fc.check(isHandled, { seed: 7, numRuns: 500 }).counterexample).toBeNull();
  });
});

import { deflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { KuutioError } from '../../src/model/errors.js';
import { parsePivotParams } from '../../src/model/pivot-params.js';

const DIGITS = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPRQSTUVWXYZ/=';

const zipped = (text) =>
  deflateRawSync(text).toString('base64').replaceAll('+', '-').replaceAll('/', '_');

function written(number) {
  if (number < 0) return `-${written(-number)}`;
  return (number < 64 ? '' : written(Math.floor(number / 64))) + DIGITS[number % 64];
}

/** Packs ids as tiku's links have them. */
function pack(ids) {
  const steps = ids.map((id, at) => id - (ids[at - 1] ?? 0));
  const items = [];
  for (let at = 0, end = 0; at < steps.length; at = end) {
    while (steps[end] === steps[at]) end++;
    items.push((end - at > 1 ? `${written(end - at)}.` : '') + written(steps[at]));
  }
  const lead = (at) => (items[at].length > 1 ? ';' : items[at - 1]?.length > 1 ? '_' : '');
  return zipped(items.map((item, at) => lead(at) + item).join(''));
}

const rowsOf = (selector) => parsePivotParams(`row=${encodeURIComponent(selector)}`).rows;

describe('a packed list', () => {
  it.each([
    ['S7I20jMEAA==', [11, 12, 13]],
    ['S7PWNYw3AgA=', [15, 14, 16]],
    ['S7PWNYw3AgA', [15, 14, 16]],
    ['szbJd7bWNQ41tzbSM7Q2NC8DAA==', [17_958, 2079, 2080, 2081, 6656]],
    [zipped('RQ/='), [52, 105, 167, 230]],
  ])('%s is read', (packed, ids) => {
    expect(rowsOf(`area-${packed}.`)).toEqual([
      { dimension: 'area', kind: 'list', ids: ids.map(String) },
    ]);
  });

  it('is not a long id, nor the end of a long name', () => {
    expect(rowsOf('area-123456789.')[0].ids).toEqual(['123456789']);
    expect(rowsOf('age-grouping-12.')[0]).toMatchObject({ dimension: 'age-grouping', ids: ['12'] });
  });

  it('gives back any ids, whatever dashes it and the name have', () => {
    const id = fc.oneof(fc.nat(200), fc.nat(2 ** 31 - 1));
    const ids = fc.array(id, { minLength: 3, maxLength: 300, size: 'max' });
    const name = fc.constantFrom('area-', 'age-group-', 'area/', '');
    const roundTrip = fc.property(name, ids, (prefix, list) => {
      expect(rowsOf(`${prefix}${pack(list)}.`)).toEqual([
        { dimension: prefix.slice(0, -1) || null, kind: 'list', ids: list.map(String) },
      ]);
    });
    fc.assert(roundTrip, { seed: 7, numRuns: 200 });
  });

  it.each([
    ['a count in the billions', `row=a-${zipped(';======.1')}.`],
    ['megabytes of text', `row=a-${zipped('1'.repeat(5e6))}.`],
    ['lists that are too long together', `row=a-${zipped(';300.1')}.&`.repeat(2)],
  ])('is refused for %s', (_, query) => {
    expect(() => parsePivotParams(query)).toThrow(/^.{0,250}past 20,000 ids/);
  });

  it.each([
    ['is cut short', 'szbJd7bWNQ41tzbS'],
    ['goes below zero', zipped('1;-5_2')],
    ['holds other characters', zipped('12 ä!')],
  ])('is refused if it %s', (_, packed) => {
    expect(() => rowsOf(`area-${packed}.`)).toThrow(/nor a packed list/);
  });

  it('gives ids or an error of its own for any text', () => {
    const text = fc.string({ unit: fc.constantFrom(...'1a=/;_.- '.split('')), maxLength: 12 });
    const bytes = fc
      .uint8Array({ minLength: 5 })
      .map((one) => Buffer.from(one).toString('base64url'));
    const isHandled = fc.property(fc.oneof(text.map(zipped), bytes), (packed) => {
      try {
        return rowsOf(`a-${packed}.`)[0].ids.every((id) => /^\d+$/.test(id));
      } catch (error) {
        return error instanceof KuutioError;
      }
    });
    expect(fc.check(isHandled, { seed: 7, numRuns: 500 }).counterexample).toBeNull();
  });
});

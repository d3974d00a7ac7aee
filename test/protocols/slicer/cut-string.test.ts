import fc from 'fast-check';
import { expect, test } from 'vitest';
import { relativeInstant } from '../../../src/model/time/relative.js';
import { parseCuts } from '../../../src/protocols/slicer/cut-string.js';
import { SlicerError } from '../../../src/protocols/slicer/errors.js';

const SEEDED = { seed: 17, numRuns: 1000 };
const text = fc.string({ unit: fc.constantFrom(...'ab1ä _@!|:;,-\\'.split('')), maxLength: 8 });
const path = fc.array(fc.option(text), { minLength: 1, maxLength: 3 });
// An end that is one empty key is written as an open end is.
const end = fc.oneof(
  fc.constant([]),
  path.filter((keys) => keys.length > 1 || keys[0] !== ''),
);
const name = fc.stringMatching(/^[a-zä_0-9]{1,5}$/);
const head = {
  dimension: name,
  hierarchy: fc.option(name, { nil: undefined }),
  invert: fc.boolean(),
};
const cut = fc.oneof(
  fc.record({ ...head, type: fc.constant('point'), path }),
  fc.record({ ...head, type: fc.constant('set'), paths: fc.array(path, { minLength: 2 }) }),
  fc.record({ ...head, type: fc.constant('range'), from: end, to: end }),
);

const writePath = (keys) =>
  keys.map((key) => key?.replace(/[\\!|:;,-]/g, '\\$&') ?? '__null__').join(',');
const writeCut = ({ invert, dimension, hierarchy, type, path: own, paths, from, to }: any) =>
  `${invert ? '!' : ''}${dimension}${hierarchy ? `@${hierarchy}` : ''}:` +
  (paths ?? (own ? [own] : [from, to])).map(writePath).join(type === 'set' ? ';' : '-');

test('any cuts are read back as they were written', () => {
  fc.assert(
    fc.property(fc.array(cut, { maxLength: 4 }), (cuts) => {
      expect(parseCuts(cuts.map(writeCut).join('|'))).toEqual(cuts);
    }),
    SEEDED,
  );
});

test('any text is cuts that mean the same when written again, or a fault of the caller', () => {
  fc.assert(
    fc.property(text, text, (first, second) => {
      let cuts;
      try {
        cuts = parseCuts(`d:${first}${second}`);
      } catch (error) {
        return error instanceof SlicerError && error.status === 400;
      }
      expect(parseCuts(cuts.map(writeCut).join('|'))).toEqual(cuts);
      return true;
    }),
    SEEDED,
  );
});

test.each([
  ['d:', { type: 'point', path: [''] }],
  ['n:-5', { type: 'range', from: [], to: ['5'] }],
  ['d:2024\\-01\\-05', { type: 'point', path: ['2024-01-05'] }],
  ['d:a\\ b\\', { type: 'point', path: ['a\\ b\\'] }],
  ['!d@h:a;b,__null__', { invert: true, hierarchy: 'h', paths: [['a'], ['b', null]] }],
])('%s', (given, expected) => expect(parseCuts(given)).toMatchObject([expected]));

test.each(['d', ':a', 'd:a:b', 'day:2024-01-05', 'd:a-b;c', 'd e:a'])('%s is refused', (given) =>
  expect(() => parseCuts(given)).toThrow(given),
);

// In Helsinki it is already Sunday 31 May 2026, 01:30.
const NOW = Date.parse('2026-05-30T22:30:00Z');

test.each([
  ['today', 0, '2026-5-31 1:30'],
  ['yesterday', 0, '2026-5-30 1:30'],
  ['tomorrow', 0, '2026-6-1 1:30'],
  ['2hoursago', 0, '2026-5-30 23:30'],
  ['3monthsago', 0, '2026-2-28 1:30'],
  ['weekforward', 0, '2026-6-7 1:30'],
  ['lasthour', 0, '2026-5-31 0:0'],
  ['lastweek', 0, '2026-5-18 0:0'],
  ['lastweek', 6, '2026-5-24 0:0'],
  ['last2quarters', 0, '2025-10-1 0:0'],
  ['nextyear', 0, '2027-1-1 0:0'],
])('%s, with weeks from day %i, is %s', (word, firstWeekday, expected) => {
  const at = relativeInstant(word, { timeZone: 'Europe/Helsinki', firstWeekday }, NOW);
  expect(`${at.year}-${at.month}-${at.day} ${at.hour}:${at.minute}`).toBe(expected);
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formattedOf } from '../../src/model/number.js';
import { numberText } from '../../src/model/number-text.js';

/** Among them are those that group by two, start grouping late, or write from the right. */
const LANGUAGES =
  'en fi sv de de-CH de-AT fr fr-CH es pt-PT pl et nb it hi en-IN bn ar ar-EG fa he ur ps ja zh th my ff-Adlm en-US-posix und xx';

const digits = (most) => fc.stringMatching(new RegExp(`^\\d{1,${most}}$`), { size: 'max' });

test.each(LANGUAGES.split(' '))('numbers are written as Intl writes them in %s', (lang) => {
  const formats = Array.from(
    { length: 21 },
    (_, decimals) =>
      new Intl.NumberFormat([lang, 'en'], {
        numberingSystem: 'latn',
        minimumFractionDigits: decimals,
        maximumFractionDigits: decimals,
        signDisplay: 'negative',
      } as any),
  );
  fc.assert(
    fc.property(
      fc.constantFrom('', '-'),
      fc.oneof(fc.constant('0'), digits(6), digits(30)),
      fc.option(digits(12), { freq: 3 }),
      fc.constantFrom('.', ','),
      fc.option(fc.nat(20), { freq: 3 }),
      (sign, whole, fraction, point, decimals) => {
        const raw = sign + whole + (fraction === null ? '' : point + fraction);
        expect(formattedOf({ raw, status: null }, decimals, lang)).toBe(
          formats[decimals ?? fraction?.length ?? 0].format(raw.replace(',', '.') as any),
        );
      },
    ),
    { seed: 15, numRuns: 200 },
  );
});

test.each([
  ['1.5e3', null, '1,500'],
  ['1e-7', null, '0.0000001'],
  ['1 234,5', 0, '1,235'],
  ['-0.004', 2, '0.00'],
  ['999.995', 2, '1,000.00'],
  ['0.1', 25, `0.1${'0'.repeat(24)}`],
  ['..', 2, '..'],
  ['1.2.3', 2, '1.2.3'],
  [null, 2, null],
])('%s with %s decimals is %s', (raw, decimals, expected) => {
  expect(formattedOf({ raw, status: null }, decimals, 'en')).toBe(expected);
});

test('a number is written for JSON as JavaScript writes it', () => {
  const decimal = fc
    .tuple(fc.constantFrom('', '-'), fc.oneof(digits(4), digits(16)), digits(4))
    .map(([sign, whole, fraction]) => Number(`${sign}${whole}.${fraction}`));
  const edges = [0, -0, 0.001, 999.999, 1000, 1_000_000.05, 999_999_999_999.999, 1e12, 1e21, 1e-7];
  fc.assert(
    fc.property(fc.oneof(decimal, fc.double({ noNaN: true, noDefaultInfinity: true })), (value) => {
      expect(numberText(value)).toBe(String(value));
    }),
    { seed: 15, numRuns: 5000, examples: edges.map((value): [number] => [value]) },
  );
});

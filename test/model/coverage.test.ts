import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hasPeriodBetween, rangesOf } from '../../src/model/time/coverage.js';
import { dayNumber, partOfYear } from '../../src/model/time/period.js';

test('ranges have a period between two days just when one of their periods lies there', () => {
  const unit = fc.constantFrom('YEAR', 'HALF', 'QUARTER', 'MONTH', 'WEEK');
  const parts = fc.array(
    fc.tuple(fc.integer({ min: 2019, max: 2021 }), unit, fc.integer({ min: 1, max: 4 })),
    {
      maxLength: 25,
    },
  );
  fc.assert(
    fc.property(parts, fc.nat(1100), fc.nat(400), (given, offset, days) => {
      const periods = given.flatMap((one) => partOfYear(...one) ?? []);
      const from = dayNumber(2018, 12, 25) + offset;
      expect(rangesOf(periods).some((range) => hasPeriodBetween(range, from, from + days))).toBe(
        periods.some(({ start, end }) => from <= start && end <= from + days),
      );
    }),
    { seed: 1, numRuns: 3000 },
  );
});

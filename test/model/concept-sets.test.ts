import fc from 'fast-check';
import { expect, test } from 'vitest';
import { conceptCounter, conceptHash, packConcepts } from '../../src/model/concept-sets.js';

const lists = fc.array(fc.array(fc.nat(200), { maxLength: 150, size: 'max' }), { maxLength: 3 });
const packed = (parts: number[][]) =>
  parts.map((part) => packConcepts(part.map((one) => conceptHash(`urn:town:${one}`)))).join('');

test('packed sets have as many concepts in common as plain ones, each counted once', () => {
  fc.assert(
    fc.property(lists, fc.array(lists, { maxLength: 3 }), (own, others) => {
      const [counter, plain] = [conceptCounter(packed(own)), [...new Set(own.flat())]];
      expect(counter.total).toBe(plain.length);
      for (const other of others)
        expect(counter.countIn(packed(other))).toBe(
          plain.filter((one) => other.flat().includes(one)).length,
        );
    }),
    { seed: 1, numRuns: 60 },
  );
});

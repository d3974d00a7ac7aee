import fc from 'fast-check';
import { expect, test } from 'vitest';
import { correctionTo, fittingIn, patternFor } from '../../src/model/spelling.js';

const letter = fc.constantFrom(...Array.from('abcdeж'));
const slip = fc.record({ kind: fc.nat(3), at: fc.nat(), letter });

function mistype(letters: string[], { kind, at, letter: other }): string[] {
  const place = at % (letters.length - 1);
  if (kind === 3) return letters.toSpliced(place, 2, letters[place + 1], letters[place]);
  return letters.toSpliced(place, kind === 0 ? 0 : 1, ...(kind === 1 ? [] : [other]));
}

test('a word with one slip is taken for an attempt at the word', () => {
  const words = fc.array(letter, { minLength: 5, maxLength: 14 });
  fc.assert(
    fc.property(words, slip, (word, one) => {
      expect(correctionTo(mistype(word, one).join(''), word.join('')).cost).toBeLessThanOrEqual(1);
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test('the pattern of a mistyped word lets every correction through', () => {
  const words = fc.array(letter, { minLength: 4, maxLength: 14 });
  let corrected = 0;
  fc.assert(
    fc.property(
      words,
      fc.array(slip, { maxLength: 2 }),
      fc.array(letter, { maxLength: 2 }),
      (start, slips, end) => {
        const [typed, word] = [slips.reduce(mistype, start).join(''), [...start, ...end].join('')];
        const pattern = patternFor(typed);
        if (!pattern || !correctionTo(typed, word)) return;
        corrected++;
        expect(fittingIn(` ${word} `, pattern)).toEqual([word]);
        expect(pattern.minLength <= word.length && word.length <= pattern.maxLength).toBe(true);
      },
    ),
    { seed: 2, numRuns: 5000 },
  );
  expect(corrected).toBeGreaterThan(1000);
});

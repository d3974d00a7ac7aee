// Finds the words that a mistyped one may stand for.
import { required } from './errors.js';
import type { WordQuery } from './words.js';

/** The lengths from which a word may have one error, be a mistyped beginning, and have two errors. */
const [ONE_ERROR, AS_BEGINNING, TWO_ERRORS] = [4, 6, 8];

/** Whether a word may be offered for a mistyped one. A code that is one digit off is another code. */
export function isSpelledWord(word: string): boolean {
  return word.length >= ONE_ERROR - 1 && /^\p{L}+$/u.test(word);
}

/** The words that start in one of some ways, in which `_` is any letter. */
export interface WordPattern {
  readonly beginnings: readonly string[];
  readonly minLength: number;
  readonly maxLength: number;
}

/**
 * A pattern that all of a word's corrections fit. The word is cut in one piece more than it may have
 * errors, so one piece is intact. A letter is left out between pieces, lest a swap break two.
 */
export function patternFor(typed: string): WordPattern | undefined {
  const letters = Array.from(typed);
  const { length } = letters;
  if (length < ONE_ERROR || !isSpelledWord(typed)) return undefined;
  const errors = errorsAllowed(length);
  const cut = (piece: number): number => Math.ceil((piece * (length + 1)) / (errors + 1));
  const beginnings: string[] = [];
  for (let piece = 0; piece <= errors; piece++) {
    const text = letters.slice(cut(piece), cut(piece + 1) - 1).join('');
    const drift = piece === 0 ? 0 : errors;
    for (let at = cut(piece) - drift; at <= cut(piece) + drift; at++)
      beginnings.push('_'.repeat(at) + text);
  }
  return {
    beginnings,
    minLength: length - errors,
    maxLength: length < AS_BEGINNING ? length + errors : Infinity,
  };
}

/** Those of the words in a text of `joinWords` that start as a pattern says. */
export function fittingIn(joined: string, { beginnings }: WordPattern): string[] {
  const starts = beginnings.join('|').replaceAll('_', '[^ ]');
  return (joined.match(new RegExp(` (?:${starts})[^ ]*`, 'gu')) ?? []).map((one) => one.slice(1));
}

function errorsAllowed(length: number): number {
  return length < TWO_ERRORS ? 1 : 2;
}

export interface Correction extends WordQuery {
  /** The lower, the likelier. */
  readonly cost: number;
}

/** How a typed word may be an attempt at another, or at its beginning. */
export function correctionTo(typed: string, word: string): Correction | undefined {
  if (!isSpelledWord(word)) return undefined;
  const [given, letters] = [Array.from(typed), Array.from(word)];
  const most = errorsAllowed(given.length);
  const distances = distancesToBeginnings(given, letters.slice(0, given.length + most));
  const whole = distances[letters.length] ?? Infinity;
  const end = given.length < AS_BEGINNING ? -1 : distances.lastIndexOf(1);
  if (end >= 0 && whole > 1)
    return { word: letters.slice(0, end).join(''), isPrefix: true, cost: 1.5 };
  return whole <= most ? { word, isPrefix: false, cost: whole } : undefined;
}

/** How many letters must be added, dropped, changed or swapped to make each beginning of a word. */
function distancesToBeginnings(typed: readonly string[], word: readonly string[]): number[] {
  let earlier: number[] = [];
  let last = Array.from({ length: word.length + 1 }, (_, at) => at);
  for (const [i, letter] of typed.entries()) {
    const row = [i + 1];
    for (const [j, other] of word.entries()) {
      const isSwap = letter === word[j - 1] && other === typed[i - 1];
      row.push(
        Math.min(
          required(last[j]) + Number(letter !== other),
          required(last[j + 1]) + 1,
          required(row[j]) + 1,
          isSwap ? required(earlier[j - 1]) + 1 : Infinity,
        ),
      );
    }
    [earlier, last] = [last, row];
  }
  return last;
}

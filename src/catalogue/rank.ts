// Which cubes a text finds, and how well.
import type { Field, IndexItem } from '../model/catalogue-index.js';
import { KuutioError, required } from '../model/errors.js';
import { soughtWords, wordsOf } from '../model/words.js';
import { findCorrections, findWords, type FoundWord } from './find-words.js';
import type { KnownCube } from './listed.js';
import type { Catalogue } from './listing.js';

/** A word of a search, and the words of the index that it was taken for. */
export interface Term {
  readonly typed: string;
  readonly found: readonly FoundWord[];
  readonly isCorrected: boolean;
  /** A cube is a hit without it. */
  readonly isOptional: boolean;
}

export const MAX_WORDS = 50;

/** The beginning of a title's word still counts for more than a whole word anywhere below it. */
export const WEIGHTS: Readonly<Record<Field, number>> = {
  TITLE: 16,
  ID: 14,
  DESCRIPTION: 7,
  TOPIC: 5,
  DIMENSION: 4,
  MEASURE: 3,
  NODE: 2,
};
const [AS_BEGINNING, AS_PART, AS_JOINING, AS_NUMBER] = [0.6, 0.5, 0.01, 1.5];

/** A word is corrected only if, as typed, it starts no word that is open to the caller. */
export async function findTerms(
  catalogue: Catalogue,
  text: string,
  corrects = true,
): Promise<Term[]> {
  const words = [...new Set(wordsOf(text))];
  if (words.length > MAX_WORDS)
    throw new KuutioError(
      'LIMIT_EXCEEDED',
      `A search may have ${MAX_WORDS} words, and this has ${words.length}.`,
    );
  const sought = soughtWords(text);
  const isOptional = (word: string): boolean => !sought.includes(word);
  const queries = words.flatMap((word) =>
    (isOptional(word) ? [false] : [false, true]).map((isPrefix) => ({ word, isPrefix })),
  );
  const places = await findWords(catalogue, queries);
  const all = queries.map((query, at) => ({ query, occurrences: required(places[at]) }));

  const terms: Term[] = [];
  for (const typed of words) {
    const own = all.filter(
      ({ query, occurrences }) => query.word === typed && occurrences.length > 0,
    );
    const isMistyped = corrects && own.length === 0 && !isOptional(typed);
    const found = isMistyped ? await findCorrections(catalogue, typed) : own;
    terms.push({
      typed,
      found,
      isCorrected: isMistyped && found.length > 0,
      isOptional: isOptional(typed),
    });
  }
  return terms;
}

/** The words that were searched for, if any was corrected. */
export function correctedText(terms: readonly Term[]): string | null {
  return terms.some(({ isCorrected }) => isCorrected)
    ? terms.map(({ typed, found }) => found[0]?.query.word ?? typed).join(' ')
    : null;
}

/** The score of a name that holds a text somewhere, to set beside those of `scoresOf`. */
export function scoreOfName(terms: readonly Term[], field: Field, { names }: IndexItem): number {
  const words = names.flatMap(({ value }) => wordsOf(value));
  return terms.reduce((sum, { typed, isOptional }) => {
    const partShare = words.some((word) => word.startsWith(typed)) ? AS_BEGINNING : AS_PART;
    const share = (words.includes(typed) ? 1 : partShare) * (isOptional ? AS_JOINING : 1);
    return sum + WEIGHTS[field] * share;
  }, 0);
}

/** The cubes that have every term somewhere. Each term counts once, where it counts the most. */
export function scoresOf(terms: readonly Term[]): Map<KnownCube, number> {
  let scores: Map<KnownCube, number> | undefined;
  for (const term of terms.toSorted((a, b) => Number(a.isOptional) - Number(b.isOptional))) {
    const own = weightsOf(term);
    for (const [cube, score] of scores ?? []) {
      const weight = own.get(cube);
      if (weight !== undefined) scores?.set(cube, score + weight);
      else if (!term.isOptional) scores?.delete(cube);
    }
    scores ??= own;
  }
  return scores ?? new Map<KnownCube, number>();
}

function weightsOf({ found, isOptional }: Term): Map<KnownCube, number> {
  const weights = new Map<KnownCube, number>();
  for (const { query, occurrences } of found) {
    const share = (query.isPrefix ? AS_BEGINNING : 1) * (isOptional ? AS_JOINING : 1);
    // A table's own number finds it before the tables whose titles cite that number.
    const isNumber = !query.isPrefix && /\d/.test(query.word);
    for (const { cube, field } of occurrences) {
      const weight = WEIGHTS[field] * share * (isNumber && field === 'ID' ? AS_NUMBER : 1);
      if (weight > (weights.get(cube) ?? 0)) weights.set(cube, weight);
    }
  }
  return weights;
}

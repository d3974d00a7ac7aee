import { distance } from 'fastest-levenshtein';
import { KuutioError } from './errors.js';

const COMPARED_LENGTH = 120;
const MAX_LISTED = 12;

/** Quotes users' text for a message, cut short if it is long. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 200 ? `${text.slice(0, 200)}…` : text);
}

function lettersOf(text: string): string {
  return text.split('').sort().join('');
}

/** The candidate nearest to `given`, if it is near enough to be a slip of the same word. */
function nearestTo(given: string, candidates: Iterable<string>): string | undefined {
  const wanted = given.slice(-COMPARED_LENGTH).toLowerCase();
  let nearest: string | undefined;
  let least = Infinity;
  for (const candidate of candidates) {
    const text = candidate.slice(-COMPARED_LENGTH).toLowerCase();
    const edits = distance(wanted, text);
    // Someone who typed a part of a long name is closer to it than the edit distance says.
    const isPart = wanted.length > 2 && text.includes(wanted);
    // Two swapped letters are two edits, which is most of a word of three.
    const isSwap = edits === 2 && lettersOf(text) === lettersOf(wanted);
    const isNear = isPart || isSwap || edits * 2 <= Math.max(wanted.length, text.length);
    const cost = isPart ? edits * 0.2 : edits;
    if (isNear && cost < least) [nearest, least] = [candidate, cost];
  }
  return nearest;
}

/** ` Did you mean "x"?` for a candidate that is near `given`, or nothing. */
export function didYouMean(given: string, candidates: Iterable<string>): string {
  const nearest = nearestTo(given, candidates);
  return nearest === undefined ? '' : ` Did you mean ${quote(nearest)}?`;
}

/**
 * `lead` reads like `Cube "x" has no dimension`. Where no candidate is near, a few are listed.
 * Offer only what the caller may see.
 */
export function notFound(lead: string, given: string, candidates: Iterable<string>): KuutioError {
  const all = [...new Set(candidates)];
  const isFew = all.length > 0 && all.length <= MAX_LISTED;
  const offer =
    didYouMean(given, all) || (isFew ? ` The choices are ${all.map(quote).join(', ')}.` : '');
  return new KuutioError('NOT_FOUND', `${lead} ${quote(given)}.${offer}`);
}

/** The thing with the given key, or an error that offers the nearest one. */
export function byKey<T extends { readonly key: string }>(
  things: readonly T[],
  key: string,
  lead: string | (() => string),
): T {
  const found = things.find((thing) => thing.key === key);
  if (found) return found;
  throw notFound(
    typeof lead === 'string' ? lead : lead(),
    key,
    things.map((thing) => thing.key),
  );
}

export function badSelection(dimension: string, problem: string): KuutioError {
  return new KuutioError('BAD_SELECTION', `The selection on ${quote(dimension)} ${problem}`);
}

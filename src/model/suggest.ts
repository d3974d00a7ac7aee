import { distance } from 'fastest-levenshtein';
import { KuutioError } from './errors.js';

const COMPARED_LENGTH = 120;

/** Quotes users' text for a message, cut short if it is long. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 200 ? `${text.slice(0, 200)}…` : text);
}

/** ` Did you mean "x"?` for the candidate nearest to `given`, or nothing if there is none. */
export function didYouMean(given: string, candidates: Iterable<string>): string {
  const wanted = given.slice(-COMPARED_LENGTH).toLowerCase();
  let nearest: string | undefined;
  let least = Infinity;
  for (const candidate of candidates) {
    const text = candidate.slice(-COMPARED_LENGTH).toLowerCase();
    // Someone who typed a part of a long name is closer to it than the edit distance says.
    const weight = wanted.length > 2 && text.includes(wanted) ? 0.2 : 1;
    const cost = distance(wanted, text) * weight;
    if (cost < least) [nearest, least] = [candidate, cost];
  }
  return nearest === undefined ? '' : ` Did you mean ${quote(nearest)}?`;
}

/** `lead` reads like `Cube "x" has no dimension`. Offer only what the caller may see. */
export function notFound(lead: string, given: string, candidates: Iterable<string>): KuutioError {
  return new KuutioError('NOT_FOUND', `${lead} ${quote(given)}.${didYouMean(given, candidates)}`);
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

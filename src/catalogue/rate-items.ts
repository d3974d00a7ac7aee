// Which items of a section have the words of a search, and which of them to tell of.
import type { Field, IndexItem, SectionItems } from '../model/catalogue-index.js';
import { nameIn } from '../model/headings.js';
import { getOrCreate, groupBy } from '../model/maps.js';
import { isMatch, wordsOf } from '../model/words.js';
import type { ListedCube } from './listed.js';
import { WEIGHTS, type Term } from './rank.js';

export interface Match extends Omit<SectionItems, 'items'> {
  readonly cube: ListedCube;
  readonly field: Field;
  readonly item: IndexItem;
  /** The name or code that has the words. */
  readonly text: string;
}

interface Rating {
  readonly terms: readonly Term[];
  /** Higher for more of the terms, then for whole words, then for fewer other words. */
  readonly rating: number;
}

type RateText = (text: string) => Rating | null;

/** For each word, so many matches of each kind are told. */
export const MATCHES_EACH = 3;

/** The cubes of a page mostly have the same names, so each text is read once. */
export function textRater(all: readonly Term[]): RateText {
  const rated = new Map<string, Rating | null>();
  function rate(text: string): Rating | null {
    const words = wordsOf(text);
    const terms = all.filter(({ found }) =>
      found.some(({ query }) => words.some((word) => isMatch(query, word))),
    );
    if (terms.length === 0) return null;
    const wholes = terms.filter(({ found }) =>
      found.some(({ query }) => words.includes(query.word)),
    );
    return { terms, rating: terms.length * 1000 + wholes.length * 10 + 1 / words.length };
  }
  return (text) => getOrCreate(rated, text, () => rate(text));
}

/** Of an item's texts that match alike, the name in the caller's language is told. */
export function rateItems(
  cube: ListedCube,
  field: Field,
  { items, ...place }: SectionItems,
  rateText: RateText,
): (Match & Rating)[] {
  const matches: (Match & Rating)[] = [];
  for (const item of items) {
    let best: (Match & Rating) | undefined;
    for (const text of [...item.names.map(({ value }) => value), item.code ?? '']) {
      const rated = rateText(text);
      if (!rated) continue;
      const rating = rated.rating + Number(text === nameIn(item.names, cube.owner.language));
      if (!best || rating > best.rating)
        best = { cube, field, ...place, item, text, terms: rated.terms, rating };
    }
    if (best) matches.push(best);
  }
  return matches;
}

/** The weightiest kinds first, and the best of each kind first. */
export function bestOf(terms: readonly Term[], rated: readonly (Match & Rating)[]): Match[] {
  const inOrder = rated.toSorted(
    (a, b) => WEIGHTS[b.field] - WEIGHTS[a.field] || b.rating - a.rating,
  );
  // A table's number is often its dataset's key and its cube's too.
  const repeats = groupBy(inOrder, (one) => (one.field === 'ID' ? one.text.toLowerCase() : one));
  const distinct = [...repeats.values()].flatMap(([first]) => first ?? []);
  return [...groupBy(distinct, ({ field }) => field).values()].flatMap((alike) => {
    const kept = terms.flatMap((term) =>
      alike.filter((one) => one.terms.includes(term)).slice(0, MATCHES_EACH),
    );
    return alike.filter((one) => kept.includes(one));
  });
}

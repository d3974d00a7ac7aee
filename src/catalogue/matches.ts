// What in a cube made a search find it.
import {
  itemName,
  type Field,
  type IndexItem,
  type SectionItems,
} from '../model/catalogue-index.js';
import { required } from '../model/errors.js';
import { nameIn } from '../model/headings.js';
import { getOrCreate, groupBy } from '../model/maps.js';
import { isMatch, wordsOf } from '../model/words.js';
import type { FoundCubes } from './find-cubes.js';
import type { Occurrence } from './find-words.js';
import { askStores } from './index-stores.js';
import type { ListedCube } from './listed.js';
import type { Catalogue } from './listing.js';
import { WEIGHTS, type Term } from './rank.js';

export interface Match extends Omit<SectionItems, 'items'> {
  readonly cube: ListedCube;
  readonly field: Field;
  readonly item: IndexItem;
  /** The name or code that has the words. */
  readonly text: string;
}

interface RatedMatch extends Match {
  readonly terms: readonly Term[];
  /** Higher for more of the terms, then for whole words, then for fewer other words. */
  readonly rating: number;
}

/** For each word: how many matches of each kind are told, and how many sections are read for them. */
const [MATCHES_EACH, SECTIONS_EACH] = [3, 8];
const CUBES_AT_ONCE = 20;

export async function matchesIn(
  { catalogue, terms: all, uses }: FoundCubes,
  cubes: readonly ListedCube[],
): Promise<Map<ListedCube, Match[]>> {
  const terms = all.filter(({ isOptional }) => !isOptional);
  const places = await catalogue.requestContext.timedInTurn(() => placesIn(cubes, terms));
  const usesIn = groupBy(uses, ({ cube }) => cube);
  const matches = new Map<ListedCube, Match[]>();
  for (let start = 0; start < cubes.length; start += CUBES_AT_ONCE) {
    const some = cubes.slice(start, start + CUBES_AT_ONCE);
    const items = await readItems(
      catalogue,
      some.flatMap((cube) => places.get(cube) ?? []),
    );
    for (const cube of some) {
      const ofWords = await catalogue.requestContext.timedInTurn(() =>
        bestOf(
          terms,
          (places.get(cube) ?? []).flatMap((one) => rate(one, required(items.get(one)), terms)),
        ),
      );
      const ofConcept = (usesIn.get(cube) ?? [])
        .slice(0, MATCHES_EACH)
        .map(({ address, concept }): Match => {
          const { key, ...place } = address;
          const text = itemName(concept, cube.owner.language);
          return { cube, field: 'NODE', ...place, item: { ...concept, key }, text };
        });
      matches.set(cube, [...ofWords, ...ofConcept]);
    }
  }
  return matches;
}

/** Where the terms occur in each cube, each place once. */
function placesIn(
  cubes: readonly ListedCube[],
  terms: readonly Term[],
): Map<ListedCube, Occurrence[]> {
  const places = new Map(cubes.map((cube): [ListedCube, Occurrence[]] => [cube, []]));
  for (const { found } of terms) {
    const own = found.flatMap(({ occurrences }) =>
      occurrences.filter(({ cube }) => places.has(cube)),
    );
    for (const [cube, inCube] of groupBy(own, (one) => one.cube)) {
      const known = required(places.get(cube));
      for (const ofField of groupBy(inCube, ({ field }) => field).values()) {
        for (const one of ofField.slice(0, SECTIONS_EACH))
          if (!known.some(({ place }) => place === one.place)) known.push(one);
      }
    }
  }
  return places;
}

async function readItems(
  catalogue: Catalogue,
  places: readonly Occurrence[],
): Promise<Map<Occurrence, SectionItems>> {
  const items = new Map<Occurrence, SectionItems>();
  const wanted = new Map<object, { one: Occurrence; id: number; section: number }[]>();
  for (const one of places) {
    const {
      place,
      dataset: { index },
    } = one;
    if (typeof place === 'number')
      getOrCreate(wanted, index.store, () => []).push({ one, id: index.id, section: place });
    else {
      const code = 'key' in place ? place.key : undefined;
      items.set(one, { items: [{ key: code ?? '', code, names: place.names }] });
    }
  }
  const datasets = [...wanted.values()].flat().map(({ one }) => one.dataset);
  await askStores(catalogue, datasets, async (store, _, signal) => {
    const sections = required(wanted.get(store));
    for (const [at, read] of (await store.items(sections, signal)).entries())
      items.set(required(sections[at]).one, read);
  });
  return items;
}

function rate(
  { cube, field }: Occurrence,
  { items, ...place }: SectionItems,
  all: readonly Term[],
): RatedMatch[] {
  return items.flatMap((item) => {
    let best: RatedMatch | undefined;
    const texts = new Set([...item.names.map(({ value }) => value), item.code ?? '']);
    for (const text of texts) {
      const words = wordsOf(text);
      const has = (term: Term, isWhole = false): boolean =>
        term.found.some(({ query }) =>
          words.some((word) => (isWhole ? word === query.word : isMatch(query, word))),
        );
      const terms = all.filter((term) => has(term));
      if (terms.length === 0) continue;
      const isShown = text === nameIn(item.names, cube.owner.language);
      const wholes = terms.filter((term) => has(term, true)).length;
      const rating = terms.length * 1000 + wholes * 10 + Number(isShown) + 1 / words.length;
      if (!best || rating > best.rating)
        best = { cube, field, ...place, item, text, terms, rating };
    }
    return best ?? [];
  });
}

/** The weightiest kinds first, and the best of each kind first. */
function bestOf(terms: readonly Term[], rated: readonly RatedMatch[]): Match[] {
  const inOrder = rated.toSorted(
    (a, b) => WEIGHTS[b.field] - WEIGHTS[a.field] || b.rating - a.rating,
  );
  return [...groupBy(inOrder, ({ field }) => field).values()].flatMap((alike) => {
    const kept = terms.flatMap((term) =>
      alike.filter((one) => one.terms.includes(term)).slice(0, MATCHES_EACH),
    );
    return alike.filter((one) => kept.includes(one));
  });
}

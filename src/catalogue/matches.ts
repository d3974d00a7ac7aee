// What in a cube made a search find it.
import { itemName, type SectionItems } from '../model/catalogue-index.js';
import { required } from '../model/errors.js';
import { getOrCreate, groupBy } from '../model/maps.js';
import type { WordQuery } from '../model/words.js';
import type { FoundCubes } from './find-cubes.js';
import type { Occurrence } from './find-words.js';
import { askStores } from './index-stores.js';
import { listedCube, type KnownCube } from './listed.js';
import type { Catalogue } from './listing.js';
import type { Term } from './rank.js';
import { bestOf, MATCHES_EACH, rateItems, textRater, type Match } from './rate-items.js';

/** For each word, so many of a cube's sections of one kind are read. */
const SECTIONS_EACH = 8;
const CUBES_AT_ONCE = 20;

export async function matchesIn(
  { catalogue, terms: all, uses }: FoundCubes,
  cubes: readonly KnownCube[],
): Promise<Map<KnownCube, Match[]>> {
  const terms = all.filter(({ isOptional }) => !isOptional);
  const places = await catalogue.requestContext.timedInTurn(() => placesIn(cubes, terms));
  const rateText = textRater(terms);
  const queries = terms.flatMap(({ found }) => found.map(({ query }) => query));
  const usesIn = groupBy(uses, ({ cube }) => cube);
  const matches = new Map<KnownCube, Match[]>();
  for (let start = 0; start < cubes.length; start += CUBES_AT_ONCE) {
    const some = cubes.slice(start, start + CUBES_AT_ONCE);
    const items = await readItems(
      catalogue,
      some.flatMap((cube) => places.get(cube) ?? []),
      queries,
    );
    for (const known of some) {
      const cube = listedCube(catalogue, known);
      const ofWords = await catalogue.requestContext.timedInTurn(() =>
        bestOf(
          terms,
          (places.get(known) ?? []).flatMap((one) =>
            rateItems(cube, one.field, required(items.get(one)), rateText),
          ),
        ),
      );
      const ofConcept = (usesIn.get(known) ?? [])
        .slice(0, MATCHES_EACH)
        .map(({ address, concept }): Match => {
          const { key, ...place } = address;
          const text = itemName(concept, cube.owner.language);
          return { cube, field: 'NODE', ...place, item: { ...concept, key }, text };
        });
      matches.set(known, [...ofWords, ...ofConcept]);
    }
  }
  return matches;
}

/** Where the terms occur in each cube, each place once. */
function placesIn(
  cubes: readonly KnownCube[],
  terms: readonly Term[],
): Map<KnownCube, Occurrence[]> {
  const places = new Map(cubes.map((cube): [KnownCube, Occurrence[]] => [cube, []]));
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
  queries: readonly WordQuery[],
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
    for (const [at, read] of (await store.items(sections, queries, signal)).entries())
      items.set(required(sections[at]).one, read);
  });
  return items;
}

// `Query.search`: things by any part of their names, and then cubes by all that the index has of them.
import { page, type Paging } from '../model/arrange.js';
import { itemName, type IndexCard, type IndexItem } from '../model/catalogue-index.js';
import type { Described } from '../model/dataset.js';
import { fold, holdsWords } from '../model/language.js';
import { getOrCreate } from '../model/maps.js';
import { wordsOf } from '../model/words.js';
import { each } from '../model/work.js';
import { itemOf } from '../providers/index/nodes.js';
import { bestFirst } from './find-cubes.js';
import { cubesShowing, indexedDatasets, type IndexedDataset } from './indexed.js';
import { languageFor, listedCube, listedDataset } from './listed.js';
import type { KnownCube, ListedCube, ListedDataset, ListedMeasure } from './listed.js';
import type { Catalogue } from './listing.js';
import { findTerms, MAX_WORDS, scoresOf } from './rank.js';

export interface Candidate<Hit> {
  /** Most candidates are not served, and need no object of the request's own. */
  readonly hit: () => Hit | ListedCube | ListedMeasure;
  readonly item: IndexItem;
  readonly dataset: IndexedDataset;
  /** The cube that it is, or is a measure of. */
  readonly cube?: KnownCube;
  readonly isMeasure?: true;
  /** Set on what `Others` gave. */
  readonly other?: Other<Hit>;
}

interface Other<Hit> {
  readonly hit: Hit;
  readonly thing: Described;
  /** The key of the cube that it shows. */
  readonly cubeKey?: string | undefined;
}

/** What else a dataset has to be found, besides its cubes and measures. */
export type Others<Hit> = (owner: ListedDataset) => Other<Hit>[];

/**
 * Hits by their name in the caller's language come first, then those by a name in another, and then
 * the other cubes that `findCubes` would give. Typing errors are looked for only if no name fits.
 */
export async function search<Hit>(
  catalogue: Catalogue,
  text: string,
  paging: Pick<Paging, 'first'>,
  others: Others<Hit>,
): Promise<(Hit | ListedCube | ListedMeasure)[]> {
  const { requestContext } = catalogue;
  const datasets = await indexedDatasets(catalogue);
  const named = await findByName(catalogue, text, others);
  const hits = page(named, paging).map(({ hit }) => hit());
  if (hits.length === paging.first || new Set(wordsOf(text)).size > MAX_WORDS) return hits;

  const terms = await findTerms(catalogue, text, named.length === 0);
  return requestContext.timedInTurn(() => {
    const scores = scoresOf(terms);
    for (const { cube } of named) if (cube) scores.delete(cube);
    const rest = datasets.flatMap(({ cubes }) => cubes.filter((cube) => scores.has(cube)));
    const room = (paging.first ?? Infinity) - hits.length;
    const best = bestFirst(catalogue, rest, scores).slice(0, room);
    return [...hits, ...best.map((cube) => listedCube(catalogue, cube))];
  });
}

/** The things whose name holds each of the words somewhere, first those in the caller's language. */
export async function findByName<Hit>(
  catalogue: Catalogue,
  text: string,
  others: Others<Hit>,
): Promise<Candidate<Hit>[]> {
  const matches = holdsWords(text);
  const parts = [...new Set(fold(text).split(/\s+/))];
  const [own, other]: [Candidate<Hit>[], Candidate<Hit>[]] = [[], []];
  await catalogue.requestContext.timedInTurns(
    each(await indexedDatasets(catalogue), (dataset) => {
      const { card } = dataset.index;
      const mayMatch =
        card.documents.length > 0 || parts.every((part) => namesIn(card).includes(part));
      for (const one of mayMatch ? candidatesIn(catalogue, dataset, others) : []) {
        if (matches(itemName(one.item, languageFor(catalogue, dataset.owner)))) own.push(one);
        else if (one.item.names.some(({ value }) => matches(value))) other.push(one);
      }
    }),
  );
  return [...own, ...other];
}

const foldedNames = new WeakMap<IndexCard, string>();

/** All that a dataset's cubes and measures are called, by which most datasets are ruled out at once. */
function namesIn(card: IndexCard): string {
  return getOrCreate(foldedNames, card, () =>
    [...card.cubes.map(itemOf), ...card.measures]
      .flatMap(({ names, code = '' }) => [code, ...names.map(({ value }) => value)])
      .map(fold)
      .join(' '),
  );
}

function candidatesIn<Hit>(
  catalogue: Catalogue,
  dataset: IndexedDataset,
  others: Others<Hit>,
): Candidate<Hit>[] {
  const { owner, cubes, index } = dataset;
  const measures = index.card.measures
    .flatMap((item) =>
      cubesShowing(dataset, item).map((cube) => ({
        hit: () => ({ cube: listedCube(catalogue, cube), item }),
        item,
        dataset,
        cube,
        isMeasure: true as const,
      })),
    )
    .sort((a, b) => cubes.indexOf(a.cube) - cubes.indexOf(b.cube));
  return [
    ...cubes.map((cube) => ({
      hit: () => listedCube(catalogue, cube),
      item: itemOf(cube.cube),
      dataset,
      cube,
    })),
    ...others(listedDataset(catalogue, owner)).map((other) => ({
      hit: () => other.hit,
      item: itemOf(other.thing),
      dataset,
      other,
    })),
    ...measures,
  ];
}

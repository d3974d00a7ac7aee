// `Query.searchPage`: all that `cubes` and `search` find, in one ranking that can be paged and counted.
import { itemName, type IndexItem } from '../model/catalogue-index.js';
import { MEASURE } from '../model/dataset.js';
import { holdsWords } from '../model/language.js';
import { groupBy } from '../model/maps.js';
import { bestFirst, cubesWithPeriods, daysOf, type CubeCriteria } from './find-cubes.js';
import { indexedDatasets, type IndexedDataset } from './indexed.js';
import { listedCube, type KnownCube, type KnownDataset, type ListedCube } from './listed.js';
import type { Catalogue } from './listing.js';
import { matchesIn } from './matches.js';
import { findTerms, scoreOfName, scoresOf, type Term } from './rank.js';
import type { Match } from './rate-items.js';
import { findByName, type Candidate, type Others } from './search.js';

/** A cube, or else one of the other things that datasets have. */
export interface SearchResult<Hit> {
  readonly owner: KnownDataset;
  readonly cube?: KnownCube;
  readonly other?: Hit;
}

export interface SearchResults<Hit> {
  readonly catalogue: Catalogue;
  readonly text: string;
  readonly terms: readonly Term[];
  readonly results: readonly SearchResult<Hit>[];
  /** The titles and measures of each cube that hold the text, perhaps inside a word. */
  readonly named: ReadonlyMap<KnownCube | undefined, readonly Candidate<Hit>[]>;
}

/** So many of a cube's measures are told. */
const MOST_MEASURES = 100;

/** The results of every subject, best first. */
export async function searchAll<Hit>(
  catalogue: Catalogue,
  criteria: Pick<CubeCriteria, 'from' | 'to'> & { readonly text: string },
  others: Others<Hit>,
): Promise<SearchResults<Hit>> {
  const text = criteria.text.trim();
  const days = daysOf(criteria, catalogue);
  const datasets = await indexedDatasets(catalogue);
  const named = text === '' ? [] : await findByName(catalogue, text, others);
  const terms = await findTerms(catalogue, text, named.length === 0);
  const inPeriod = (dataset: IndexedDataset): readonly KnownCube[] =>
    days ? cubesWithPeriods(dataset, ...days) : dataset.cubes;

  return catalogue.requestContext.timedInTurn(() => {
    const scores = scoresOf(terms);
    const scored: (SearchResult<Hit> & { score: number })[] = [];
    for (const { item, dataset, cube, isMeasure, other } of named) {
      const score = scoreOfName(terms, isMeasure ? 'MEASURE' : 'TITLE', item);
      if (cube) scores.set(cube, Math.max(score, scores.get(cube) ?? 0));
      else if (!days || inPeriod(dataset).some((one) => one.cube.key === other?.cubeKey))
        scored.push({ owner: dataset.owner, other: other?.hit, score });
    }
    const cubes = datasets.flatMap((one) => inPeriod(one).filter((cube) => scores.has(cube)));
    for (const cube of bestFirst(catalogue, cubes, scores))
      scored.push({ owner: cube.owner, cube, score: scores.get(cube) ?? 0 });
    const results = scored.sort((a, b) => b.score - a.score);
    return { catalogue, text, terms, results, named: groupBy(named, ({ cube }) => cube) };
  });
}

/** The matches of `matchesIn`, and then the title and the other measures that hold the text. */
export async function matchesOfResults<Hit>(
  { catalogue, text, terms, named }: SearchResults<Hit>,
  cubes: readonly KnownCube[],
): Promise<Map<KnownCube, Match[]>> {
  const matches = await matchesIn({ catalogue, terms, cubes, uses: [] }, cubes);
  const holds = holdsWords(text);
  function matchOf(cube: ListedCube, item: IndexItem, isMeasure = false): Match {
    const names = [itemName(item, cube.owner.language), ...item.names.map(({ value }) => value)];
    const match = { cube, item, text: names.find(holds) ?? text };
    return isMeasure
      ? { ...match, field: 'MEASURE', dimension: MEASURE }
      : { ...match, field: 'TITLE' };
  }
  for (const [cube, own] of matches) {
    for (const { item, isMeasure } of named.get(cube)?.slice(0, MOST_MEASURES + 1) ?? []) {
      const isTold = own.some((one) =>
        isMeasure ? one.field === 'MEASURE' && one.item.key === item.key : one.field === 'TITLE',
      );
      if (!isTold) own.push(matchOf(listedCube(catalogue, cube), item, isMeasure));
    }
  }
  return matches;
}

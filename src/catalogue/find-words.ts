// Looks words up in the index. Whatever it gives is open to the caller.
import type { Field } from '../model/catalogue-index.js';
import type { Label } from '../model/headings.js';
import { getOrCreate } from '../model/maps.js';
import { correctionTo, fittingIn, patternFor, type Correction } from '../model/spelling.js';
import { isInJoined, joinWords, wordsOf, type WordQuery } from '../model/words.js';
import { each } from '../model/work.js';
import { askStores } from './index-stores.js';
import { cubesShowing, indexedDatasets, type IndexedDataset } from './indexed.js';
import type { KnownCube } from './listed.js';
import { oncePerCatalogue, type Catalogue } from './listing.js';
import { lineOf, placingIn, type Topic } from './topics.js';

/** A place where a word is. */
export interface Occurrence {
  readonly dataset: IndexedDataset;
  readonly cube: KnownCube;
  readonly field: Field;
  /** A section of the dataset's index, or a name in the table of contents. */
  readonly place: number | Label | Topic;
}

interface Named {
  readonly field: Field;
  readonly words: string;
  readonly groups: (readonly IndexedDataset[])[];
}

const labelWords = new WeakMap<Label, string>();

/** The table of contents changes without a new run, so its names are not in any run's index. */
const labelsIn = oncePerCatalogue(async (catalogue): Promise<Map<Label | Topic, Named>> => {
  const [datasets, placeOf] = await Promise.all([indexedDatasets(catalogue), placingIn(catalogue)]);
  const labels = new Map<Label, Named>();
  function add(label: Label | Topic, field: Field, group: readonly IndexedDataset[]): void {
    const words = getOrCreate(labelWords, label, () => {
      const texts = label.names.map(({ value }) => value);
      return joinWords([...texts, 'key' in label ? label.key : ''].flatMap(wordsOf));
    });
    getOrCreate(labels, label, () => ({ field, words, groups: [] })).groups.push(group);
  }
  const byTopic = new Map<Topic, IndexedDataset[]>();
  await catalogue.requestContext.inTurns(
    each(datasets, (dataset) => {
      const place = placeOf(dataset.owner.entry);
      if (place.names.length > 0) add(place, 'TITLE', [dataset]);
      getOrCreate(byTopic, place.topic, () => []).push(dataset);
    }),
  );
  for (const [topic, group] of byTopic) for (const up of lineOf(topic)) add(up, 'TOPIC', group);
  return labels;
});

/** For each query, where it occurs. */
export async function findWords(
  catalogue: Catalogue,
  queries: readonly WordQuery[],
): Promise<Occurrence[][]> {
  const { requestContext } = catalogue;
  const answers = await askStores(
    catalogue,
    await indexedDatasets(catalogue),
    async (store, byId, signal) => ({
      byId,
      sections: await store.find(queries, signal),
    }),
  );
  const labels = await labelsIn(catalogue);
  const found: Occurrence[][] = [];
  for (const [at, query] of queries.entries()) {
    const occurrences: Occurrence[] = [];
    found.push(occurrences);
    await requestContext.timedInTurn(() => {
      for (const { byId, sections } of answers) {
        for (const { id, section: place } of sections[at] ?? []) {
          const dataset = byId.get(id);
          const section = dataset?.index.card.sections[place];
          if (!dataset || !section) continue;
          for (const cube of cubesShowing(dataset, section))
            occurrences.push({ dataset, cube, field: section.field, place });
        }
      }
      for (const [place, { field, words, groups }] of labels) {
        for (const dataset of isInJoined(query, words) ? groups.flat() : [])
          for (const cube of dataset.cubes) occurrences.push({ dataset, cube, field, place });
      }
    });
  }
  return found;
}

export interface FoundWord {
  readonly query: WordQuery;
  readonly occurrences: readonly Occurrence[];
}

/**
 * The likeliest words that a mistyped one may stand for, the commonest first. Candidates come from
 * all the runs, closed ones too, so only where they occur for the caller decides between them.
 */
export async function findCorrections(catalogue: Catalogue, typed: string): Promise<FoundWord[]> {
  const pattern = patternFor(typed);
  if (!pattern) return [];
  const stored = await askStores(catalogue, await indexedDatasets(catalogue), (store, _, signal) =>
    store.wordsLike(pattern, signal),
  );
  const named = [...(await labelsIn(catalogue)).values()].map(({ words }) => words).join('');
  const corrections = new Map<string, Correction>();
  await catalogue.requestContext.timedInTurns(
    each([...new Set([...stored.flat(), ...fittingIn(named, pattern)])], (word) => {
      const correction = correctionTo(typed, word);
      if (correction) corrections.set(`${correction.word} ${correction.isPrefix}`, correction);
    }),
  );
  const all = [...corrections.values()].sort(
    (a, b) => a.cost - b.cost || (a.word < b.word ? -1 : 1),
  );
  for (const cost of new Set(all.map((one) => one.cost))) {
    const queries = all.filter((one) => one.cost === cost);
    const places = await findWords(catalogue, queries);
    const found = queries
      .map((query, at) => ({ query, occurrences: places[at] ?? [] }))
      .filter(({ occurrences }) => occurrences.length > 0);
    if (found.length > 0) return found.sort((a, b) => b.occurrences.length - a.occurrences.length);
  }
  return [];
}

// The cubes of a catalogue that some criteria keep, in order.
import { KuutioError } from '../model/errors.js';
import { nameOf } from '../model/language.js';
import { groupBy } from '../model/maps.js';
import { quote } from '../model/suggest.js';
import { hasPeriodBetween } from '../model/time/coverage.js';
import { parsePeriod } from '../model/time/parse-period.js';
import type { Period } from '../model/time/period.js';
import { usesOf, type ConceptUse } from './concepts.js';
import { cubesShowing, indexedDatasets, listedDatasets, type IndexedDataset } from './indexed.js';
import { languageFor, type KnownCube } from './listed.js';
import type { Catalogue, SubjectEntry } from './listing.js';
import { updatedAt } from './notes.js';
import { findTerms, scoresOf, WEIGHTS, type Term } from './rank.js';
import { lineOf, placingIn } from './topics.js';

export interface CubeCriteria {
  readonly text?: string | null;
  readonly subject?: string | null;
  /** The keys of topics, from the top down. */
  readonly topic?: readonly string[] | null;
  readonly concept?: string | null;
  readonly from?: string | null;
  readonly to?: string | null;
}

export interface FoundCubes {
  readonly catalogue: Catalogue;
  readonly cubes: readonly KnownCube[];
  readonly terms: readonly Term[];
  /** Those of the concept that was asked for. */
  readonly uses: readonly ConceptUse[];
}

export async function findCubes(catalogue: Catalogue, criteria: CubeCriteria): Promise<FoundCubes> {
  const { subject, topic, concept } = criteria;
  const text = criteria.text?.trim() || undefined;
  const days = daysOf(criteria, catalogue);
  const readsNodes = text !== undefined || concept != null || days !== undefined;
  const [datasets, terms, uses, placeOf] = await Promise.all([
    readsNodes ? indexedDatasets(catalogue) : listedDatasets(catalogue),
    text === undefined ? [] : findTerms(catalogue, text),
    concept == null ? [] : usesOf(catalogue, concept),
    topic ? placingIn(catalogue) : undefined,
  ]);

  return catalogue.requestContext.timedInTurn(() => {
    const scores = text === undefined ? undefined : scoresOf(terms);
    const users = concept == null ? undefined : new Set(uses.map(({ cube }) => cube));
    const kept: KnownCube[] = [];
    for (const dataset of datasets) {
      const { entry } = dataset.owner;
      if (subject != null && entry.version.subject !== subject) continue;
      const line = placeOf ? lineOf(placeOf(entry).topic) : [];
      if (topic?.some((key, at) => line[at + 1]?.key !== key)) continue;
      for (const cube of days ? cubesWithPeriods(dataset, ...days) : dataset.cubes)
        if ((scores?.has(cube) ?? true) && (users?.has(cube) ?? true)) kept.push(cube);
    }
    return { catalogue, cubes: bestFirst(catalogue, kept, scores), terms, uses };
  });
}

/** Of equal hits by title, the shortest title has the least else in it. Then the latest update wins. */
export function bestFirst(
  catalogue: Catalogue,
  cubes: readonly KnownCube[],
  scores?: ReadonlyMap<KnownCube, number>,
): KnownCube[] {
  return cubes
    .map((cube) => {
      const score = scores?.get(cube) ?? 0;
      const length =
        score > WEIGHTS.DESCRIPTION
          ? nameOf(cube.cube, languageFor(catalogue, cube.owner)).length
          : 0;
      // When a locked cube's run was added is open to all, but not what its source says.
      const time = (updatedAt(cube) ?? cube.owner.entry.version.addedAt)?.getTime() ?? 0;
      return { cube, score, length, time };
    })
    .sort((a, b) => b.score - a.score || a.length - b.length || b.time - a.time)
    .map(({ cube }) => cube);
}

/** The subject with the most hits comes first. */
export function countBySubject(
  catalogue: Catalogue,
  hits: readonly Pick<KnownCube, 'owner'>[],
): { subject: SubjectEntry; count: number }[] {
  return [...groupBy(hits, ({ owner }) => owner.entry.version.subject)]
    .map(([key, own]) => ({ subject: { catalogue, key }, count: own.length }))
    .sort((a, b) => b.count - a.count || (a.subject.key < b.subject.key ? -1 : 1));
}

/** The first and the last day that `from` and `to` allow. */
export function daysOf(
  { from, to }: CubeCriteria,
  { requestContext, languages: wanted }: Catalogue,
): [number, number] | undefined {
  if (from == null && to == null) return undefined;
  const languages = [...wanted, requestContext.service.lang];
  const read = (name: string, text: string): Period => {
    const parsed = parsePeriod(text, { languages });
    if (parsed) return parsed.period;
    const way = 'Write it as 2024, 2024-Q1, 2024-01 or 2024-01-31.';
    throw new KuutioError(
      'BAD_SELECTION',
      `\`${name}\` is ${quote(text)}, which is no period. ${way}`,
    );
  };
  const first = from == null ? -Infinity : read('from', from).start;
  const last = to == null ? Infinity : read('to', to).end;
  if (first <= last) return [first, last];
  throw new KuutioError('BAD_SELECTION', '`from` comes after `to`. Swap them.');
}

export function cubesWithPeriods(dataset: IndexedDataset, from: number, to: number): KnownCube[] {
  const found = dataset.index.card.sections
    .filter(
      ({ periods, hasUnreadPeriods }) =>
        hasUnreadPeriods ?? periods?.some((range) => hasPeriodBetween(range, from, to)),
    )
    .flatMap((section) => cubesShowing(dataset, section));
  return dataset.cubes.filter((cube) => found.includes(cube));
}

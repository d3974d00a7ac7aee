import type { Described } from '../model/dataset.js';
import { KuutioError } from '../model/errors.js';
import { holdsWords, nameOf, type Language } from '../model/language.js';
import { currentDatasets, type Catalogue, type DatasetEntry } from './catalogue.js';
import {
  cubesOf,
  measuresOf,
  openCube,
  openDataset,
  type CubeEntry,
  type NodeView,
} from './view.js';

export type SearchHit = CubeEntry | NodeView;

interface Candidate {
  readonly hit: SearchHit;
  readonly thing: Described;
  readonly language: Language;
}

/** Hits by their name in the caller's language come first, then those by a name in another. */
export async function search(catalogue: Catalogue, text: string): Promise<SearchHit[]> {
  if (catalogue.failure) throw catalogue.failure;
  const candidates: Candidate[] = [];
  // One at a time, so that a cold gateway does not load every dataset at once.
  for (const entry of currentDatasets(catalogue)) {
    candidates.push(...(await candidatesIn(entry).catch(passOverBroken)));
  }
  const matches = holdsWords(text);
  const own = candidates.filter(({ thing, language }) => matches(nameOf(thing, language)));
  const other = candidates.filter(({ thing }) =>
    thing.about.some(({ predicate, value }) => predicate === 'name' && matches(value)),
  );
  return [...new Set([...own, ...other])].map(({ hit }) => hit);
}

async function candidatesIn(entry: DatasetEntry): Promise<Candidate[]> {
  const owner = await openDataset(entry);
  const { language } = owner;
  const cubes = cubesOf(owner);
  const measures = await Promise.all(
    cubes
      .filter(({ locked }) => !locked)
      .map((cube) => openCube(cube).then(measuresOf, passOverBroken)),
  );
  return [
    ...cubes.map((hit) => ({ hit, thing: hit.cube, language })),
    ...measures.flat().map((hit) => ({ hit, thing: hit.node, language })),
  ];
}

function passOverBroken(error: unknown): [] {
  if (error instanceof KuutioError && error.extensions.code === 'BAD_DATASET') return [];
  throw error;
}

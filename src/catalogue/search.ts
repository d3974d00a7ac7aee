import type { Described } from '../model/dataset.js';
import { KuutioError } from '../model/errors.js';
import { holdsWords, nameOf, type Language } from '../model/language.js';
import { cubesOf } from './access.js';
import { currentDatasets, type Catalogue, type DatasetEntry } from './listing.js';
import { measuresOf, openCube, openDataset } from './view.js';
import type { CubeEntry, CubeView, DatasetView, NodeView } from './view.js';

interface Candidate<Hit> {
  readonly hit: Hit | CubeEntry | NodeView;
  readonly thing: Described;
  readonly language: Language;
}

/** What else a dataset has to be found, besides its cubes and measures. */
type Others<Hit> = (owner: DatasetView) => { hit: Hit; thing: Described }[];

/** Hits by their name in the caller's language come first, then those by a name in another. */
export async function search<Hit>(
  catalogue: Catalogue,
  text: string,
  others: Others<Hit>,
): Promise<(Hit | CubeEntry | NodeView)[]> {
  if (catalogue.failure) throw catalogue.failure;
  const found: Candidate<Hit>[][] = [];
  // One at a time, so that a cold gateway does not load every dataset at once.
  for (const entry of currentDatasets(catalogue)) {
    found.push(await candidatesIn(entry, others).catch(passOverBroken));
  }
  return catalogue.requestContext.timedInTurn(() => hitsAmong(found.flat(), text));
}

function hitsAmong<Hit>(
  candidates: readonly Candidate<Hit>[],
  text: string,
): Candidate<Hit>['hit'][] {
  const matches = holdsWords(text);
  const own = candidates.filter(({ thing, language }) => matches(nameOf(thing, language)));
  const other = candidates.filter(({ thing }) =>
    thing.about.some(({ predicate, value }) => predicate === 'name' && matches(value)),
  );
  return [...new Set([...own, ...other])].map(({ hit }) => hit);
}

async function candidatesIn<Hit>(
  entry: DatasetEntry,
  others: Others<Hit>,
): Promise<Candidate<Hit>[]> {
  const owner = await openDataset(entry);
  const { language } = owner;
  const cubes = cubesOf(owner);
  const views = await cubesThatOpen(owner);
  return entry.catalogue.requestContext.timedInTurn(() => [
    ...cubes.map((hit) => ({ hit, thing: hit.cube, language })),
    ...others(owner).map((other) => ({ ...other, language })),
    ...views.flatMap(measuresOf).map((hit) => ({ hit, thing: hit.node, language })),
  ]);
}

/** The cubes that are open to the caller, without those that are broken or down. */
export async function cubesThatOpen(owner: DatasetView): Promise<CubeView[]> {
  const unlocked = cubesOf(owner).filter(({ locked }) => !locked);
  return (await Promise.all(unlocked.map((cube) => openCube(cube).catch(passOverDown)))).flat();
}

export function passOverBroken(error: unknown): [] {
  if (error instanceof KuutioError && error.extensions.code === 'BAD_DATASET') return [];
  throw error;
}

/** A model has a database of its own, and one being down must not hide all other cubes. */
function passOverDown(error: unknown): [] {
  return error instanceof KuutioError && error.extensions.code === 'UNAVAILABLE'
    ? []
    : passOverBroken(error);
}

// What the index tells of one cube.
import type { Guarded, IndexedDimension } from '../model/catalogue-index.js';
import { required } from '../model/errors.js';
import { getOrCreate } from '../model/maps.js';
import type { PeriodRange } from '../model/time/coverage.js';
import type { DatasetVersion } from '../providers/provider.js';
import { indexLoaded } from './index-loaded.js';
import { cubesShowing, keptIndex, type IndexedDataset } from './indexed.js';
import type { KnownCube, ListedCube } from './listed.js';
import { oncePerCatalogue } from './listing.js';

/** A cube with its dataset's index. */
export interface IndexedCube {
  readonly dataset: IndexedDataset;
  /** As it is among the dataset's `cubes`. */
  readonly cube: KnownCube;
}

const indexesIn = oncePerCatalogue(() => new Map<DatasetVersion, Promise<IndexedDataset>>());

/** Of a cube of any run. */
export async function indexOfCube({ owner: { entry }, path }: ListedCube): Promise<IndexedCube> {
  const dataset = await getOrCreate(
    indexesIn(entry.catalogue),
    entry.version,
    async () =>
      (await keptIndex(entry)) ?? entry.catalogue.requestContext.track(indexLoaded(entry, true)),
  );
  return { dataset, cube: required(dataset.cubes.find((one) => one.path === path)) };
}

/** Whether the caller may see a part of the index in a cube. */
export function isShownIn({ dataset, cube }: IndexedCube, part: Guarded): boolean {
  return cubesShowing(dataset, part).includes(cube);
}

/** None while the cube is locked. */
export function dimensionsIn({ dataset, cube }: IndexedCube): readonly IndexedDimension[] {
  return cube.locked ? [] : (dataset.index.card.dimensions[dataset.cubes.indexOf(cube)] ?? []);
}

/** The periods that a cube's figures are from, as far as the caller may see them. */
export function periodsIn(indexed: IndexedCube): PeriodRange[] {
  const times = dimensionsIn(indexed).flatMap(({ key, isTime }) => (isTime ? key : []));
  return indexed.dataset.index.card.sections.flatMap(({ periods = [], dimension, ...guard }) =>
    times.some((key) => key === dimension) && isShownIn(indexed, guard) ? periods : [],
  );
}

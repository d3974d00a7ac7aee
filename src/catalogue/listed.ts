// Datasets, cubes and measures as the index lists them. A loaded one can stand wherever these do.
import type { CubeCard, DatasetCard, IndexItem } from '../model/catalogue-index.js';
import type { Language } from '../model/language.js';
import type { DatasetEntry } from './listing.js';
import type { Restriction } from './older-runs.js';
import type { CubeEntry } from './view.js';

export interface ListedDataset {
  readonly entry: DatasetEntry;
  readonly dataset: DatasetCard;
  readonly language: Language;
  readonly opened: ReadonlySet<string>;
  readonly restrictions?: ReadonlyMap<CubeCard, Restriction>;
}

/** Unless it `isLoaded`, its `about` has only `CARD_PREDICATES`. `openCube` loads it. */
export interface ListedCube {
  readonly owner: ListedDataset;
  readonly cube: CubeCard;
  readonly path: string;
  readonly locked: boolean;
}

export interface ListedMeasure {
  readonly cube: ListedCube;
  readonly item: IndexItem;
}

export function isLoaded(listed: ListedCube): listed is CubeEntry {
  return 'contents' in listed.cube;
}

// Datasets, cubes and measures as the index lists them. A loaded one can stand wherever these do.
import type { CubeCard, DatasetCard, IndexItem } from '../model/catalogue-index.js';
import { chooseLanguage, type Language } from '../model/language.js';
import { getOrCreate } from '../model/maps.js';
import { oncePerCatalogue, type Catalogue, type DatasetEntry } from './listing.js';
import type { Restriction } from './older-runs.js';
import type { CubeEntry } from './view.js';

/** What decides access to a dataset. It names no request, so requests can share one that has no passwords. */
export interface KnownDataset {
  readonly entry: Omit<DatasetEntry, 'catalogue'>;
  readonly dataset: DatasetCard;
  readonly opened: ReadonlySet<string>;
  readonly restrictions?: ReadonlyMap<CubeCard, Restriction>;
}

export interface KnownCube {
  readonly owner: KnownDataset;
  readonly cube: CubeCard;
  readonly path: string;
  readonly locked: boolean;
}

/** The same as one request serves it. */
export interface ListedDataset extends KnownDataset {
  readonly entry: DatasetEntry;
  readonly language: Language;
}

/** Unless it `isLoaded`, its `about` has only `CARD_PREDICATES`. `openCube` loads it. */
export interface ListedCube extends KnownCube {
  readonly owner: ListedDataset;
}

export interface ListedMeasure {
  readonly cube: ListedCube;
  readonly item: IndexItem;
}

export function isLoaded(listed: ListedCube): listed is CubeEntry {
  return 'contents' in listed.cube;
}

const languagesIn = oncePerCatalogue(() => new Map<string, Language>());

/** The language that the caller gets a dataset in. */
export function languageFor(
  catalogue: Catalogue,
  { dataset: { languages } }: KnownDataset,
): Language {
  const { service } = catalogue.requestContext;
  return getOrCreate(languagesIn(catalogue), languages.join(), () =>
    chooseLanguage(catalogue.languages, languages, service.lang),
  );
}

export function listedDataset(catalogue: Catalogue, known: KnownDataset): ListedDataset {
  return {
    ...known,
    entry: { ...known.entry, catalogue },
    language: languageFor(catalogue, known),
  };
}

const cubesIn = oncePerCatalogue(() => new Map<KnownCube, ListedCube>());

/** The same object throughout a request, so that the cube is opened once. */
export function listedCube(catalogue: Catalogue, known: KnownCube): ListedCube {
  return getOrCreate(cubesIn(catalogue), known, () => ({
    ...known,
    owner: listedDataset(catalogue, known.owner),
  }));
}

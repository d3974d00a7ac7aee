// What the catalogue knows of a dataset without loading it. It holds closed things too, each with
// the passwords that open it, and `src/catalogue` decides what a caller gets.
import type { Cube, Dataset } from './dataset.js';
import { nameIn, type Names } from './headings.js';
import type { Language } from './language.js';
import type { WordPattern } from './spelling.js';
import type { PeriodRange } from './time/coverage.js';
import type { Locks } from './tree.js';
import type { WordQuery } from './words.js';

/** Raise this when a run would be indexed differently. Gateways then index the stored runs anew. */
export const INDEX_VERSION = 2;

/** The predicates that may hold the publisher's number for a table, the likeliest first. */
export const ID_PREDICATES: readonly string[] = ['table_id', 'matrix', 'code'];

/** The predicates of a cube that its card holds. */
export const CARD_PREDICATES: readonly string[] = [
  'name',
  'description',
  'source',
  'updated',
  ...ID_PREDICATES,
];

/** What listings show of a cube, and what decides whether it is locked. */
export type CubeCard = Pick<
  Cube,
  'key' | 'about' | 'features' | 'passwords' | 'nodePasswords' | 'denied'
>;

/** Of the documents, it has only the summaries. */
export interface DatasetCard extends Pick<
  Dataset,
  'languages' | 'nodePasswords' | 'isFromTiku' | 'documents'
> {
  readonly cubes: readonly CubeCard[];
}

/** What a cube says of itself to all who may open it. That is never the ref of a guarded node. */
export function openAbout(
  { about }: CubeCard,
  { guardedRefs }: DatasetCard & Pick<Dataset, 'guardedRefs'>,
): Cube['about'] {
  return about.filter(
    ({ predicate, value }) => predicate === 'name' || !guardedRefs?.has(value.trim()),
  );
}

/** Who may see something: a caller to whom one of the cubes is open, and the locks within it. */
export interface Guarded {
  /** Their places among the dataset's cubes. */
  readonly cubes: readonly number[];
  readonly locks?: Locks;
}

/** A node, a dimension, or a text of the cube's own. */
export interface IndexItem {
  readonly key: string;
  readonly names: Names;
  readonly code?: string;
}

export function itemName({ names, code, key }: IndexItem, language: Language): string {
  return nameIn(names, language) ?? code ?? key;
}

export type Field = 'TITLE' | 'ID' | 'DESCRIPTION' | 'TOPIC' | 'DIMENSION' | 'MEASURE' | 'NODE';

/** Items of one kind that are open to the same callers. A word is found in a section as a whole. */
export interface Section extends Guarded {
  readonly field: Field;
  /** It is found even while the cube is locked. */
  readonly isPublic?: true;
  readonly periods?: readonly PeriodRange[];
  /** Set with `periods`: the key of their dimension. */
  readonly dimension?: string;
  /** It stands for a time dimension whose nodes are read only on demand. */
  readonly hasUnreadPeriods?: true;
}

export interface SectionItems {
  readonly dimension?: string;
  readonly hierarchy?: string;
  readonly items: readonly IndexItem[];
}

/** The part of a dataset's index that a gateway keeps in memory. */
export interface IndexCard extends DatasetCard {
  readonly sections: readonly Section[];
  /** The listed ones, in order. */
  readonly measures: readonly (IndexItem & Guarded)[];
  /** Those of each cube, without the measures'. */
  readonly dimensions: readonly (readonly IndexedDimension[])[];
  readonly conceptSets: readonly ConceptSet[];
}

export interface IndexedDimension extends IndexItem {
  /** It tells when the figures are from. */
  readonly isTime?: true;
}

/** The concepts of those nodes of a dimension that are open to the same callers. */
export interface ConceptSet extends Guarded {
  readonly dimension: string;
  /** As `packConcepts` writes them. */
  readonly packed: string;
}

/** Where a node is in its cube. */
export interface NodeAddress {
  readonly dimension: string;
  /** By default the dimension's first. */
  readonly hierarchy?: string | undefined;
  readonly key: string;
}

/** A concept as one dataset has it. Its key is its IRI. */
export interface IndexedConcept extends IndexItem {
  readonly broader: readonly string[];
  readonly uses: readonly (Guarded & NodeAddress)[];
  /** The nodes that it is above. `isHidden` if the way up passes a concept of a closed node. */
  readonly above: readonly (Guarded & { readonly isHidden: boolean })[];
}

/** The whole index of one dataset. */
export interface DatasetIndex {
  readonly card: IndexCard;
  /** For each of the card's sections. `itemWords` has the joined words of each item. */
  readonly contents: readonly (SectionItems & {
    readonly words: readonly string[];
    readonly itemWords: readonly string[];
  })[];
  readonly concepts: readonly IndexedConcept[];
}

/** A dataset's card, and where the rest of its index is. */
export interface IndexEntry {
  readonly card: IndexCard;
  readonly store: IndexStore;
  /** What the store knows it by. */
  readonly id: number;
}

export interface SectionAddress {
  readonly id: number;
  readonly section: number;
}

/** Holds the words, items and concepts of one or more datasets. */
export interface IndexStore {
  /** Whether its calls are statements, which count against a request's limits. */
  readonly isRemote: boolean;
  /** For each query, the sections that have such a word. */
  find(queries: readonly WordQuery[], signal?: AbortSignal): Promise<SectionAddress[][]>;
  /** All its words that fit a pattern, and perhaps others. */
  wordsLike(pattern: WordPattern, signal?: AbortSignal): Promise<string[]>;
  /** Of each section, the items that have one of the words, and perhaps others. */
  items(
    sections: readonly SectionAddress[],
    queries: readonly WordQuery[],
    signal?: AbortSignal,
  ): Promise<SectionItems[]>;
  concept(ref: string, signal?: AbortSignal): Promise<{ id: number; concept: IndexedConcept }[]>;
}

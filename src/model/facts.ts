import type { Paging } from './arrange.js';
import type { Position } from './box.js';
import type { Language } from './language.js';

/** One underlying row, by the keys of its fields. */
export type Fact = Readonly<Record<string, unknown>>;

export interface FactOrder {
  readonly field: string;
  readonly descending: boolean;
}

export interface FactQuery extends Paging {
  /** The facts must lie under all of these, which are of different dimensions. */
  readonly where: readonly Position[];
  /** Some of the reader's `fields`. */
  readonly fields: readonly string[];
  /** Null sorts by the facts' key. */
  readonly orderBy: string | null;
  readonly descending: boolean;
  /** What sorts the facts that are equal in `orderBy`. */
  readonly thenBy?: readonly FactOrder[] | undefined;
  readonly language: Language;
}

/** Reads the underlying rows of a cube with the feature FACTS. `signal` is as in `Backend.read`. */
export interface FactReader {
  readonly fields: readonly string[];
  /** Set where it gives and counts only what is open to the caller whom `Cube.contents` was told of. */
  readonly isConfined?: boolean;
  count(where: readonly Position[], signal?: AbortSignal): Promise<number>;
  list(query: FactQuery, signal?: AbortSignal): Promise<readonly Fact[]>;
  find(key: string, language: Language, signal?: AbortSignal): Promise<Fact | null>;
}

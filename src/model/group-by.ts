// A plain GROUP BY over a live cube's facts, for a client that wants records and not a grid.
import type { SplitSide } from './box.js';
import type { Cut } from './condition.js';
import type { Node } from './dataset.js';
import type { LevelQuery } from './live.js';
import type { Path } from './star.js';

export interface GroupBy {
  /** Several may be of one dimension. */
  readonly levels: readonly (Cut & LevelQuery)[];
  readonly side: SplitSide;
  /** None of them has a formula. */
  readonly measures: readonly Node[];
  /** Groups that are equal in these go by their keys. Left out, they come in any order. */
  readonly order?: readonly GroupSort[] | undefined;
  readonly first: number;
  readonly offset: number;
}

/** By the index of a measure, or by that of a key among the keys of all the levels' paths. */
export interface GroupSort {
  readonly by: 'measure' | 'key';
  readonly index: number;
  readonly descending: boolean;
}

export interface Grouped {
  /** How many groups have facts, before paging. */
  readonly total: number;
  readonly groups: readonly {
    readonly paths: readonly Path[];
    readonly values: readonly (string | null)[];
  }[];
  /** Each measure's value over no facts. */
  readonly blanks: readonly (string | null)[];
}

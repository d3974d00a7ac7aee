// A cube whose members are rows of a database, and are read when a request turns out to need them.
// Whatever here lacks an answer throws a `Restart`, and has the answer when the request runs again.
import type { Direction, Omit } from './arrange.js';
import type { NodeSet, Position, SplitSide } from './box.js';
import type { Condition, Cut } from './condition.js';
import type { Hierarchy, Node } from './dataset.js';
import type { GroupBy, Grouped } from './group-by.js';
import type { Language } from './language.js';
import type { Stored } from './number.js';
import type { ValueSource } from './slicer.js';
import type { Path } from './star.js';
import type { Work } from './work.js';
import type { ValueType } from './typed-value.js';

export interface LiveCube {
  /** Undefined for a hierarchy that is held whole, and is cut by lists of its nodes. */
  membersOf(hierarchy: Hierarchy): LiveMembers | undefined;
  /** For such a hierarchy: reads its members again, unless they were read for this very request. */
  refresh?(hierarchy: Hierarchy): void;
  /** The cells that have facts. Undefined where one that has none might be wanted too. */
  groups(query: GroupQuery): Work<readonly GroupCell[] | undefined>;
  /** Plain GROUP BYs: each group that has facts, with several measures. */
  groupBy(queries: readonly GroupBy[]): readonly Grouped[];
  /** Whether an outer join gives a hierarchy members that have no facts. */
  keepsMembers(hierarchy: Hierarchy): boolean;
  typeOf(source: Pick<ValueSource, 'node' | 'field'>): ValueType;
}

/** A large level has too many members to read for a page of them. So have those below it. */
export interface LiveMembers {
  readonly levels: readonly LevelKeys[];
  /** The members that stand for each concept, by its IRI. */
  readonly concepts: ReadonlyMap<string, readonly Path[]>;
  /** Whether a level is large and has not been read. If not, the hierarchy has all its members. */
  isLarge(depth: number): boolean;
  /** Puts the levels down to a depth in the hierarchy. By default, all that memory can hold. */
  readLevels(depth?: number): void;
  /** The same without the large ones. Gives the depth that was reached. */
  readSmallLevels(depth?: number): number;
  /** Reads the small levels again, unless they were read for this very request. */
  refresh(): void;
  /** Asks the database. The members and their ancestors are then in the hierarchy. */
  find(query: MemberQuery): readonly Node[];
  /** How many members a level has under each one above it, by that one's key. */
  childCounts(depth: number): ReadonlyMap<string, number>;
  /**
   * Tells that some nodes were all the members to meet a condition, when they were read. Their cells
   * are then read by the condition, and a member that has come since makes the request start again.
   * It replaces an earlier one of the same `name`.
   */
  watch(level: LevelQuery, nodes: readonly Node[], name?: string): void;
}

/** What decides whether a selection on a level can be a condition. */
export interface LevelKeys {
  readonly type: 'number' | 'date' | 'other';
  /** Whether its members are shown in the order of their keys. */
  readonly isAscending: boolean;
  /** The predicates that its columns alone give to its members. */
  readonly predicates: readonly string[];
}

/** The members of one level that meet a condition. */
export interface LevelQuery {
  readonly depth: number;
  readonly condition: Condition;
}

export interface MemberQuery extends LevelQuery {
  /** Only the members that have facts within these, which may be of any hierarchy. */
  readonly cuts?: readonly Cut[];
  /** Members that end a range in the order that is shown, where that is not the order of keys. */
  readonly from?: Path;
  readonly to?: Path;
  readonly first?: number | null;
  readonly last?: number | null;
  readonly offset?: number | null;
  /** Set where all who meet the condition are known to have facts, which saves looking for those. */
  readonly haveFacts?: boolean;
  /** For a level that is shown in the order of its names. */
  readonly language: Language;
}

/** Stands for each member of a level that meets a condition, without listing them. */
export interface OpenLevel extends LevelQuery, Cut {
  readonly within?: NodeSet | undefined;
}

export interface GroupQuery {
  /** As in a box: the positions on each dimension. */
  readonly lists: readonly (readonly (Position | OpenLevel)[])[];
  /** The indexes of the dimensions that vary, outermost first. Equal values go by their keys. */
  readonly axes: readonly number[];
  readonly side?: SplitSide | undefined;
  readonly omit: Omit;
  /** Keeps at least so many of the highest or lowest, in that order. */
  readonly top?: { readonly order: Direction; readonly count: number } | undefined;
  /** More cells than this are an error. */
  readonly most: number;
}

export interface GroupCell {
  /** Its position on each dimension. On an open level that is the member's path. */
  readonly at: readonly (Position | Path)[];
  readonly stored: Stored;
}

import type { Direction } from './arrange.js';
import { pathOf, under, type Cut } from './condition.js';
import type { Hierarchy, Node } from './dataset.js';
import { required } from './errors.js';
import type { FactReader } from './facts.js';
import type { LevelQuery } from './live.js';
import { getOrCreate } from './maps.js';
import type { Stored } from './number.js';
import type { RunStatement } from './restart.js';
import type { Selection } from './selection.js';

/** Several nodes of one hierarchy, aggregated together. Only cubes with SET_FILTERS get these. */
export interface NodeSet {
  readonly members: readonly Node[];
  /** In a live cube: the condition that it stands for. Its members are then read only on demand. */
  readonly cut?: Cut & LevelQuery & { currentMembers(): readonly Node[] };
  /** In a live cube: makes it the part of its one member that lies within another set. */
  readonly within?: NodeSet;
  /** What it was made from, which may name periods that have no member. */
  readonly selection?: Selection;
}

/** Where a cell stands on one dimension. */
export type Position = Node | NodeSet;

/** One side of a split: the facts that lie under all the positions of a cut, or all the others. */
export interface SplitSide {
  readonly cut: readonly Position[];
  readonly inside: boolean;
  /** Cuts beside the split, which hold on both of its sides. */
  readonly within?: readonly Position[];
}

/** Distinct positions for each of a cube's dimensions. It stands for all their combinations. */
export type Box = readonly (readonly Position[])[] & { readonly side?: SplitSide };

/** The cells of a box, the last dimension varying fastest. An empty cell is null or left out. */
export interface Block {
  readonly raw: readonly (string | null | undefined)[];
  readonly status?: readonly (string | null | undefined)[];
  readonly note?: readonly (string | null | undefined)[];
}

/** A stored cell, at the keys of its nodes in the order of the cube's dimensions. */
export interface ScannedCell {
  readonly keys: readonly string[];
  readonly stored: Stored;
}

/** Reads the cells of one cube. */
export interface Backend {
  /**
   * Gets everything that one operation needs, and answers with a block for each box. No box is
   * empty, and access has been checked. A cell's value must not depend on what else is asked.
   * `signal` tells when the answer is no longer wanted.
   */
  read(boxes: readonly Box[], signal?: AbortSignal): Promise<readonly Block[]>;
  /**
   * Set where cells are worked out from facts. A cell that nobody asked for may then cost a scan,
   * so boxes come as they were asked, not merged. And they may have a `side`.
   */
  readonly aggregates?: boolean;
  /**
   * Finds the cells of a box that have the highest or lowest values, without reading the others. It
   * gives `count` of them by their index in the box, fewer if there are no more numbers, and where
   * values are equal as doubles, any of those. Undefined if it cannot tell.
   */
  extremes?(
    box: Box,
    order: Direction,
    count: number,
    signal?: AbortSignal,
  ): Promise<ReadonlyMap<number, Stored> | undefined>;
  /**
   * Lists every stored cell once, in pages, each read through `statement` when it is asked for. Those
   * of closed nodes are dropped afterwards. Without it, a whole cube is read box by box.
   */
  scan?(statement: RunStatement): AsyncIterable<readonly ScannedCell[]>;
  /** The same cells without their `note`, where that is quicker to read. */
  readonly withoutRemarks?: Backend;
  /** For a cube with the feature FACTS. */
  readonly facts?: FactReader;
}

export function isSet(position: Position): position is NodeSet {
  return 'members' in position;
}

export function membersOf(position: Position): readonly Node[] {
  return isSet(position) ? position.members : [position];
}

export function hierarchyOf(position: Position): Hierarchy {
  return (isSet(position) && position.cut?.hierarchy) || required(membersOf(position)[0]).hierarchy;
}

/** The node that a position is, or is a part of. */
export function soleNodeOf(position: Position): Node | undefined {
  const members = membersOf(position);
  return members.length === 1 ? members[0] : undefined;
}

const parts = new WeakMap<NodeSet, Map<Position, NodeSet>>();

/** The part of a node that lies within a set, such as a year's months in a range. */
export function partOf(position: Position, within: NodeSet | undefined): Position {
  if (!within || (!isSet(position) && !position.holdsValues)) return position;

  const known = getOrCreate(parts, within, () => new Map<Position, NodeSet>());
  return getOrCreate(known, position, () => ({
    get members() {
      return membersOf(position);
    },
    cut: isSet(position) ? position.cut : undefined,
    within,
  }));
}

export function withinOf(position: Position | null | undefined): NodeSet | undefined {
  return position && isSet(position) ? position.within : undefined;
}

export function cutOf(position: Position): Cut {
  if (isSet(position) && position.cut) return position.cut;
  return { hierarchy: hierarchyOf(position), condition: under(membersOf(position).map(pathOf)) };
}

export function volumeOf(lists: readonly { readonly length: number }[]): number {
  return lists.reduce((volume, list) => volume * list.length, 1);
}

/** How far apart the neighbours in each list lie when the last list varies fastest. */
export function stridesOf(lists: readonly { readonly length: number }[]): number[] {
  return lists.map((_, index) => volumeOf(lists.slice(index + 1)));
}

/** Every sum of one number from each list, the last list varying fastest. */
export function sumsOf(lists: readonly (readonly number[])[]): Float64Array {
  let sums = new Float64Array(1);
  for (const list of lists) {
    const next = new Float64Array(sums.length * list.length);
    let at = 0;
    for (const sum of sums) for (const term of list) next[at++] = sum + term;
    sums = next;
  }
  return sums;
}

import type { Direction } from './arrange.js';
import type { Node } from './dataset.js';
import type { FactReader } from './facts.js';
import type { Stored } from './number.js';

/** Several nodes of one hierarchy, aggregated together. Only cubes with SET_FILTERS get these. */
export interface NodeSet {
  readonly members: readonly Node[];
}

/** Where a cell stands on one dimension. */
export type Position = Node | NodeSet;

/** One side of a split: the facts that lie under all the positions of a cut, or all the others. */
export interface SplitSide {
  readonly cut: readonly Position[];
  readonly inside: boolean;
}

/** Distinct positions for each of a cube's dimensions. It stands for all their combinations. */
export type Box = readonly (readonly Position[])[] & { readonly side?: SplitSide };

/** The cells of a box, the last dimension varying fastest. An empty cell is null or left out. */
export interface Block {
  readonly raw: readonly (string | null | undefined)[];
  readonly status?: readonly (string | null | undefined)[];
  readonly note?: readonly (string | null | undefined)[];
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
  /** For a cube with the feature FACTS. */
  readonly facts?: FactReader;
}

export function isSet(position: Position): position is NodeSet {
  return 'members' in position;
}

export function membersOf(position: Position): readonly Node[] {
  return isSet(position) ? position.members : [position];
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

// A move takes each cell of a grid along one dimension. The cells that it leads to are one more
// grid, made for the whole list at once. Roll-ups, shares, drills, shifts, confidence limits, top
// lists and formulas are all moves.
import { isSet, partOf, type Position } from '../model/box.js';
import { required } from '../model/errors.js';
import { getOrCreate } from '../model/maps.js';
import type { Cell } from './cell.js';
import type { Grid } from './grid.js';

export interface Move {
  readonly dimension: number;
  /** Where a position leads. It is given null where no selection is on the dimension. */
  to(position: Position | null): readonly Position[];
  /** Where a position leads as it stands, cuts and all. If this gives nothing, `to` says. */
  partsOf?(position: Position): readonly Position[] | undefined;
  /** Set where it leads to the same nodes from anywhere, out of any cut. */
  readonly startsAnew?: boolean;
  /** The order of the new axis, if it is not that in which positions are first reached. */
  readonly order?: readonly Position[];
  /** What `Grid.shown` is to be. Without it, the new cells are a direct read. */
  readonly shown?: readonly string[] | undefined;
}

/** The places that one position leads to on the new axis, or why it leads nowhere. */
type Targets = readonly number[] | Failure;

/** An error that is kept, to be thrown for each cell that meets it. */
export interface Failure {
  readonly error: unknown;
}

/** The grid that a move leads to from another, and the way from each cell to its new ones. */
export class Derived {
  readonly #targets: readonly Targets[];
  /** How far apart the neighbours on the moved dimension lie, in either grid. */
  readonly stride: number;
  readonly #width: number;
  readonly #make: () => Grid;
  #grid: Grid | undefined;

  constructor(source: Grid, move: Move) {
    const { dimension, shown } = move;
    const { axes, coordinate, strides } = source;
    const axis = axes.findIndex((one) => one.dimension === dimension);
    const places = new Map(move.order?.map((position, place) => [position, place]));
    const placeOf = (one: Position): number => getOrCreate(places, one, () => places.size);
    // Many positions may lead to one and the same long list.
    const known = new Map<readonly Position[], number[]>();
    this.#targets = (axes[axis]?.nodes ?? [coordinate[dimension] ?? null]).map((position) => {
      try {
        const targets = targetsFrom(move, position);
        if (targets.length < 2) return targets.map(placeOf);
        return getOrCreate(known, targets, () => targets.map(placeOf));
      } catch (error) {
        return { error };
      }
    });
    this.stride = strides[axis] ?? 1;
    this.#width = places.size;
    const moved = { dimension, nodes: [...places.keys()] };
    this.#make = () =>
      source.with({ axes: axis < 0 ? [...axes, moved] : axes.with(axis, moved), shown });
  }

  /** Made on first use, so that a move that leads nowhere is no read. */
  get grid(): Grid {
    return (this.#grid ??= this.#make());
  }

  /** Throws if the move failed from any position. */
  check(): void {
    for (const targets of this.#targets) if ('error' in targets) throw targets.error;
  }

  /** The places on the new axis that a cell leads to. */
  targetsOf(index: number): readonly number[] {
    const targets = required(this.#targets[Math.floor(index / this.stride) % this.#targets.length]);
    if ('error' in targets) throw targets.error;
    return targets;
  }

  /** The index of the new cell that is at a place on the new axis, and like an old one in all else. */
  indexAt(index: number, place: number): number {
    const stride = this.stride;
    const outer = Math.floor(index / (stride * this.#targets.length));
    return (outer * this.#width + place) * stride + (index % stride);
  }

  /** Reads the new cell that is an old one's `nth` target. */
  readFrom<T>(index: number, nth: number, read: (index: number) => T): T | null {
    const place = this.targetsOf(index)[nth];
    return place === undefined ? null : read(this.indexAt(index, place));
  }

  cellFrom(index: number): Cell | null {
    return this.readFrom(index, 0, (at) => ({ grid: this.grid, index: at }));
  }

  cellsFrom(index: number): Cell[] {
    return this.targetsOf(index).map((place) => ({
      grid: this.grid,
      index: this.indexAt(index, place),
    }));
  }
}

/** A move from a part of a node stays within its cut. One from a condition goes by its members. */
function targetsFrom(move: Move, position: Position | null): readonly Position[] {
  const parts = position && move.partsOf?.(position);
  if (parts) return parts;
  if (!position || !isSet(position) || move.startsAnew) return move.to(position);
  const { cut, within } = position;
  if (!cut && !within) return move.to(position);
  const members = cut?.currentMembers() ?? position.members;
  const [first, second] = members;
  return first ? move.to(second ? { members } : first).map((one) => partOf(one, within)) : [];
}

/** Makes a move from a grid once, however many of its cells take it. `key` tells moves apart. */
export function derive(source: Grid, key: string, moveOf: (source: Grid) => Move): Derived {
  const derived = source.derived?.get(key) ?? deriveAnew(source, key, moveOf);
  if ('error' in derived) throw derived.error;
  return derived;
}

function deriveAnew(source: Grid, key: string, moveOf: (source: Grid) => Move): Derived | Failure {
  let derived: Derived | Failure;
  try {
    derived = source.view.requestContext.timed(() => new Derived(source, moveOf(source)));
  } catch (error) {
    derived = { error };
  }
  (source.derived ??= new Map()).set(key, derived);
  return derived;
}

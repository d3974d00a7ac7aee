import { admitRead } from '../catalogue/access.js';
import type { CubeView } from '../catalogue/view.js';
import { stridesOf, volumeOf, type Position } from '../model/box.js';
import type { Node } from '../model/dataset.js';
import { required } from '../model/errors.js';
import type { Stored } from '../model/number.js';
import { readWithFormulas } from './computed/evaluate.js';
import { defaultPosition, noDefault, type Coordinate } from './coordinate.js';
import type { Derived, Failure } from './derive.js';

/** Distinct positions on the cube's dimension at an index. */
export interface GridAxis<P extends Position = Node> {
  readonly dimension: number;
  readonly nodes: readonly P[];
}

/** What the cells of a grid hold, by index. */
export type GridValues = (index: number) => Stored;

/**
 * Every combination of some axes' positions at a coordinate, the last axis varying fastest. All cells
 * belong to a grid, and all values are read through one, as a single box.
 */
export class Grid {
  readonly size: number;
  /** For each axis, how far apart its neighbours lie. */
  readonly strides: readonly number[];
  /** The grids that moves lead to from this one, for `derive` to keep. */
  derived: Map<string, Derived | Failure> | undefined;
  /** For each dimension, the index of its axis, or -1. */
  readonly #axisOn: readonly number[];
  readonly #defaults: Node[] = [];
  #isCounted = false;
  #reading: Promise<void> | undefined;
  #values: GridValues | undefined;

  constructor(
    readonly view: CubeView,
    readonly coordinate: Coordinate,
    readonly axes: readonly GridAxis<Position>[] = [],
    /** Given for cells that a summary shows: the links of their measures that it shows too. */
    readonly shown?: readonly string[],
    /** Given where the values have been found some other way, and its cells counted. */
    values?: GridValues,
  ) {
    if (values) [this.#values, this.#reading, this.#isCounted] = [values, Promise.resolve(), true];
    if (!shown) admitRead(view);
    const lists = axes.map((axis) => axis.nodes);
    this.size = volumeOf(lists);
    this.strides = stridesOf(lists);
    this.#axisOn = coordinate.map((_, at) => axes.findIndex(({ dimension }) => dimension === at));
    if (this.size > view.requestContext.limits.maxCells) this.count();
  }

  /** Counts its cells against the request's limit, once: when they are first listed or read. */
  count(): void {
    if (this.#isCounted) return;
    this.#isCounted = true;
    this.view.requestContext.spend(this.size);
  }

  /** A grid that is like this one in all else, and has not been read. */
  with(changes: Partial<Pick<Grid, 'view' | 'coordinate' | 'axes' | 'shown'>>): Grid {
    const { view = this.view, coordinate = this.coordinate, axes = this.axes } = changes;
    return new Grid(view, coordinate, axes, 'shown' in changes ? changes.shown : this.shown);
  }

  /** The same cells, with values that have been found some other way. */
  filledWith(values: GridValues): Grid {
    return new Grid(this.view, this.coordinate, this.axes, this.shown, values);
  }

  get isRead(): boolean {
    return this.#values !== undefined;
  }

  get isAsked(): boolean {
    return this.#reading !== undefined;
  }

  /** It may be started with others and never be waited for, if one of those fails first. */
  read(): Promise<void> {
    if (!this.#reading) (this.#reading = this.#load()).catch(() => {});
    return this.#reading;
  }

  async #load(): Promise<void> {
    this.count();
    this.#values = await readWithFormulas(this);
  }

  /** What a cell holds. The grid must have been read. */
  stored(index: number): Stored {
    return required(this.#values)(index);
  }

  /** Where the selections have put a cell on one dimension. */
  given(index: number, dimension: number): Position | null {
    const axis = this.#axisOn[dimension] ?? -1;
    if (axis < 0) return this.coordinate[dimension] ?? null;
    const { nodes } = required(this.axes[axis]);
    return required(nodes[Math.floor(index / required(this.strides[axis])) % nodes.length]);
  }

  /** Where cells stand on a dimension that no selection is on: at its default node, else its root. */
  standIn(dimension: number): Node {
    const owner = required(this.view.dimensions[dimension]);
    return (this.#defaults[dimension] ??=
      defaultPosition(this.view, owner) ?? owner.hierarchies[0].root);
  }

  /** Where the cells stand on a dimension. It is an error if neither they nor a default say. */
  positionsOn(dimension: number): readonly Position[] {
    const axis = this.axes[this.#axisOn[dimension] ?? -1];
    if (axis) return axis.nodes;
    const owner = required(this.view.dimensions[dimension]);
    const position = this.coordinate[dimension] ?? defaultPosition(this.view, owner);
    if (!position) throw noDefault(this.view, owner);
    return [position];
  }
}

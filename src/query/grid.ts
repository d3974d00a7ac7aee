import { admitRead } from '../catalogue/access.js';
import type { CubeView } from '../catalogue/view.js';
import { isSet, stridesOf, sumsOf, volumeOf, type Block, type Position } from '../model/box.js';
import type { Node } from '../model/dataset.js';
import { required } from '../model/errors.js';
import type { Stored } from '../model/number.js';
import { givesValues } from '../model/tree.js';
import { defaultPosition, noDefault, type Coordinate } from './coordinate.js';
import { loaderOf } from './loader.js';

/** Distinct nodes of the cube's dimension at an index. */
export interface GridAxis {
  readonly dimension: number;
  readonly nodes: readonly Node[];
}

const EMPTY: Stored = { raw: null, status: null };

/**
 * Every combination of some axes' nodes at a coordinate, the last axis varying fastest. All cells belong
 * to a grid, and all values are read through one, as a single box.
 */
export class Grid {
  readonly size: number;
  readonly #strides: readonly number[];
  #reading: Promise<void> | undefined;
  #values: { readonly block: Block; readonly offsets: readonly number[] } | undefined;

  constructor(
    readonly view: CubeView,
    readonly coordinate: Coordinate,
    readonly axes: readonly GridAxis[] = [],
    /** Given for cells that a summary shows: the links of their measures that it shows too. */
    readonly shown?: readonly string[],
  ) {
    if (!shown) admitRead(view);
    const lists = axes.map((axis) => axis.nodes);
    this.size = volumeOf(lists);
    this.#strides = stridesOf(lists);
    view.requestContext.spend(this.size);
  }

  get isRead(): boolean {
    return this.#values !== undefined;
  }

  read(): Promise<void> {
    return (this.#reading ??= this.#load());
  }

  /** What a cell holds. The grid must have been read. */
  stored(index: number): Stored {
    const { block, offsets } = required(this.#values);
    const offset = offsets[index] ?? -1;
    if (offset < 0) return EMPTY;
    return { raw: block.raw[offset] ?? null, status: block.status?.[offset] ?? null };
  }

  /** Where the selections have put a cell on one dimension. */
  given(index: number, dimension: number): Position | null {
    const axis = this.axes.findIndex((one) => one.dimension === dimension);
    if (axis < 0) return this.coordinate[dimension] ?? null;
    const { nodes } = required(this.axes[axis]);
    return required(nodes[Math.floor(index / required(this.#strides[axis])) % nodes.length]);
  }

  async #load(): Promise<void> {
    const { view, axes, coordinate } = this;
    const asked = view.dimensions.map((dimension, index): readonly Position[] => {
      const axis = axes.find((one) => one.dimension === index);
      if (axis) return axis.nodes;
      const position = coordinate[index] ?? defaultPosition(view, dimension);
      if (!position) throw noDefault(view, dimension);
      return [position];
    });
    const readable = asked.map((positions) => positions.map((one) => readableAt(view, one)));
    const box = readable.map((positions) => positions.filter((one) => one !== undefined));
    if (volumeOf(box) === 0) {
      this.#values = { block: { raw: [] }, offsets: [] };
      return;
    }

    const loaded = await loaderOf(view.requestContext, view.backend).load(
      view.split ? Object.assign(box, { side: view.split.side }) : box,
    );
    // Offsets come from the box that was asked for, because a merged block may hold more cells.
    const offsetsOn = (dimension: number): number[] => {
      const offsets = required(loaded.offsets[dimension]);
      return required(readable[dimension]).map((one) =>
        one ? required(offsets.get(one)) : -Infinity,
      );
    };
    const varying = axes.map((axis) => axis.dimension);
    const fixed = [...asked.keys()].filter((dimension) => !varying.includes(dimension));
    this.#values = { block: loaded.block, offsets: sumsOf([...fixed, ...varying].map(offsetsOn)) };
  }
}

/** What to ask the backend for, or nothing where the cells at a position are empty to this caller. */
function readableAt(view: CubeView, position: Position): Position | undefined {
  const own = view.widened ? view.widened.own(position) : position;
  return own && (isSet(own) || own.parent || givesValues(view.tree(own.hierarchy), own))
    ? own
    : undefined;
}

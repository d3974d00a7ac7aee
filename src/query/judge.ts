// Which cell a node of a top list is judged by.
import type { Direction } from '../model/arrange.js';
import { membersOf, stridesOf } from '../model/box.js';
import { MEASURE, type Node } from '../model/dataset.js';
import { KuutioError, required } from '../model/errors.js';
import { valueOf, type Stored } from '../model/number.js';
import type { Selection } from '../model/selection.js';
import { badSelection } from '../model/suggest.js';
import { isAxisNamed, type Axis } from './axis.js';
import { measureNodeOf, positionIn, type Cell } from './cell.js';
import {
  defaultPosition,
  dimensionIndex,
  emptyCoordinate,
  noDefault,
  selectFrom,
} from './coordinate.js';
import { derive, type Move } from './derive.js';
import type { Slice } from './slice.js';

export interface TopOptions {
  readonly dimension: string;
  readonly first?: number | null;
  readonly order?: Direction | null;
  readonly min?: number | null;
  readonly max?: number | null;
  readonly at?: readonly Selection[] | null;
}

export interface Top {
  readonly slice: Slice;
  others(): Slice | null;
}

export function isInRange({ raw }: Stored, { min, max }: TopOptions): boolean {
  const value = valueOf(raw);
  return value === null ? (min ?? max) == null : value >= (min ?? value) && value <= (max ?? value);
}

/** For each place on the axis, the cell that `at` moves from. The other axes are held at one node. */
export function judgedCells(
  slice: Slice,
  axis: Axis,
  at: readonly Selection[],
): (place: number) => Cell {
  const own = at.find(({ dimension }) => isAxisNamed(axis, dimension));
  if (own)
    throw badSelection(own.dimension, 'is on the axis that is ranked. Leave it out of `at`.');
  const strides = stridesOf(slice.axes.map(({ nodes }) => nodes));
  const strideOf = (one: Axis): number => required(strides[slice.axes.indexOf(one)]);
  const fixes: { readonly name: string; readonly node: Node }[] = [];
  let start = 0;
  for (const other of slice.axes.filter((one) => one !== axis)) {
    const selection = at.find(({ dimension }) => isAxisNamed(other, dimension));
    if (other.dimension.key === MEASURE) {
      const cells = other.nodes.map((_, place) => slice.cell(place * strideOf(other)));
      start += strideOf(other) * placeOfMeasure(cells, selection);
    }
    const { grid } = slice.cell(start);
    const dimension = dimensionIndex(grid.view, other.dimension.key);
    const owner = required(grid.view.dimensions[dimension]);
    const first = required(membersOf(positionIn(slice.cell(start), dimension))[0]);
    const isOwn = other.nodes.length === 1 || owner.key === MEASURE;
    const held = isOwn ? first : defaultPosition(grid.view, owner);
    // `last: 1` means the latest of all, and not the last under whichever node the axis starts with.
    const node = selection ? first.hierarchy.root : held;
    if (!node) throw noDefault(grid.view, owner);
    fixes.push({ name: other.dimension.key, node });
  }
  return (place) => {
    let cell = slice.cell(start + place * strideOf(axis));
    for (const { name, node } of fixes) {
      const { grid, index } = cell;
      const move = (): Move => ({ dimension: dimensionIndex(grid.view, name), to: () => [node] });
      cell = required(derive(grid, `fix\0${name}\0${node.key}`, move).cellFrom(index));
    }
    return cell;
  };
}

/** Which of the cells along the axis of measures a node is judged by. */
function placeOfMeasure(cells: readonly Cell[], selection: Selection | undefined): number {
  const [meant, ...others] = cells.filter((cell) => isMeant(cell, selection));
  if (others.some(({ grid }) => grid !== meant?.grid)) {
    throw new KuutioError('AMBIGUOUS', '`at` fits a measure in several cubes. Pick one by `refs`.');
  }
  return meant ? cells.indexOf(meant) : 0;
}

/** Whether a cell's measure is the one that a selection names, or without one, its cube's default. */
function isMeant(cell: Cell, selection: Selection | undefined): boolean {
  const { view } = cell.grid;
  const node = measureNodeOf(cell);
  if (!selection) return !view.widened && node === cell.grid.standIn(view.dimensions.length - 1);
  try {
    return selectFrom(view, emptyCoordinate(view), selection).includes(node);
  } catch (error) {
    // Of cubes that stand side by side, only some have the measure.
    if (error instanceof KuutioError && error.extensions.code === 'NOT_FOUND') return false;
    throw error;
  }
}

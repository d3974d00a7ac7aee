import { page, sortByValue, type Direction } from '../model/arrange.js';
import { membersOf, partOf, stridesOf, type Position } from '../model/box.js';
import { ALWAYS } from '../model/condition.js';
import { MEASURE, type Node } from '../model/dataset.js';
import { KuutioError, required } from '../model/errors.js';
import { valueOf, type Stored } from '../model/number.js';
import type { Selection } from '../model/selection.js';
import { badSelection } from '../model/suggest.js';
import { tabulate } from '../model/work.js';
import { findAxis, isAxisNamed, type Axis } from './axis.js';
import { measureNodeOf, positionIn, storedIn, type Cell } from './cell.js';
import {
  defaultPosition,
  dimensionIndex,
  emptyCoordinate,
  noDefault,
  selectFrom,
} from './coordinate.js';
import { derive, type Move } from './derive.js';
import { listCells } from './list-cells.js';
import { narrowed, othersOf, othersOn } from './narrow-slice.js';
import { listedAxis, type AxisPlan } from './select-axis.js';
import { moveCell } from './select-from-cell.js';
import { contextOf, denseSlice, outlineOf, plannedSlice } from './slice.js';
import type { Slice, SlicePlan } from './slice.js';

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

/** Narrows and sorts one axis by its values. Only the cells that it is judged by are read for that. */
export async function topOf(whole: Slice, options: TopOptions): Promise<Top> {
  const { first } = options;
  const slice = whole.paged && first != null ? whole.paged.slice : whole;
  page([], options);
  if (slice.plan) return topOfPlan(slice.plan, options);
  const axis = findAxis(slice, options.dimension);
  const requestContext = contextOf(slice);
  if (slice.size === 0) return { slice, others: () => null };

  const judge = judgedCells(slice, axis, options.at ?? []);
  const starts = await requestContext.inTurns(tabulate(axis.nodes.length, judge));
  const judged: Cell[] = [];
  for (const start of starts) {
    const moved = moveCell(start, options.at ?? []);
    judged.push(moved instanceof Promise ? await moved : moved);
  }
  await Promise.all([...new Set(judged.map(({ grid }) => grid))].map((grid) => grid.read()));
  const storedAt = (place: number): Stored => storedIn(required(judged[place]));
  const within = [...judged.keys()].filter((place) => isInRange(storedAt(place), options));
  const sorted = await requestContext.inTurns(
    sortByValue(within, storedAt, options.order ?? 'DESC'),
  );
  const kept = page(sorted, options);
  return { slice: narrowed(slice, axis, kept), others: () => othersOf(slice, axis, kept) };
}

function isInRange({ raw }: Stored, { min, max }: TopOptions): boolean {
  const value = valueOf(raw);
  return value === null ? (min ?? max) == null : value >= (min ?? value) && value <= (max ?? value);
}

/** The same for a slice that is too large to lay out. The axis is ranked as a slice of its own. */
async function topOfPlan(plan: SlicePlan, options: TopOptions): Promise<Top> {
  const { view } = plan;
  const { first, min, max } = options;
  const order = options.order ?? 'DESC';
  const outline = outlineOf(plan);
  const place = outline.axes.indexOf(findAxis(outline, options.dimension));
  const ranked = required(plan.axes[place]);
  // Of the other axes it only matters whether they have more than one node.
  const sample = (axis: AxisPlan): readonly Position[] => {
    const { level, isOpen, dimension } = axis;
    if (dimension === view.dimensions.length - 1) return axis.positions();
    if (!level || !isOpen || (axis !== ranked && level.condition !== ALWAYS))
      return axis.positions(2).slice(0, 2);
    return new Array<Position>(2).fill(partOf(level.hierarchy.root, level.within));
  };
  const probe = denseSlice({
    ...plan,
    axes: plan.axes.map((axis) => listedAxis(axis.dimension, sample(axis))),
  });
  if (probe.size === 0) return { slice: plannedSlice(plan), others: () => null };
  const judge = judgedCells(probe, required(probe.axes[place]), options.at ?? []);
  const { grid, index } = await moveCell(judge(0), options.at ?? []);
  const coordinate = grid.coordinate.map((_, at) =>
    at === ranked.dimension ? null : grid.given(index, at),
  );

  const skipsSome = (order === 'DESC' ? max : min) != null;
  const cells = await listCells(plannedSlice({ view, coordinate, axes: [ranked] }), {
    order,
    omit: (min ?? max) == null ? 'NONE' : 'EMPTY',
    first: skipsSome ? null : first,
  });
  const kept = page(
    cells.filter((cell) => isInRange(storedIn(cell), options)),
    options,
  ).map((cell) => positionIn(cell, ranked.dimension));
  return {
    slice: plannedSlice({
      ...plan,
      axes: plan.axes.with(place, listedAxis(ranked.dimension, kept)),
    }),
    others() {
      const others = othersOn(view, ranked, kept);
      const axes = plan.axes.toSpliced(place, 1);
      return (
        others &&
        plannedSlice({ view, coordinate: plan.coordinate.with(ranked.dimension, others), axes })
      );
    },
  };
}

/** For each place on the axis, the cell that `at` moves from. The other axes are held at one node. */
function judgedCells(slice: Slice, axis: Axis, at: readonly Selection[]): (place: number) => Cell {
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

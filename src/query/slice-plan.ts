// From selections to a slice, which is laid out only when that is cheap or needed.
import { selectionsOn } from '../catalogue/find-dimension.js';
import type { CubeView } from '../catalogue/view.js';
import { volumeOf } from '../model/box.js';
import { required } from '../model/errors.js';
import type { Selection } from '../model/selection.js';
import type { Axis } from './axis.js';
import { plansOf } from './computed/evaluate.js';
import { emptyCoordinate, moveTo, type Coordinate } from './coordinate.js';
import { Grid } from './grid.js';
import { listedAxis, planAxis, type AxisPlan } from './select-axis.js';
import { fixedIn, sliceOf, type Slice } from './slice.js';

/** A slice before its cells are made. */
export interface SlicePlan {
  readonly view: CubeView;
  readonly coordinate: Coordinate;
  readonly axes: readonly AxisPlan[];
}

/** Up to this size, a live cube's cells are made about as quickly as its groups are sorted out. */
const DENSE_CELLS = 10_000;

export function selectSlice(
  view: CubeView,
  by: readonly Selection[],
  where: readonly Selection[],
): Slice {
  const filters = selectionsOn(view, where);
  const axes = [...selectionsOn(view, by)].map(([dimension, selection]) => {
    const axis = planAxis(view, selection, filters.get(dimension));
    filters.delete(dimension);
    return axis;
  });
  const coordinate = moveTo(view, emptyCoordinate(view), [...filters.values()]);
  const last = view.dimensions.length - 1;
  if (view.computed && !coordinate[last] && !axes.some(({ dimension }) => dimension === last)) {
    axes.push(listedAxis(last, [...view.computed.formulas.keys()]));
  }
  return plannedSlice({ view, coordinate, axes });
}

export function plannedSlice(plan: SlicePlan): Slice {
  const { view, coordinate, axes } = plan;
  const isLarge = (): boolean =>
    axes.some(({ isOpen }) => isOpen) ||
    volumeOf(axes.map((axis) => axis.positions())) > DENSE_CELLS;
  if (!view.live || view.widened || view.computed || !isLarge()) return denseSlice(plan);
  const bare = axes.map(({ dimension }) => ({ dimension, nodes: [] }));
  const frame = new Grid(view, coordinate, bare);
  let dense: Slice | undefined;
  return lazySlice(() => (dense ??= denseSlice(plan)), {
    plan,
    get fixed() {
      return fixedIn(frame);
    },
  });
}

/** Its axes without their nodes, which is enough to find one by name. */
export function outlineOf({ view, axes }: SlicePlan): { axes: Axis[] } {
  return {
    axes: axes.map(({ dimension }) => ({
      view,
      dimension: required(view.dimensions[dimension]),
      nodes: [],
    })),
  };
}

/** With `first`, only so many of its first cells are sure to be those of the whole. */
export function denseSlice({ view, coordinate, axes }: SlicePlan, first?: number): Slice {
  const lists = axes.map((axis) => ({ dimension: axis.dimension, nodes: axis.positions(first) }));
  // The outer axes move on only after all the cells of the inner ones.
  const needed = lists.map(({ dimension, nodes }, at) => {
    const inner = volumeOf(lists.slice(at + 1).map((list) => list.nodes));
    return {
      dimension,
      nodes: first === undefined ? nodes : nodes.slice(0, Math.ceil(first / inner)),
    };
  });
  const grid = new Grid(view, coordinate, needed);
  // A formula's faults are told here, and not where a value is first read.
  if (view.computed) plansOf(grid);
  return sliceOf(grid);
}

/** A slice that asks another for all that `own` does not say, when that is first needed. */
export function lazySlice(source: () => Slice, own: Partial<Slice>): Slice {
  const lazy: Slice = {
    get axes() {
      return source().axes;
    },
    get fixed() {
      return source().fixed;
    },
    get size() {
      return source().size;
    },
    get grids() {
      return source().grids;
    },
    get grid() {
      return source().grid;
    },
    cell: (index) => source().cell(index),
    read: async () => source().read(),
  };
  return Object.defineProperties(lazy, Object.getOwnPropertyDescriptors(own));
}

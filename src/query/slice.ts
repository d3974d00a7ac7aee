import { selectionsOn } from '../catalogue/find-dimension.js';
import { logUse } from '../catalogue/usage.js';
import { nodeView, type CubeView, type NodeView } from '../catalogue/view.js';
import type { Omit } from '../model/arrange.js';
import { membersOf, volumeOf } from '../model/box.js';
import { KuutioError, required } from '../model/errors.js';
import type { Selection } from '../model/selection.js';
import { tabulate } from '../model/work.js';
import { RequestContext } from '../request/context.js';
import type { Axis } from './axis.js';
import { positionIn, type Cell } from './cell.js';
import { plansOf } from './computed/evaluate.js';
import { emptyCoordinate, moveTo, type Coordinate } from './coordinate.js';
import { Grid } from './grid.js';
import { listedAxis, planAxis, type AxisPlan } from './select-axis.js';

/** Cells laid out along axes, the last varying fastest. They need not come from one cube. */
export interface Slice {
  readonly axes: readonly Axis[];
  readonly fixed: readonly NodeView[];
  readonly size: number;
  cell(index: number): Cell;
  /** Reads the values of all the cells. */
  read(): Promise<unknown>;
  /** The grids that its cells belong to. */
  readonly grids: readonly Grid[];
  /** Set where its cells are one grid's, in that grid's order. */
  readonly grid?: Grid;
  /** Set where so many of its cells may be empty that it is laid out only if all of them are needed. */
  readonly plan?: SlicePlan;
  /** Set where the slice refuses everything but a page of its cells, which this one gives. */
  readonly paged?: { readonly slice: Slice; readonly refusal: KuutioError };
}

/** A slice before its cells are made. */
export interface SlicePlan {
  readonly view: CubeView;
  readonly coordinate: Coordinate;
  readonly axes: readonly AxisPlan[];
}

/** Up to this size, a live cube's cells are made about as quickly as its groups are sorted out. */
const DENSE_CELLS = 10_000;

export function sliceOf(grid: Grid): Slice {
  const { view } = grid;
  return {
    axes: grid.axes.map(({ dimension, nodes }) => ({
      view,
      dimension: required(view.dimensions[dimension]),
      nodes: nodes.flatMap(membersOf).map((node) => nodeView(view, node)),
    })),
    // The members of a cut are read only for those who ask for them.
    get fixed() {
      return fixedIn(grid);
    },
    size: grid.size,
    cell: (index) => ({ grid, index }),
    read: () => grid.read(),
    grids: [grid],
    grid,
  };
}

function fixedIn(grid: Grid): NodeView[] {
  const varying = new Set(grid.axes.map((axis) => axis.dimension));
  return [...grid.view.dimensions.keys()]
    .filter((dimension) => !varying.has(dimension))
    .flatMap((dimension) => membersOf(positionIn({ grid, index: 0 }, dimension)))
    .map((node) => nodeView(grid.view, node));
}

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

/** A slice of other grids, with a way from each of its indexes to a cell. */
export function sliceOver(
  layout: Pick<Slice, 'axes' | 'fixed'>,
  grids: readonly Grid[],
  cell: Slice['cell'],
): Slice {
  const { axes } = layout;
  const size = volumeOf(axes.map(({ nodes }) => nodes));
  const { requestContext } = required(grids[0]).view;
  if (size > requestContext.limits.maxCells) requestContext.spend(size);
  return {
    axes,
    get fixed() {
      return layout.fixed;
    },
    size,
    cell,
    grids,
    read: () => Promise.all(grids.map((grid) => grid.read())),
  };
}

export function contextOf(slice: Slice): RequestContext {
  return (slice.plan ?? required(slice.grids[0])).view.requestContext;
}

/** Tells the usage log how a slice is laid out, unless a summary shows it. */
export function logLayout(slice: Slice, omit: Omit, columns: readonly string[] = []): void {
  if (slice.plan) return logUse(slice.plan.view, { omit, columns });
  const grid = slice.size > 0 ? slice.cell(0).grid : undefined;
  if (grid && !grid.shown) logUse(grid.view, { omit, columns });
}

export function mapCells<T>(slice: Slice, use: (cell: Cell) => T): T[] | Promise<T[]> {
  return contextOf(slice).inTurns(tabulate(slice.size, (index) => use(slice.cell(index))));
}

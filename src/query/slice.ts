import { logUse } from '../catalogue/usage.js';
import { nodeView, type NodeView } from '../catalogue/view.js';
import type { Omit } from '../model/arrange.js';
import { membersOf, volumeOf } from '../model/box.js';
import { required, type KuutioError } from '../model/errors.js';
import { tabulate } from '../model/work.js';
import type { RequestContext } from '../request/context.js';
import type { Axis } from './axis.js';
import { positionIn, type Cell } from './cell.js';
import type { Grid } from './grid.js';
import type { SlicePlan } from './slice-plan.js';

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

export function fixedIn(grid: Grid): NodeView[] {
  const varying = new Set(grid.axes.map((axis) => axis.dimension));
  return [...grid.view.dimensions.keys()]
    .filter((dimension) => !varying.has(dimension))
    .flatMap((dimension) => membersOf(positionIn({ grid, index: 0 }, dimension)))
    .map((node) => nodeView(grid.view, node));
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

import { selectionsOn } from '../catalogue/find-dimension.js';
import { logUse } from '../catalogue/usage.js';
import { nodeView, type CubeView, type NodeView } from '../catalogue/view.js';
import type { Omit } from '../model/arrange.js';
import { membersOf, volumeOf } from '../model/box.js';
import { required, type KuutioError } from '../model/errors.js';
import type { Selection } from '../model/selection.js';
import { tabulate } from '../model/work.js';
import { RequestContext } from '../request/context.js';
import type { Axis } from './axis.js';
import { positionIn, type Cell } from './cell.js';
import { plansOf } from './computed/evaluate.js';
import { emptyCoordinate, moveTo, selectAxis } from './coordinate.js';
import { Grid } from './grid.js';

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
  /** Set where the slice refuses everything but a page of its cells, which this one gives. */
  readonly paged?: { readonly slice: Slice; readonly refusal: KuutioError };
}

export function sliceOf(grid: Grid): Slice {
  const { view } = grid;
  const varying = new Set(grid.axes.map((axis) => axis.dimension));
  return {
    axes: grid.axes.map(({ dimension, nodes }) => ({
      view,
      dimension: required(view.dimensions[dimension]),
      nodes: nodes.flatMap(membersOf).map((node) => nodeView(view, node)),
    })),
    fixed: [...view.dimensions.keys()]
      .filter((dimension) => !varying.has(dimension))
      .flatMap((dimension) => membersOf(positionIn({ grid, index: 0 }, dimension)))
      .map((node) => nodeView(view, node)),
    size: grid.size,
    cell: (index) => ({ grid, index }),
    read: () => grid.read(),
    grids: [grid],
    grid,
  };
}

export function selectSlice(
  view: CubeView,
  by: readonly Selection[],
  where: readonly Selection[],
): Slice {
  const filters = selectionsOn(view, where);
  const axes = [...selectionsOn(view, by)].map(([dimension, selection]) => {
    const nodes = selectAxis(view, emptyCoordinate(view), selection, filters.get(dimension));
    filters.delete(dimension);
    return { dimension: view.dimensions.indexOf(dimension), nodes };
  });
  const coordinate = moveTo(view, emptyCoordinate(view), [...filters.values()]);
  const last = view.dimensions.length - 1;
  if (view.computed && !coordinate[last] && !axes.some(({ dimension }) => dimension === last)) {
    axes.push({ dimension: last, nodes: [...view.computed.formulas.keys()] });
  }
  const grid = new Grid(view, coordinate, axes);
  // A formula's faults are told here, and not where a value is first read.
  if (view.computed) plansOf(grid);
  return sliceOf(grid);
}

/** A slice of other grids, with a way from each of its indexes to a cell. */
export function sliceOver(
  { axes, fixed }: Pick<Slice, 'axes' | 'fixed'>,
  grids: readonly Grid[],
  cell: Slice['cell'],
): Slice {
  const size = volumeOf(axes.map(({ nodes }) => nodes));
  const { requestContext } = required(grids[0]).view;
  if (size > requestContext.limits.maxCells) requestContext.spend(size);
  return {
    axes,
    fixed,
    size,
    cell,
    grids,
    read: () => Promise.all(grids.map((grid) => grid.read())),
  };
}

export function contextOf({ grids }: Slice): RequestContext {
  return required(grids[0]).view.requestContext;
}

/** Tells the usage log how a slice is laid out, unless a summary shows it. */
export function logLayout(slice: Slice, omit: Omit, columns: readonly string[] = []): void {
  const grid = slice.size > 0 ? slice.cell(0).grid : undefined;
  if (grid && !grid.shown) logUse(grid.view, { omit, columns });
}

export function mapCells<T>(slice: Slice, use: (cell: Cell) => T): T[] | Promise<T[]> {
  return contextOf(slice).inTurns(tabulate(slice.size, (index) => use(slice.cell(index))));
}

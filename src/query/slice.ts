import { selectionsOn } from '../catalogue/find-dimension.js';
import { logUse } from '../catalogue/usage.js';
import { nodeView, type CubeView, type NodeView } from '../catalogue/view.js';
import { isOmitted, page, sortByValue } from '../model/arrange.js';
import type { Direction, Omit, Paging } from '../model/arrange.js';
import { membersOf } from '../model/box.js';
import { required, type KuutioError } from '../model/errors.js';
import type { Selection } from '../model/selection.js';
import type { Axis } from './axis.js';
import { positionIn, storedIn, type Cell } from './cell.js';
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
      nodes: nodes.map((node) => nodeView(view, node)),
    })),
    fixed: [...view.dimensions.keys()]
      .filter((dimension) => !varying.has(dimension))
      .flatMap((dimension) => membersOf(positionIn({ grid, index: 0 }, dimension)))
      .map((node) => nodeView(view, node)),
    size: grid.size,
    cell: (index) => ({ grid, index }),
    read: () => grid.read(),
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
  return sliceOf(new Grid(view, moveTo(view, emptyCoordinate(view), [...filters.values()]), axes));
}

/** Tells the usage log how a slice is laid out, unless a summary shows it. */
export function logLayout(slice: Slice, omit: Omit, columns: readonly string[] = []): void {
  const grid = slice.size > 0 ? slice.cell(0).grid : undefined;
  if (grid && !grid.shown) logUse(grid.view, { omit, columns });
}

export function mapCells<T>(slice: Slice, use: (cell: Cell) => T): T[] {
  // Several times as quick as `Array.from`.
  const results: T[] = [];
  for (let index = 0; index < slice.size; index++) results.push(use(slice.cell(index)));
  return results;
}

export function allCells(slice: Slice): Cell[] {
  return mapCells(slice, (cell) => cell);
}

export interface CellOptions extends Paging {
  readonly omit?: Omit | null;
  readonly order?: Direction | null;
}

/** Waits for values only where the list depends on them, so that moves below share their statement. */
export function listCells(slice: Slice, options: CellOptions): Cell[] | Promise<Cell[]> {
  if (slice.paged && options.first != null) return listCells(slice.paged.slice, options);
  const { order } = options;
  const omit = options.omit ?? 'NONE';
  logLayout(slice, omit);
  if (omit === 'NONE' && !order) return page(allCells(slice), options);
  return slice.read().then(() => {
    const kept = allCells(slice).filter((cell) => !isOmitted(storedIn(cell), omit));
    return page(order ? sortByValue(kept, storedIn, order) : kept, options);
  });
}

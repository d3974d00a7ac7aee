import {
  isOmitted,
  page,
  sortByValue,
  type Direction,
  type Omit,
  type Paging,
} from '../model/arrange.js';
import { membersOf } from '../model/box.js';
import type { Dimension, Node } from '../model/dataset.js';
import { present, type KuutioError } from '../model/errors.js';
import { badSelection, select, type Selection } from '../model/selection.js';
import { placeOf } from '../model/tree.js';
import { positionIn, storedIn, type Cell } from './cell.js';
import { Grid } from './grid.js';
import {
  checkDistinct,
  dimensionIndex,
  moveTo,
  notePicks,
  nowhere,
  selectFrom,
  startOf,
} from './place.js';
import { noteNodes, noteUse } from './usage.js';
import { nodeView, type CubeView, type NodeView } from './view.js';

/** A dimension, and the cube that it was reached through. */
export interface DimensionView {
  readonly view: CubeView;
  readonly dimension: Dimension;
}

export interface Axis extends DimensionView {
  readonly nodes: readonly NodeView[];
}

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
      dimension: present(view.dimensions[dimension]),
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
  checkDistinct(by);
  checkDistinct(where);
  const axes = by.map((selection) => ({
    dimension: dimensionIndex(view, selection.dimension),
    nodes: axisNodes(
      view,
      selection,
      where.find((one) => one.dimension === selection.dimension),
    ),
  }));
  for (const selection of by) notePicks(view, selection);
  const others = where.filter((one) => !by.some(({ dimension }) => dimension === one.dimension));
  return sliceOf(new Grid(view, moveTo(view, nowhere(view), others), axes));
}

/** A `where` on an axis's own dimension encloses it: the axis starts there, and stays under it. */
export function axisNodes(view: CubeView, by: Selection, where: Selection | undefined): Node[] {
  if (!where) return selectFrom(view, nowhere(view), by);
  const within = selectFrom(view, nowhere(view), where);
  noteNodes(noteUse(view.owner, view.cube.key), within, 'f');
  const { tree } = startOf(view, by, within);
  if (within.some((node) => node.hierarchy !== tree.hierarchy)) {
    throw badSelection(by.dimension, 'uses one hierarchy in `by` and another in `where`.');
  }
  const inside = new Uint8Array(tree.places.size);
  for (const node of within) inside.fill(1, placeOf(tree, node).start, placeOf(tree, node).end + 1);
  return select(tree, by, within, (node) => inside[placeOf(tree, node).start] === 1);
}

/** Notes for the usage log how a slice is shown. */
export function noteLayout(slice: Slice, omit: Omit, columns: readonly string[] = []): void {
  const grid = slice.size > 0 ? slice.cell(0).grid : undefined;
  if (!grid || grid.shown) return;
  const note = noteUse(grid.view.owner, grid.view.cube.key);
  note.omitsZero ||= omit.includes('ZERO');
  note.omitsEmpty ||= omit.includes('EMPTY');
  for (const key of columns) note.columns.add(key);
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
  noteLayout(slice, omit);
  if (omit === 'NONE' && !order) return page(allCells(slice), options);
  return slice.read().then(() => {
    const kept = allCells(slice).filter((cell) => !isOmitted(storedIn(cell), omit));
    return page(order ? sortByValue(kept, storedIn, order) : kept, options);
  });
}

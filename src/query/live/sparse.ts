// A slice of a live cube from the groups that have facts, however many cells its axes would make.
import type { CubeView } from '../../catalogue/view.js';
import { isOmitted, type Omit } from '../../model/arrange.js';
import { partOf, stridesOf, volumeOf, type Position } from '../../model/box.js';
import { under } from '../../model/condition.js';
import type { Node } from '../../model/dataset.js';
import { required } from '../../model/errors.js';
import type { GroupCell, GroupQuery, OpenLevel } from '../../model/live.js';
import { valueOf, type Stored } from '../../model/number.js';
import { keyOfPath, type Path } from '../../model/star.js';
import { each, filtered, tabulate, type Work } from '../../model/work.js';
import { storedIn, type Cell } from '../cell.js';
import { Grid, type GridAxis } from '../grid.js';
import type { CellOptions } from '../list-cells.js';
import { EMPTY, readableAt } from '../read-stored.js';
import type { AxisPlan } from '../select-axis.js';
import type { SlicePlan } from '../slice-plan.js';
import { scopeOf } from './scope.js';

/** Some cells of a grid whose axes hold just their nodes. Its other cells seem empty. */
export interface Sparse {
  readonly grid: Grid;
  /** For a top list, in the order that ties are to keep. Otherwise in that of the grid. */
  readonly indexes: readonly number[];
}

/** To name more members than this in a statement is slower than to read them all. */
const MAX_LISTED = 20_000;

/** Undefined where cells without facts may have values too, so that all must be read. */
export function* readSparse(
  plan: SlicePlan,
  omit: Omit,
  top?: GroupQuery['top'],
): Work<Sparse | undefined> {
  const { view, coordinate, axes } = plan;
  const { requestContext, live } = view;
  const frame = new Grid(view, coordinate);
  const lists = view.dimensions.map((_, dimension) => {
    const axis = axes.find((one) => one.dimension === dimension);
    const open = axis?.isOpen && axis.level ? [axis.level] : undefined;
    const listed = axis
      ? open
        ? (axis.totals ?? [])
        : axis.positions()
      : frame.positionsOn(dimension);
    return [...(open ?? []), ...listed.filter((one) => readableAt(view, one))];
  });
  const hasFormula = required(lists.at(-1)).some(
    (one) => 'measure' in one && one.measure?.formula !== undefined,
  );
  if (hasFormula) return undefined;
  const { maxCells } = requestContext.limits;
  const order = axes.map(({ dimension }) => dimension);
  const cells =
    live &&
    (yield* live.groups({ lists, axes: order, side: view.split?.side, omit, top, most: maxCells }));
  if (!cells) return undefined;
  requestContext.spend(cells.length);

  const narrowed: NarrowedAxis[] = [];
  for (const axis of axes) narrowed.push(yield* narrowAxis(view, axis, cells));
  const strides = stridesOf(narrowed.map(({ nodes }) => nodes));
  if (volumeOf(narrowed.map(({ nodes }) => nodes)) > Number.MAX_SAFE_INTEGER) return undefined;
  const values = new Map<number, Stored>();
  yield* each(cells, (cell) => {
    const index = narrowed.reduce(
      (sum, { placeOf }, at) => sum + placeOf(cell) * required(strides[at]),
      0,
    );
    // A member may have lost its facts between the two statements.
    if (!Number.isNaN(index)) values.set(index, cell.stored);
  });
  const grid = new Grid(
    view,
    coordinate,
    narrowed,
    undefined,
    (index) => values.get(index) ?? EMPTY,
  );
  return { grid, indexes: top ? [...values.keys()] : [...Float64Array.from(values.keys()).sort()] };
}

interface NarrowedAxis extends GridAxis<Position> {
  readonly placeOf: (cell: GroupCell) => number;
}

/** The positions of an axis that some cells stand at, in the axis's order. All the measures stay. */
function* narrowAxis(
  view: CubeView,
  axis: AxisPlan,
  cells: readonly GroupCell[],
): Work<NarrowedAxis> {
  const { dimension, level, isOpen, totals = [] } = axis;
  const idOf = (at: Position | Path): Position | string => ('length' in at ? keyOfPath(at) : at);
  const used = new Map<Position | string, Position | Path>();
  yield* each(cells, ({ at }) => used.set(idOf(required(at[dimension])), required(at[dimension])));
  const paths = [...used.values()].filter((at): at is Path => 'length' in at);
  const found = level && paths.length > 0 ? membersAt(view, level, paths) : [];
  const members = yield* filtered(found, ({ key }) => used.has(key));
  const isMeasures = dimension === view.dimensions.length - 1;
  const listed = (isOpen ? totals : axis.positions()).filter((one) => isMeasures || used.has(one));
  const places = new Map(
    [...members.map(({ key }) => key), ...listed].map((id, place) => [id, place]),
  );
  return {
    dimension,
    nodes: [...members.map((node) => partOf(node, level?.within)), ...listed],
    placeOf: ({ at }) => places.get(idOf(required(at[dimension]))) ?? NaN,
  };
}

function membersAt(
  view: CubeView,
  { hierarchy, depth }: OpenLevel,
  paths: readonly Path[],
): readonly Node[] {
  const { live, tree } = required(scopeOf(view, hierarchy));
  if (paths.length <= MAX_LISTED)
    return live.find({ depth, condition: under(paths), haveFacts: true, language: tree.language });
  live.readLevels(depth);
  return tree.onLevel.get(required(hierarchy.levels[depth - 1])) ?? [];
}

/** The cells that a list with these options holds, before it is sorted and paged. */
export function* sparseCells(plan: SlicePlan, options: CellOptions): Work<Cell[] | undefined> {
  const { order, first, offset } = options;
  const omit = options.omit ?? 'NONE';
  const top = order && first != null ? { order, count: first + (offset ?? 0) } : undefined;
  const dropsEmpty = isOmitted(EMPTY, omit);
  const sparse = dropsEmpty || top ? yield* readSparse(plan, omit, top) : undefined;
  if (!sparse) return undefined;
  const { grid, indexes } = sparse;
  const cells = yield* tabulate(indexes.length, (at) => ({ grid, index: required(indexes[at]) }));
  if (dropsEmpty) return cells;
  // A page that reaches the empty cells needs the whole slice.
  const numbers = yield* filtered(cells, (cell) => valueOf(storedIn(cell).raw) !== null);
  return numbers.length >= (top?.count ?? Infinity) ? cells : undefined;
}

// Totals may be missing, cubes sparse and the last periods still empty, so a likely layout may have
// no figures. These look for them, within a share of the request's cells.
import { measuresOf, treeSoFar, type CubeView } from '../../catalogue/view.js';
import { membersOf } from '../../model/box.js';
import { MEASURE, type Dimension, type Node } from '../../model/dataset.js';
import { required } from '../../model/errors.js';
import { valueOf } from '../../model/number.js';
import type { Selection } from '../../model/selection.js';
import { isTime } from '../../model/time/is-time.js';
import { selectNodes } from '../cardinality.js';
import { positionIn, storedIn } from '../cell.js';
import { listCells } from '../list-cells.js';
import { sizeOfLevel } from '../live/members.js';
import { selectSlice } from '../slice-plan.js';
import { placeOf, type Layer } from './layer.js';
import { isOn, layersOf, leftOut, type Layout } from './layout.js';
import { endOf, parentOf, periodsUpTo, SIZES, under } from './opening.js';
import { choiceAt, listOf, type Choice } from './pick.js';

const MAX_PROBED_CELLS = 100_000;

interface Search {
  readonly view: CubeView;
  /** Those that the address names, and that must stay as they are. */
  readonly pinned: readonly Dimension[];
  /** How many cells one look may read. */
  readonly cells: number;
}

/**
 * Tries earlier periods, then one filter at a time, and then a sample of the lowest levels. If all
 * that is empty too, the layout stays as it is.
 */
export async function movedToFigures(
  view: CubeView,
  layout: Layout,
  pinned: readonly Dimension[],
): Promise<Layout> {
  const looks = 2 * (view.dimensions.length + 4);
  const cells = Math.min(MAX_PROBED_CELLS, view.requestContext.limits.maxCells / looks);
  const search = { view, pinned, cells };
  const dated = await atLatestFigures(search, layout);
  if (dated) return dated;
  const moved = (await withFilterMoved(search, layout)) ?? (await aroundSample(search, layout));
  return (moved && (await atLatestFigures(search, moved))) ?? moved ?? layout;
}

type Found = (dimension: Dimension) => Node;

/** Where the largest figure of a slice stands, if it has any. */
async function findLargest(
  view: CubeView,
  by: readonly Selection[],
  where: readonly Selection[],
): Promise<Found | undefined> {
  const slice = await view.requestContext.timedInTurn(() => selectSlice(view, by, where));
  const [cell] = await listCells(slice, { omit: 'EMPTY', order: 'DESC', first: 1 });
  await cell?.grid.read();
  if (!cell || valueOf(storedIn(cell).raw) === null) return undefined;
  return (one) => required(membersOf(positionIn(cell, view.dimensions.indexOf(one)))[0]);
}

function selectionsOf(layers: readonly Layer[]): Selection[] {
  return layers.map(({ selection }) => selection);
}

function sizeOf(layers: readonly Layer[]): number {
  return layers.reduce((product, { nodes }) => product * Math.max(1, nodes.length), 1);
}

/** The layout, with a part of time ending at the latest period that has a figure. Null if none has. */
async function atLatestFigures(search: Search, layout: Layout): Promise<Layout | undefined> {
  const { view, pinned, cells } = search;
  const { rows, columns, filters } = layersOf(view, layout);
  const [time] = columns;
  const first = time?.kind === 'list' ? time.nodes[0] : undefined;
  if (!first?.period || pinned.includes(first.hierarchy.dimension)) {
    const shown = [...rows, ...columns];
    // A star's members come from its facts, and to add those up twice would be slow.
    const isSure = sizeOf(shown) > cells || (view.live && pinned.length === 0);
    const found = isSure || (await findLargest(view, selectionsOf(shown), selectionsOf(filters)));
    return found ? layout : undefined;
  }
  // The latest period mostly has figures, so it is tried alone first.
  for (const last of [1, Math.ceil(cells / sizeOf(rows))]) {
    const periods = { ...placeOf(first.hierarchy), level: first.level.key, last };
    const slice = selectSlice(view, [periods, ...selectionsOf(rows)], selectionsOf(filters));
    await slice.read();
    const nodes = required(slice.axes[0]).nodes.map(({ node }) => node);
    const step = slice.size / nodes.length;
    const hasFigure = (at: number): boolean =>
      Array.from({ length: step }, (_, row) => slice.cell(at * step + row)).some(
        (cell) => valueOf(storedIn(cell).raw) !== null,
      );
    const latest = [...nodes.entries()]
      .sort(([, a], [, b]) => (b.period?.end ?? 0) - (a.period?.end ?? 0))
      .find(([at]) => hasFigure(at));
    if (latest)
      return { ...layout, columns: [listOf(periodsUpTo(view, latest[1], SIZES.columns.some))] };
  }
  return undefined;
}

async function withFilterMoved(search: Search, layout: Layout): Promise<Layout | undefined> {
  const { view, cells } = search;
  const { rows, columns, filters } = layersOf(view, layout);
  const shown = [...rows, ...columns];
  for (const dimension of leftOut(view, layout)) {
    const end = endOf(dimension, Math.ceil(cells / sizeOf(shown)));
    const tried = { dimension: dimension.key, keys: measureKeys(view, dimension), ...end };
    if (selectNodes(view, tried).length < 2) continue;
    const others = filters.filter((one) => !isOn(dimension)(one));
    const found = await findLargest(view, [...selectionsOf(shown), tried], selectionsOf(others));
    if (found) return { ...layout, filters: [...layout.filters, choiceAt(found(dimension))] };
  }
  return undefined;
}

function measureKeys(view: CubeView, { key }: Dimension): string[] | undefined {
  return key === MEASURE ? measuresOf(view).map(({ node }) => node.key) : undefined;
}

async function aroundSample(search: Search, layout: Layout): Promise<Layout | undefined> {
  const { view, pinned } = search;
  const isPinned = ({ hierarchy }: Choice): boolean => pinned.includes(hierarchy.dimension);
  const { rows, columns, filters } = layersOf(view, layout);
  const kept = [...rows, ...columns].filter(isPinned);
  const free = view.dimensions.filter((one) => !pinned.includes(one));
  const by = [...selectionsOf(kept), ...sampleOf(view, free, search.cells / sizeOf(kept))];
  const found = await findLargest(view, by, selectionsOf(filters.filter(isPinned)));
  if (!found) return undefined;
  const around = (side: 'rows' | 'columns'): Choice[] =>
    layout[side].map((choice) => {
      if (isPinned(choice)) return choice;
      const node = found(choice.hierarchy.dimension);
      const parent = parentOf(view, node) ?? node;
      // Where siblings are too many to show, the figure may not be among the first of them.
      return isTime(node.hierarchy.dimension) ? under(view, parent, side) : choiceAt(parent);
    });
  const held = leftOut(view, layout).map((one) => choiceAt(found(one)));
  return {
    rows: around('rows'),
    columns: around('columns'),
    filters: [...layout.filters, ...held],
  };
}

/** Selects some of each dimension's lowest nodes. Large ones get the cells that small ones leave. */
function sampleOf(view: CubeView, dimensions: readonly Dimension[], most: number): Selection[] {
  const lowest = dimensions.map((dimension) => {
    const [keys, [main]] = [measureKeys(view, dimension), dimension.hierarchies];
    const level = treeSoFar(view, main).levels.at(-1);
    if (keys) return { dimension, size: keys.length, pick: { keys } };
    if (!level) return { dimension, size: 1, pick: { children: false } };
    return { dimension, size: sizeOfLevel(view, main, level), pick: { level: level.key } };
  });
  let cells = most;
  return lowest
    .sort((a, b) => a.size - b.size)
    .map(({ dimension, size, pick }, done) => {
      const count = Math.max(1, Math.min(size, Math.floor(cells ** (1 / (lowest.length - done)))));
      cells /= count;
      return { dimension: dimension.key, ...pick, ...endOf(dimension, count) };
    });
}

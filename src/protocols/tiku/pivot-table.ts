import { logUse } from '../../catalogue/usage.js';
import { mainTree, type CubeView } from '../../catalogue/view.js';
import { volumeOf, type Position } from '../../model/box.js';
import { limitCardinality } from '../../model/cardinality.js';
import { MEASURE, type Dimension, type Node } from '../../model/dataset.js';
import { KuutioError, required } from '../../model/errors.js';
import { groupBy } from '../../model/maps.js';
import type { PivotParams } from '../../model/pivot-params.js';
import { badSelection, quote } from '../../model/suggest.js';
import type { Work } from '../../model/work.js';
import { linkedMeasure, type Cell, type MeasureLink } from '../../query/cell.js';
import { companionOf } from '../../query/companion.js';
import { defaultPosition, dimensionIndex } from '../../query/coordinate.js';
import { Grid, type GridAxis } from '../../query/grid.js';
import { sliceOf } from '../../query/slice.js';
import { pivot, type Table } from '../../query/table.js';
import { hideLines, omitOf, sortLines } from './arrange-lines.js';
import { dimensionKeyOf, headerLevelsOf, nearestOf, nest } from './header-levels.js';
import type { HeaderLevel } from './header-levels.js';
import { filterNodes, pick, type Picked } from './selectors.js';

const LINKS: readonly MeasureLink[] = ['ci_lower', 'ci_upper', 'n'];

/** The table that tiku's parameters describe, with its cells read. */
export interface PivotTable {
  readonly table: Table;
  /** For JSON, which `sort` does not reorder in tiku. */
  readonly unsorted: Table;
  readonly down: readonly HeaderLevel[];
  readonly across: readonly HeaderLevel[];
  /** Finds a cell's confidence limits and sample size, if they were asked for. */
  readonly links: ReadonlyMap<MeasureLink, (cell: Cell) => Cell | null>;
}

export async function readPivotTable(view: CubeView, params: PivotParams): Promise<PivotTable> {
  const [rows, columns] = sidesOf(view, params);
  const filters = params.filters.map((selector) => pick(view, selector, params.byKey));
  const [down, across] = [headerLevelsOf(view, rows), headerLevelsOf(view, columns)];
  checkPositions([...down, ...across]);
  const axes = [down, across].flatMap((side) => axesOf(view, side, filters));
  for (const { nodes } of axes)
    limitCardinality(nodes, isBounded(nodes, [...rows, ...columns], filters));
  const coordinate = view.dimensions.map((dimension, at) =>
    axes.some((axis) => axis.dimension === at) ? null : positionOn(view, dimension, filters),
  );
  const grid = new Grid(view, coordinate, axes);
  const companions = (params.showLimits || params.showSampleSize ? LINKS : []).map(
    (link) => [link, companionOf(grid, (node) => linkedMeasure(view, node, link))] as const,
  );
  await Promise.all([grid.read(), ...companions.map(([, one]) => one.grid.read())]);

  const [slice, omit, columnKeys] = [sliceOf(grid), omitOf(params), across.map(dimensionKeyOf)];
  logUse(view, {
    filters: filters.flatMap(({ nodes }) => nodes),
    picks: [...rows, ...columns].flatMap(({ nodes }) => nodes),
    columns: columnKeys,
    omit,
    showsCodes: params.showCodes,
  });
  function* arranged(): Work<Pick<PivotTable, 'table' | 'unsorted'>> {
    const unsorted = yield* hideLines(yield* nest(pivot(slice, columnKeys), down, across), params);
    return { unsorted, table: params.sort ? yield* sortLines(unsorted, params.sort) : unsorted };
  }
  return {
    ...(await view.requestContext.inTurns(arranged())),
    down,
    across,
    links: new Map(companions.map(([link, { beside }]) => [link, beside])),
  };
}

function sidesOf(view: CubeView, params: PivotParams): [Picked[], Picked[]] {
  const { byKey } = params;
  const rows = params.rows.map((selector) => pick(view, selector, byKey));
  const columns = params.columns.map((selector) => pick(view, selector, byKey));
  for (const side of [rows, columns]) checkNesting(side);
  const twice = rows.map(dimensionKeyOf).find((key) => columns.map(dimensionKeyOf).includes(key));
  if (twice !== undefined) throw badSelection(twice, 'is in both `row` and `column`. Choose one.');
  if (rows.length + columns.length > 0) return [rows, columns];
  const roots = view.dimensions.slice(0, -1).map((dimension): Picked => {
    const tree = mainTree(view, dimension);
    return { tree, kind: 'node', nodes: [tree.root] };
  });
  return [roots.slice(0, 1), roots.slice(1, 2)];
}

/** Each header level is worked out against all the outer ones, so their number must be bounded. */
function checkNesting(side: readonly Picked[]): void {
  for (const [key, headers] of groupBy(side, dimensionKeyOf)) {
    const most = Math.max(2, required(headers[0]).tree.levels.length + 1);
    if (headers.length > most) {
      throw badSelection(key, `is nested ${headers.length} times, and has levels for ${most}.`);
    }
  }
}

/** tiku's JSON numbers every combination of the header levels' nodes, though few of them are cells. */
function checkPositions(headers: readonly HeaderLevel[]): void {
  if (Number.isSafeInteger(volumeOf(headers.map(({ nodes }) => nodes)) * (LINKS.length + 1)))
    return;
  const message = 'The nested levels have too many combinations to number. Nest fewer of them.';
  throw new KuutioError('BAD_SELECTION', message);
}

/** Whether an axis's nodes were listed one by one, or lie under some node below the root. */
function isBounded(
  nodes: readonly Node[],
  shown: readonly Picked[],
  filters: readonly Picked[],
): boolean {
  const isOwn = ({ tree }: Picked): boolean => tree.hierarchy === nodes[0]?.hierarchy;
  const narrows = (one: Picked): boolean =>
    isOwn(one) && one.kind !== 'level' && !one.nodes.includes(one.tree.root);
  return shown.findLast(isOwn)?.kind === 'list' || [...shown, ...filters].some(narrows);
}

function filteredTo(view: CubeView, key: string, filters: readonly Picked[]): Node[] {
  const own = filters.filter((filter) => dimensionKeyOf(filter) === key);
  if (own.some(({ tree }) => tree !== own[0]?.tree)) {
    throw badSelection(key, 'has nodes of several hierarchies.');
  }
  // A level is listed once, however many of its nodes name it.
  const once = new Map(own.map((one) => [one.kind === 'level' ? one.nodes[0]?.level : one, one]));
  return [...new Set([...once.values()].flatMap((filter) => filterNodes(view, filter)))];
}

/** An axis for each dimension of a side: its innermost header level, kept under the filter's nodes. */
function axesOf(
  view: CubeView,
  side: readonly HeaderLevel[],
  filters: readonly Picked[],
): GridAxis[] {
  const innermost = new Map(side.map((header) => [dimensionKeyOf(header), header]));
  return [...innermost].map(([key, { tree, nodes: all }]) => {
    const tops = filteredTo(view, key, filters);
    const nodes = tops.length > 0 ? all.filter(nearestOf(tree, tops)) : all;
    if (nodes.length === 0) throw badSelection(key, 'shows no node that lies under its `filter`.');
    return { dimension: dimensionIndex(view, key), nodes };
  });
}

function positionOn(view: CubeView, dimension: Dimension, filters: readonly Picked[]): Position {
  const { key } = dimension;
  const members = filteredTo(view, key, filters);
  const node = members[0] ?? defaultPosition(view, dimension);
  if (!node) {
    throw badSelection(key, 'is missing, and it has no total. Add a `row`, `column` or `filter`.');
  }
  if (members.length > 1 && (key === MEASURE || !view.cube.features.includes('SET_FILTERS'))) {
    const way = 'Pick one, or show the dimension in `row` or `column`.';
    throw badSelection(key, `has ${members.length} nodes, which cannot be added up. ${way}`);
  }
  if (key === MEASURE && !node.measure) {
    throw badSelection(key, `is the folder ${quote(node.key)}. Pick a measure in it.`);
  }
  return members.length > 1 ? { members } : node;
}

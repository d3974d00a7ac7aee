import { sortByValue, type Omit } from '../model/arrange.js';
import { volumeOf, type Position } from '../model/box.js';
import { MEASURE, type Dimension, type Node } from '../model/dataset.js';
import { KuutioError, present } from '../model/errors.js';
import { groupBy } from '../model/group.js';
import type { PivotParams, PivotSort } from '../model/pivot-params.js';
import { badSelection } from '../model/selection.js';
import { quote } from '../model/suggest.js';
import { linkedMeasure, storedIn, type Cell, type Link } from './cell.js';
import { guarded } from './cardinality.js';
import { companionOf } from './companion.js';
import { Grid, type GridAxis } from './grid.js';
import { dimensionKeyOf, layersOf, nearestOf, nest, type Layer } from './layers.js';
import { defaultPosition, dimensionIndex } from './place.js';
import { filterNodes, pick, type Picked } from './selectors.js';
import { noteLayout, sliceOf } from './slice.js';
import { omitLines, pivot, sortRows, type Table } from './table.js';
import { noteNodes, noteUse } from './usage.js';
import { mainTree, type CubeView } from './view.js';

const LINKS: readonly Link[] = ['ci_lower', 'ci_upper', 'n'];

/** The table that tiku's parameters describe, with its cells read. */
export interface PivotTable {
  readonly table: Table;
  readonly down: readonly Layer[];
  readonly across: readonly Layer[];
  /** Finds a cell's confidence limits and sample size, if they were asked for. */
  readonly links: ReadonlyMap<Link, (cell: Cell) => Cell | null>;
}

export async function readPivotTable(view: CubeView, params: PivotParams): Promise<PivotTable> {
  const [rows, columns] = sidesOf(view, params);
  const filters = params.filters.map((selector) => pick(view, selector, params.byKey));
  const [down, across] = [layersOf(view, rows), layersOf(view, columns)];
  checkPositions([...down, ...across]);
  const axes = [down, across].flatMap((side) => axesOf(view, side, filters));
  for (const { nodes } of axes) guarded(nodes, isBounded(nodes, [...rows, ...columns], filters));
  const place = view.dimensions.map((dimension, at) =>
    axes.some((axis) => axis.dimension === at) ? null : positionOn(view, dimension, filters),
  );
  const grid = new Grid(view, place, axes);
  const companions = (params.showLimits || params.showSampleSize ? LINKS : []).map(
    (link) => [link, companionOf(grid, (node) => linkedMeasure(view, node, link))] as const,
  );
  await Promise.all([grid.read(), ...companions.map(([, one]) => one.grid.read())]);

  const [slice, omit, columnKeys] = [sliceOf(grid), omitOf(params), across.map(dimensionKeyOf)];
  notePicked(view, params, [...rows, ...columns], filters);
  noteLayout(slice, omit, columnKeys);
  const kept = omitLines(nest(pivot(slice, columnKeys), down, across), omit);
  return {
    table: params.sort ? sortTable(kept, params.sort) : kept,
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

/** Each layer is worked out against all the outer ones, so their number must be bounded. */
function checkNesting(side: readonly Picked[]): void {
  for (const [key, layers] of groupBy(side, dimensionKeyOf)) {
    const most = Math.max(2, present(layers[0]).tree.levels.length + 1);
    if (layers.length > most) {
      throw badSelection(key, `is nested ${layers.length} times, and has levels for ${most}.`);
    }
  }
}

/** tiku's JSON numbers every combination of the layers' nodes, though few of them are cells. */
function checkPositions(layers: readonly Layer[]): void {
  if (Number.isSafeInteger(volumeOf(layers.map(({ nodes }) => nodes)) * (LINKS.length + 1))) return;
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

/** Notes for the usage log the nodes that the URL names. Filters come first, as lists may be long. */
function notePicked(
  view: CubeView,
  params: PivotParams,
  shown: readonly Picked[],
  filters: readonly Picked[],
): void {
  const note = noteUse(view.owner, view.cube.key);
  note.showsCodes = params.showCodes;
  for (const { nodes } of filters) noteNodes(note, nodes, 'f');
  for (const { nodes } of shown) noteNodes(note, nodes, 'r');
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

/** An axis for each dimension of a side: its innermost layer, kept under the filter's nodes. */
function axesOf(view: CubeView, side: readonly Layer[], filters: readonly Picked[]): GridAxis[] {
  const innermost = new Map(side.map((layer) => [dimensionKeyOf(layer), layer]));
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

function omitOf({ omitEmpty, omitZero }: PivotParams): Omit {
  if (omitEmpty) return omitZero ? 'EMPTY_AND_ZERO' : 'EMPTY';
  return omitZero ? 'ZERO' : 'NONE';
}

function sortTable({ rows, columns }: Table, { by, index, order }: PivotSort): Table {
  const count = (by === 'column' ? columns : rows).length;
  if (count === 0) return { rows, columns };
  if (index >= count) {
    const message = `\`sort\` names ${by} ${index}, but the ${by}s are 0 to ${count - 1}.`;
    throw new KuutioError('BAD_SELECTION', message);
  }
  if (by === 'column') return sortRows({ rows, columns }, index, order);
  const { cells } = present(rows[index]);
  const sorted = sortByValue([...columns.keys()], (at) => storedIn(present(cells[at])), order);
  const arranged = <T>(items: readonly T[]): T[] => sorted.map((at) => present(items[at]));
  return {
    columns: arranged(columns),
    rows: rows.map((row) => ({ nodes: row.nodes, cells: arranged(row.cells) })),
  };
}

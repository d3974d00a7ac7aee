import { measureTree, type CubeView } from '../catalogue/view.js';
import { isSet, membersOf, type Position } from '../model/box.js';
import type { Node } from '../model/dataset.js';
import { required } from '../model/errors.js';
import { findLevel, matchNodes, orTotal } from '../model/find-nodes.js';
import { plainValue } from '../model/language.js';
import { textOf, valueOf, type Stored } from '../model/number.js';
import type { Selection } from '../model/selection.js';
import { ancestorOn, ancestorsOf, isWithin } from '../model/tree.js';
import { oncePerRequest } from '../request/context.js';
import { isBoundedSelection, limitCardinality } from './cardinality.js';
import { defaultPosition, dimensionIndex, moveTo, selectAxis } from './coordinate.js';
import type { Coordinate } from './coordinate.js';
import { Grid, type GridAxis } from './grid.js';

/** A cell is only a coordinate. Nothing is read until a value is asked for. */
export interface Cell {
  readonly grid: Grid;
  readonly index: number;
}

export function cellAt(view: CubeView, coordinate: Coordinate): Cell {
  return { grid: new Grid(view, coordinate), index: 0 };
}

/** What a cell holds. Its grid must have been read. */
export function storedIn({ grid, index }: Cell): Stored {
  return grid.stored(index);
}

/** Uses what a cell holds, without a promise where its grid has been read already. */
export function readCell<T>(cell: Cell, use: (stored: Stored) => T): T | Promise<T> {
  return cell.grid.isRead ? use(storedIn(cell)) : cell.grid.read().then(() => use(storedIn(cell)));
}

function coordinateOf({ grid, index }: Cell): Coordinate {
  return grid.coordinate.map((_, dimension) => grid.given(index, dimension));
}

/** Where a cell stands on a dimension: as selected, else at the default node, else at the root. */
export function positionIn({ grid, index }: Cell, dimension: number): Position {
  const owner = required(grid.view.dimensions[dimension]);
  return (
    grid.given(index, dimension) ?? defaultPosition(grid.view, owner) ?? owner.hierarchies[0].root
  );
}

export function measureNodeOf(cell: Cell): Node {
  return required(membersOf(positionIn(cell, cell.grid.coordinate.length - 1))[0]);
}

export function decimalsOf(cell: Cell): number | null {
  return measureNodeOf(cell).measure?.decimals ?? null;
}

/** A cell's exact digits or marker. Its grid must have been read. */
export function textIn(cell: Cell): string | null {
  return textOf(storedIn(cell), decimalsOf(cell));
}

export function moveCell(cell: Cell, where: readonly Selection[]): Cell {
  const { view } = cell.grid;
  return cellAt(view, moveTo(view, coordinateOf(cell), where));
}

interface Drill {
  readonly view: CubeView;
  readonly by: Selection;
  readonly from: Position | null;
  readonly axis: GridAxis;
}

/** The cells of a list mostly drill to the same nodes, so the latest on each dimension is kept. */
const latestDrills = oncePerRequest<void, Map<string, Drill>>(() => new Map());

export function drill(cell: Cell, by: Selection): Cell[] {
  const { view } = cell.grid;
  const coordinate = coordinateOf(cell);
  const dimension = dimensionIndex(view, by.dimension);
  const from = coordinate[dimension] ?? null;
  const drills = latestDrills(view.requestContext);
  let latest = drills.get(by.dimension);
  if (latest?.view !== view || latest.by !== by || latest.from !== from) {
    const nodes = selectAxis(view, coordinate, by);
    const { parent } = required(membersOf(positionIn(cell, dimension))[0]);
    limitCardinality(nodes, parent !== null || isBoundedSelection(by, nodes[0]?.hierarchy.root));
    drills.set(by.dimension, (latest = { view, by, from, axis: { dimension, nodes } }));
  }
  const grid = new Grid(view, coordinate, [latest.axis]);
  return latest.axis.nodes.map((_, index) => ({ grid, index }));
}

function withNode(cell: Cell, dimension: number, node: Node): Cell {
  return cellAt(cell.grid.view, coordinateOf(cell).with(dimension, node));
}

/** The cell one step up a dimension, or up on a level. Above a set is the nearest node over all of it. */
export function rollUp(cell: Cell, dimensionKey: string, levelKey?: string | null): Cell | null {
  const { view } = cell.grid;
  const dimension = dimensionIndex(view, dimensionKey);
  const position = positionIn(cell, dimension);
  const members = membersOf(position);
  const first = required(members[0]);
  const tree = view.tree(first.hierarchy);
  const holdsAll = (top: Node): boolean => members.every((node) => isWithin(tree, node, top));
  const above =
    levelKey == null
      ? [...ancestorsOf(tree, first), ...(isSet(position) ? [first] : [])].findLast(holdsAll)
      : ancestorOn(tree, first, findLevel(tree, levelKey));
  if (!above || !holdsAll(above)) return null;
  const whole = orTotal(tree, above);
  return levelKey == null && whole === position ? null : withNode(cell, dimension, whole);
}

/** Null where either value is missing, the whole is zero, or there is nothing above. */
export async function shareOf(
  cell: Cell,
  dimension: string,
  level?: string | null,
): Promise<number | null> {
  const above = rollUp(cell, dimension, level);
  if (!above) return null;
  await Promise.all([cell.grid.read(), above.grid.read()]);
  const [part, whole] = [valueOf(storedIn(cell).raw), valueOf(storedIn(above).raw)];
  return part !== null && whole && Number.isFinite(part / whole) ? part / whole + 0 : null;
}

export type MeasureLink = 'ci_lower' | 'ci_upper' | 'n';

/** The measure that holds another's confidence limit or sample size, if the caller may see it. */
export function linkedMeasure(view: CubeView, measure: Node, link: MeasureLink): Node | null {
  const ref = plainValue(measure.about, link);
  return (ref !== null && matchNodes(measureTree(view), 'ref', ref)[0]) || null;
}

export function linkedCell(cell: Cell, link: MeasureLink): Cell | null {
  const node = linkedMeasure(cell.grid.view, measureNodeOf(cell), link);
  if (!node) return null;
  const shown = cell.grid.shown?.includes(link) ? [] : undefined;
  return { grid: new Grid(cell.grid.view, coordinateOf(cell).with(-1, node), [], shown), index: 0 };
}

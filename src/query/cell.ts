import { measureTree, type CubeView } from '../catalogue/view.js';
import { isSet, membersOf, type Position } from '../model/box.js';
import type { Node } from '../model/dataset.js';
import { required } from '../model/errors.js';
import { matchNodes } from '../model/find-nodes.js';
import { plainValue } from '../model/language.js';
import { formattedOf, textOf, type Stored } from '../model/number.js';
import { formattedPercent } from '../model/percent.js';
import type { Coordinate } from './coordinate.js';
import { Grid } from './grid.js';
import { precisionAt } from './precision.js';
import type { Sublist } from './sublist.js';

/** A cell is only a coordinate. Nothing is read until a value is asked for. */
export interface Cell {
  readonly grid: Grid;
  readonly index: number;
  /** Set where the cell is in a list that holds only a part of its grid. */
  readonly sublist?: Sublist;
}

export function cellAt(view: CubeView, coordinate: Coordinate): Cell {
  const grid = new Grid(view, coordinate);
  grid.count();
  return { grid, index: 0 };
}

/** What a cell holds. Its grid must have been read. */
export function storedIn({ grid, index }: Cell): Stored {
  return grid.stored(index);
}

/** Uses what a cell holds, without a promise where its grid has been read already. */
export function readCell<T>(cell: Cell, use: (stored: Stored) => T): T | Promise<T> {
  return cell.grid.isRead ? use(storedIn(cell)) : cell.grid.read().then(() => use(storedIn(cell)));
}

/** Where a cell stands on a dimension: as selected, else at the default node, else at the root. */
export function positionIn({ grid, index }: Cell, dimension: number): Position {
  return grid.given(index, dimension) ?? grid.standIn(dimension);
}

export function measureNodeOf(cell: Cell): Node {
  const position = positionIn(cell, cell.grid.coordinate.length - 1);
  return isSet(position) ? required(position.members[0]) : position;
}

export function decimalsOf(cell: Cell): number | null {
  const { measure } = measureNodeOf(cell);
  const asked = cell.grid.view.decimals;
  if (asked != null) return asked + (measure?.isPercent ? 2 : 0);
  if (measure?.fewestDecimals === undefined) return measure?.decimals ?? null;
  const { widened, dimensions } = cell.grid.view;
  let decimals = measure.fewestDecimals;
  for (let at = 0; at < dimensions.length - 1; at++) {
    const position = positionIn(cell, at);
    for (const node of membersOf(widened?.own(position) ?? position))
      decimals = Math.max(decimals, precisionAt(node));
  }
  return decimals;
}

/** `textIn` as people read it. In a percentage, `decimals` are those of the percentage. */
export function formattedIn(cell: Cell, lang: string, given?: number | null): string | null {
  const decimals = given ?? cell.grid.view.decimals;
  const { decimals: own = null, isPercent } = measureNodeOf(cell).measure ?? {};
  if (!isPercent) return formattedOf(storedIn(cell), decimals ?? own, lang);
  return formattedPercent(storedIn(cell), decimals ?? (own && Math.max(0, own - 2)), lang);
}

/** A cell's exact digits or marker. Its grid must have been read. */
export function textIn(cell: Cell): string | null {
  return textOf(storedIn(cell), decimalsOf(cell));
}

export type MeasureLink = 'ci_lower' | 'ci_upper' | 'n';

/** The measure that holds another's confidence limit or sample size, if the caller may see it. */
export function linkedMeasure(view: CubeView, measure: Node, link: MeasureLink): Node | null {
  const ref = plainValue(measure.about, link);
  return (ref !== null && matchNodes(measureTree(view), 'ref', ref)[0]) || null;
}

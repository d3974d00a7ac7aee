// Moves from one cell. Each is made for the cell's whole list, when its first cell asks.
import { membersOf } from '../model/box.js';
import type { Node } from '../model/dataset.js';
import { shareOf } from '../model/formula/decimal.js';
import { valueOf } from '../model/number.js';
import type { PeriodUnit } from '../model/time/period.js';
import { linkedMeasure, storedIn, type Cell, type MeasureLink } from './cell.js';
import { derive, type Move } from './derive.js';
import type { Grid } from './grid.js';
import { moveInTime, moveUp, timeDimensionOf } from './moves.js';
import { moveStart } from './sublist.js';

function follow(cell: Cell, key: string, moveOf: (grid: Grid) => Move): Cell | null {
  const { grid, index } = moveStart(cell);
  const moved = derive(grid, key, () => moveOf(grid)).cellFrom(index);
  moved?.grid.count();
  return moved;
}

/** The cells of a list take the same move, so its key is made anew only when the arguments change. */
function keyMaker(kind: string): (a: unknown, b: unknown, c?: unknown) => string {
  let last = { given: new Array<unknown>(), key: '' };
  return (a, b, c) => {
    const { given } = last;
    if (given[0] !== a || given[1] !== b || given[2] !== c) {
      last = { given: [a, b, c], key: JSON.stringify([kind, a, b, c]) };
    }
    return last.key;
  };
}

const [upKey, shiftKey] = [keyMaker('up'), keyMaker('shift')];

export function rollUp(cell: Cell, dimension: string, level?: string | null): Cell | null {
  return follow(cell, upKey(dimension, level), (grid) => moveUp(grid, dimension, level));
}

/** What must be read before `shareIn`, if anything. */
export function readForShare(cell: Cell, whole: Cell | null): Promise<void>[] | undefined {
  if (!whole || (cell.grid.isRead && whole.grid.isRead)) return undefined;
  if (cell.grid.isRead) return [whole.grid.read()];
  return [cell.grid.read(), whole.grid.read()];
}

/** Null where either value is missing, the whole is zero, or there is nothing above. */
export function shareIn(cell: Cell, whole: Cell | null): number | null {
  return whole && shareOf(valueOf(storedIn(cell).raw), valueOf(storedIn(whole).raw));
}

export interface Shift {
  readonly by: number;
  readonly unit?: PeriodUnit | null;
  readonly dimension?: string | null;
}

/** Null where the cube has no such period. */
export function shift(cell: Cell, { by, unit, dimension }: Shift): Cell | null {
  return follow(cell, shiftKey(by, unit, dimension), (grid) =>
    moveInTime(grid, timeDimensionOf(grid, dimension), by, unit),
  );
}

export function linkedCell(cell: Cell, link: MeasureLink): Cell | null {
  return follow(cell, link, (grid) => ({
    ...replaceMeasures(grid, (measure) => linkedMeasure(grid.view, measure, link)),
    shown: grid.shown?.includes(link) ? [] : undefined,
  }));
}

export function replaceMeasures(grid: Grid, replace: (measure: Node) => Node | null): Move {
  const dimension = grid.coordinate.length - 1;
  return {
    dimension,
    to: (given) =>
      membersOf(given ?? grid.standIn(dimension)).flatMap((node) => replace(node) ?? []),
  };
}

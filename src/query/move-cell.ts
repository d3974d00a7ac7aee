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

export function rollUp(cell: Cell, dimension: string, level?: string | null): Cell | null {
  const key = level == null ? `up\0${dimension}` : `level\0${dimension}\0${level}`;
  return follow(cell, key, (grid) => moveUp(grid, dimension, level));
}

/** What must be read before `shareIn`, if anything. */
export function readForShare(cell: Cell, whole: Cell | null): Promise<void>[] | undefined {
  if (!whole || (cell.grid.isRead && whole.grid.isRead)) return undefined;
  return [cell.grid, whole.grid].filter((grid) => !grid.isRead).map((grid) => grid.read());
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
  return follow(cell, `shift\0${by}\0${unit ?? ''}\0${dimension ?? ''}`, (grid) =>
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

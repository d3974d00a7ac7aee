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

/** A move that any grid can take, and the key that tells it from others. */
interface KeyedMove {
  readonly key: string;
  readonly moveOf: (grid: Grid) => Move;
}

function follow(cell: Cell, { key, moveOf }: KeyedMove): Cell | null {
  const { grid, index } = moveStart(cell);
  const moved = derive(grid, key, moveOf).cellFrom(index);
  moved?.grid.count();
  return moved;
}

/** The cells of a list take the same move, so it is made anew only when the arguments change. */
function keyedMoves<A, B, C>(
  kind: string,
  moveOf: (grid: Grid, a: A, b: B, c: C) => Move,
): (a: A, b: B, c: C) => KeyedMove {
  const make = (a: A, b: B, c: C): KeyedMove & { a: A; b: B; c: C } => {
    const key = JSON.stringify([kind, a, b, c]);
    return { a, b, c, key, moveOf: (grid) => moveOf(grid, a, b, c) };
  };
  let last: ReturnType<typeof make> | undefined;
  return (a, b, c) =>
    last && last.a === a && last.b === b && last.c === c ? last : (last = make(a, b, c));
}

const up = keyedMoves<string, string | null | undefined, void>('up', moveUp);

export function rollUp(cell: Cell, dimension: string, level?: string | null): Cell | null {
  return follow(cell, up(dimension, level));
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

const inTime = keyedMoves(
  'shift',
  (grid, by: number, unit: Shift['unit'], dimension: Shift['dimension']) =>
    moveInTime(grid, timeDimensionOf(grid, dimension), by, unit),
);

/** Null where the cube has no such period. */
export function shift(cell: Cell, { by, unit, dimension }: Shift): Cell | null {
  return follow(cell, inTime(by, unit, dimension));
}

const alongLink = keyedMoves<MeasureLink, void, void>('link', (grid, link) => ({
  ...replaceMeasures(grid, (measure) => linkedMeasure(grid.view, measure, link)),
  shown: grid.shown?.includes(link) ? [] : undefined,
}));

export function linkedCell(cell: Cell, link: MeasureLink): Cell | null {
  return follow(cell, alongLink(link));
}

export function replaceMeasures(grid: Grid, replace: (measure: Node) => Node | null): Move {
  const dimension = grid.coordinate.length - 1;
  return {
    dimension,
    to: (given) =>
      membersOf(given ?? grid.standIn(dimension)).flatMap((node) => replace(node) ?? []),
  };
}

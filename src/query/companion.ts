import type { Node } from '../model/dataset.js';
import type { Cell } from './cell.js';
import { Derived } from './derive.js';
import type { Grid } from './grid.js';
import { replaceMeasures } from './move-cell.js';

export interface Companion {
  readonly grid: Grid;
  /** The cell that stands beside one of the main grid's, if its measure has a replacement. */
  readonly beside: (cell: Cell) => Cell | null;
}

/** A grid like another, with each measure replaced. A summary that shows one shows both. */
export function companionOf(main: Grid, replace: (measure: Node) => Node | null): Companion {
  const derived = new Derived(main, { ...replaceMeasures(main, replace), shown: main.shown && [] });
  return { grid: derived.grid, beside: ({ index }) => derived.cellFrom(index) };
}

import { membersOf, volumeOf } from '../model/box.js';
import type { Node } from '../model/dataset.js';
import { required } from '../model/errors.js';
import { positionIn, type Cell } from './cell.js';
import { Grid } from './grid.js';

export interface Companion {
  readonly grid: Grid;
  /** The cell that stands beside one of the main grid's, if its measure has a replacement. */
  readonly beside: (cell: Cell) => Cell | null;
}

/** A grid like another, with each measure replaced. One box serves all the cells. */
export function companionOf(main: Grid, replace: (measure: Node) => Node | null): Companion {
  const dimension = main.coordinate.length - 1;
  const fixed = { dimension, nodes: membersOf(positionIn({ grid: main, index: 0 }, dimension)) };
  const varies = main.axes.some((axis) => axis.dimension === dimension);
  const axes = varies ? main.axes : [...main.axes, fixed];
  const at = axes.findIndex((axis) => axis.dimension === dimension);
  const stride = volumeOf(axes.slice(at + 1).map((axis) => axis.nodes));

  const replaced = required(axes[at]).nodes.map(replace);
  const nodes = [...new Set(replaced.filter((node) => node !== null))];
  const grid = new Grid(
    main.view,
    main.coordinate,
    axes.with(at, { dimension, nodes }),
    main.shown && [],
  );
  return {
    grid,
    beside({ index }) {
      const outer = Math.floor(index / stride);
      const node = replaced[outer % replaced.length];
      if (!node) return null;
      const start = Math.floor(outer / replaced.length) * nodes.length;
      return { grid, index: (start + nodes.indexOf(node)) * stride + (index % stride) };
    },
  };
}

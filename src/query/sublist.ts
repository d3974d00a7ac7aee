// A page or a filtered list holds only some cells of its grid. Moves from those must not read what
// the whole grid leads to, so they start from grids of just the cells that are listed.
import { required } from '../model/errors.js';
import { groupBy } from '../model/maps.js';
import type { Cell } from './cell.js';
import type { Grid } from './grid.js';

/** Gives the cell that a move from a listed cell starts from. */
export type Sublist = (cell: Cell) => Cell;

export function moveStart(cell: Cell): Cell {
  return cell.sublist?.(cell) ?? cell;
}

/** Marks some cells as a list of their own. They must have been made for it. */
export function asSublist(cells: Cell[]): Cell[] {
  let starts: Map<Grid, Map<number, Cell>> | undefined;
  const sublist: Sublist = ({ grid, index }) => {
    starts ??= new Map(
      [...groupBy(cells, (cell) => cell.grid)].map(([one, own]) => [one, regroup(one, own)]),
    );
    return starts.get(grid)?.get(index) ?? { grid, index };
  };
  for (const cell of cells) cell.sublist = sublist;
  return cells;
}

/** So little is wasted on a list that holds this share of its grid that it is left as it is. */
const NEARLY_ALL = 0.9;

/** A grid for each line of cells along the longest axis, which makes the fewest. */
function regroup(grid: Grid, cells: readonly Cell[]): Map<number, Cell> {
  const starts = new Map<number, Cell>();
  if (cells.length >= NEARLY_ALL * grid.size) return starts;
  const lengths = grid.axes.map(({ nodes }) => nodes.length);
  const longest = lengths.indexOf(Math.max(...lengths));
  const { dimension, nodes } = required(grid.axes[longest]);
  const stride = required(grid.strides[longest]);
  const placeOf = (index: number): number => Math.floor(index / stride) % nodes.length;
  for (const [first, line] of groupBy(cells, ({ index }) => index - placeOf(index) * stride)) {
    const own = grid.with({
      coordinate: grid.coordinate.map((_, at) => grid.given(first, at)),
      axes: [{ dimension, nodes: line.map(({ index }) => required(nodes[placeOf(index)])) }],
    });
    line.forEach(({ index }, at) => starts.set(index, { grid: own, index: at }));
  }
  return starts;
}

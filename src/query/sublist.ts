// A page or a filtered list holds only some cells of its grid. Moves from those must not read what
// the whole grid leads to, so they start from grids of just the cells that are listed.
import { required } from '../model/errors.js';
import { getOrCreate, groupBy } from '../model/maps.js';
import { tabulate, type Work } from '../model/work.js';
import type { Cell } from './cell.js';
import type { Grid } from './grid.js';

/** Gives the cell that a move from a listed cell starts from. */
export type Sublist = (cell: Cell) => Cell;

export function moveStart(cell: Cell): Cell {
  return cell.sublist?.(cell) ?? cell;
}

/** Some cells as a list of their own. */
export function asSublist(cells: readonly Cell[]): Work<Cell[]> {
  const sublist = sublistOf(cells.length, (at) => required(cells[at]));
  return tabulate(cells.length, (at) => inSublist(required(cells[at]), sublist));
}

export function inSublist({ grid, index }: Cell, sublist: Sublist): Cell {
  return { grid, index, sublist };
}

/** So little is wasted on a list that holds this share of its grid that it is left as it is. */
const NEARLY_ALL = 0.9;

/** Nothing is done until a cell of the list is moved from. */
export function sublistOf(length: number, cellAt: (at: number) => Cell): Sublist {
  let starts: Map<Grid, (index: number) => Cell> | undefined;
  function survey(): NonNullable<typeof starts> {
    const indexes = new Map<Grid, number[]>();
    for (let at = 0; at < length; at++) {
      const { grid, index } = cellAt(at);
      getOrCreate(indexes, grid, () => []).push(index);
    }
    const partial = [...indexes].filter(([{ size }, own]) => own.length < NEARLY_ALL * size);
    return new Map(partial.map(([grid, own]) => [grid, regroup(grid, own)]));
  }
  return (cell) => (starts ??= survey()).get(cell.grid)?.(cell.index) ?? cell;
}

/** A grid for each line of listed cells along the longest axis, which makes the fewest. */
function regroup(grid: Grid, indexes: readonly number[]): (index: number) => Cell {
  const lengths = grid.axes.map(({ nodes }) => nodes.length);
  const longest = lengths.indexOf(Math.max(...lengths));
  const { dimension, nodes } = required(grid.axes[longest]);
  const stride = required(grid.strides[longest]);
  const placeOf = (index: number): number => Math.floor(index / stride) % nodes.length;
  const firstOf = (index: number): number => index - placeOf(index) * stride;
  const lines = groupBy(indexes, firstOf);
  const made = new Map<number, { readonly own: Grid; readonly places: Map<number, number> }>();
  return (index) => {
    const first = firstOf(index);
    const { own, places } = getOrCreate(made, first, () => {
      const line = required(lines.get(first));
      const coordinate = grid.coordinate.map((_, at) => grid.given(first, at));
      const axes = [{ dimension, nodes: line.map((one) => required(nodes[placeOf(one)])) }];
      return {
        own: grid.with({ coordinate, axes }),
        places: new Map(line.map((one, at) => [one, at])),
      };
    });
    return { grid: own, index: required(places.get(index)) };
  };
}

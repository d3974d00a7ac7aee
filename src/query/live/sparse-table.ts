import { isOmitted, type Omit } from '../../model/arrange.js';
import { stridesOf } from '../../model/box.js';
import { required } from '../../model/errors.js';
import { each, filtered, type Work } from '../../model/work.js';
import { findAxis, type Axis } from '../axis.js';
import type { Cell } from '../cell.js';
import { sliceOf } from '../slice.js';
import type { Lines, Table } from '../table.js';
import type { Sparse } from './sparse.js';

/** The table of the rows and columns that have a cell to show, without going through the others. */
export function* sparseTable(
  { grid, indexes }: Sparse,
  columnKeys: readonly string[],
  omit: Omit,
): Work<Table> {
  const slice = sliceOf(grid);
  const across = [...new Set(columnKeys.map((key) => findAxis(slice, key)))];
  const down = slice.axes.filter((axis) => !across.includes(axis));
  const shown = yield* filtered(indexes, (index) => !isOmitted(grid.stored(index), omit));

  function* linesOf(side: readonly Axis[]): Work<Lines & { offsetAt(line: number): number }> {
    const strides = side.map((axis) => required(grid.strides[slice.axes.indexOf(axis)]));
    const steps = stridesOf(side.map(({ nodes }) => nodes));
    const placesIn = (number: number, apart: readonly number[]): number[] =>
      side.map(({ nodes }, at) => Math.floor(number / required(apart[at])) % nodes.length);
    const numberOf = (places: readonly number[], apart: readonly number[]): number =>
      places.reduce((sum, place, at) => sum + place * required(apart[at]), 0);
    const lines = new Set<number>();
    yield* each(shown, (index) => lines.add(numberOf(placesIn(index, strides), steps)));
    const numbers = Float64Array.from(lines).sort();
    const placesOn = (line: number): number[] => placesIn(required(numbers[line]), steps);
    return {
      length: numbers.length,
      nodesAt: (line) => placesOn(line).map((place, at) => required(side[at]?.nodes[place])),
      offsetAt: (line) => numberOf(placesOn(line), strides),
    };
  }
  const [rows, columns] = [yield* linesOf(down), yield* linesOf(across)];
  grid.view.requestContext.spend(Math.max(0, rows.length * columns.length - indexes.length));
  const cellAt = (row: number, column: number): Cell => ({
    grid,
    index: rows.offsetAt(row) + columns.offsetAt(column),
  });
  return { rows, columns, grids: [grid], cellAt };
}

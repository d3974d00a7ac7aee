import type { CubeView } from '../catalogue/view.js';
import { MEASURE } from '../model/dataset.js';
import { KuutioError, required } from '../model/errors.js';
import { getOrCreate } from '../model/maps.js';
import type { Selection } from '../model/selection.js';
import { badSelection, quote } from '../model/suggest.js';
import { pagedOnly } from './cardinality.js';
import { emptyCoordinate, moveTo } from './coordinate.js';
import { Grid } from './grid.js';
import { allCells, type Slice } from './slice.js';

/** A slice over only the facts that lie within all of some selections, or over only the others. */
export function sideOf(slice: Slice, by: readonly Selection[], inside: boolean): Slice {
  const { paged } = slice;
  if (paged) return pagedOnly(sideOf(paged.slice, by, inside), paged.refusal);
  const grids = new Map<Grid, Grid>();
  const cells = allCells(slice).map(({ grid, index }) => ({
    grid: getOrCreate(
      grids,
      grid,
      () => new Grid(splitView(grid.view, by, inside), grid.coordinate, grid.axes),
    ),
    index,
  }));
  return {
    ...slice,
    cell: (index) => required(cells[index]),
    read: () => Promise.all([...grids.values()].map((grid) => grid.read())),
  };
}

function splitView(view: CubeView, by: readonly Selection[], inside: boolean): CubeView {
  const refuse = (why: string): never => {
    throw new KuutioError('BAD_SELECTION', `This slice cannot be split: ${why}.`);
  };
  if (!view.backend.aggregates)
    refuse(`the totals of ${quote(view.path)} are stored, not added up`);
  if (view.widened) refuse('it comes from `across`');
  if (view.split) refuse('it is a side of a split already');
  if (by.some(({ dimension }) => dimension === MEASURE)) {
    throw badSelection(MEASURE, 'cannot split facts, which have all the measures.');
  }
  const cut = moveTo(view, emptyCoordinate(view), by).filter((position) => position !== null);
  return { ...view, split: { whole: view, side: { cut, inside } } };
}

import type { CubeView } from '../catalogue/view.js';
import { MEASURE } from '../model/dataset.js';
import { KuutioError, required } from '../model/errors.js';
import type { Selection } from '../model/selection.js';
import { badSelection, quote } from '../model/suggest.js';
import { pagedOnly } from './cardinality.js';
import { emptyCoordinate, moveTo } from './coordinate.js';
import { plannedSlice } from './slice-plan.js';
import { sliceOver, type Slice } from './slice.js';

/** A slice over only the facts that lie within all of some selections, or over only the others. */
export function sideOf(slice: Slice, by: readonly Selection[], inside: boolean): Slice {
  const { paged } = slice;
  if (paged) return pagedOnly(sideOf(paged.slice, by, inside), paged.refusal);
  if (slice.plan)
    return plannedSlice({ ...slice.plan, view: splitView(slice.plan.view, by, inside) });
  const sides = new Map(
    slice.grids.map((grid) => [
      grid,
      grid.with({ view: splitView(grid.view, by, inside), shown: undefined }),
    ]),
  );
  return sliceOver(slice, [...sides.values()], (at) => {
    const { grid, index } = slice.cell(at);
    return { grid: required(sides.get(grid)), index };
  });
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

import { page } from '../../model/arrange.js';
import { partOf, type Position } from '../../model/box.js';
import { ALWAYS } from '../../model/condition.js';
import { required } from '../../model/errors.js';
import { findAxis } from '../axis.js';
import { positionIn, storedIn } from '../cell.js';
import { isInRange, judgedCells, type Top, type TopOptions } from '../judge.js';
import { listCells } from '../list-cells.js';
import { othersOn } from '../narrow-slice.js';
import { listedAxis, type AxisPlan } from '../select-axis.js';
import { moveCell } from '../select-from-cell.js';
import { denseSlice, outlineOf, plannedSlice, type SlicePlan } from '../slice-plan.js';

/** `Slice.top` for a slice that is too large to lay out. The axis is ranked as a slice of its own. */
export async function topOfPlan(plan: SlicePlan, options: TopOptions): Promise<Top> {
  const { view } = plan;
  const { first, min, max } = options;
  const order = options.order ?? 'DESC';
  const outline = outlineOf(plan);
  const place = outline.axes.indexOf(findAxis(outline, options.dimension));
  const ranked = required(plan.axes[place]);
  // Of the other axes it only matters whether they have more than one node.
  const sample = (axis: AxisPlan): readonly Position[] => {
    const { level, isOpen, dimension } = axis;
    if (dimension === view.dimensions.length - 1) return axis.positions();
    if (!level || !isOpen || (axis !== ranked && level.condition !== ALWAYS))
      return axis.positions(2).slice(0, 2);
    return new Array<Position>(2).fill(partOf(level.hierarchy.root, level.within));
  };
  const probe = denseSlice({
    ...plan,
    axes: plan.axes.map((axis) => listedAxis(axis.dimension, sample(axis))),
  });
  if (probe.size === 0) return { slice: plannedSlice(plan), others: () => null };
  const judge = judgedCells(probe, required(probe.axes[place]), options.at ?? []);
  const { grid, index } = await moveCell(judge(0), options.at ?? []);
  const coordinate = grid.coordinate.map((_, at) =>
    at === ranked.dimension ? null : grid.given(index, at),
  );

  const skipsSome = (order === 'DESC' ? max : min) != null;
  const cells = await listCells(plannedSlice({ view, coordinate, axes: [ranked] }), {
    order,
    omit: (min ?? max) == null ? 'NONE' : 'EMPTY',
    first: skipsSome ? null : first,
  });
  const kept = page(
    cells.filter((cell) => isInRange(storedIn(cell), options)),
    options,
  ).map((cell) => positionIn(cell, ranked.dimension));
  return {
    slice: plannedSlice({
      ...plan,
      axes: plan.axes.with(place, listedAxis(ranked.dimension, kept)),
    }),
    others() {
      const others = othersOn(view, ranked, kept);
      const axes = plan.axes.toSpliced(place, 1);
      return (
        others &&
        plannedSlice({ view, coordinate: plan.coordinate.with(ranked.dimension, others), axes })
      );
    },
  };
}

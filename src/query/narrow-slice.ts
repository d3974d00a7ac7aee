// A slice with only some nodes of one axis, and one with the rest of them taken together.
import { nodeView, treeSoFar, type CubeView } from '../catalogue/view.js';
import { membersOf, partOf, stridesOf, withinOf, type Position } from '../model/box.js';
import { allConditions, depthOf, pathOf } from '../model/condition.js';
import { MEASURE, type Node } from '../model/dataset.js';
import { required } from '../model/errors.js';
import { ancestorsOf } from '../model/tree.js';
import type { Axis } from './axis.js';
import { positionIn, type Cell } from './cell.js';
import { dimensionIndex } from './coordinate.js';
import { Derived } from './derive.js';
import type { AxisPlan } from './select-axis.js';
import { sliceOver, type Slice } from './slice.js';

/** The slice's cells at some places of an axis, moved along it. */
function moved(
  slice: Slice,
  axis: Axis,
  places: readonly number[],
  to: (position: Position) => Position[],
): [grids: Slice['grids'], cell: Slice['cell']] {
  const stride = strideOf(slice, axis);
  const derived = new Map(
    slice.grids.map((grid) => {
      const dimension = dimensionIndex(grid.view, axis.dimension.key);
      return [grid, new Derived(grid, { dimension, to: (given) => to(required(given)) })];
    }),
  );
  const cell = (index: number): Cell => {
    const line = Math.floor(index / stride);
    const place = required(places[line % places.length]);
    const outer = Math.floor(line / places.length);
    const from = slice.cell((outer * axis.nodes.length + place) * stride + (index % stride));
    return required(derived.get(from.grid)?.cellFrom(from.index));
  };
  return [[...derived.values()].map(({ grid }) => grid), cell];
}

function strideOf({ axes }: Slice, axis: Axis): number {
  return required(stridesOf(axes.map(({ nodes }) => nodes))[axes.indexOf(axis)]);
}

/** The nodes of an axis as its cells have them, which across cubes is not as they are shown. */
function nodesOn(slice: Slice, axis: Axis): Node[] {
  const stride = strideOf(slice, axis);
  return axis.nodes.flatMap((_, place) => {
    const cell = slice.cell(place * stride);
    return membersOf(positionIn(cell, dimensionIndex(cell.grid.view, axis.dimension.key)));
  });
}

/** `places` are those of the nodes to keep, in their new order. */
export function narrowed(slice: Slice, axis: Axis, places: readonly number[]): Slice {
  const all = nodesOn(slice, axis);
  const kept = new Set<Position | undefined>(places.map((place) => all[place]));
  const nodes = places.map((place) => required(axis.nodes[place]));
  const axes = slice.axes.map((one) => (one === axis ? { ...axis, nodes } : one));
  const to = (position: Position): Position[] => (kept.has(position) ? [position] : []);
  return sliceOver(
    {
      axes,
      get fixed() {
        return slice.fixed;
      },
    },
    ...moved(slice, axis, places, to),
  );
}

/** Null if there are no others, or a cube cannot add them up. */
export function othersOf(slice: Slice, axis: Axis, places: readonly number[]): Slice | null {
  const { view } = required(slice.grids[0]);
  const canAdd = slice.grids.every((grid) => grid.view.cube.features.includes('SET_FILTERS'));
  if (!canAdd || axis.dimension.key === MEASURE) return null;
  const all = nodesOn(slice, axis);
  const members = leftOut(
    view,
    all,
    places.map((place) => required(all[place])),
  );
  const [only, second] = members;
  if (!only) return null;
  const set = second ? { members } : only;
  const axes = slice.axes.filter((one) => one !== axis);
  const layout = {
    axes,
    get fixed() {
      return [...slice.fixed, ...members.map((node) => nodeView(view, node))];
    },
  };
  return sliceOver(layout, ...moved(slice, axis, [0], () => [set]));
}

/** A total that is left out holds the nodes that are kept, and one that is kept holds its parts. */
function leftOut(view: CubeView, all: readonly Node[], nodes: readonly Node[]): Node[] {
  const above = (node: Node): Node[] => ancestorsOf(treeSoFar(view, node.hierarchy), node);
  const kept = new Set(nodes);
  const aboveKept = new Set(nodes.flatMap((node) => [node, ...above(node)]));
  return all.filter((node) => !aboveKept.has(node) && !above(node).some((up) => kept.has(up)));
}

/** The nodes of an axis but some, as one position. Where it can be, that is a condition. */
export function othersOn(
  view: CubeView,
  axis: AxisPlan,
  positions: readonly Position[],
): Position | null {
  const { level, dimension, totals = [] } = axis;
  const kept = positions.flatMap(membersOf);
  const among = (first?: number): Node[] =>
    leftOut(
      view,
      axis
        .positions(first)
        .filter((one) => !level || !totals.includes(one))
        .flatMap(membersOf),
      kept,
    );
  // A kept total takes its members with it, so with one all must be looked through.
  const some = among(
    kept.every((node) => depthOf(node) === level?.depth) ? kept.length + 1 : undefined,
  );
  const [only, second] = some;
  if (!only || dimension === view.dimensions.length - 1) return null;
  if (!level) return partOf(second ? { members: some } : only, withinOf(axis.positions()[0]));
  const condition = allConditions([
    level.condition,
    { kind: 'not', of: { kind: 'under', paths: kept.map(pathOf) } },
  ]);
  const cut = {
    hierarchy: level.hierarchy,
    depth: level.depth,
    condition,
    currentMembers: () => among(),
  };
  return {
    get members() {
      return among();
    },
    cut,
    within: level.within,
  };
}

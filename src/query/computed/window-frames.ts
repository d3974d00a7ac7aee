// Which periods the window of each cell of a grid covers.
import { readRoles } from '../../catalogue/view.js';
import { isSet, partOf, soleNodeOf, withinOf, type Position } from '../../model/box.js';
import { depthOf } from '../../model/condition.js';
import type { Node } from '../../model/dataset.js';
import { required } from '../../model/errors.js';
import { plainValue } from '../../model/language.js';
import { getOrCreate } from '../../model/maps.js';
import { timeDimensions } from '../../model/time/main-time.js';
import type { Period, PeriodUnit } from '../../model/time/period.js';
import { nodesInSeries, shiftPeriod } from '../../model/time/shift.js';
import { startOfUnit, windowsOf, withUndated, type Windows } from '../../model/time/windows.js';
import type { Tree } from '../../model/tree.js';
import { Derived } from '../derive.js';
import type { Grid } from '../grid.js';
import { watchPeriods } from '../live/members.js';
import { timeDimensionOf } from '../moves.js';
import { gapsFor } from './gaps.js';

/** With neither `length` nor `since`, a window starts from the cube's first period. */
export interface Window {
  readonly length?: number;
  readonly since?: PeriodUnit | undefined;
}

export interface WindowFrame {
  readonly frame: Grid;
  /** Leads from each cell of the frame to the first and the last cell of its window. */
  readonly derived: Derived;
  /** How many places the derived grid has along time. */
  readonly periods: number;
}

export function windowsOver(frame: Grid, { length, since }: Window): WindowFrame {
  const { widened } = frame.view;
  // Where cubes stand side by side, the tree has the others' periods too.
  const isOwn = (node: Node): boolean => !widened || widened.own(node) !== undefined;
  const firsts = new Map<readonly Node[], number>();
  return frameOf(frame, timeDimensionOf(frame), (tree, nodes) => {
    const startOf = (last: Period): number => {
      if (length) return startBefore(tree, last, length);
      if (since) return startOfUnit(last, since);
      const series = nodesInSeries(tree, last);
      return getOrCreate(firsts, series, () => series.find(isOwn)?.period?.start ?? Infinity);
    };
    // Facts may have come for a period before the first one.
    for (const node of (length ?? since) ? [] : nodes)
      if (node.period) watchPeriods(frame.view, node, { ...node.period, start: -Infinity });
    return windowsOf(tree, nodes, startOf, gapsFor(frame));
  });
}

/**
 * Windows as a Cubes model means them. They move along the first dimension of time that is below
 * its root, on levels that the calendar lacks too. Without a `length`, each level has its own.
 */
export function windowsOverLevels(frame: Grid, length: number | undefined): WindowFrame {
  const { dimensions } = frame.view;
  readRoles(frame.view);
  const dimension = timeDimensions(dimensions)
    .map((one) => dimensions.indexOf(one))
    .find((at) => frame.positionsOn(at).some((one) => soleNodeOf(one)?.parent));
  const lengthAt = ({ level }: Node): number =>
    length ?? Math.max(1, Math.floor(Number(plainValue(level.about, 'window_size'))) || 1);
  return frameOf(frame, dimension ?? timeDimensionOf(frame), (tree, nodes) => {
    const startOf = (last: Period, node: Node): number => startBefore(tree, last, lengthAt(node));
    return withUndated(windowsOf(tree, nodes, startOf, gapsFor(frame)), tree, nodes, lengthAt);
  });
}

function startBefore(tree: Tree, last: Period, length: number): number {
  return (shiftPeriod(tree, last, 1 - length) ?? last).start;
}

function frameOf(
  frame: Grid,
  dimension: number,
  layOut: (tree: Tree, nodes: readonly Node[]) => Windows,
): WindowFrame {
  const { view } = frame;
  const positions = frame.positionsOn(dimension);
  const nodeAt = (position: Position): Node | undefined => {
    if (!isSet(position)) return position;
    const [node, second] = position.cut?.currentMembers() ?? position.members;
    return second ? undefined : node;
  };
  const nodes = positions.flatMap((one) => nodeAt(one) ?? []);
  const tree = view.tree(
    nodes[0]?.hierarchy ?? required(view.dimensions[dimension]).hierarchies[0],
    nodes.reduce((most, node) => Math.max(most, depthOf(node)), 0),
  );
  const { timeline, ranges } = view.requestContext.timed(() => layOut(tree, nodes));
  const to = (given: Position | null): Node[] => {
    const position = given ?? required(positions[0]);
    const range = isSet(position) ? undefined : ranges.get(position);
    return range?.map((place) => required(timeline[place])) ?? [];
  };
  const within = withinOf(positions.find((one) => nodeAt(one)?.parent));
  const order = timeline.map((node) => partOf(node, within));
  const derived = new Derived(frame, { dimension, order, shown: frame.shown, to });
  return { frame, derived, periods: timeline.length };
}

import type { Node } from '../model/dataset.js';
import { getOrCreate } from '../model/maps.js';
import { isWithin } from '../model/tree.js';
import { totalsOver, type SummaryAxis } from './axes.js';

/** Where a row or a column stands on one axis. */
export interface Stop {
  readonly axis: SummaryAxis;
  readonly node: Node;
  readonly isTotal: boolean;
}

/** A row or a column: a stop on each axis of its side, outermost first. */
export type Line = readonly Stop[];

/** The lines of one side. `allow` may refuse their number before they are made. */
export function linesOf(axes: readonly SummaryAxis[], allow: (count: number) => void): Line[] {
  let lines: Line[] = [[]];
  for (const axis of axes) {
    const known = new Map<Stop | undefined, Stop[]>();
    let count = 0;
    lines = lines.flatMap((line) => {
      const outer = line.findLast((stop) => stop.axis.tree === axis.tree);
      const stops = getOrCreate(known, outer, () => stopsOn(axis, outer));
      allow((count += stops.length));
      return stops.map((stop) => [...line, stop]);
    });
  }
  return lines;
}

/** Inside another axis of its dimension, an axis shows what lies under that one's node. */
function stopsOn(axis: SummaryAxis, outer: Stop | undefined): Stop[] {
  const { tree, total = 'no' } = axis;
  const isInside = (node: Node): boolean => !outer || isWithin(tree, node, outer.node);
  const nodes = outer?.isTotal ? [] : axis.nodes.filter(isInside);
  if (outer && nodes.length === 0) return [outer];
  const totals = total === 'no' ? [] : totalsOver(tree, nodes).filter(isInside);
  return [
    ...nodes.map((node) => ({ axis, node, isTotal: false })),
    ...totals.map((node) => ({ axis, node, isTotal: true })),
  ];
}

import type { Node } from '../model/dataset.js';
import { getOrCreate } from '../model/maps.js';
import { isWithin } from '../model/tree.js';
import { totalsOver, type SummaryAxis } from './axes.js';

/** The node that a row or a column has on one axis. */
export interface AxisPosition {
  readonly axis: SummaryAxis;
  readonly node: Node;
  readonly isTotal: boolean;
}

/** A row or a column: its position on each of the nested axes, outermost first. */
export type Line = readonly AxisPosition[];

/**
 * All the rows, or all the columns, of nested axes. `checkCount` throws to stop too many from being
 * made.
 */
export function linesOf(axes: readonly SummaryAxis[], checkCount: (count: number) => void): Line[] {
  let lines: Line[] = [[]];
  for (const axis of axes) {
    const known = new Map<AxisPosition | undefined, AxisPosition[]>();
    let count = 0;
    lines = lines.flatMap((line) => {
      const outer = line.findLast((position) => position.axis.tree === axis.tree);
      const positions = getOrCreate(known, outer, () => positionsOnAxis(axis, outer));
      checkCount((count += positions.length));
      return positions.map((position) => [...line, position]);
    });
  }
  return lines;
}

/**
 * Nested in another axis of the same dimension, an axis shows only what is under the outer node.
 */
function positionsOnAxis(axis: SummaryAxis, outer: AxisPosition | undefined): AxisPosition[] {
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

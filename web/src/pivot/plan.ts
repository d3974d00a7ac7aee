import { groupBy } from '../../../src/model/group.js';
import type { Selection } from '../api/operations.generated.js';
import { headsOf, type Head, type Line, type Member } from '../table/table.js';
import { dimensionOf, type Cube } from './cube.js';
import type { Layer } from './resolve.js';
import type { View } from './view.js';

/** The one slice that holds all of a view's cells. */
export interface Plan {
  /** The rows' dimensions, then the columns'. */
  readonly by: readonly Selection[];
  readonly where: readonly Selection[];
  readonly size: number;
}

export function planOf(view: View<Layer>): Plan {
  const layers = groupBy([...view.rows, ...view.columns], ({ dimension }) => dimension);
  const axes = [...layers].map(([dimension, [first, ...others]]) => {
    if (first && others.length === 0 && !filterOn(view, dimension)) {
      return { selection: first.selection, size: first.nodes.length };
    }
    const nodes = (layers.get(dimension) ?? []).flatMap((layer) => nodesOf(view, layer));
    const keys = [...new Set(nodes.map(({ key }) => key))];
    return { selection: { dimension, hierarchy: first?.hierarchy, keys }, size: keys.length };
  });
  return {
    by: axes.map(({ selection }) => selection),
    where: view.filters.filter((one) => !layers.has(one.dimension)).map((one) => one.selection),
    size: axes.reduce((product, { size }) => product * size, 1),
  };
}

function filterOn(view: View<Layer>, dimension: string): Layer | undefined {
  return view.filters.find((filter) => filter.dimension === dimension);
}

/** A filter on a dimension that is shown keeps the nodes under it. */
function nodesOf(view: View<Layer>, { dimension, nodes }: Layer): readonly Member[] {
  const tops = filterOn(view, dimension)?.nodes;
  if (!tops) return nodes;
  const keys = new Set(tops.map(({ key }) => key));
  return nodes.filter((node) => [node, ...node.ancestors].some(({ key }) => keys.has(key)));
}

/** Every combination of the nodes of one side's layers. */
export function linesOf(cube: Cube, view: View<Layer>, side: 'rows' | 'columns'): Line[] {
  let lines: Line[] = [[]];
  for (const layer of view[side]) {
    const heads = headsOf(dimensionOf(cube, layer.dimension), nodesOf(view, layer));
    lines = lines.flatMap((line) => {
      const outer = line.findLast(({ dimension }) => dimension.key === layer.dimension);
      return (outer ? nested(outer, heads, layer) : heads).map((head) => [...line, head]);
    });
  }
  return lines;
}

/** A dimension within itself: the nodes under the outer one, and after a level, their total. */
function nested(outer: Head, heads: readonly Head[], { kind }: Layer): Head[] {
  const { key } = outer.node;
  const under = heads.filter(({ node }) => node.ancestors.some((above) => above.key === key));
  const isListed = kind === 'level' || heads.some(({ node }) => node.key === key);
  return isListed ? [...under, { ...outer, isTotal: under.length > 0, indent: 0 }] : under;
}

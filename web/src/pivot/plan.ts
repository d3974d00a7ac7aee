import { MEASURE } from '../../../src/model/dataset.js';
import { required } from '../../../src/model/errors.js';
import { groupBy } from '../../../src/model/maps.js';
import type { Computed, Selection } from '../api/operations.generated.js';
import { headsOf, type Head, type Line, type Member } from '../table/table.js';
import { dimensionOf, type Cube } from './cube.js';
import type { Layer } from './layer.js';
import type { View } from './view.js';

/** The one slice that holds all of a view's cells. */
export interface Plan {
  /** The rows' dimensions, then the columns'. */
  readonly by: readonly Selection[];
  readonly where: readonly Selection[];
  readonly compute?: readonly Computed[];
  readonly size: number;
}

export function planOf(view: View<Layer>): Plan {
  const layers = groupBy([...view.rows, ...view.columns], ({ dimension }) => dimension);
  const axes = [...layers].map(([dimension, [first, ...others]]) => {
    if (first && others.length === 0 && !filterOn(view, dimension)) {
      return { selection: first.selection, size: first.nodes.length };
    }
    const nodes = (layers.get(dimension) ?? [])
      .flatMap((layer) => layer.nodes)
      .filter(keptBy(view, dimension));
    const keys = [...new Set(nodes.map(({ key }) => key))];
    return { selection: { dimension, hierarchy: first?.hierarchy, keys }, size: keys.length };
  });
  return {
    by: axes.map(({ selection }) => selection),
    where: view.filters.filter((one) => !layers.has(one.dimension)).map((one) => one.selection),
    size: axes.reduce((product, { size }) => product * size, 1),
  };
}

/** The same slice of computed measures, which take the place of the view's own. */
export function computedPlan(plan: Plan, compute: readonly Computed[]): Plan {
  const keys = compute.map(({ key }) => key);
  const swap = (one: Selection): Selection =>
    one.dimension === MEASURE ? { dimension: MEASURE, keys } : one;
  return { ...plan, by: plan.by.map(swap), where: plan.where.map(swap), compute };
}

function filterOn(view: View<Layer>, dimension: string): Layer | undefined {
  return view.filters.find((filter) => filter.dimension === dimension);
}

/** A filter on a dimension that is shown keeps the nodes under it. */
export function keptBy(view: View<Layer>, dimension: string): (node: Member) => boolean {
  const filter = filterOn(view, dimension);
  const nearest = filter && nearestIn(filter);
  return (node) => !nearest || nearest(node) !== undefined;
}

/** Gives a node's own key if a layer has it, else that of the layer's nearest node above it. */
function nearestIn({ nodes }: Layer): (node: Member) => string | undefined {
  const keys = new Set(nodes.map(({ key }) => key));
  return (node) => [...node.ancestors, node].findLast(({ key }) => keys.has(key))?.key;
}

/** Every combination of the nodes of one side's layers. */
export function linesOf(cube: Cube, view: View<Layer>, side: 'rows' | 'columns'): Line[] {
  let lines: Line[] = [[]];
  for (const layer of view[side]) {
    const { dimension } = layer;
    const own = view[side].filter((one) => one.dimension === dimension);
    const outer = own[own.indexOf(layer) - 1];
    const isKept = layer === own.at(-1) ? keptBy(view, dimension) : () => true;
    const heads = headsOf(dimensionOf(cube, dimension), layer.nodes);
    const headsAfter = outer ? nested(outer, layer, heads) : () => heads;
    lines = lines.flatMap((line) =>
      headsAfter(line)
        .filter(({ node }) => isKept(node))
        .map((head) => [...line, head]),
    );
  }
  return lines;
}

/**
 * Nests two layers of one dimension: each inner node goes under its nearest outer ancestor, and a
 * level gets totals.
 */
function nested(outer: Layer, inner: Layer, heads: readonly Head[]): (line: Line) => Head[] {
  const nearest = nearestIn(outer);
  const groups = groupBy(heads, ({ node }) => nearest(node));
  return (line) => {
    const top = required(line.findLast(({ dimension }) => dimension.key === inner.dimension));
    const under = groups.get(top.node.key) ?? [];
    if (inner.kind !== 'level' || under.some(({ node }) => node.key === top.node.key)) return under;
    return [...under, { ...top, isTotal: top.node.childCount > 0, indent: 0 }];
  };
}

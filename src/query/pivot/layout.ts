import type { CubeView } from '../../catalogue/view.js';
import type { Dimension } from '../../model/dataset.js';
import { together } from '../../model/restart.js';
import { isTime } from '../../model/time/is-time.js';
import { selectNodes } from '../cardinality.js';
import { defaultPosition, looksLikeTotal } from '../coordinate.js';
import { layerOf, type Layer } from './layer.js';
import { choiceAt, type Choice } from './pick.js';

/** Where each dimension of a pivot table goes. Rows and columns are listed outermost first. */
export type Layout<C extends Choice = Choice> = Readonly<
  Record<'rows' | 'columns' | 'filters', readonly C[]>
>;

/** How many of a dimension's top nodes are searched for one that is called a total. */
const MAX_SEARCHED = 1000;

export function isOn(dimension: Dimension): (choice: Choice) => boolean {
  return ({ hierarchy }) => hierarchy.dimension === dimension;
}

/** The dimensions that are neither shown nor filtered. */
export function leftOut(view: CubeView, { rows, columns, filters }: Layout): Dimension[] {
  return view.dimensions.filter((one) => ![...rows, ...columns, ...filters].some(isOn(one)));
}

/** Finds the nodes of every choice, and gives each dimension that is left out a filter. */
export function layersOf(view: CubeView, layout: Layout): Layout<Layer> {
  const held = [...layout.filters, ...together(leftOut(view, layout), (d) => startOf(view, d))];
  const filters = view.dimensions.flatMap((one) => joined(held.filter(isOn(one))));
  const [rows = [], columns = [], layers = []] = together(
    [layout.rows, layout.columns, filters],
    (choices) => together(choices, (choice) => layerOf(view, choice, choices === filters)),
  );
  return { rows, columns, filters: layers };
}

/** Several filters on one dimension are one list. */
function joined(filters: Choice[]): Choice[] {
  const [first, second] = filters;
  if (!first || !second) return filters;
  return [{ ...first, kind: 'list', picked: [...new Set(filters.flatMap((one) => one.picked))] }];
}

/** The default node. Without one, the latest period, what is called a total, or the first node. */
function startOf(view: CubeView, dimension: Dimension): Choice {
  const standard = defaultPosition(view, dimension);
  if (standard) return { ...choiceAt(standard), isImplied: true };
  const end = isTime(dimension) ? { last: 1 } : { first: MAX_SEARCHED };
  const nodes = selectNodes(view, { dimension: dimension.key, ...end });
  const node = nodes.find((one) => looksLikeTotal(view, one)) ?? nodes[0];
  return choiceAt(node ?? dimension.hierarchies[0].root);
}

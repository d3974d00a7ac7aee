import type { Position } from '../model/box.js';
import { MEASURE, type Node } from '../model/dataset.js';
import { defaultNodeOf } from '../model/find-nodes.js';
import { groupBy } from '../model/maps.js';
import { quote } from '../model/suggest.js';
import type { Tree } from '../model/tree.js';
import type { Coordinate } from '../query/coordinate.js';
import { declarationsIn, applyDrills, measuresAt, measuresNamed } from './axes.js';
import { isOfMeasures, measureTreeIn, expandFolders, readAxis, type SummaryAxis } from './axes.js';
import { attempt, SummaryFault } from './fault.js';
import { selectedIn, type Filter } from './filter.js';
import { MEASURES } from './grammar.js';
import { nodeNamed } from './scope.js';
import { filterNamed, type SummaryState } from './state.js';
import { childrenOf, type Element } from './xml.js';

/** The cells that a chart or a table shows. A chart's categories go across, and its series down. */
export interface PresentationPlan {
  readonly across: readonly SummaryAxis[];
  readonly down: readonly SummaryAxis[];
  /** The fixed position of each dimension that is on no axis. */
  readonly coordinate: Coordinate;
  readonly emphasized: ReadonlySet<Node>;
  /** The measure that sets the widths of bars. */
  readonly width: Node | null;
}

export function planChart(state: SummaryState, element: Element): PresentationPlan {
  const filters = filtersOf(state, element);
  const measures = listedMeasures(state, element);
  const declarations = declarationsIn(element);
  const declared = ['dim', 'dimMulti']
    .flatMap((name) => declarations.filter(({ dim }) => dim.name === name))
    .map((declaration) => readAxis(state, declaration, filters, measures));
  refuseRepeatedDimension(
    element,
    declared.map((axis) => [axis]),
  );

  const axes = applyDrills(state, expandFolders(declared), filters);
  const { coordinate, spread } = fixOtherDimensions(
    state,
    element,
    axes,
    filters,
    measures,
    axes.length === 0,
  );
  const all = [...axes, ...spread];
  return {
    across: all.slice(0, 1),
    down: all.slice(1),
    coordinate,
    ...emphasisAndWidth(state, element, all),
  };
}

export function planTable(state: SummaryState, element: Element): PresentationPlan {
  const filters = filtersOf(state, element);
  const measures = listedMeasures(state, element);
  const sideOf = (name: string): SummaryAxis[] =>
    [...childrenOf(element, name), ...childrenOf(element, `${name}Multi`)].flatMap((holder) =>
      axesIn(state, holder, filters, measures).map((axis) => ({ ...axis, holder })),
    );
  const declared = [sideOf('rows'), sideOf('columns')];
  refuseRepeatedDimension(element, declared);

  const [rows = [], columns = []] = declared.map((side) =>
    applyDrills(state, expandFolders(side), filters),
  );
  const axes = [...rows, ...columns];
  const { coordinate, spread } = fixOtherDimensions(
    state,
    element,
    axes,
    filters,
    measures,
    columns.length === 0,
  );
  return {
    across: [...columns, ...spread.filter(isOfMeasures)],
    down: [...spread.filter((axis) => !isOfMeasures(axis)), ...rows],
    coordinate,
    ...emphasisAndWidth(state, element, [...axes, ...spread]),
  };
}

function axesIn(
  state: SummaryState,
  holder: Element,
  filters: readonly Filter[],
  shared: readonly Node[] | null,
): SummaryAxis[] {
  const own = listedMeasures(state, holder);
  const axes = declarationsIn(holder).map((one) => readAxis(state, one, filters, own ?? shared));
  if (own && !axes.some(isOfMeasures)) axes.push({ tree: measureTreeIn(state), nodes: own });
  if (axes.length > 0) return axes;
  throw new SummaryFault(holder, `<${holder.name}> needs a <dim> or measures.`);
}

function filtersOf(state: SummaryState, element: Element): Filter[] {
  return childrenOf(element, 'filterref').map((at) => filterNamed(state, at));
}

function listedMeasures(state: SummaryState, parent: Element): Node[] | null {
  const elements = childrenOf(parent, ...MEASURES);
  return elements.length > 0 ? measuresNamed(state, elements) : null;
}

/** A cell has one node of each dimension, so a dimension cannot be both across and down. */
function refuseRepeatedDimension(at: Element, sides: readonly (readonly SummaryAxis[])[]): void {
  const trees = sides.flatMap((side) => [...new Set(side.map(({ tree }) => tree))]);
  const twice = trees.find((tree, index) => trees.indexOf(tree) < index);
  if (twice)
    throw new SummaryFault(at, `Dimension ${quote(twice.hierarchy.dimension.key)} is on two axes.`);
}

/**
 * Fixes each dimension that is on no axis at its chosen or default node. Stored figures cannot be
 * added up, so a dimension with several chosen nodes gets an axis of its own, in `spread`.
 */
function fixOtherDimensions(
  state: SummaryState,
  at: Element,
  axes: readonly SummaryAxis[],
  filters: readonly Filter[],
  measures: readonly Node[] | null,
  spreadsMeasure: boolean,
): { coordinate: Coordinate; spread: SummaryAxis[] } {
  const filtersOn = groupBy(filters, ({ tree }) => tree);
  const spread: SummaryAxis[] = [];
  const coordinate = state.view.dimensions.map(({ key, hierarchies }) => {
    const tree = state.view.tree(hierarchies[0]);
    if (axes.some((axis) => axis.tree === tree)) return null;
    const chosen = filtersOn.get(tree)?.flatMap(({ steps }) => selectedIn(steps));
    const nodes = (key === MEASURE && measures) || chosenOrDefault(at, tree, chosen);
    const position = key === MEASURE && spreadsMeasure ? null : positionAt(state, tree, nodes);
    if (!position) spread.push({ tree, nodes });
    return position;
  });
  return { coordinate, spread: applyDrills(state, spread, filters) };
}

/** The chosen nodes, or the default one where nothing chooses. */
export function chosenOrDefault(
  at: Element,
  tree: Tree,
  chosen: readonly Node[] | undefined,
): Node[] {
  const { key } = tree.hierarchy.dimension;
  if (chosen) return key === MEASURE ? measuresAt(tree, chosen) : [...new Set(chosen)];
  const node = defaultNodeOf(tree);
  if (node) return [node];
  throw new SummaryFault(
    at,
    `Dimension ${quote(key)} has no total or default node, so it needs a filter.`,
  );
}

/** The nodes as one position: a single node, or a set if the cube can aggregate one. Else null. */
export function positionAt(
  { view }: SummaryState,
  tree: Tree,
  nodes: readonly Node[],
): Position | null {
  if (nodes.length < 2) return nodes[0] ?? null;
  const aggregates = view.cube.features.includes('SET_FILTERS');
  return aggregates && tree.hierarchy.dimension.key !== MEASURE ? { members: nodes } : null;
}

function emphasisAndWidth(
  state: SummaryState,
  element: Element,
  axes: readonly SummaryAxis[],
): Pick<PresentationPlan, 'emphasized' | 'width'> {
  const { view } = state;
  const others = view.dimensions.map(({ hierarchies }) => view.tree(hierarchies[0]));
  const trees = [...new Set([...axes.map(({ tree }) => tree), ...others])];
  const emphasized = childrenOf(element, 'emphasize').flatMap((at) => {
    const outcomes = trees.map((tree) => attempt(() => nodeNamed(state, tree, at)));
    const found =
      outcomes.find((outcome) => !(outcome instanceof SummaryFault)) ?? outcomes[0] ?? [];
    if (found instanceof SummaryFault) throw found;
    return found;
  });
  const [width] = measuresNamed(state, childrenOf(element, 'widthmeasure', 'widthref'));
  return { emphasized: new Set(emphasized), width: width ?? null };
}

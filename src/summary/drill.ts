import { findDimension } from '../catalogue/find-dimension.js';
import { mainTree, type CubeView } from '../catalogue/view.js';
import { MEASURE, type Dimension, type Node } from '../model/dataset.js';
import { KuutioError } from '../model/errors.js';
import { select, type Selection } from '../model/selection.js';
import { badSelection, quote } from '../model/suggest.js';
import { ancestorsOf, entryOf, type Tree } from '../model/tree.js';
import { parameterValue, type UrlParameters } from './choices.js';
import type { PresentationPlan } from './plan.js';
import { under } from './scope.js';

/** A drill-down on one dimension: the children of `nodes` are shown. */
export interface Drill {
  readonly view: CubeView;
  readonly dimension: Dimension;
  readonly nodes: readonly Node[];
  /** The breadcrumbs: the first node's ancestors that can be drilled into, from the top down. */
  readonly trail: readonly Node[];
}

export function drillParameter(dimension: Dimension): string {
  return `drill-${dimension.key}`;
}

/** `plans` are those of the summary before drilling, which say what can be drilled into. */
export function drillsOf(
  view: CubeView,
  plans: readonly PresentationPlan[],
  parameters: UrlParameters,
  selection: Selection | null | undefined,
): Drill[] {
  const drills = drillsByParameters(view, plans, parameters);
  if (!selection) return drills;
  const others = drills.filter(({ dimension }) => dimension.key !== selection.dimension);
  return [...others, ...drillBySelection(view, plans, selection)];
}

/** A test of whether a reader can get to a node by drilling, from what the summary shows at first. */
function reachableByDrilling(
  tree: Tree,
  plans: readonly PresentationPlan[],
): (node: Node) => boolean {
  const axes = plans.flatMap(({ across, down }) => [...across, ...down]);
  const isDrillable = tree.hierarchy.dimension.key !== MEASURE;
  return under(
    tree,
    axes.flatMap((axis) => (isDrillable && axis.tree === tree ? axis.nodes : [])),
  );
}

function drillOf(
  view: CubeView,
  tree: Tree,
  nodes: Node[],
  reaches: (node: Node) => boolean,
): Drill[] {
  const [first] = nodes;
  if (!first) return [];
  const trail = ancestorsOf(tree, first).filter(reaches);
  return [{ view, dimension: tree.hierarchy.dimension, nodes, trail }];
}

function drillBySelection(
  view: CubeView,
  plans: readonly PresentationPlan[],
  selection: Selection,
): Drill[] {
  const tree = mainTree(view, findDimension(view, selection.dimension));
  if ((selection.hierarchy ?? tree.hierarchy.key) !== tree.hierarchy.key) {
    throw badSelection(selection.dimension, 'must be in the default hierarchy, as summaries are.');
  }
  const reaches = reachableByDrilling(tree, plans);
  const nodes = select(tree, selection);
  const parents = nodes.filter((node) => entryOf(tree, node).children.length > 0);
  // A total that is not shown is allowed if all its children are, since drilling reveals nothing
  // new.
  const stray = nodes.find(
    (node) =>
      !reaches(node) && !(parents.includes(node) && entryOf(tree, node).children.every(reaches)),
  );
  if (stray) {
    const message = `The summary does not show ${quote(stray.key)}, so it cannot be drilled into.`;
    throw new KuutioError('FORBIDDEN', message);
  }
  if (parents.length === 0) throw badSelection(selection.dimension, 'has no children to drill to.');
  return drillOf(view, tree, parents, reaches);
}

/** A URL may keep a drill into a node that the filters no longer show. Such a drill is ignored. */
function drillsByParameters(
  view: CubeView,
  plans: readonly PresentationPlan[],
  parameters: UrlParameters,
): Drill[] {
  return view.dimensions.flatMap((dimension) => {
    const values = new Set(parameters(drillParameter(dimension)));
    if (values.size === 0) return [];
    const tree = mainTree(view, dimension);
    const reaches = reachableByDrilling(tree, plans);
    const nodes = tree.listed
      .filter((node) => values.has(parameterValue(node)))
      .filter((node) => reaches(node) && entryOf(tree, node).children.length > 0);
    return drillOf(view, tree, nodes, reaches);
  });
}

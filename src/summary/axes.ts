import { MEASURE, type Node } from '../model/dataset.js';
import { required } from '../model/errors.js';
import { ancestorsOf, givesValues, entryOf, type Tree } from '../model/tree.js';
import { SummaryFault } from './fault.js';
import { selectedIn, shownBy, type Filter } from './filter.js';
import { everyNode, levelNamed, nodeNamed, nodesListed, treeNamed, under } from './scope.js';
import { filterNamed, type SummaryState } from './state.js';
import { childrenOf, type Element } from './xml.js';

/** The nodes of one dimension along a chart or a table, without totals. */
export interface SummaryAxis {
  readonly tree: Tree;
  readonly nodes: readonly Node[];
  /** The `total` attribute of the `<dim>`: `yes`, `no` or `highlight`. */
  readonly total?: string;
  /** The `rows` or `columns` element that it comes from. */
  readonly holder?: Element;
}

/** A `dim` or `dimMulti`, and the elements after it that say which of its nodes to show. */
interface Declaration {
  readonly dim: Element;
  readonly stages: Element[];
  readonly items: Element[];
}

export function declarationsIn(parent: Element): Declaration[] {
  const dims = childrenOf(parent, 'dim', 'dimMulti');
  const declarations = dims.map((dim): Declaration => ({ dim, stages: [], items: [] }));
  let dimsSeen = 0;
  for (const child of parent.children) {
    if (child === dims[dimsSeen]) dimsSeen++;
    if (!/^(stage|item|set)/.test(child.name)) continue;
    const before = declarations.slice(0, dimsSeen);
    const isSeries = ({ dim }: Declaration): boolean => dim.name === 'dimMulti';
    const owner = child.name.endsWith('Multi')
      ? (before.findLast(isSeries) ?? declarations.find(isSeries) ?? before.at(-1))
      : (before.at(-1) ?? declarations[0]);
    if (!owner) throw new SummaryFault(child, `<${child.name}> needs a <dim> before it.`);
    (child.name.startsWith('stage') ? owner.stages : owner.items).push(child);
  }
  return declarations;
}

export function measureTreeIn({ view }: SummaryState): Tree {
  return view.tree(required(view.dimensions.at(-1)).hierarchies[0]);
}

/** A folder holds no values, so it stands for the measures in it. */
export function measuresAt(tree: Tree, nodes: readonly Node[]): Node[] {
  const inside = (folder: Node): Node[] =>
    tree.listed.filter(under(tree, [folder])).filter((node) => node.measure);
  return [...new Set(nodes.flatMap((node) => (node.measure ? [node] : inside(node))))];
}

/** The measures that some elements name, themselves or through filters. */
export function measuresNamed(state: SummaryState, elements: readonly Element[]): Node[] {
  const tree = measureTreeIn(state);
  const nodes = elements.flatMap((element) =>
    element.name.endsWith('ref')
      ? selectedIn(filterNamed(state, element).steps)
      : nodeNamed(state, tree, element),
  );
  return measuresAt(tree, nodes);
}

/** `measures` are those that the presentation lists, if it lists any. */
export function readAxis(
  state: SummaryState,
  { dim, stages: [stage], items }: Declaration,
  references: readonly Filter[],
  measures: readonly Node[] | null,
): SummaryAxis {
  const tree = treeNamed(state, dim);
  const filters = references.filter((filter) => filter.tree.hierarchy === tree.hierarchy);
  let declared: readonly Node[] | undefined;
  if (items.length > 0) declared = items.flatMap((item) => nodesListed(state, tree, item));
  else if (stage) declared = tree.onLevel.get(levelNamed(tree, stage)) ?? [];

  const chosen = filters.length > 0 ? filters.flatMap(shownBy) : undefined;
  const nodes =
    declared && chosen ? narrow(tree, declared, chosen) : (declared ?? chosen ?? everyNode(tree));
  if (tree.hierarchy.dimension.key !== MEASURE) {
    return { tree, nodes: [...new Set(nodes)], total: dim.attributes.get('total') };
  }
  if (!measures) return { tree, nodes: [...new Set(nodes)] };
  return { tree, nodes: declared ? measures.filter(under(tree, nodes)) : measures };
}

export function isOfMeasures({ tree }: SummaryAxis): boolean {
  return tree.hierarchy.dimension.key === MEASURE;
}

/**
 * Replaces folders with their measures on the innermost axis of measures, since a folder has no
 * cells. On an outer axis a folder stays, as a heading.
 */
export function expandFolders(axes: readonly SummaryAxis[]): SummaryAxis[] {
  const innermost = axes.findLast(isOfMeasures);
  return axes.map((axis) =>
    axis === innermost ? { ...axis, nodes: measuresAt(axis.tree, axis.nodes) } : axis,
  );
}

/**
 * Keeps the nodes at or under the chosen ones. For a chosen node with none of `nodes` at or under
 * it, its ancestors among them are kept instead.
 */
function narrow(tree: Tree, nodes: readonly Node[], chosen: readonly Node[]): Node[] {
  const isInside = under(tree, chosen);
  const covered = new Set(nodes.filter(isInside).flatMap((n) => [n, ...ancestorsOf(tree, n)]));
  const above = new Set(chosen.filter((n) => !covered.has(n)).flatMap((n) => ancestorsOf(tree, n)));
  return nodes.filter((node) => isInside(node) || above.has(node));
}

/**
 * Puts the children of drilled nodes on their dimension's outermost axis. Hidden filters still
 * restrict what is shown.
 */
export function applyDrills(
  state: SummaryState,
  axes: readonly SummaryAxis[],
  filters: readonly Filter[],
): SummaryAxis[] {
  const outermost = new Map<Tree, readonly Node[]>();
  return axes.flatMap((axis) => {
    const { tree } = axis;
    const drilled = state.drills.get(tree.hierarchy.dimension);
    if (!drilled) return [axis];
    const outer = outermost.get(tree);
    if (outer) {
      const isBelow = under(
        tree,
        outer.flatMap((node) => entryOf(tree, node).children),
      );
      const nodes = axis.nodes.filter(isBelow);
      return nodes.length > 0 ? [{ ...axis, nodes }] : [];
    }
    const hiddenFilters = filters.filter(
      (one) => one.hidden && one.tree.hierarchy === tree.hierarchy,
    );
    const isAllowed = under(
      tree,
      hiddenFilters.length > 0 ? hiddenFilters.flatMap(shownBy) : [tree.root],
    );
    const nodes = drilled.flatMap((node) => entryOf(tree, node).children).filter(isAllowed);
    outermost.set(tree, nodes);
    return [{ ...axis, nodes }];
  });
}

/**
 * The totals to show for some nodes: their parents that are not among them, each parent after the
 * totals under it.
 */
export function totalsOver(tree: Tree, nodes: readonly Node[]): Node[] {
  const shown = new Set(nodes);
  const parents = new Set(nodes.flatMap((node) => entryOf(tree, node).parent ?? []));
  return [...parents]
    .filter((parent) => !shown.has(parent) && givesValues(tree, parent))
    .map((node) => ({ node, ...entryOf(tree, node) }))
    .sort((a, b) => a.end - b.end || b.start - a.start)
    .map(({ node }) => node);
}

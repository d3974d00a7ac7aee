import type { Node } from '../model/dataset.js';
import { present } from '../model/errors.js';
import { badSelection } from '../model/selection.js';
import { ancestorsOf, type Tree } from '../model/tree.js';
import { shownNodes, type Picked } from './selectors.js';
import type { Table } from './table.js';
import type { CubeView, NodeView } from './view.js';

/** One selector on a side of a pivot table. A dimension has several where its levels are nested. */
export interface Layer {
  readonly tree: Tree;
  readonly nodes: readonly Node[];
  /** For each node that the dimension's cells may stand at, the one that this layer shows there. */
  readonly shown: ReadonlyMap<Node, Node>;
}

export function dimensionKeyOf({ tree }: { readonly tree: Tree }): string {
  return tree.hierarchy.dimension.key;
}

/** The layers of one side, outermost first. */
export function layersOf(view: CubeView, side: readonly Picked[]): Layer[] {
  return side.reduce<Layer[]>((layers, picked) => addLayer(view, layers, picked), []);
}

/** Inside a layer of its own dimension, a node goes under the nearest of that layer's nodes. */
function addLayer(view: CubeView, layers: readonly Layer[], picked: Picked): Layer[] {
  const { tree, kind } = picked;
  const layerOf = (nodes: readonly Node[]): Layer => ({
    tree,
    nodes,
    shown: new Map(nodes.map((node) => [node, node])),
  });
  const own = shownNodes(view, picked);
  const outer = layers.findLast((layer) => dimensionKeyOf(layer) === dimensionKeyOf(picked));
  if (!outer) return [...layers, layerOf(own)];

  const above = nearestOf(tree, outer.nodes);
  const inner = own.filter(above);
  if (inner.length === 0) {
    const problem = 'has no node under those of the one before it. Put the outer level first.';
    throw badSelection(dimensionKeyOf(picked), problem);
  }
  const nodes = kind === 'level' ? [...new Set([...inner, ...outer.nodes])] : inner;
  const widen = (layer: Layer): Layer => {
    const shownAt = (node: Node): Node => present(layer.shown.get(present(above(node))));
    return { ...layer, shown: new Map(nodes.map((node) => [node, shownAt(node)])) };
  };
  return [...layers.map((layer) => (layer.tree === tree ? widen(layer) : layer)), layerOf(nodes)];
}

/** Finds a node itself among some, else the nearest of them above it. */
export function nearestOf(tree: Tree, among: readonly Node[]): (node: Node) => Node | undefined {
  const tops = new Set(among);
  return (node) => [...ancestorsOf(tree, node), node].findLast((one) => tops.has(one));
}

/** Gives each line a node for every layer, and puts the lines in the layers' order. */
export function nest(table: Table, down: readonly Layer[], across: readonly Layer[]): Table {
  const columns = nestLines(table.columns, across);
  const rows = nestLines(
    table.rows.map(({ nodes }) => nodes),
    down,
  );
  return {
    columns: columns.map(({ nodes }) => nodes),
    rows: rows.map(({ nodes, at }) => {
      const { cells } = present(table.rows[at]);
      return { nodes, cells: columns.map((column) => present(cells[column.at])) };
    }),
  };
}

function nestLines(
  lines: readonly (readonly NodeView[])[],
  layers: readonly Layer[],
): { nodes: NodeView[]; at: number }[] {
  const ranks = layers.map(({ nodes }) => new Map(nodes.map((node, at) => [node, at])));
  const nested = lines.map((line, at) => {
    const nodes = layers.map(({ tree, shown }) => {
      const { view, node } = present(line.find((one) => one.node.hierarchy === tree.hierarchy));
      return { view, node: present(shown.get(node)) };
    });
    return { nodes, at, rank: nodes.map(({ node }, layer) => present(ranks[layer]?.get(node))) };
  });
  return nested.sort(
    (a, b) => a.rank.map((rank, layer) => rank - present(b.rank[layer])).find(Boolean) ?? 0,
  );
}

import type { CubeView, NodeView } from '../../catalogue/view.js';
import { stridesOf } from '../../model/box.js';
import type { Node } from '../../model/dataset.js';
import { required } from '../../model/errors.js';
import { baseLanguage, nameOf } from '../../model/language.js';
import { getOrCreate } from '../../model/maps.js';
import { badSelection } from '../../model/suggest.js';
import { ancestorsOf, type Tree } from '../../model/tree.js';
import { sorted, tabulate, type Work } from '../../model/turns.js';
import { withColumns, type Table } from '../../query/table.js';
import { shownNodes, type Picked } from './selectors.js';

/** One selector on a side of a pivot table. A dimension has several where its levels are nested. */
export interface HeaderLevel {
  readonly tree: Tree;
  readonly nodes: readonly Node[];
  /** For each node that the dimension's cells may stand at, the one that this header level shows there. */
  readonly shown: ReadonlyMap<Node, Node>;
  /** The outer levels' nodes that end its own, as totals. */
  readonly totals: ReadonlySet<Node>;
}

/** A node as a header level shows it. */
interface Heading extends NodeView {
  readonly isTotal?: boolean;
}

const TOTAL = new Map([
  ['fi', 'Yhteensä'],
  ['sv', 'Totalt'],
]);

/** A node's name, or tiku's word for a total, by which scripts tell those lines from the others. */
export function labelOf({ view, node, isTotal }: Heading): string {
  if (!isTotal) return nameOf(node, view.language);
  return TOTAL.get(baseLanguage(view.requestContext.caller.languages[0] ?? '')) ?? 'Total';
}

export function dimensionKeyOf({ tree }: { readonly tree: Tree }): string {
  return tree.hierarchy.dimension.key;
}

/** The header levels of one side, outermost first. */
export function headerLevelsOf(view: CubeView, side: readonly Picked[]): HeaderLevel[] {
  return side.reduce<HeaderLevel[]>((headers, picked) => {
    const isNested = side.some((other) => other !== picked && other.tree === picked.tree);
    return addHeaderLevel(headers, picked, shownNodes(view, picked, isNested));
  }, []);
}

/** Inside a header level of its own dimension, a node goes under the nearest of that header level's nodes. */
function addHeaderLevel(
  headers: readonly HeaderLevel[],
  picked: Picked,
  own: readonly Node[],
): HeaderLevel[] {
  const { tree, kind } = picked;
  const layerOf = (nodes: readonly Node[], totals: readonly Node[] = []): HeaderLevel => ({
    tree,
    nodes,
    shown: new Map(nodes.map((node) => [node, node])),
    totals: new Set(totals),
  });
  const outer = headers.findLast((header) => dimensionKeyOf(header) === dimensionKeyOf(picked));
  if (!outer) return [...headers, layerOf(own)];

  const above = nearestOf(tree, outer.nodes);
  const inner = own.filter(above);
  if (inner.length === 0) {
    const problem = 'has no node under those of the one before it. Put the outer level first.';
    throw badSelection(dimensionKeyOf(picked), problem);
  }
  const nodes = kind === 'level' ? [...new Set([...inner, ...outer.nodes])] : inner;
  const widen = (header: HeaderLevel): HeaderLevel => {
    const shownAt = (node: Node): Node => required(header.shown.get(required(above(node))));
    return { ...header, shown: new Map(nodes.map((node) => [node, shownAt(node)])) };
  };
  return [
    ...headers.map((header) => (header.tree === tree ? widen(header) : header)),
    layerOf(nodes, nodes.slice(inner.length)),
  ];
}

/** Finds a node itself among some, else the nearest of them above it. */
export function nearestOf(tree: Tree, among: readonly Node[]): (node: Node) => Node | undefined {
  const tops = new Set(among);
  return (node) => [...ancestorsOf(tree, node), node].findLast((one) => tops.has(one));
}

/** Gives each line a node for every header level, and puts the lines in the header levels' order. */
export function* nest(
  table: Table,
  down: readonly HeaderLevel[],
  across: readonly HeaderLevel[],
): Work<Table> {
  const columns = yield* nestLines(table.columns, across);
  const lines = yield* nestLines(
    table.rows.map(({ nodes }) => nodes),
    down,
  );
  const rows = yield* tabulate(lines.length, (place) => {
    const { nodes, at } = required(lines[place]);
    return { nodes, cells: required(table.rows[at]).cells };
  });
  const nested = yield* withColumns(
    { ...table, rows },
    columns.map(({ at }) => at),
  );
  return { ...nested, columns: columns.map(({ nodes }) => nodes) };
}

function* nestLines(
  lines: readonly (readonly NodeView[])[],
  headers: readonly HeaderLevel[],
): Work<{ nodes: NodeView[]; at: number }[]> {
  const strides = stridesOf(headers.map(({ nodes }) => nodes));
  const places = headers.map(({ nodes }) => new Map(nodes.map((node, at) => [node, at])));
  const headings = headers.map(() => new Map<Node, Heading>());
  const nested = yield* tabulate(lines.length, (at) => {
    let rank = 0;
    const nodes = headers.map(({ tree, shown, totals }, header): Heading => {
      const inner = required(lines[at]?.find((one) => one.node.hierarchy === tree.hierarchy));
      const node = required(shown.get(inner.node));
      rank += required(places[header]?.get(node)) * required(strides[header]);
      return getOrCreate(required(headings[header]), node, () => ({
        view: inner.view,
        node,
        isTotal: totals.has(node),
      }));
    });
    return { nodes, at, rank };
  });
  return yield* sorted(nested, (a, b) => a.rank - b.rank);
}

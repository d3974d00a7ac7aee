import type { CubeView, NodeView } from '../../catalogue/view.js';
import type { Node } from '../../model/dataset.js';
import { required } from '../../model/errors.js';
import { baseLanguage, nameOf } from '../../model/language.js';
import { getOrCreate } from '../../model/maps.js';
import { badSelection } from '../../model/suggest.js';
import { ancestorsOf, type Tree } from '../../model/tree.js';
import { repeat, sorted, tabulate, type Work } from '../../model/work.js';
import { placesOf, rearranged, type Lines, type Table } from '../../query/table.js';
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
  const [rows, columns] = [withHeaders(table.rows, down), withHeaders(table.columns, across)];
  const order = { rows: yield* inOrder(rows, down), columns: yield* inOrder(columns, across) };
  return rearranged({ ...table, rows, columns }, order);
}

function withHeaders(lines: Lines, headers: readonly HeaderLevel[]): Lines {
  const headings = headers.map(() => new Map<Node, Heading>());
  return {
    length: lines.length,
    nodesAt(line) {
      const nodes = lines.nodesAt(line);
      return headers.map(({ tree, shown, totals }, header): Heading => {
        const { view, node: inner } = required(
          nodes.find((one) => one.node.hierarchy === tree.hierarchy),
        );
        const node = required(shown.get(inner));
        return getOrCreate(required(headings[header]), node, () => ({
          view,
          node,
          isTotal: totals.has(node),
        }));
      });
    },
  };
}

/** Gives a line's number among all the combinations of some nodes for each of its header levels. */
export function numbering(
  lines: Lines,
  lists: readonly (readonly Node[])[],
): (line: number) => number {
  const places = lists.map((nodes) => new Map(nodes.map((node, at) => [node, at])));
  return (line) =>
    lines.nodesAt(line).reduce((number, { node }, header) => {
      const own = required(places[header]);
      return number * own.size + required(own.get(node));
    }, 0);
}

function* inOrder(lines: Lines, headers: readonly HeaderLevel[]): Work<number[]> {
  const numbers = yield* tabulate(
    lines.length,
    numbering(
      lines,
      headers.map(({ nodes }) => nodes),
    ),
  );
  return yield* sorted(
    yield* placesOf(lines),
    (a, b) => required(numbers[a]) - required(numbers[b]),
  );
}

/** The nodes that each header level still shows, in its own order. */
export function* nodesShown(lines: Lines, headers: readonly HeaderLevel[]): Work<Node[][]> {
  const shown = headers.map(() => new Set<Node>());
  yield* repeat(lines.length, (line) => {
    lines.nodesAt(line).forEach(({ node }, header) => shown[header]?.add(node));
  });
  return headers.map(({ nodes }, header) => nodes.filter((node) => shown[header]?.has(node)));
}

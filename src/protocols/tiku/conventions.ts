// Where tiku reads a run's metadata otherwise than Kuutio does. On its data URLs, the runs that its
// own loader wrote are read its way, so that scripts get the digits and the order that they did.
import type { CubeView, NodeView } from '../../catalogue/view.js';
import { figureOf, type ExportFigure } from '../../export/rows.js';
import type { Hierarchy, Node } from '../../model/dataset.js';
import { baseLanguage, nameOf, plainValue, type Language } from '../../model/language.js';
import { getOrCreate } from '../../model/maps.js';
import { siblingOrder } from '../../model/order.js';
import { subtree, type Tree } from '../../model/tree.js';
import { measureNodeOf, storedIn, type Cell } from '../../query/cell.js';

function isFromTiku(view: CubeView): boolean {
  return view.owner.dataset.isFromTiku === true;
}

/** In tiku, a measure does not inherit `decimals` from its folder. */
export function decimalsOf({ view, node }: NodeView): number | null {
  if (node.measure && !isFromTiku(view)) return node.measure.decimals;
  const own = plainValue(node.about, 'decimals') ?? plainValue(node.about, 'decimal');
  return own === null ? null : Number(own);
}

/** A cell's value and the decimals to show it with. Its grid must have been read. */
export function figureIn(cell: Cell): ExportFigure {
  if (!isFromTiku(cell.grid.view) && measureNodeOf(cell).measure) return figureOf(cell);
  const decimals = decimalsOf({ view: cell.grid.view, node: measureNodeOf(cell) });
  return { stored: storedIn(cell), decimals };
}

const reordered = new WeakMap<Tree, Tree>();

/** A cube with the same nodes open, and its trees in the order of tiku's data URLs. */
export function inTikuOrder(view: CubeView): CubeView {
  if (!isFromTiku(view)) return view;
  const tree = (hierarchy: Hierarchy): Tree => {
    const own = view.tree(hierarchy);
    return getOrCreate(reordered, own, () => subtree(own, () => true, tikuOrder(own.language)));
  };
  return { ...view, tree };
}

/** The listed nodes of one level, in order across their parents. */
export function inLevelOrder(view: CubeView, tree: Tree, nodes: readonly Node[]): readonly Node[] {
  // The members of a star schema have an order only among their siblings.
  if (!view.cube.features.includes('PRECALCULATED')) return nodes;
  if (!isFromTiku(view)) return siblingOrder(view.language)(nodes);
  const listed = new Set(nodes);
  return tikuOrder(view.language)([...tree.hierarchy.nodes.values()].filter((n) => listed.has(n)));
}

/** As Java's Finnish collation, it sorts w with v. That also passes over spaces and dashes. */
const FINNISH = new Intl.Collator('fi-u-co-trad');

/**
 * Orders nodes that are given as stored, and ties stay so. One without `sort` is compared with the
 * earlier ones by name, and one with it by `sort`, where a missing one is 0. That is no total order,
 * but Java and V8 both sort by TimSort, and so make the same comparisons in a short list.
 */
function tikuOrder(language: Language): (nodes: readonly Node[]) => Node[] {
  return (nodes) =>
    nodes
      .map((node) => {
        const name = nameOf(node, language);
        return { node, name, bare: name.replace(/[\s\p{Pd}]/gu, ''), sort: rankOf(node, language) };
      })
      .sort((a, b) =>
        a.sort === null
          ? FINNISH.compare(a.bare, b.bare) || FINNISH.compare(a.name, b.name)
          : a.sort - (b.sort ?? 0),
      )
      .map(({ node }) => node);
}

/** The `sort` in the asked language, else in Finnish, else in none, else 0. Null without any. */
function rankOf({ about }: Node, { asked }: Language): number | null {
  const sorts = about.filter(({ predicate, value }) => predicate === 'sort' && /^\d/.test(value));
  if (sorts.length === 0) return null;
  const [sort] = [baseLanguage(asked), 'fi', null].flatMap((lang) =>
    sorts.filter((one) => one.lang === lang),
  );
  return Number(sort?.value ?? 0);
}

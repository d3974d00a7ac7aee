import type { CubeView } from '../catalogue/view.js';
import type { Hierarchy, Level, Node } from '../model/dataset.js';
import { nameOf, parseLanguage, type Language } from '../model/language.js';
import { getOrCreate, groupBy } from '../model/maps.js';
import { didYouMean, quote } from '../model/suggest.js';
import { entryOf, givesValues, type Tree } from '../model/tree.js';
import { named } from './document.js';
import { SummaryFault, type Warn } from './fault.js';
import { caseless } from './grammar.js';
import { childrenOf, isYes, type Element } from './xml.js';

/** A summary, and the cube in which its names are looked up. It reads no cells, so a check can make one. */
export interface SummaryScope {
  readonly root: Element;
  readonly view: Pick<CubeView, 'cube' | 'dimensions' | 'language' | 'tree'>;
  readonly warn: Warn;
}

export function treeNamed({ view }: SummaryScope, at: Pick<Element, 'text' | 'line'>): Tree {
  const lead = `Cube ${quote(view.cube.key)} has no dimension`;
  return view.tree(named(view.dimensions, at, lead).hierarchies[0]);
}

export function levelNamed(tree: Tree, at: Element): Level {
  const { hierarchy, root } = tree;
  const levels = [...hierarchy.levels, root.level];
  if (at.text === 'root' && !levels.some(({ key }) => key === 'root')) return root.level;
  const lead = `Dimension ${quote(hierarchy.dimension.key)} has no level`;
  return named(levels, at, lead, [...tree.levels, root.level]);
}

/** All nodes, depth first. A root without values is left out, since it would be an empty line. */
export function everyNode(tree: Tree): Node[] {
  return tree.listed.filter((node) => node !== tree.root || givesValues(tree, node));
}

/** The language in which the summary names nodes. It is the same for every caller. */
export function namingLanguage(root: Element): Language {
  const languages = childrenOf(root, 'lang');
  const defining = languages.find((lang) => isYes(lang, 'define')) ?? languages[0];
  const asked = parseLanguage(defining?.text ?? '') ?? 'en';
  return { asked, server: asked };
}

type Index = ReadonlyMap<string, readonly { readonly node: Node }[]>;

const indexes = new WeakMap<Hierarchy, Map<string, Index>>();

/** The ways in which a summary may name a node, in the order in which they are tried. */
function spellingsIn(root: Element): [name: string, (node: Node) => readonly string[]][] {
  if (root.attributes.get('scheme') === 'ref') return [['ref', (node) => [node.ref]]];
  const language = namingLanguage(root);
  return [
    [`name ${language.asked}`, (node) => [nameOf(node, language)]],
    ['name', (node) => node.about.filter((t) => t.predicate === 'name').map((t) => t.value)],
    ['code', (node) => (node.code === null ? [] : [node.code])],
    ['key', (node) => [node.key]],
  ];
}

/**
 * The nodes that an element may mean, the highest first. Closed ones are among them, so that a name
 * means the same node to every caller.
 */
export function candidatesFor({ root }: SummaryScope, { hierarchy }: Tree, at: Element): Node[] {
  const known = getOrCreate(indexes, hierarchy, () => new Map<string, Index>());
  for (const [name, spell] of spellingsIn(root)) {
    const index = getOrCreate(known, name, () =>
      groupBy(
        [...hierarchy.nodes.values()].flatMap((node) =>
          spell(node).map((text) => ({ node, text })),
        ),
        ({ text }) => caseless(text),
      ),
    );
    const nodes = [...new Set(index.get(caseless(at.text))?.map(({ node }) => node))];
    const exact = nodes.filter((node) => spell(node).includes(at.text));
    const depth = (node: Node): number => hierarchy.levels.indexOf(node.level);
    if (nodes.length === 0) continue;
    return (exact.length > 0 ? exact : nodes).sort(
      (a, b) => depth(a) - depth(b) || (a.key < b.key ? -1 : 1),
    );
  }
  return [];
}

/** ` Did you mean …?`, as the summary would have to spell it. */
export function suggestNode({ root }: SummaryScope, at: Element, offered: readonly Node[]): string {
  const [first] = spellingsIn(root);
  return didYouMean(at.text, first ? offered.flatMap(first[1]) : []);
}

/** The node that an element names, or none if that is closed to the caller. */
export function nodeNamed(scope: SummaryScope, tree: Tree, at: Element): Node[] {
  const dimension = `Dimension ${quote(tree.hierarchy.dimension.key)}`;
  const candidates = candidatesFor(scope, tree, at);
  // If a folder and a measure share a name, `<set>` and `<folder>` mean the folder, and other
  // elements mean the measure.
  const wantsParent = at.name === 'set' || at.name === 'folder';
  const fitting = candidates.filter((one) => (wantsParent ? one.children.length > 0 : one.measure));
  const [node, namesake] = fitting.length > 0 ? fitting : candidates;
  if (!node) {
    const suggestion = suggestNode(scope, at, tree.listed);
    throw new SummaryFault(at, `${dimension} has no node ${quote(at.text)}.${suggestion}`);
  }
  if (namesake) {
    const taken = `The one with the key ${quote(node.key)} is taken; scheme="ref" tells them apart.`;
    scope.warn(
      new SummaryFault(at, `${dimension} has several nodes called ${quote(at.text)}. ${taken}`),
    );
  }
  return tree.entries.has(node) ? [node] : [];
}

/** The node of an `item`, or the children of a `set`. */
export function nodesListed(scope: SummaryScope, tree: Tree, at: Element): readonly Node[] {
  const nodes = nodeNamed(scope, tree, at);
  return at.name === 'set' ? nodes.flatMap((node) => entryOf(tree, node).children) : nodes;
}

/** A test of whether a node is one of `tops` or lies under one. */
export function under(tree: Tree, tops: Iterable<Node>): (node: Node) => boolean {
  const set = new Set(tops);
  return (node) => {
    let up: Node | null = node;
    while (up && !set.has(up)) up = entryOf(tree, up).parent;
    return up !== null;
  };
}

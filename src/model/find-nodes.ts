import { MEASURE, type Level, type Node } from './dataset.js';
import { KuutioError } from './errors.js';
import { comparable, fold, foldedHoldsWords, nameOf } from './language.js';
import { getOrCreate, groupBy } from './maps.js';
import { byKey, didYouMean, notFound, quote } from './suggest.js';
import { parsePeriod } from './time/parse-period.js';
import type { Period } from './time/period.js';
import { givesValues, type Identifier, type Tree } from './tree.js';

type Index = ReadonlyMap<string | null, readonly Node[]>;

const indexes = new WeakMap<Tree, Map<string, Index>>();

function indexOf(tree: Tree, name: string, build: () => Index): Index {
  return getOrCreate(
    getOrCreate(indexes, tree, () => new Map<string, Index>()),
    name,
    build,
  );
}

function identify(tree: Tree, node: Node, by: Identifier): string | null {
  if (by === 'name') return nameOf(node, tree.language);
  return by === 'sid' ? (node.sid?.toString() ?? null) : node[by];
}

function namesInAnyLanguage(tree: Tree): Index {
  const index = new Map<string, Node[]>();
  for (const node of tree.entries.keys()) {
    for (const { predicate, value } of node.about) {
      if (predicate !== 'name') continue;
      const name = comparable(value);
      const named = index.get(name);
      // An empty array that is pushed to gets room for 17, and nearly every name has one node.
      if (!named) index.set(name, [node]);
      else if (named.at(-1) !== node) named.push(node);
    }
  }
  return index;
}

/**
 * The nodes that a value identifies. A name is tried in the caller's language, then in any, and a
 * ref as a node's own, then as its concept's.
 */
export function matchNodes(tree: Tree, by: Identifier, value: string): readonly Node[] {
  if (tree.aliases) return tree.aliases.nodes(by, value);
  const index = indexOf(tree, by, () =>
    groupBy(tree.entries.keys(), (node) =>
      by === 'name' ? comparable(nameOf(node, tree.language)) : identify(tree, node, by),
    ),
  );
  if (by === 'ref') return index.get(value) ?? nodesOfConcept(tree, value);
  if (by !== 'name') return index.get(value) ?? [];
  const name = comparable(value);
  return index.get(name) ?? indexOf(tree, 'any', () => namesInAnyLanguage(tree)).get(name) ?? [];
}

/** Finding and folding the names is most of a search, which takes no turns. */
const foldedNames = new WeakMap<Tree, Map<Node, string>>();

/** The nodes whose name holds all the words, ignoring case and accents. */
export function nodesWithWords(tree: Tree, nodes: readonly Node[], words: string): Node[] {
  const names = getOrCreate(foldedNames, tree, () => new Map<Node, string>());
  const matches = foldedHoldsWords(words);
  return nodes.filter((node) =>
    matches(getOrCreate(names, node, () => fold(nameOf(node, tree.language)))),
  );
}

export function nodesOfConcept(tree: Tree, ref: string): readonly Node[] {
  const build = (): Index => groupBy(tree.entries.keys(), ({ concept }) => concept?.key ?? null);
  return indexOf(tree, 'concept', build).get(ref) ?? [];
}

export function nodesOfPeriod(tree: Tree, period: Period): readonly Node[] {
  const daysOf = ({ start, end }: Period): string => `${start} ${end}`;
  const build = (): Index =>
    groupBy(tree.entries.keys(), (node) => (node.period ? daysOf(node.period) : null));
  return indexOf(tree, 'period', build).get(daysOf(period)) ?? [];
}

/** A caller's text as a period, in a tree that has periods. */
export function periodNamed(tree: Tree, text: string): Period | undefined {
  if (tree.hierarchy.dimension.role !== 'time') return undefined;
  return parsePeriod(text, { languages: [tree.language.asked] })?.period;
}

/**
 * The one node that a value identifies, trying each identifier in turn. Of several matches, the
 * only one on `level` wins. A code or a name may also be any other spelling of a node's period.
 */
export function findNode(
  tree: Tree,
  by: readonly Identifier[],
  value: string,
  level?: Level,
): Node {
  const dimension = (): string => `Dimension ${quote(tree.hierarchy.dimension.key)}`;
  const spelt = by.find((one) => one === 'code' || one === 'name');
  const ways = by.map((one) => [one, () => matchNodes(tree, one, value)] as const);
  const asPeriod = (): readonly Node[] => {
    const period = periodNamed(tree, value);
    return period ? nodesOfPeriod(tree, period) : [];
  };
  for (const [identifier, match] of spelt ? [...ways, ['period', asPeriod] as const] : ways) {
    const matches = match();
    const [node, rival] = matches.length > 1 ? matches.filter((m) => m.level === level) : matches;
    if (node && !rival) return node;
    if (matches.length === 0) continue;
    const shown = matches.slice(0, 5).map((m) => `key ${quote(m.key)} on ${quote(m.level.key)}`);
    throw new KuutioError(
      'AMBIGUOUS',
      `${dimension()} has ${matches.length} nodes with the ${identifier} ${quote(value)}: ` +
        `${shown.join(', ')}${matches.length > 5 ? ', …' : ''}. ` +
        `Pick by ${identifier === 'key' ? 'ref' : 'key'}, or give a level.`,
    );
  }
  const known = by.flatMap((one) => tree.listed.flatMap((n) => identify(tree, n, one) ?? []));
  const lead = `${dimension()} has no node with the ${by.join(' or ')}`;
  // Where a star's level has stayed in the database, the nodes at hand are not all the choices.
  const isPartial = tree.hierarchy.levels.some((one) => !tree.onLevel.get(one)?.length);
  if (!isPartial) throw notFound(lead, value, known);
  throw new KuutioError('NOT_FOUND', `${lead} ${quote(value)}.${didYouMean(value, known)}`);
}

export function findLevel(tree: Tree, key: string): Level {
  const lead = `Dimension ${quote(tree.hierarchy.dimension.key)} has no level`;
  return tree.aliases?.level(key) ?? byKey([...tree.levels, tree.root.level], key, lead);
}

/** The declared default, else the total, else the only node; for measures, the first one. */
export function defaultNodeOf(tree: Tree): Node | null {
  const { key, defaultRef } = tree.hierarchy.dimension;
  const declared = defaultRef === null ? undefined : matchNodes(tree, 'ref', defaultRef)[0];
  if (declared) return declared;
  if (key === MEASURE) return tree.listed.find((node) => node.measure) ?? null;
  if (tree.root.holdsValues) return tree.root;
  return totalNodeOf(tree) ?? (tree.listed.length === 2 ? (tree.listed[1] ?? null) : null);
}

/** The node that stands for the whole, if there is one and it is open to the caller. */
export function totalNodeOf(tree: Tree): Node | null {
  const { total, dimension } = tree.hierarchy;
  if (dimension.key === MEASURE) return null;
  if (total) return tree.entries.has(total) ? total : null;
  return givesValues(tree, tree.root) ? tree.root : null;
}

/** The total in place of a root that only holds the nodes together. Any other node stays. */
export function orTotal(tree: Tree, node: Node): Node {
  return node === tree.root ? (totalNodeOf(tree) ?? node) : node;
}

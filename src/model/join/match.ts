import type { Node } from '../dataset.js';
import { present } from '../errors.js';
import { matchNodes } from '../find-nodes.js';
import { groupBy, remember } from '../group.js';
import { ancestorsOf, type Tree } from '../tree.js';

/** One cube's tree of a dimension that it shares with other cubes. */
export interface Side {
  readonly tree: Tree;
  /** The path of its dataset, within which keys mean the same. */
  readonly dataset: string;
  /** True in a star schema, where a code is only known to be unique under its parent. */
  readonly hasLocalCodes: boolean;
}

/** The nodes that are the same thing, at most one from each side. */
export type Match = Map<Side, Node>;

/** Gives each side's nodes their matches. The first side's root has the match of the joined root. */
export function matchSides(sides: readonly Side[]): Map<Side, Map<Node, Match>> {
  const matched = new Map<Side, Map<Node, Match>>();
  const matchOf = (side: Side, node: Node): Match => present(matched.get(side)?.get(node));
  for (const side of sides) {
    const earlier = [...matched.keys()];
    const matches = new Map<Node, Match>();
    const pair = (node: Node, twinIn: (other: Side) => Node | undefined): void => {
      for (const other of earlier) {
        const twin = matches.has(node) ? undefined : twinIn(other);
        const match = twin && matchOf(other, twin);
        if (match && !match.has(side)) matches.set(node, match.set(side, node));
      }
    };
    const { root, places } = side.tree;
    const nodes = [...places.keys()];
    for (const node of nodes) pair(node, (other) => twinByKey(node, side, other));
    for (const node of nodes) pair(node, (other) => twinByRef(node, side, other));
    pair(root, (other) => (other === sides[0] ? other.tree.root : undefined));
    const byCode = new Map<Side, Map<Node, Node>>();
    for (const node of nodes) {
      pair(node, (other) => remember(byCode, other, () => twinsByCode(side, other)).get(node));
      remember(matches, node, () => new Map([[side, node]]));
    }
    matched.set(side, matches);
  }
  return matched;
}

function twinByKey(node: Node, side: Side, other: Side): Node | undefined {
  if (other.dataset !== side.dataset) return undefined;
  return matchNodes(other.tree, 'key', node.key).find(({ level }) => level.key === node.level.key);
}

function twinByRef(node: Node, side: Side, other: Side): Node | undefined {
  const twins = matchNodes(other.tree, 'ref', node.ref);
  if (twins.length === 1 && matchNodes(side.tree, 'ref', node.ref).length === 1) return twins[0];
  if (twins.length === 0) return undefined;
  const parentRef = ancestorsOf(side.tree, node).at(-1)?.ref;
  return twins.find((twin) => ancestorsOf(other.tree, twin).at(-1)?.ref === parentRef);
}

/**
 * A town stays the same town when it moves to another region, but month 1 of 2023 is not month 1
 * of 2024. So wherever a code may depend on what is above it, the ancestors must agree too.
 */
function twinsByCode(side: Side, other: Side): Map<Node, Node> {
  const levels = new Set(side.tree.levels.map(({ key }) => key));
  const shared = new Set(other.tree.levels.map(({ key }) => key).filter((key) => levels.has(key)));
  const step = ({ level, code, key }: Node): string[] => [level.key, code ?? key];
  const byPath = twinsBy(side, other, (tree, node) =>
    [
      ...ancestorsOf(tree, node)
        .slice(1)
        .filter(({ level }) => shared.has(level.key)),
      node,
    ].map(step),
  );
  const isClassification =
    !(side.hasLocalCodes && other.hasLocalCodes) && ![side, other].some(isTime);
  return isClassification
    ? new Map([...byPath, ...twinsBy(side, other, (_, node) => step(node))])
    : byPath;
}

/** Pairs the nodes with a code that are alone, each on its side, in having some identity. */
function twinsBy(
  side: Side,
  other: Side,
  identify: (tree: Tree, node: Node) => unknown,
): Map<Node, Node> {
  const index = ({ tree }: Side): Map<string, Node[]> =>
    groupBy(
      tree.listed.filter(({ code }) => code !== null),
      (node) => JSON.stringify(identify(tree, node)),
    );
  const theirs = index(other);
  const twins = new Map<Node, Node>();
  for (const [identity, [node, ...rivals]] of index(side)) {
    const [twin, ...theirRivals] = theirs.get(identity) ?? [];
    if (node && twin && rivals.length + theirRivals.length === 0) twins.set(node, twin);
  }
  return twins;
}

function isTime({ tree }: Side): boolean {
  const { role, key } = tree.hierarchy.dimension;
  return role === 'time' || key === 'time';
}

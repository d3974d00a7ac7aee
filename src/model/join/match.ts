import type { Node } from '../dataset.js';
import { present } from '../errors.js';
import { matchNodes } from '../find-nodes.js';
import { remember } from '../group.js';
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
    for (const node of nodes) {
      pair(node, (other) => twinByCode(node, side, other));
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
  const parentRef = ancestorsOf(side.tree, node).at(-1)?.ref;
  return twins.find((twin) => ancestorsOf(other.tree, twin).at(-1)?.ref === parentRef);
}

/**
 * A town stays the same town when it moves to another region, but month 1 of 2023 is not month 1
 * of 2024. So wherever a code may depend on what is above it, the ancestors must agree too.
 */
function twinByCode(node: Node, side: Side, other: Side): Node | undefined {
  const withCode = ({ tree }: Side): Node[] =>
    node.code === null
      ? []
      : matchNodes(tree, 'code', node.code).filter(({ level }) => level.key === node.level.key);
  const [own, twins] = [withCode(side), withCode(other)];
  const isClassification =
    !(side.hasLocalCodes && other.hasLocalCodes) && ![side, other].some(isTime);
  if (isClassification && own.length === 1 && twins.length === 1) return twins[0];
  const agreeing = (one: Node, its: Side, candidates: Node[], theirs: Side): Node[] =>
    candidates.filter((candidate) => agree(codesAbove(its, one), codesAbove(theirs, candidate)));
  const [twin, rival] = agreeing(node, side, twins, other);
  return twin && !rival && agreeing(twin, other, own, side).length === 1 ? twin : undefined;
}

function isTime({ tree }: Side): boolean {
  const { role, key } = tree.hierarchy.dimension;
  return role === 'time' || key === 'time';
}

type CodesByLevel = ReadonlyMap<string, string>;

const knownCodes = new WeakMap<Side, Map<Node, CodesByLevel>>();

function codesAbove(side: Side, node: Node): CodesByLevel {
  const known = remember(knownCodes, side, () => new Map<Node, CodesByLevel>());
  return remember(known, node, () => {
    const above = ancestorsOf(side.tree, node).slice(1);
    return new Map(above.map(({ level, code, key }) => [level.key, code ?? key]));
  });
}

function agree(one: CodesByLevel, other: CodesByLevel): boolean {
  for (const [level, code] of one) if ((other.get(level) ?? code) !== code) return false;
  return true;
}

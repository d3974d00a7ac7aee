import type { Node } from '../../model/dataset.js';
import { required } from '../../model/errors.js';
import { matchNodes } from '../../model/find-nodes.js';
import { groupBy, getOrCreate } from '../../model/maps.js';
import { ancestorsOf, type Tree } from '../../model/tree.js';

/** One cube's tree of a dimension that it shares with other cubes. */
export interface JoinInput {
  readonly tree: Tree;
  /** The path of its dataset, within which keys mean the same. */
  readonly dataset: string;
  /** True in a star schema, where a code is only known to be unique under its parent. */
  readonly hasLocalCodes: boolean;
}

/** The nodes that are the same thing, at most one from each input. */
export type Match = Map<JoinInput, Node>;

/** Gives each input's nodes their matches. The first input's root has the match of the joined root. */
export function matchInputs(inputs: readonly JoinInput[]): Map<JoinInput, Map<Node, Match>> {
  const matched = new Map<JoinInput, Map<Node, Match>>();
  const matchOf = (input: JoinInput, node: Node): Match => required(matched.get(input)?.get(node));
  for (const input of inputs) {
    const earlier = [...matched.keys()];
    const matches = new Map<Node, Match>();
    const pair = (node: Node, twinIn: (other: JoinInput) => Node | undefined): void => {
      for (const other of earlier) {
        const twin = matches.has(node) ? undefined : twinIn(other);
        const match = twin && matchOf(other, twin);
        if (match && !match.has(input)) matches.set(node, match.set(input, node));
      }
    };
    const { root, entries } = input.tree;
    const nodes = [...entries.keys()];
    for (const node of nodes) pair(node, (other) => twinByKey(node, input, other));
    for (const node of nodes) pair(node, (other) => twinByRef(node, input, other));
    pair(root, (other) => (other === inputs[0] ? other.tree.root : undefined));
    const byCode = new Map<JoinInput, Map<Node, Node>>();
    for (const node of nodes) {
      pair(node, (other) => getOrCreate(byCode, other, () => twinsByCode(input, other)).get(node));
      getOrCreate(matches, node, () => new Map([[input, node]]));
    }
    matched.set(input, matches);
  }
  return matched;
}

function twinByKey(node: Node, input: JoinInput, other: JoinInput): Node | undefined {
  if (other.dataset !== input.dataset) return undefined;
  return matchNodes(other.tree, 'key', node.key).find(({ level }) => level.key === node.level.key);
}

function twinByRef(node: Node, input: JoinInput, other: JoinInput): Node | undefined {
  const twins = matchNodes(other.tree, 'ref', node.ref);
  if (twins.length === 1 && matchNodes(input.tree, 'ref', node.ref).length === 1) return twins[0];
  if (twins.length === 0) return undefined;
  const parentRef = ancestorsOf(input.tree, node).at(-1)?.ref;
  return twins.find((twin) => ancestorsOf(other.tree, twin).at(-1)?.ref === parentRef);
}

/**
 * A town stays the same town when it moves to another region, but month 1 of 2023 is not month 1
 * of 2024. So wherever a code may depend on what is above it, the ancestors must agree too.
 */
function twinsByCode(input: JoinInput, other: JoinInput): Map<Node, Node> {
  const levels = new Set(input.tree.levels.map(({ key }) => key));
  const shared = new Set(other.tree.levels.map(({ key }) => key).filter((key) => levels.has(key)));
  const step = ({ level, code, key }: Node): string[] => [level.key, code ?? key];
  const byPath = twinsBy(input, other, (tree, node) =>
    [
      ...ancestorsOf(tree, node)
        .slice(1)
        .filter(({ level }) => shared.has(level.key)),
      node,
    ].map(step),
  );
  const isClassification =
    !(input.hasLocalCodes && other.hasLocalCodes) && ![input, other].some(isTime);
  return isClassification
    ? new Map([...byPath, ...twinsBy(input, other, (_, node) => step(node))])
    : byPath;
}

/** Pairs the nodes with a code that are alone, each on its input, in having some identity. */
function twinsBy(
  input: JoinInput,
  other: JoinInput,
  identify: (tree: Tree, node: Node) => unknown,
): Map<Node, Node> {
  const index = ({ tree }: JoinInput): Map<string, Node[]> =>
    groupBy(
      tree.listed.filter(({ code }) => code !== null),
      (node) => JSON.stringify(identify(tree, node)),
    );
  const theirs = index(other);
  const twins = new Map<Node, Node>();
  for (const [identity, [node, ...rivals]] of index(input)) {
    const [twin, ...theirRivals] = theirs.get(identity) ?? [];
    if (node && twin && rivals.length + theirRivals.length === 0) twins.set(node, twin);
  }
  return twins;
}

function isTime({ tree }: JoinInput): boolean {
  const { role, key } = tree.hierarchy.dimension;
  return role === 'time' || key === 'time';
}

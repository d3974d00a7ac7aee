import type { Node } from '../../model/dataset.js';
import { required } from '../../model/errors.js';
import { matchNodes, totalNodeOf } from '../../model/find-nodes.js';
import { getOrCreate } from '../../model/maps.js';
import { isoOf } from '../../model/time/period.js';
import { ancestorsOf, type Tree } from '../../model/tree.js';
import { each, type Work } from '../../model/work.js';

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
export function* matchInputs(inputs: readonly JoinInput[]): Work<Map<JoinInput, Map<Node, Match>>> {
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
    function* pairAll(twinsOf: typeof twinsByCode): Work<void> {
      const twins = new Map<JoinInput, Map<Node, Node>>();
      for (const other of matches.size < nodes.length ? earlier : [])
        twins.set(other, yield* twinsOf(input, other));
      yield* each(nodes, (node) => pair(node, (other) => twins.get(other)?.get(node)));
    }
    yield* each(nodes, (node) => pair(node, (other) => twinByKey(node, input, other)));
    yield* each(nodes, (node) => pair(node, (other) => twinByRef(node, input, other)));
    yield* pairAll(twinsByMeaning);
    const total = totalNodeOf(input.tree);
    if (total) pair(total, (other) => unlessOther(total, totalNodeOf(other.tree)));
    pair(root, (other) => (other === inputs[0] ? unlessOther(root, other.tree.root) : undefined));
    // Its total stands at the joined root, so a root without figures adds no node.
    const [lead] = earlier;
    if (lead && !root.holdsValues) getOrCreate(matches, root, () => matchOf(lead, lead.tree.root));
    yield* pairAll(twinsByCode);
    yield* each(nodes, (node) => getOrCreate(matches, node, () => new Map([[input, node]])));
    matched.set(input, matches);
  }
  return matched;
}

/** What a node is, whatever its cube calls it. */
function meaningOf({ period, concept }: Node): string | null {
  return period ? isoOf(period) : (concept?.key ?? null);
}

/** A twin, unless the two are known to be different periods, or different concepts of one scheme. */
function unlessOther(node: Node, twin: Node | null | undefined): Node | undefined {
  if (!twin) return undefined;
  const areComparable =
    (node.period && twin.period) ??
    node.concept?.schemes.some((scheme) => twin.concept?.schemes.includes(scheme));
  return areComparable && meaningOf(node) !== meaningOf(twin) ? undefined : twin;
}

function twinsByMeaning(input: JoinInput, other: JoinInput): Work<Map<Node, Node>> {
  // A concept may also be the ref of a node that says no more of itself.
  return twinsBy(input, other, (_, node) => meaningOf(node) ?? node.ref);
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
function* twinsByCode(input: JoinInput, other: JoinInput): Work<Map<Node, Node>> {
  const levels = new Set(input.tree.levels.map(({ key }) => key));
  const shared = new Set(other.tree.levels.map(({ key }) => key).filter((key) => levels.has(key)));
  const step = ({ level, code, key }: Node): string[] => [level.key, code ?? key];
  const pathOf = (tree: Tree, node: Node): Node[] => [
    ...ancestorsOf(tree, node)
      .slice(1)
      .filter(({ level }) => shared.has(level.key)),
    node,
  ];
  const twinsOn = (steps: typeof pathOf): Work<Map<Node, Node>> =>
    twinsBy(input, other, (tree, node) =>
      node.code === null ? null : JSON.stringify(steps(tree, node).map(step)),
    );
  const byPath = yield* twinsOn(pathOf);
  const isClassification =
    !(input.hasLocalCodes && other.hasLocalCodes) && ![input, other].some(isTime);
  return isClassification ? new Map([...byPath, ...(yield* twinsOn((_, node) => [node]))]) : byPath;
}

/** Pairs the nodes that are alone, each on its input, in having some identity. */
function* twinsBy(
  input: JoinInput,
  other: JoinInput,
  identify: (tree: Tree, node: Node) => string | null,
): Work<Map<Node, Node>> {
  function* index({ tree }: JoinInput): Work<Map<string | null, Node[]>> {
    const groups = new Map<string | null, Node[]>();
    yield* each(tree.listed, (node) =>
      getOrCreate(groups, identify(tree, node), () => []).push(node),
    );
    return groups;
  }
  const theirs = yield* index(other);
  const twins = new Map<Node, Node>();
  for (const [identity, [node, rival]] of yield* index(input)) {
    const [twin, theirRival] = theirs.get(identity) ?? [];
    if (identity === null || !node || rival || theirRival) continue;
    if (twin && unlessOther(node, twin)) twins.set(node, twin);
  }
  return twins;
}

function isTime({ tree }: JoinInput): boolean {
  const { role, key } = tree.hierarchy.dimension;
  return role === 'time' || key === 'time';
}

import type { Hierarchy, Level, Node } from '../dataset.js';
import { present } from '../errors.js';
import { matchNodes } from '../find-nodes.js';
import { groupBy, remember } from '../group.js';
import { buildTree, type Tree } from '../tree.js';
import { interleaver } from './interleave.js';
import { matchSides, type Match, type Side } from './match.js';

/** Several cubes' trees as one, in which each thing is one node. */
export interface JoinedTree {
  readonly tree: Tree;
  /** What each side has for a node of the joined tree, in the order of the sides. */
  readonly twins: ReadonlyMap<Node, readonly (Node | undefined)[]>;
}

type Growing = Node & { children: Node[] };

/** A node takes its key, name, level and parent from the first side that has it. */
export function joinTrees(sides: readonly Side[]): JoinedTree {
  const lead = present(sides[0]).tree;
  const matched = matchSides(sides);
  const joined = new Map<Match, Growing>();
  const levels = new Map<string, Level>();
  const matchOf = (side: Side, node: Node): Match => present(matched.get(side)?.get(node));
  const joinedOf = (side: Side, node: Node): Growing => present(joined.get(matchOf(side, node)));
  const hierarchy: Hierarchy = {
    key: lead.hierarchy.key,
    about: lead.hierarchy.about,
    dimension: lead.hierarchy.dimension,
    get root() {
      return present(joined.values().next().value);
    },
    get levels() {
      return [...new Set(levels.values())].filter((level) => level !== this.root.level);
    },
    get nodes() {
      return new Map([...joined.values()].map((node) => [node.key, node]));
    },
  };

  for (const side of sides) {
    const { tree } = side;
    const ownLevels = new Set([...tree.onLevel.keys()].map(({ key }) => levels.get(key)));
    for (const [level, nodes] of tree.onLevel) {
      // Two datasets may each have their own word for the level of the same nodes.
      const shared = nodes.map((node) => joined.get(matchOf(side, node))?.level).find(Boolean);
      remember(levels, level.key, () => (shared && !ownLevels.has(shared) ? shared : level));
    }
    for (const [node, { parent }] of tree.places) {
      remember(joined, matchOf(side, node), () => ({
        ...node,
        hierarchy,
        level: present(levels.get(node.level.key)),
        parent: parent ? joinedOf(side, parent) : (joined.values().next().value ?? null),
        children: [],
      }));
    }
  }

  const interleave = interleaver(lead.language);
  const siblings = sides.map((side) => {
    const nodes = [...side.tree.places.keys()].map((node) => joinedOf(side, node));
    return groupBy(nodes, (node) => node.parent);
  });
  for (const node of joined.values()) {
    node.children = interleave(siblings.map((under) => under.get(node) ?? []));
  }

  const aliases: Tree['aliases'] = {
    level: (key) => levels.get(key),
    nodes: (by, value) => [
      ...new Set(
        sides.flatMap((side) =>
          matchNodes(side.tree, by, value).map((node) => joinedOf(side, node)),
        ),
      ),
    ],
  };
  return {
    tree: { ...buildTree(hierarchy, lead.language, 'all', (inOrder) => inOrder), aliases },
    twins: new Map(
      [...joined].map(([match, node]) => [node, sides.map((side) => match.get(side))]),
    ),
  };
}

import type { Hierarchy, Level, Node } from '../../model/dataset.js';
import { required } from '../../model/errors.js';
import { matchNodes, totalNodeOf } from '../../model/find-nodes.js';
import { groupBy, getOrCreate } from '../../model/maps.js';
import { buildTreeInTurns, type Tree } from '../../model/tree.js';
import { each, tabulate, type Work } from '../../model/work.js';
import { interleaver } from './interleave.js';
import { matchInputs, type Match, type JoinInput } from './match.js';

/** Several cubes' trees as one, in which each thing is one node. */
export interface JoinedTree {
  readonly tree: Tree;
  /** What each input has for a node of the joined tree, in the order of the inputs. */
  readonly twins: ReadonlyMap<Node, readonly (Node | undefined)[]>;
}

type Growing = Node & { children: Node[] };

/** A node takes its key, name, level and parent from the first input that has it. */
export function* joinTrees(inputs: readonly JoinInput[]): Work<JoinedTree> {
  const first = required(inputs[0]);
  const lead = first.tree;
  const matched = yield* matchInputs(inputs);
  const joined = new Map<Match, Growing>();
  const levels = new Map<string, Level>();
  const matchOf = (input: JoinInput, node: Node): Match => required(matched.get(input)?.get(node));
  const joinedOf = (input: JoinInput, node: Node): Growing =>
    required(joined.get(matchOf(input, node)));
  const hierarchy: Hierarchy = {
    key: lead.hierarchy.key,
    about: lead.hierarchy.about,
    dimension: lead.hierarchy.dimension,
    get root() {
      return required(joined.values().next().value);
    },
    get total() {
      const totals = inputs.flatMap((input): Node[] => {
        const total = totalNodeOf(input.tree);
        return total ? [joinedOf(input, total)] : [];
      });
      return totals.includes(this.root) ? this.root : totals[0];
    },
    get levels() {
      return [...new Set(levels.values())].filter((level) => level !== this.root.level);
    },
    get nodes() {
      return new Map([...joined.values()].map((node) => [node.key, node]));
    },
  };

  for (const input of inputs) {
    const { tree } = input;
    const total = totalNodeOf(lead);
    const totalAmongParts =
      total?.parent && total.children.length === 0 && joined.get(matchOf(first, total));
    const ownLevels = new Set([...tree.onLevel.keys()].map(({ key }) => levels.get(key)));
    for (const [level, nodes] of tree.onLevel) {
      // Two datasets may each have their own word for the level of the same nodes.
      const known = nodes.find((node) => joined.has(matchOf(input, node)));
      const shared = known && joinedOf(input, known).level;
      getOrCreate(levels, level.key, () => (shared && !ownLevels.has(shared) ? shared : level));
    }
    yield* each([...tree.entries], ([node, { parent }]) => {
      const above = parent && joinedOf(input, parent);
      getOrCreate(joined, matchOf(input, node), () => ({
        ...node,
        hierarchy,
        period: [...matchOf(input, node).values()].find(({ period }) => period)?.period ?? null,
        level: required(levels.get(node.level.key)),
        // A total that stands among its parts gets no children from a cube whose total is its root.
        parent: above && above !== totalAmongParts ? above : (joined.values().next().value ?? null),
        children: [],
      }));
    });
  }

  const { language } = inputs.find(({ tree }) => tree.language.asked !== 'und')?.tree ?? lead;
  const interleave = interleaver(language);
  const siblings: Map<Node | null, Node[]>[] = [];
  for (const input of inputs) {
    const own = [...input.tree.entries.keys()];
    const nodes = yield* tabulate(own.length, (at) => joinedOf(input, required(own[at])));
    siblings.push(groupBy(nodes, (node) => node.parent));
  }
  yield* each([...joined.values()], (node) => {
    node.children = interleave(siblings.map((under) => under.get(node) ?? []));
  });

  const aliases: Tree['aliases'] = {
    level: (key) => levels.get(key),
    nodes: (by, value) => [
      ...new Set(
        inputs.flatMap((input) =>
          matchNodes(input.tree, by, value).map((node) => joinedOf(input, node)),
        ),
      ),
    ],
  };
  const twins = new Map<Node, (Node | undefined)[]>();
  yield* each([...joined], ([match, node]) =>
    twins.set(
      node,
      inputs.map((input) => match.get(input)),
    ),
  );
  const tree = yield* buildTreeInTurns(hierarchy, language, 'all', (inOrder) => inOrder);
  return { tree: { ...tree, aliases }, twins };
}

import type { Hierarchy, Level, Node } from './dataset.js';
import { required } from './errors.js';
import type { Language } from './language.js';
import { getOrCreate, groupBy } from './maps.js';
import { siblingSorter } from './order.js';
import { atOnce, each, filtered, type Work } from './work.js';

/** The stored passwords that a caller has matched, or `all` for the holder of the cube's own. */
export type Opened = ReadonlySet<string> | 'all';

/**
 * A hierarchy as one caller sees it: in their language's order, and without the nodes that are
 * closed to them. Everything that is served about nodes is read from a tree.
 */
export interface Tree {
  readonly hierarchy: Hierarchy;
  readonly language: Language;
  readonly root: Node;
  /** A closed root keeps its place, but gives neither values nor metadata. */
  readonly rootIsOpen: boolean;
  /** Every node that exists for the caller, hidden ones too, depth first. */
  readonly entries: ReadonlyMap<Node, TreeEntry>;
  /** The same without the hidden ones. */
  readonly listed: readonly Node[];
  /** From the top down, without the root's and those that have no listed node. */
  readonly levels: readonly Level[];
  readonly onLevel: ReadonlyMap<Level, readonly Node[]>;
  /** Set on a tree that joins several cubes' trees, where each cube's word for a thing finds it. */
  readonly aliases?: {
    nodes(by: Identifier, value: string): readonly Node[];
    level(key: string): Level | undefined;
  };
}

/** What a node can be picked by. */
export type Identifier = 'key' | 'code' | 'name' | 'ref' | 'sid';

export interface TreeEntry {
  /** The nearest open ancestor. */
  readonly parent: Node | null;
  /** Without the hidden ones. */
  readonly children: readonly Node[];
  /** The node's depth-first position, and that of its last descendant. */
  readonly start: number;
  readonly end: number;
}

/** Most nodes are leaves, and share this. */
const NO_CHILDREN: readonly Node[] = [];
const NODES_PER_YIELD = 500;

export function buildTree(
  hierarchy: Hierarchy,
  language: Language,
  opened: Opened | ((node: Node) => boolean),
  inOrder?: (siblings: readonly Node[]) => readonly Node[],
): Tree {
  return atOnce(buildTreeInTurns(hierarchy, language, opened, inOrder));
}

/** Without `inOrder`, siblings come in the language's order. */
export function* buildTreeInTurns(
  hierarchy: Hierarchy,
  language: Language,
  opened: Opened | ((node: Node) => boolean),
  inOrder?: (siblings: readonly Node[]) => readonly Node[],
): Work<Tree> {
  const { root } = hierarchy;
  const { childrenOf, rootIsOpen } = openNodes(root, opened);
  const entries = new Map<Node, Omit<TreeEntry, 'end'> & { end: number }>();
  let sort: ReturnType<typeof siblingSorter> | undefined;

  const stack: [Node, Node | null][] = [[root, null]];
  for (let top = stack.pop(); top; top = stack.pop()) {
    const [node, parent] = top;
    const start = entries.size;
    if (start % NODES_PER_YIELD === NODES_PER_YIELD - 1) yield;
    const siblings = childrenOf.get(node);
    if (!siblings) {
      entries.set(node, { parent, children: NO_CHILDREN, start, end: start });
      continue;
    }
    const children = inOrder?.(siblings) ?? (yield* (sort ??= siblingSorter(language))(siblings));
    entries.set(node, { parent, children: children.filter(isListed), start, end: start });
    for (const child of children.toReversed()) stack.push([child, node]);
  }
  yield* each([...entries.values()].reverse(), ({ parent, end }) => {
    const above = parent && entries.get(parent);
    if (above) above.end = Math.max(above.end, end);
  });

  const listed = yield* filtered([...entries.keys()], isListed);
  const onLevel = groupBy(listed, (node) => node.level);
  const levels = hierarchy.levels.filter((level) => hierarchy.isLive ?? onLevel.has(level));
  return { hierarchy, language, root, rootIsOpen, entries, listed, levels, onLevel };
}

/** A tree with only some of another's nodes, by default in the same order. */
export function subtree(
  tree: Tree,
  keeps: (node: Node) => boolean,
  inOrder = (siblings: readonly Node[]): readonly Node[] =>
    siblings.toSorted((a, b) => entryOf(tree, a).start - entryOf(tree, b).start),
): Tree {
  const isOpen = (node: Node): boolean =>
    (node === tree.root ? tree.rootIsOpen : tree.entries.has(node)) && keeps(node);
  return buildTree(tree.hierarchy, tree.language, isOpen, inOrder);
}

/** A tree with more leaves after all its others. The hierarchy does not get them. */
export function withChildrenOfRoot(tree: Tree, nodes: readonly Node[]): Tree {
  const { root } = tree;
  const entries = new Map(tree.entries);
  for (const node of nodes) {
    entries.set(node, { parent: root, children: [], start: entries.size, end: entries.size });
  }
  const top = entryOf(tree, root);
  entries.set(root, { ...top, children: [...top.children, ...nodes], end: entries.size - 1 });
  const listed = [...tree.listed, ...nodes];
  const levels = [...new Set([...tree.levels, ...nodes.map(({ level }) => level)])];
  return { ...tree, entries, listed, levels, onLevel: groupBy(listed, (node) => node.level) };
}

function isListed(node: Node): boolean {
  return !node.hidden;
}

/** What closes a node. It is open to a caller who holds a password of each list. */
export type Locks = NonNullable<Node['locks']>;

/** Undefined for a node that is as open as its parent. */
export function ownLocks({ locks, passwords }: Node): Locks | undefined {
  return locks ?? (passwords.length > 0 ? [passwords] : undefined);
}

export function opensLocks(opened: Opened, locks: Locks): boolean {
  return opened === 'all' || locks.every((lock) => lock.some((one) => opened.has(one)));
}

/** The nearest node with passwords, on the way up from a node, decides whether it is open. */
function openNodes(
  root: Node,
  opened: Opened | ((node: Node) => boolean),
): { childrenOf: Map<Node, Node[]>; rootIsOpen: boolean } {
  const isOpen = (node: Node, inherited: boolean): boolean => {
    if (typeof opened === 'function') return opened(node);
    const locks = ownLocks(node);
    return locks ? opensLocks(opened, locks) : inherited;
  };

  const rootIsOpen = isOpen(root, true);
  const childrenOf = new Map<Node, Node[]>([[root, []]]);
  const queue = [{ node: root, open: rootIsOpen, holder: root }];
  for (const { node, open, holder } of queue) {
    for (const child of node.children) {
      const childIsOpen = isOpen(child, open);
      if (childIsOpen) {
        required(childrenOf.get(holder)).push(child);
        if (child.children.length > 0) childrenOf.set(child, []);
      }
      if (child.children.length > 0)
        queue.push({ node: child, open: childIsOpen, holder: childIsOpen ? child : holder });
    }
  }
  return { childrenOf, rootIsOpen };
}

const serials = new WeakMap<Tree, number>();
let lastSerial = 0;

/** A number that no other tree has, for the key of a cache that must not keep the tree alive. */
export function serialOf(tree: Tree): number {
  return getOrCreate(serials, tree, () => ++lastSerial);
}

export function entryOf(tree: Tree, node: Node): TreeEntry {
  return required(tree.entries.get(node));
}

/** From the root down. */
export function ancestorsOf(tree: Tree, node: Node): Node[] {
  const ancestors: Node[] = [];
  for (let up = entryOf(tree, node).parent; up; up = entryOf(tree, up).parent) ancestors.push(up);
  return ancestors.reverse();
}

/** Whether `node` is `top` or lies under it. */
export function isWithin(tree: Tree, node: Node, top: Node): boolean {
  const { start, end } = entryOf(tree, top);
  const at = tree.entries.get(node)?.start ?? -1;
  return start <= at && at <= end;
}

/** The node itself or its nearest ancestor on a level. */
export function ancestorOn(tree: Tree, node: Node, level: Level): Node | null {
  let up: Node | null = node;
  while (up && up.level !== level) up = entryOf(tree, up).parent;
  return up;
}

/** The listed nodes on a level that are `top` or lie under it. */
export function descendantsOn(tree: Tree, top: Node, level: Level): Node[] {
  const nodes = tree.onLevel.get(level) ?? [];
  const countBefore = (position: number): number => {
    let [low, high] = [0, nodes.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (entryOf(tree, required(nodes[middle])).start < position) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  const { start, end } = entryOf(tree, top);
  return nodes.slice(countBefore(start), countBefore(end + 1));
}

/** The listed nodes without children that are `top` or lie under it, depth first. */
export function leavesOf(tree: Tree, top: Node): Node[] {
  const leaves: Node[] = [];
  const stack = [top];
  for (let node = stack.pop(); node; node = stack.pop()) {
    const { children } = entryOf(tree, node);
    if (children.length === 0 && node.holdsValues) leaves.push(node);
    for (const child of children.toReversed()) stack.push(child);
  }
  return leaves;
}

export function givesValues(tree: Tree, node: Node): boolean {
  return node.holdsValues && (node !== tree.root || tree.rootIsOpen);
}

/** A test of whether a node is one of some others, or lies under one. */
export function insideTest(tree: Tree, tops: readonly Node[]): (node: Node) => boolean {
  const inside = new Uint8Array(tree.entries.size);
  for (const top of tops) inside.fill(1, entryOf(tree, top).start, entryOf(tree, top).end + 1);
  return (node) => inside[entryOf(tree, node).start] === 1;
}

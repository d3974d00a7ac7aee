import { fold } from '../../../src/model/language.js';
import type { RefFragment } from '../api/operations.generated.js';

export interface Entry extends RefFragment {
  readonly name: string;
  readonly code: string | null;
  readonly parent: { readonly key: string } | null;
  /** Where it is given, it also counts the children that have not been loaded. */
  readonly childCount?: number;
  readonly level?: { readonly key: string };
}

export interface TreeNode extends Entry {
  readonly parent: TreeNode | null;
  readonly children: TreeNode[];
  readonly depth: number;
  /** The name and the code, ready for searching. */
  readonly folded: string;
}

/** Links up nodes that come after their parents. */
export function treeOf(entries: readonly Entry[]): TreeNode[] {
  const byKey = new Map<string, TreeNode>();
  for (const entry of entries) {
    const parent = (entry.parent && byKey.get(entry.parent.key)) ?? null;
    const folded = fold(`${entry.name} ${entry.code ?? ''}`);
    const node = { ...entry, parent, depth: parent ? parent.depth + 1 : 0, children: [], folded };
    parent?.children.push(node);
    byKey.set(node.key, node);
  }
  return [...byKey.values()];
}

export function depthFirst(nodes: readonly TreeNode[]): TreeNode[] {
  const from = (node: TreeNode): TreeNode[] => [node, ...node.children.flatMap(from)];
  return nodes.filter(({ parent }) => !parent).flatMap(from);
}

export function isParent({ childCount, children }: TreeNode): boolean {
  return (childCount ?? children.length) > 0;
}

export function keysOf(nodes: Iterable<{ readonly key: string }>): string[] {
  return [...nodes].map(({ key }) => key);
}

/** The nodes that hold all the words, ignoring case and accents. */
export function search(nodes: readonly TreeNode[], text: string): TreeNode[] {
  const words = fold(text).split(/\s+/);
  return nodes.filter(({ folded }) => words.every((word) => folded.includes(word)));
}

export function ancestorsOf(nodes: Iterable<TreeNode>): Set<TreeNode> {
  const above = new Set<TreeNode>();
  for (const node of nodes) {
    for (let up = node.parent; up && !above.has(up); up = up.parent) above.add(up);
  }
  return above;
}

/** The nodes whose ancestors are all open. */
export function unfolded(nodes: readonly TreeNode[], open: ReadonlySet<string>): TreeNode[] {
  const shown = new Set<TreeNode>();
  for (const node of nodes) {
    if (!node.parent || (open.has(node.parent.key) && shown.has(node.parent))) shown.add(node);
  }
  return [...shown];
}

import type { Level, Node } from './dataset.js';
import { KuutioError } from './errors.js';
import { findLevel, findNode } from './find-nodes.js';
import { quote } from './suggest.js';
import { ancestorOn, descendantsOn, entryOf, type Tree } from './tree.js';

/** The GraphQL input of the same name, where a null counts as left out. */
export interface Selection {
  readonly dimension: string;
  readonly hierarchy?: string | null;
  readonly keys?: readonly string[] | null;
  readonly codes?: readonly string[] | null;
  readonly names?: readonly string[] | null;
  readonly refs?: readonly string[] | null;
  readonly sids?: readonly number[] | null;
  readonly level?: string | null;
  readonly children?: boolean | null;
  readonly from?: string | null;
  readonly to?: string | null;
  readonly except?: readonly string[] | null;
  readonly first?: number | null;
  readonly last?: number | null;
  readonly total?: boolean | null;
}

const PICKS = ['key', 'code', 'name', 'ref', 'sid'] as const;

export function badSelection(dimension: string, problem: string): KuutioError {
  return new KuutioError('BAD_SELECTION', `The selection on ${quote(dimension)} ${problem}`);
}

/**
 * The nodes that a selection stands for, each once. `enclosing` holds the nodes that an enclosing
 * selection gave the dimension, and `admits` drops nodes before `first` and `last` count them.
 */
export function select(
  tree: Tree,
  selection: Selection,
  enclosing: readonly Node[] = [tree.root],
  admits?: (node: Node) => boolean,
): Node[] {
  check(selection);
  const level = selection.level == null ? undefined : findLevel(tree, selection.level);
  const picked = pick(tree, selection, level);
  const start = picked ?? enclosing;

  let moved = start;
  if (level) moved = start.flatMap((node) => moveToLevel(tree, node, level));
  else if (selection.children ?? !picked) moved = start.flatMap((n) => entryOf(tree, n).children);

  const nodes = narrow(tree, [...new Set(admits ? moved.filter(admits) : moved)], selection, level);
  return selection.total ? [...new Set([...nodes, ...start])] : nodes;
}

function check(selection: Selection): void {
  const refuse = (problem: string): never => {
    throw badSelection(selection.dimension, problem);
  };
  const picks = PICKS.filter((by) => selection[`${by}s`] != null).map((by) => `\`${by}s\``);
  if (picks.length > 1) refuse(`picks by ${picks.join(' and ')}. Use one of them.`);
  if (selection.level != null && selection.children) {
    refuse('has both `level` and `children`. Use one of them.');
  }
  if (selection.first != null && selection.last != null) {
    refuse('has both `first` and `last`. Use one of them.');
  }
  if ((selection.first ?? selection.last ?? 0) < 0) refuse('asks for a negative number of nodes.');
}

function pick(
  tree: Tree,
  selection: Selection,
  level: Level | undefined,
  most?: number,
): Node[] | undefined {
  for (const by of PICKS) {
    const values = selection[`${by}s`];
    if (values != null)
      return values.slice(0, most).map((value) => findNode(tree, [by], String(value), level));
  }
  return undefined;
}

/** The first few of the nodes that a selection names itself. */
export function firstPicks(tree: Tree, selection: Selection, most: number): Node[] {
  const level = selection.level == null ? undefined : findLevel(tree, selection.level);
  return pick(tree, selection, level, most) ?? [];
}

function moveToLevel(tree: Tree, node: Node, level: Level): Node[] {
  if (node.level === level) return [node];
  const below = descendantsOn(tree, node, level);
  const above = below.length === 0 ? ancestorOn(tree, node, level) : null;
  return above ? [above] : below;
}

function narrow(tree: Tree, nodes: Node[], selection: Selection, level: Level | undefined): Node[] {
  const { from, to, except, first, last } = selection;
  let kept = nodes;
  if (from != null || to != null || except != null) {
    const inList = new Set(nodes);
    // A node that is not itself in the list stands for those under it: a year, for its months.
    const spanOf = (value: string): { start: number; end: number } => {
      const node = findNode(tree, ['code', 'key'], value, level);
      const { start, end } = entryOf(tree, node);
      return { start, end: inList.has(node) ? start : end };
    };
    const low = from == null ? 0 : spanOf(from).start;
    const high = to == null ? Infinity : spanOf(to).end;
    if (from != null && to != null && low > high) {
      const problem = `runs from ${quote(from)} to ${quote(to)}, which comes before it. Swap them.`;
      throw badSelection(selection.dimension, problem);
    }
    const dropped = new Uint8Array(except ? tree.entries.size : 0);
    for (const { start, end } of (except ?? []).map(spanOf)) dropped.fill(1, start, end + 1);
    kept = nodes.filter((node) => {
      const { start } = entryOf(tree, node);
      return low <= start && start <= high && !dropped[start];
    });
  }
  // Facts without a date are not the latest ones, though their node is listed last.
  if (to == null && first == null && (from ?? last) != null) {
    kept = kept.slice(0, kept.findLastIndex((node) => !node.isUnknown || node.key === from) + 1);
  }
  if (first != null) return kept.slice(0, first);
  return last == null ? kept : kept.slice(Math.max(0, kept.length - last));
}

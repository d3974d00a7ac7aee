import type { Level, Node } from './dataset.js';
import { findLevel, findNode, nodesWithWords, orTotal } from './find-nodes.js';
import { narrow, type Narrowing } from './narrow.js';
import { badSelection } from './suggest.js';
import { ancestorOn, descendantsOn, entryOf, leavesOf, type Tree } from './tree.js';

export interface PropertyIs {
  readonly predicate: string;
  readonly values: readonly string[];
}

/** The GraphQL input of the same name, where a null counts as left out. */
export interface Selection extends Narrowing {
  readonly dimension: string;
  readonly hierarchy?: string | null;
  readonly keys?: readonly string[] | null;
  readonly codes?: readonly string[] | null;
  readonly names?: readonly string[] | null;
  readonly refs?: readonly string[] | null;
  readonly sids?: readonly number[] | null;
  readonly level?: string | null;
  readonly children?: boolean | null;
  readonly leaves?: boolean | null;
  readonly search?: string | null;
  /** Applied through `admits`, since what a caller may see of a node's metadata is a view's to say. */
  readonly having?: readonly PropertyIs[] | null;
  readonly total?: boolean | null;
}

export const PICKS = ['key', 'code', 'name', 'ref', 'sid'] as const;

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
  checkSelection(selection);

  const level = selection.level == null ? undefined : findLevel(tree, selection.level);
  const picked = picksOf(tree, selection);
  const start = picked ?? enclosing;

  let moved = start;
  if (level) moved = start.flatMap((node) => moveToLevel(tree, node, level));
  else if (selection.leaves) moved = start.flatMap((node) => leavesOf(tree, node));
  else if (selection.children ?? !picked) moved = start.flatMap((n) => entryOf(tree, n).children);

  if (admits) moved = moved.filter(admits);
  if (selection.search != null) moved = nodesWithWords(tree, moved, selection.search);
  const nodes = narrow(tree, [...new Set(moved)], selection, level);
  if (!selection.total) return nodes;
  return [...new Set([...nodes, ...start.map((node) => orTotal(tree, node))])];
}

export function checkSelection(selection: Selection): void {
  const refuse = (problem: string): never => {
    throw badSelection(selection.dimension, problem);
  };
  const picks = PICKS.filter((by) => selection[`${by}s`] != null).map((by) => `\`${by}s\``);
  if (picks.length > 1) refuse(`picks by ${picks.join(' and ')}. Use one of them.`);
  const { level, children, leaves } = selection;
  const [move, rival] = Object.entries({ level: level != null, children, leaves })
    .filter(([, isGiven]) => isGiven)
    .map(([name]) => name);
  if (rival) refuse(`has both \`${move}\` and \`${rival}\`. Use one of them.`);
  if (selection.first != null && selection.last != null) {
    refuse('has both `first` and `last`. Use one of them.');
  }
  if ((selection.first ?? selection.last ?? 0) < 0) refuse('asks for a negative number of nodes.');
}

/** The nodes that a selection names itself, or the first few. Undefined if it names none. */
export function picksOf(tree: Tree, selection: Selection, most?: number): Node[] | undefined {
  const level = selection.level == null ? undefined : findLevel(tree, selection.level);
  for (const by of PICKS) {
    const values = selection[`${by}s`];
    if (values != null)
      return values.slice(0, most).map((value) => findNode(tree, [by], String(value), level));
  }
  return undefined;
}

/** Whether it keeps nodes for what they are, so that a new node may be among them. */
export function isFiltered({ from, to, except, search, having }: Selection): boolean {
  return (from ?? to ?? except ?? search ?? having) != null;
}

function moveToLevel(tree: Tree, node: Node, level: Level): Node[] {
  if (node.level === level) return [node];
  const below = descendantsOn(tree, node, level);
  const above = below.length === 0 ? ancestorOn(tree, node, level) : null;
  return above ? [above] : below;
}

export function hasPicks(selection: Selection): boolean {
  return PICKS.some((by) => selection[`${by}s`] != null);
}

import type { Level, Node } from '../model/dataset.js';
import { quote } from '../model/suggest.js';
import { ancestorsOf, entryOf, type Tree } from '../model/tree.js';
import { requiredChild } from './document.js';
import { attempt, SummaryFault } from './fault.js';
import { candidatesFor, everyNode, levelNamed, nodesListed } from './scope.js';
import { suggestNode, treeNamed, under, type SummaryScope } from './scope.js';
import { childrenOf, isYes, type Element } from './xml.js';

/** One drop-down list, with all that it can offer under any choice in the lists before it. */
export interface List {
  readonly level: Level | null;
  readonly nodes: readonly Node[];
}

export interface FilterStep extends List {
  readonly options: readonly Node[];
  readonly selected: readonly Node[];
}

export interface Filter {
  readonly key: string;
  readonly element: Element;
  readonly tree: Tree;
  readonly hidden: boolean;
  readonly multiple: boolean;
  readonly steps: readonly FilterStep[];
}

/** A `<select>` at its defaults. */
export function readFilter(scope: SummaryScope, key: string, element: Element): Filter {
  const tree = treeNamed(scope, requiredChild(element, 'dim'));
  const [hidden, multiple] = [isYes(element, 'hidden'), isYes(element, 'multi')];
  const lists = listsOf(scope, tree, element);
  const defaults = childrenOf(element, 'default').filter(({ text }) => text !== '');
  const names = defaults.filter(({ text }) => !POSITION.test(text));
  const nodes = names.flatMap((name) => defaultNamed(scope, tree, lists, name));
  const isNamed = leadsTo(tree, lists, nodes);

  // On a `deny` cube, a hidden filter whose default is missing must not fall back to the first
  // option: that would show cells that the publisher has not released.
  const mayFallBack = !(hidden && scope.view.cube.denied && names.length > 0);
  const steps = stepsOf(tree, lists, (options, index) => {
    const named = options.filter(isNamed);
    if (named.length > 0 && lists.length > 1) return named;
    const picked = new Set([
      ...named,
      ...defaults.flatMap(({ text }) => atPosition(text, options)),
    ]);
    if (picked.size === 0 && index === 0 && mayFallBack) return options.slice(0, 1);
    return options.filter((node) => picked.has(node));
  });
  return { key, element, tree, hidden, multiple, steps };
}

function listsOf(scope: SummaryScope, tree: Tree, element: Element): List[] {
  const items = childrenOf(element, 'item', 'set');
  if (items.length > 0) {
    const outcomes = items.map((item) => attempt(() => nodesListed(scope, tree, item)));
    const faults = outcomes.filter((outcome) => outcome instanceof SummaryFault);
    for (const fault of faults) scope.warn(fault);
    if (faults[0] && faults.length === items.length) throw faults[0];
    const nodes = outcomes.flatMap((outcome) => (outcome instanceof SummaryFault ? [] : outcome));
    return [{ level: null, nodes: [...new Set(nodes)] }];
  }
  const levels = new Set(childrenOf(element, 'stage').map((stage) => levelNamed(tree, stage)));
  if (levels.size === 0) return [{ level: null, nodes: everyNode(tree) }];
  const lists = [...new Set([tree.root.level, ...tree.hierarchy.levels])]
    .filter((level) => levels.has(level))
    .map((level) => ({ level, nodes: tree.onLevel.get(level) ?? [] }));
  // In a ragged tree, a node may have no ancestor in the first list. No choice leads to it, so it
  // is left out.
  const first = lists.find(({ nodes }) => nodes.length > 0)?.nodes ?? [];
  return lists.map(({ level, nodes }) => ({ level, nodes: nodes.filter(under(tree, first)) }));
}

function defaultNamed(
  scope: SummaryScope,
  tree: Tree,
  lists: readonly List[],
  name: Element,
): Node[] {
  const offered = lists.flatMap((list) => list.nodes);
  const candidates = candidatesFor(scope, tree, name);
  const isClosed = (one: Node): boolean =>
    !tree.entries.has(one) && lists.some(({ level }) => !level || level === one.level);
  const node = candidates.find((one) => offered.includes(one) || isClosed(one));
  if (node) return isClosed(node) ? [] : [node];
  const problem = `The default ${quote(name.text)} is not one of the filter's options.`;
  scope.warn(new SummaryFault(name, problem + suggestNode(scope, name, offered)));
  return [];
}

const POSITION = /^:(first|last) ?(\d*):$/i;

function atPosition(text: string, options: readonly Node[]): readonly Node[] {
  const [, end, digits] = POSITION.exec(text) ?? [];
  if (end === undefined) return [];
  const count = Math.min(Number(digits || 1), options.length);
  return /first/i.test(end) ? options.slice(0, count) : options.slice(options.length - count);
}

/** A test of whether an option is one of `nodes`, or is on the way to one in dependent lists. */
export function leadsTo(
  tree: Tree,
  lists: readonly List[],
  nodes: readonly Node[],
): (option: Node) => boolean {
  const above = lists.length > 1 ? nodes.flatMap((node) => ancestorsOf(tree, node)) : [];
  const wanted = new Set([...nodes, ...above]);
  return (option) => wanted.has(option);
}

/** Fills the lists from the first on. Each offers what lies under the choice in the one before. */
export function stepsOf(
  tree: Tree,
  lists: readonly List[],
  pick: (options: readonly Node[], index: number) => readonly Node[],
): FilterStep[] {
  const steps: FilterStep[] = [];
  for (const { level, nodes } of lists) {
    const before = steps.findLast(({ selected }) => selected.length > 0);
    const options = before ? nodes.filter(under(tree, before.selected)) : nodes;
    steps.push({ level, nodes, options, selected: pick(options, steps.length) });
  }
  return steps;
}

/** The nodes chosen in the last list that has a choice. */
export function selectedIn(steps: readonly FilterStep[]): readonly Node[] {
  return steps.findLast(({ selected }) => selected.length > 0)?.selected ?? [];
}

/** What an axis shows of a filter: its choice, and the descendants that it includes. */
export function shownBy({ tree, steps, element }: Filter): readonly Node[] {
  const depth = element.attributes.get('include_descendants');
  const chosen = selectedIn(steps);
  if (depth === 'all') return [...tree.listed.filter(under(tree, chosen)), ...chosen];
  if (depth === 'direct') return chosen.flatMap((node) => [node, ...entryOf(tree, node).children]);
  return chosen;
}

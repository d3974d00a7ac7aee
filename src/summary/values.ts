import type { Node } from '../model/dataset.js';
import { required } from '../model/errors.js';
import { groupBy } from '../model/maps.js';
import { didYouMean, quote } from '../model/suggest.js';
import type { Coordinate } from '../query/coordinate.js';
import { parseCondition, type Condition } from './condition.js';
import { SummaryFault } from './fault.js';
import { selectedIn } from './filter.js';
import { caseless } from './grammar.js';
import { chosenOrDefault, positionAt } from './plan.js';
import { nodeNamed, treeNamed } from './scope.js';
import { declare, filterNamed, orThrowBroken, workingFilters, type SummaryState } from './state.js';
import { parseTemplate, type Part } from './template.js';
import { childOf, childrenOf, type Element } from './xml.js';

/**
 * A `<value>`. It has no coordinate if a node is closed to the caller, or if several are chosen and
 * the cube cannot aggregate them.
 */
interface Value {
  readonly coordinate: Coordinate | null;
}

/** What an id stands for in a placeholder or a condition: a cell, or a filter's choice. */
export type Referent = Value | { readonly nodes: readonly Node[] };

/** Finds what an id stands for. */
export type Referents = (id: string, at: { line: number }) => Referent;

export function referentsOf(state: SummaryState): Referents {
  const finders = new Map<string, (at: { line: number }) => Referent>();
  for (const value of declare(state, 'value', (_, element) => readValue(state, element))) {
    finders.set(caseless(value.key), (at) => orThrowBroken('Value', value, at));
  }
  for (const { key, steps } of workingFilters(state)) {
    steps.forEach(({ level }, index) => {
      const nodes = selectedIn(steps.slice(0, index + 1));
      const id = caseless(`${key}_${level?.key}`);
      if (level && !finders.has(id)) finders.set(id, () => ({ nodes }));
    });
  }
  for (const filter of state.filters) {
    const find = (at: { line: number }): Referent => ({
      nodes: selectedIn(orThrowBroken('Filter', filter, at).steps),
    });
    finders.set(caseless(filter.key), find);
  }
  return (id, at) => {
    const find = finders.get(caseless(id));
    if (find) return find(at);
    const suggestion = didYouMean(id, finders.keys());
    throw new SummaryFault(at, `The summary has no filter or value ${quote(id)}.${suggestion}`);
  };
}

function readValue(state: SummaryState, element: Element): Value {
  const bound = childrenOf(element, 'bind').map((bind) => {
    const tree = treeNamed(state, { text: bind.attributes.get('dim') ?? '', line: bind.line });
    return { tree, nodes: nodeNamed(state, tree, bind) };
  });
  const chosen = childrenOf(element, 'filterref', 'measureref').map((at) => {
    const { tree, steps } = filterNamed(state, at);
    return { tree, nodes: selectedIn(steps) };
  });
  const given = new Map([
    ...groupBy(chosen, (one) => one.tree),
    ...groupBy(bound, (one) => one.tree),
  ]);
  const coordinate = state.view.dimensions.map(({ hierarchies }) => {
    const tree = state.view.tree(hierarchies[0]);
    const nodes = given.get(tree)?.flatMap((one) => one.nodes);
    return positionAt(state, tree, chosenOrDefault(element, tree, nodes));
  });
  return { coordinate: coordinate.includes(null) ? null : coordinate };
}

/** Parses a text, and throws if it names an unknown id. */
export function readTemplate(referents: Referents, element: Element): Part[] {
  const parts = parseTemplate(element.text, element);
  for (const id of idsIn(parts)) referents(id, element);
  return parts;
}

export function idsIn(parts: readonly Part[]): string[] {
  return parts.flatMap(({ content, conditions }) => [
    ...(typeof content === 'string' ? [] : [content.id]),
    ...conditions.flatMap(({ ids }) => ids),
  ]);
}

/** Parses the condition for showing a presentation, and throws if it names an unknown id. */
export function readRule(referents: Referents, presentation: Element): Condition {
  const rule = childOf(presentation, 'rule');
  const condition = parseCondition(rule?.text || 'true', rule ?? presentation);
  for (const id of condition.ids) referents(id, required(rule));
  return condition;
}

import type { Node } from '../model/dataset.js';
import { present } from '../model/errors.js';
import { groupBy } from '../model/group.js';
import { didYouMean, quote } from '../model/suggest.js';
import type { Place } from '../query/place.js';
import { parseCondition, type Condition } from './condition.js';
import { Fault } from './fault.js';
import { selectedIn } from './filter.js';
import { caseless } from './grammar.js';
import { heldNodes, positionAt } from './plan.js';
import { nodeNamed, treeNamed } from './scope.js';
import { declare, filterNamed, usable, workingFilters, type Setting } from './setting.js';
import { parseTemplate, type Part } from './template.js';
import { childOf, childrenOf, type Element } from './xml.js';

/** A `<value>`. It has no place if a node is closed to the caller, or several are chosen. */
interface Value {
  readonly place: Place | null;
}

/** What an id stands for in a placeholder or a condition: a cell, or a filter's choice. */
export type Referent = Value | { readonly nodes: readonly Node[] };

/** Finds what an id stands for. */
export type Referents = (id: string, at: { line: number }) => Referent;

export function referentsOf(setting: Setting): Referents {
  const finders = new Map<string, (at: { line: number }) => Referent>();
  for (const value of declare(setting, 'value', (_, element) => readValue(setting, element))) {
    finders.set(caseless(value.key), (at) => usable('Value', value, at));
  }
  for (const { key, steps } of workingFilters(setting)) {
    steps.forEach(({ level }, index) => {
      const nodes = selectedIn(steps.slice(0, index + 1));
      const id = caseless(`${key}_${level?.key}`);
      if (level && !finders.has(id)) finders.set(id, () => ({ nodes }));
    });
  }
  for (const filter of setting.filters) {
    const find = (at: { line: number }): Referent => ({
      nodes: selectedIn(usable('Filter', filter, at).steps),
    });
    finders.set(caseless(filter.key), find);
  }
  return (id, at) => {
    const find = finders.get(caseless(id));
    if (find) return find(at);
    const suggestion = didYouMean(id, finders.keys());
    throw new Fault(at, `The summary has no filter or value ${quote(id)}.${suggestion}`);
  };
}

function readValue(setting: Setting, element: Element): Value {
  const bound = childrenOf(element, 'bind').map((bind) => {
    const tree = treeNamed(setting, { text: bind.attributes.get('dim') ?? '', line: bind.line });
    return { tree, nodes: nodeNamed(setting, tree, bind) };
  });
  const chosen = childrenOf(element, 'filterref', 'measureref').map((at) => {
    const { tree, steps } = filterNamed(setting, at);
    return { tree, nodes: selectedIn(steps) };
  });
  const given = new Map([
    ...groupBy(chosen, (one) => one.tree),
    ...groupBy(bound, (one) => one.tree),
  ]);
  const place = setting.view.dimensions.map(({ hierarchies }) => {
    const tree = setting.view.tree(hierarchies[0]);
    const nodes = given.get(tree)?.flatMap((one) => one.nodes);
    return positionAt(setting, tree, heldNodes(element, tree, nodes));
  });
  return { place: place.includes(null) ? null : place };
}

/** The parts of a text, all of whose ids are known. */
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

/** The condition for showing a presentation, all of whose ids are known. */
export function readRule(referents: Referents, presentation: Element): Condition {
  const rule = childOf(presentation, 'rule');
  const condition = parseCondition(rule?.text || 'true', rule ?? presentation);
  for (const id of condition.ids) referents(id, present(rule));
  return condition;
}

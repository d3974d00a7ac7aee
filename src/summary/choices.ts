import type { Node } from '../model/dataset.js';
import { KuutioError } from '../model/errors.js';
import { groupBy } from '../model/maps.js';
import { didYouMean, quote } from '../model/suggest.js';
import { ancestorsOf } from '../model/tree.js';
import { leadsTo, stepsOf, type Filter, type FilterStep } from './filter.js';
import { caseless } from './grammar.js';

export interface Choice {
  readonly filter: string;
  readonly keys: readonly string[];
}

/** How a node is written in a page's URL. */
export function parameterValue(node: Node): string {
  return node.sid?.toString() ?? node.key;
}

export function stepParameter(filter: Filter, step: number): string {
  return `${filter.key}_${step}`;
}

/** The values that a page's URL gives a parameter. */
export type UrlParameters = (name: string) => string[];

export function readParameters(query: string): UrlParameters {
  const given = [...new URLSearchParams(query)].filter(([, value]) => value !== '');
  const byName = groupBy(given, ([name]) => caseless(name));
  return (name) => byName.get(caseless(name))?.map(([, value]) => value) ?? [];
}

function refuse(filter: Filter, problem: string): KuutioError {
  return new KuutioError('BAD_SELECTION', `Filter ${quote(filter.key)} ${problem}`);
}

function optionsCalled(
  filter: Filter,
  steps: readonly FilterStep[],
  values: readonly string[],
  spell: (node: Node) => string,
): Node[] {
  if (values.length === 0) return [];
  const offered = new Map(steps.flatMap(({ nodes }) => nodes.map((node) => [spell(node), node])));
  return [...new Set(values)].map((value) => {
    const node = offered.get(value);
    if (node) return node;
    if (filter.hidden) throw unchangeable(filter);
    throw refuse(filter, `has no option ${quote(value)}.${didYouMean(value, offered.keys())}`);
  });
}

function unchangeable({ key }: Filter): KuutioError {
  return new KuutioError('FORBIDDEN', `Filter ${quote(key)} is hidden, and cannot be changed.`);
}

/**
 * The filter with nodes chosen by key. Choosing in a later list also chooses the node's ancestors
 * in the earlier ones.
 */
export function chooseKeys(filter: Filter, keys: readonly string[]): Filter {
  return choose(
    filter,
    optionsCalled(filter, filter.steps, keys, (node) => node.key),
  );
}

/**
 * The filter as a page's URL sets it. A form sends a later list's old choice along with an earlier
 * list's new one, so a choice that no longer lies under the one before it is dropped.
 */
export function chooseByParameters(filter: Filter, parameters: UrlParameters): Filter {
  let before = new Set<Node>();
  const nodes = filter.steps.flatMap((step, index) => {
    const values = parameters(stepParameter(filter, index));
    const kept = optionsCalled(filter, [step], values, parameterValue).filter(
      (node) => before.size === 0 || ancestorsOf(filter.tree, node).some((up) => before.has(up)),
    );
    if (kept.length > 0) before = new Set(kept);
    return kept;
  });
  return choose(filter, nodes);
}

function choose(filter: Filter, nodes: readonly Node[]): Filter {
  if (nodes.length === 0) return filter;
  const isWanted = leadsTo(filter.tree, filter.steps, nodes);
  const steps = stepsOf(filter.tree, filter.steps, (options) => options.filter(isWanted));
  const taken = new Set(steps.flatMap(({ selected }) => selected));
  const stray = nodes.find((node) => !taken.has(node));
  if (stray) throw refuse(filter, `does not offer ${quote(stray.key)} under its other choices.`);

  // A form may send the defaults back unchanged. That is allowed even where the filter is hidden,
  // or has several defaults but takes one choice.
  const before = filter.steps.flatMap(({ selected }) => selected);
  if (before.length === taken.size && before.every((node) => taken.has(node))) return filter;
  if (filter.hidden) throw unchangeable(filter);
  if (!filter.multiple && steps.some(({ selected }) => selected.length > 1)) {
    throw refuse(filter, 'takes one choice in each list, and each must lie under the one before.');
  }
  return { ...filter, steps };
}

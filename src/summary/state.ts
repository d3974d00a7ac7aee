import { MEASURE, type Dimension, type Node } from '../model/dataset.js';
import { quote } from '../model/suggest.js';
import { named } from './document.js';
import { attempt, SummaryFault } from './fault.js';
import { readFilter, type Filter } from './filter.js';
import { caseless } from './grammar.js';
import type { SummaryScope } from './scope.js';
import { childrenOf, type Element } from './xml.js';

/** A `<select>` or `<value>` by its id: what was read from it, or the fault that prevented that. */
export interface Declared<T> {
  readonly key: string;
  readonly outcome: T | SummaryFault;
}

/** A summary with its filters and drills set. */
export interface SummaryState extends SummaryScope {
  readonly filters: readonly Declared<Filter>[];
  readonly drills: ReadonlyMap<Dimension, readonly Node[]>;
}

/** Reads all `<select>` or all `<value>` elements. A broken one breaks only what refers to it. */
export function declare<T>(
  { root, warn }: SummaryScope,
  name: 'select' | 'value',
  read: (key: string, element: Element) => T,
): Declared<T>[] {
  const declared = new Map<string, Declared<T>>();
  for (const element of childrenOf(root, name)) {
    const key = element.attributes.get('id');
    if (key === undefined || declared.has(caseless(key))) {
      const problem = key === undefined ? 'has no id' : `repeats the id ${quote(key)}`;
      warn(new SummaryFault(element, `This <${name}> ${problem}, so it is passed over.`));
      continue;
    }
    const outcome = attempt(() => read(key, element));
    if (outcome instanceof SummaryFault) warn(outcome);
    declared.set(caseless(key), { key, outcome });
  }
  return [...declared.values()];
}

export function orThrowBroken<T>(
  what: string,
  { key, outcome }: Declared<T>,
  at: { line: number },
): T {
  if (!(outcome instanceof SummaryFault)) return outcome;
  throw new SummaryFault(at, `${what} ${quote(key)} is broken. ${outcome.message}`);
}

export function defaultState(scope: SummaryScope): SummaryState {
  const filters = declare(scope, 'select', (key, element) => readFilter(scope, key, element));
  return { ...scope, filters, drills: new Map() };
}

export function workingFilters({ filters }: SummaryState): Filter[] {
  return filters.flatMap(({ outcome }) => (outcome instanceof SummaryFault ? [] : [outcome]));
}

/** The filter that a `filterref`, `measureref` or `widthref` names. */
export function filterNamed({ filters }: SummaryState, at: Element): Filter {
  const filter = orThrowBroken('Filter', named(filters, at, 'The summary has no filter'), at);
  const { key } = filter.tree.hierarchy.dimension;
  if (at.name === 'filterref' || key === MEASURE) return filter;
  const problem = `needs a filter of measures, but ${quote(filter.key)} is on ${quote(key)}`;
  throw new SummaryFault(at, `<${at.name}> ${problem}.`);
}

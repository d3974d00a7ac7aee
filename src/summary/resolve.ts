import { named, requiredChild, translationOf } from './document.js';
import { CHART_KINDS, TEXT_KINDS } from './grammar.js';
import { planChart, planTable, type PresentationPlan } from './plan.js';
import type { SummaryState } from './state.js';
import type { Part } from './template.js';
import { readTemplate, type Referents } from './values.js';
import type { Element } from './xml.js';

export type TextKind = (typeof TEXT_KINDS)[number];
export type ChartKind = (typeof CHART_KINDS)[number];

/** A presentation with its names resolved to nodes and filters. None of its cells has been read. */
export type ResolvedPresentation =
  | { readonly kind: TextKind; readonly parts: readonly Part[] }
  | { readonly kind: ChartKind | 'table'; readonly plan: PresentationPlan };

const KINDS = ([...TEXT_KINDS, ...CHART_KINDS, 'table'] as const).map((key) => ({ key }));

function isText(kind: string): kind is TextKind {
  return TEXT_KINDS.some((one) => one === kind);
}

export function resolvePresentation(
  state: SummaryState,
  referents: Referents,
  element: Element,
): ResolvedPresentation {
  const kind = named(KINDS, requiredChild(element, 'type'), 'There is no presentation type').key;
  if (!isText(kind)) {
    return { kind, plan: (kind === 'table' ? planTable : planChart)(state, element) };
  }
  const content = translationOf(element, 'content', state.view.language);
  return { kind, parts: content ? readTemplate(referents, content) : [] };
}

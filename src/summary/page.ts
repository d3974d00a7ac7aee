import type { CubeView } from '../catalogue/view.js';
import type { Direction, Omit } from '../model/arrange.js';
import type { MeasureLink } from '../query/cell.js';
import { requiredChild } from './document.js';
import { attempt, SummaryFault } from './fault.js';
import type { DisplayedTable } from './figures.js';
import { mapLayout, pageLayoutOf, presentationsIn, type PageLayout } from './layout.js';
import type { PresentationPlan } from './plan.js';
import { resolvePresentation, type ChartKind, type TextKind } from './resolve.js';
import type { SummaryState } from './state.js';
import { arrange, summaryTableOf } from './table.js';
import type { TextRenderer } from './texts.js';
import { readRule, type Referents } from './values.js';
import { isYes, type Element } from './xml.js';

export interface TextPresentation {
  readonly element: Element;
  readonly kind: TextKind;
  readonly content: string;
}

export interface BrokenPresentation {
  readonly element: Element;
  readonly kind: 'broken';
  readonly message: string;
}

interface Planned {
  readonly element: Element;
  readonly kind: ChartKind | 'table';
  readonly plan: PresentationPlan;
}

export interface DataPresentation extends Planned {
  /** The `<type>` element, whose attributes are the options. */
  readonly type: Element;
  shown(): Promise<DisplayedTable>;
}

export type Presentation = TextPresentation | BrokenPresentation | DataPresentation;

export type PreparedPresentation = TextPresentation | BrokenPresentation | Planned;

/**
 * Resolves the presentations, and drops those that a rule hides. It reads the values that rules and
 * texts need, but no chart's or table's cells.
 */
export async function preparePage(
  state: SummaryState,
  referents: Referents,
  texts: TextRenderer,
): Promise<PageLayout<PreparedPresentation>> {
  async function prepare(element: Element): Promise<PreparedPresentation | undefined> {
    const broken = ({ message }: SummaryFault): PreparedPresentation => ({
      element,
      kind: 'broken',
      message,
    });
    const rule = attempt(() => readRule(referents, element));
    if (rule instanceof SummaryFault) return broken(rule);
    const found = attempt(() => resolvePresentation(state, referents, element));
    const parts = 'parts' in found ? found.parts : [];
    // Asked together, the values of the rule and of the text share a statement.
    const [shows, content] = await Promise.all([texts.holds(rule), texts.fill(parts)]);
    if (!shows) return undefined;
    if (found instanceof SummaryFault) return broken(found);
    return 'plan' in found ? { element, ...found } : { element, kind: found.kind, content };
  }

  const layout = pageLayoutOf(state.root);
  const entries = presentationsIn(layout).map(async (one) => [one, await prepare(one)] as const);
  const prepared = new Map(await Promise.all(entries));
  return mapLayout(layout, (element) => prepared.get(element));
}

export function plansOn(page: PageLayout<PreparedPresentation>): PresentationPlan[] {
  return presentationsIn(page).flatMap((one) => ('plan' in one ? [one.plan] : []));
}

export function showPage(
  view: CubeView,
  root: Element,
  page: PageLayout<PreparedPresentation>,
): PageLayout<Presentation> {
  return mapLayout(page, (one) => ('plan' in one ? show(view, root, one) : one));
}

const OMITS: Readonly<Record<string, Omit>> = {
  yes: 'EMPTY_AND_ZERO',
  empty: 'EMPTY',
  zero: 'ZERO',
};
const ORDERS: Readonly<Record<string, Direction>> = { asc: 'ASC', desc: 'DESC' };

function show(view: CubeView, root: Element, planned: Planned): DataPresentation {
  const { element, kind, plan } = planned;
  const type = requiredChild(element, 'type');
  const links: MeasureLink[] = isYes(type, 'ci') ? ['ci_lower', 'ci_upper'] : [];
  if (isYes(type, 'n')) links.push('n');
  const omit = OMITS[element.attributes.get('suppression') ?? 'no'] ?? 'NONE';
  const order = kind === 'table' ? undefined : ORDERS[type.attributes.get('sort') ?? 'none'];
  const shown = once(async () => {
    const fullTable = view.requestContext.timed(() => summaryTableOf(view, plan, links));
    const table = await arrange(fullTable, omit, order ?? null);
    return { ...table, element, offersDrilling: isYes(root, 'drill') };
  });
  return { ...planned, type, shown };
}

/** Makes a function work its result out on first use. */
export function once<T>(make: () => Promise<T>): () => Promise<T> {
  let result: Promise<T> | undefined;
  return () => (result ??= make());
}

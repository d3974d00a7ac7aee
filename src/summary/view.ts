import { logUse } from '../catalogue/usage.js';
import { openCube, type CubeView } from '../catalogue/view.js';
import { KuutioError } from '../model/errors.js';
import { groupBy } from '../model/maps.js';
import type { Selection } from '../model/selection.js';
import { notFound, quote } from '../model/suggest.js';
import { chooseByParameters, chooseKeys, readParameters } from './choices.js';
import type { Choice, UrlParameters } from './choices.js';
import { translationOf } from './document.js';
import { drillParameter, drillsOf, type Drill } from './drill.js';
import { brokenSummary, contentsOf, type SummaryEntry } from './entry.js';
import { attempt, SummaryFault } from './fault.js';
import { selectedIn, type Filter } from './filter.js';
import { caseless } from './grammar.js';
import type { PageLayout } from './layout.js';
import {
  once,
  preparePage,
  plansOn,
  showPage,
  type PreparedPresentation,
  type Presentation,
} from './page.js';
import { defaultState, workingFilters, type SummaryState } from './state.js';
import { textRendererOf } from './texts.js';
import { readTemplate, referentsOf } from './values.js';
import { isYes } from './xml.js';

export interface ViewRequest {
  readonly choose?: readonly Choice[] | null;
  readonly drill?: Selection | null;
  /** The query string of a page's URL. */
  readonly parameters?: string | null;
}

/** A summary with one caller's choices and drills applied. */
export interface SummaryView {
  readonly entry: SummaryEntry;
  readonly view: CubeView;
  readonly filters: readonly Filter[];
  readonly drills: readonly Drill[];
  text(name: 'title' | 'subject' | 'note' | 'link'): Promise<string | null>;
  layout(): Promise<PageLayout<Presentation>>;
}

export async function viewSummary(entry: SummaryEntry, request: ViewRequest): Promise<SummaryView> {
  const contents = contentsOf(entry);
  if (contents instanceof SummaryFault) throw brokenSummary(entry, contents);
  const { root } = contents;
  const view = await openCube(contents.cube);
  if (request.drill && !isYes(root, 'drill')) {
    throw new KuutioError('FORBIDDEN', `Summary ${quote(entry.path)} does not offer drilling.`);
  }

  const parameters = readParameters(request.parameters ?? '');
  const { state, referents } = view.requestContext.timed(() => {
    const defaults = defaultState({ root, view, warn: () => {} });
    const chosen = withChoices(defaults, request.choose ?? [], parameters);
    return { state: chosen, referents: referentsOf(chosen) };
  });
  const texts = textRendererOf(view, referents);
  const prepare = (given: SummaryState): Promise<PageLayout<PreparedPresentation>> =>
    view.requestContext.timed(() => preparePage(given, referents, texts));

  const isDrilled = view.dimensions.some((one) => parameters(drillParameter(one)).length > 0);
  const plans =
    isYes(root, 'drill') && (isDrilled || request.drill) ? plansOn(await prepare(state)) : [];
  const drills = view.requestContext.timed(() => drillsOf(view, plans, parameters, request.drill));
  const drilled = { ...state, drills: new Map(drills.map((one) => [one.dimension, one.nodes])) };

  const filters = workingFilters(state);
  const details = {
    filters: filters.flatMap(({ steps }) => selectedIn(steps)),
    picks: drills.flatMap(({ nodes }) => nodes),
  };
  logUse(view, details, `summary_${entry.document.key}`);

  return {
    entry,
    view,
    filters,
    drills,
    async text(name) {
      const element = translationOf(root, name, view.language);
      if (!element) return null;
      const parts = attempt(() => readTemplate(referents, element));
      return parts instanceof SummaryFault ? element.text : (await texts.fill(parts)) || null;
    },
    layout: once(async () => showPage(view, root, await prepare(drilled))),
  };
}

function withChoices(
  state: SummaryState,
  choices: readonly Choice[],
  parameters: UrlParameters,
): SummaryState {
  const known = workingFilters(state).map(({ key }) => key);
  const keysFor = groupBy(choices, ({ filter }) => caseless(filter));
  const unknown = choices.find(
    ({ filter }) => !known.some((key) => caseless(key) === caseless(filter)),
  );
  if (unknown) throw notFound('The summary has no filter', unknown.filter, known);

  const filters = state.filters.map(({ key, outcome }) => {
    if (outcome instanceof SummaryFault) return { key, outcome };
    const keys = keysFor.get(caseless(key))?.flatMap((choice) => choice.keys);
    return {
      key,
      outcome: keys ? chooseKeys(outcome, keys) : chooseByParameters(outcome, parameters),
    };
  });
  return { ...state, filters };
}

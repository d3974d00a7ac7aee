import { KuutioError } from '../model/errors.js';
import { groupBy } from '../model/group.js';
import type { Selection } from '../model/selection.js';
import { notFound, quote } from '../model/suggest.js';
import { noteNodes, noteUse } from '../query/usage.js';
import { openCube, type CubeView } from '../query/view.js';
import {
  chooseByParameters,
  chooseKeys,
  readParameters,
  type Choice,
  type Parameters,
} from './choices.js';
import { translationOf } from './document.js';
import { drillParameter, drillsOf, type Drill } from './drill.js';
import { brokenSummary, contentsOf, type SummaryEntry } from './entry.js';
import { attempt, Fault } from './fault.js';
import { selectedIn, type Filter } from './filter.js';
import { caseless } from './grammar.js';
import type { Layout } from './layout.js';
import { once, outlinePage, plansOn, showPage, type Outlined, type Presentation } from './page.js';
import { defaultSetting, workingFilters, type Setting } from './setting.js';
import { readTemplate, referentsOf } from './values.js';
import { wordingOf } from './wording.js';
import { isYes } from './xml.js';

export interface ViewRequest {
  readonly choose?: readonly Choice[] | null;
  readonly drill?: Selection | null;
  /** The query string of a page's URL. */
  readonly parameters?: string | null;
}

/** A summary as one caller has set it. */
export interface SummaryView {
  readonly entry: SummaryEntry;
  readonly view: CubeView;
  readonly filters: readonly Filter[];
  readonly drills: readonly Drill[];
  text(name: 'title' | 'subject' | 'note' | 'link'): Promise<string | null>;
  layout(): Promise<Layout<Presentation>>;
}

export async function viewSummary(entry: SummaryEntry, request: ViewRequest): Promise<SummaryView> {
  const contents = contentsOf(entry);
  if (contents instanceof Fault) throw brokenSummary(entry, contents);
  const { root } = contents;
  const view = await openCube(contents.cube);
  if (request.drill && !isYes(root, 'drill')) {
    throw new KuutioError('FORBIDDEN', `Summary ${quote(entry.path)} does not offer drilling.`);
  }

  const parameters = readParameters(request.parameters ?? '');
  const { setting, referents } = view.visit.timed(() => {
    const defaults = defaultSetting({ root, view, warn: () => {} });
    const chosen = withChoices(defaults, request.choose ?? [], parameters);
    return { setting: chosen, referents: referentsOf(chosen) };
  });
  const wording = wordingOf(view, referents);
  const outline = (given: Setting): Promise<Layout<Outlined>> =>
    view.visit.timed(() => outlinePage(given, referents, wording));

  const isDrilled = view.dimensions.some((one) => parameters(drillParameter(one)).length > 0);
  const plans =
    isYes(root, 'drill') && (isDrilled || request.drill) ? plansOn(await outline(setting)) : [];
  const drills = view.visit.timed(() => drillsOf(view, plans, parameters, request.drill));
  const drilled = { ...setting, drills: new Map(drills.map((one) => [one.dimension, one.nodes])) };

  const filters = workingFilters(setting);
  const note = noteUse(entry.owner, `summary_${entry.document.key}`);
  for (const { steps } of filters) noteNodes(note, selectedIn(steps), 'f');
  for (const { nodes } of drills) noteNodes(note, nodes, 'r');

  return {
    entry,
    view,
    filters,
    drills,
    async text(name) {
      const element = translationOf(root, name, view.language);
      if (!element) return null;
      const parts = attempt(() => readTemplate(referents, element));
      return parts instanceof Fault ? element.text : (await wording.fill(parts)) || null;
    },
    layout: once(async () => showPage(view, root, await outline(drilled))),
  };
}

function withChoices(
  setting: Setting,
  choices: readonly Choice[],
  parameters: Parameters,
): Setting {
  const known = workingFilters(setting).map(({ key }) => key);
  const keysFor = groupBy(choices, ({ filter }) => caseless(filter));
  const unknown = choices.find(
    ({ filter }) => !known.some((key) => caseless(key) === caseless(filter)),
  );
  if (unknown) throw notFound('The summary has no filter', unknown.filter, known);

  const filters = setting.filters.map(({ key, outcome }) => {
    if (outcome instanceof Fault) return { key, outcome };
    const keys = keysFor.get(caseless(key))?.flatMap((choice) => choice.keys);
    return {
      key,
      outcome: keys ? chooseKeys(outcome, keys) : chooseByParameters(outcome, parameters),
    };
  });
  return { ...setting, filters };
}

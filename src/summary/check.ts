import type { Cube, Document, Hierarchy } from '../model/dataset.js';
import { KuutioError } from '../model/errors.js';
import { getOrCreate } from '../model/maps.js';
import { didYouMean, quote } from '../model/suggest.js';
import { buildTree, type Tree } from '../model/tree.js';
import { cubeNamedIn, readSummary, requiredChild, webAddress } from './document.js';
import { attempt, SummaryFault, type Warn } from './fault.js';
import { caseless } from './grammar.js';
import { pageLayoutOf, presentationsIn } from './layout.js';
import type { PresentationPlan } from './plan.js';
import { resolvePresentation } from './resolve.js';
import { namingLanguage, type SummaryScope } from './scope.js';
import { layerFor, layersIn } from './shapes.js';
import { defaultState } from './state.js';
import { readRule, readTemplate, referentsOf } from './values.js';
import { childrenOf, type Element } from './xml.js';

/** What a summary is checked against. Without `cubes`, only its form is checked. */
export interface CheckContext {
  readonly cubes?: readonly Cube[];
  readonly documents: readonly Document[];
}

/** Warns of everything that would be broken or ignored. Throws if the XML cannot be read at all. */
export async function checkSummary(
  text: string,
  { cubes, documents }: CheckContext,
  warn: Warn,
): Promise<void> {
  const root = readSummary(text, warn);
  if (!cubes) return;
  const cube = attempt(() => cubeNamedIn(root, cubes));
  if (cube instanceof SummaryFault) {
    warn(new SummaryFault(cube, `The summary cannot be shown. ${cube.message}`));
    return;
  }
  try {
    checkNames({ root, view: await openFully(cube, root), warn }, documents);
  } catch (error) {
    if (!(error instanceof KuutioError)) throw error;
    warn(new SummaryFault(root, `The names in the summary were not checked. ${error.message}`));
  }
}

/** The cube as the holder of every password sees it. */
async function openFully(cube: Cube, root: Element): Promise<SummaryScope['view']> {
  const language = namingLanguage(root);
  const trees = new Map<Hierarchy, Tree>();
  const tree = (hierarchy: Hierarchy): Tree =>
    getOrCreate(trees, hierarchy, () => buildTree(hierarchy, language, 'all'));
  return { cube, language, tree, dimensions: (await cube.contents()).dimensions };
}

function checkNames(scope: SummaryScope, documents: readonly Document[]): void {
  const { root, warn } = scope;
  const state = defaultState(scope);
  const referents = referentsOf(state);
  const warnIfBroken = (lead: string, work: () => unknown): void => {
    const fault = attempt(work);
    if (fault instanceof SummaryFault) warn(new SummaryFault(fault, `${lead} ${fault.message}`));
  };

  for (const text of childrenOf(root, 'title', 'subject', 'note', 'link')) {
    warnIfBroken(`The ${text.name} is shown as it is written.`, () =>
      readTemplate(referents, text),
    );
    if (text.name === 'link' && webAddress(text.text) === null) {
      warn(new SummaryFault(text, 'The link is not a web address, so it is passed over.'));
    }
  }
  for (const element of presentationsIn(pageLayoutOf(root))) {
    const id = element.attributes.get('id');
    const lead = `The presentation${id === undefined ? '' : ` ${quote(id)}`} is broken.`;
    warnIfBroken(lead, () => readRule(referents, element));
    warnIfBroken(lead, () => {
      const resolved = resolvePresentation(state, referents, element);
      if (resolved.kind === 'map')
        checkMap(requiredChild(element, 'type'), resolved.plan, documents, warn);
    });
    for (const text of childrenOf(element, 'content'))
      warnIfBroken(lead, () => readTemplate(referents, text));
  }
}

function checkMap(
  type: Element,
  plan: PresentationPlan,
  documents: readonly Document[],
  warn: Warn,
): void {
  const geometry = type.attributes.get('geometry');
  const names = layersIn(documents).flatMap((layer) => layer.names);
  if (geometry !== undefined && !names.includes(caseless(geometry))) {
    const problem = `The dataset has no shapes called ${quote(geometry)}.`;
    warn(new SummaryFault(type, problem + didYouMean(geometry, names)));
  } else if (!layerFor(documents, plan.across[0]?.nodes ?? [], geometry)) {
    warn(new SummaryFault(type, "No shape has the code of any of the map's nodes as its id."));
  }
}

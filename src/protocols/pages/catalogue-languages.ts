import { listedDatasets } from '../../catalogue/indexed.js';
import { openCatalogue } from '../../catalogue/listing.js';
import { editionOf } from '../../catalogue/offers.js';
import { KuutioError } from '../../model/errors.js';
import type { State } from '../../model/state.js';
import type { RequestContext } from '../../request/context.js';
import { limitedTo, type SiteLanguages } from './languages.js';
import type { Site } from './site.js';
import { INTERFACE_LANGUAGES } from './words/index.js';

/** Indexing a whole catalogue may take minutes, and a page needs none of it but the languages. */
const PATIENCE_MS = 1500;

export type FindLanguages = (context: RequestContext, state: State) => Promise<SiteLanguages>;

/** Gives a function that tells the languages of a state's datasets. It walks them once for each edition. */
export function catalogueLanguages({ languages, texts = {} }: Site): FindLanguages {
  const listed = languages ?? null;
  const fallback = listed ?? limitedTo(null, [...INTERFACE_LANGUAGES, ...Object.keys(texts)]);
  const known = new Map<State, { edition: string | undefined; catalogue: readonly string[] }>();

  async function refresh(requestContext: RequestContext, state: State): Promise<void> {
    const edition = await editionOf(requestContext);
    if (edition === undefined || edition === known.get(state)?.edition) return;
    const datasets = await listedDatasets(await openCatalogue(requestContext, state));
    const lists = datasets.map(({ owner }) => owner.dataset.languages);
    const named = [...new Set(lists.flat())];
    const ofUnnamed = lists.some(({ length }) => length === 0)
      ? (listed ?? (named.length > 0 ? [requestContext.service.lang] : []))
      : [];
    const own = limitedTo(listed, [...named, ...ofUnnamed]);
    known.set(state, { edition, catalogue: own.length > 0 ? own : fallback });
  }

  return async (requestContext, state) => {
    let timer: NodeJS.Timeout | undefined;
    const patience = new Promise((resolve) => (timer = setTimeout(resolve, PATIENCE_MS)));
    try {
      await Promise.race([refresh(requestContext, state), patience]);
    } catch (error) {
      // The page tells of an outage itself, and in some language.
      if (!(error instanceof KuutioError)) throw error;
    } finally {
      clearTimeout(timer);
    }
    return { listed, catalogue: known.get(state)?.catalogue ?? fallback };
  };
}

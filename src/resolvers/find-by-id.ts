// An id is what its holder could have asked for by paths and keys, and is answered the same way.
import { findDataset, openCatalogue, runsOf } from '../catalogue/listing.js';
import { findCube, treeSoFar, withCube, type CubeView } from '../catalogue/view.js';
import { MEASURE, type Hierarchy, type Level, type Node } from '../model/dataset.js';
import { KuutioError, required } from '../model/errors.js';
import { findMeasures, sliceAcross } from '../query/across/slice.js';
import { withComputed } from '../query/computed/measures.js';
import { emptyCoordinate, selectFrom } from '../query/coordinate.js';
import type { RequestContext } from '../request/context.js';
import { findSummary } from '../summary/entry.js';
import type { ParsedId } from './ids.js';
import { parseId } from './ids.js';

/** An object, with the name of its GraphQL type. */
export interface Found {
  readonly __typename: string;
}

const NOT_THERE = ['NOT_FOUND', 'AMBIGUOUS', 'BAD_SELECTION'];

/** What is closed, gone or made up gets one and the same error. */
export async function lookUp<T>(
  id: string | number,
  find: (id: ParsedId) => Promise<T | undefined>,
): Promise<T> {
  const parsed = parseId(String(id));
  const found = await (parsed &&
    find(parsed).catch((error: unknown) => {
      if (error instanceof KuutioError && NOT_THERE.includes(error.extensions.code)) return;
      throw error;
    }));
  if (!found) throw new KuutioError('NOT_FOUND', 'Nothing that is served here has this id.');
  return found;
}

function typed<T extends object>(__typename: string, object?: T | false): Found | undefined {
  return object ? { ...object, __typename } : undefined;
}

export async function findById(
  requestContext: RequestContext,
  id: ParsedId,
): Promise<Found | undefined> {
  const { address, state, lang } = id;
  if (address[0] === 'Subject') {
    const [kind, own, key] = address;
    const catalogue = await openCatalogue(requestContext, own, lang);
    if (catalogue.failure) throw catalogue.failure;
    // A run that was asked for by its id may have led to a subject that has nothing in this state.
    const paths = catalogue.offers.flatMap(({ byPath }) => [...byPath.keys()]);
    const isServed = (path: string): boolean =>
      path.startsWith(`${key}/`) && runsOf(catalogue, path).length > 0;
    return typed(kind, paths.some(isServed) && { catalogue, key });
  }
  const [kind, path, runId, ...keys] = address;
  const run = { state, lang, runId };
  if (kind === 'Dataset')
    return typed(kind, findDataset(await openCatalogue(requestContext, state, lang), path, runId));
  if (kind === 'Summary') return typed(kind, await findSummary(requestContext, path, run));
  const cube = await findCube(requestContext, path, run);
  if (kind === 'Cube') return typed(kind, cube);

  const across = await viewAcross(requestContext, id);
  return withCube(cube, (own) =>
    partOf(across ?? withComputed(own, id.recipe?.compute ?? []), kind, keys),
  );
}

/** The cube of the computed measures of `across`, if an id is of that. */
async function viewAcross(
  requestContext: RequestContext,
  { state, lang, recipe }: ParsedId,
): Promise<CubeView | undefined> {
  if (!recipe?.across) return undefined;
  const { measures, by, where } = recipe.across;
  const found = await findMeasures(requestContext, measures, { state, lang });
  const { axes } = await requestContext.timedInTurns(sliceAcross(found, by, where, recipe.compute));
  return required(axes.at(-1)?.nodes.at(-1)).view;
}

function partOf(view: CubeView, kind: string, keys: readonly string[]): Found | undefined {
  if (kind === 'Measure') {
    const node = nodeAt(view, [MEASURE, view.dimensions.at(-1)?.hierarchies[0].key, ...keys]);
    return typed(kind, !!node?.measure && { view, node });
  }
  if (kind === 'Node') {
    const node = nodeAt(view, keys);
    return typed('HierarchyNode', node && { view, node });
  }
  const dimension = view.dimensions.find(({ key }) => key === keys[0]);
  if (kind === 'Dimension') return typed(kind, dimension && { view, dimension });
  const hierarchy = dimension?.hierarchies.find(({ key }) => key === keys[1]);
  if (!hierarchy || kind === 'Hierarchy') return typed(kind, hierarchy && { view, hierarchy });
  const level = openLevels(view, hierarchy).find(({ key }) => key === keys[2]);
  return typed(kind, level && { view, hierarchy, level });
}

/** Those that a hierarchy lists, and those of its root and its hidden nodes. */
function openLevels(view: CubeView, hierarchy: Hierarchy): Level[] {
  const { levels, entries } = treeSoFar(view, hierarchy);
  return [...levels, ...new Set([...entries.keys()].map(({ level }) => level))];
}

/** A selection finds a star's member without reading its whole level. */
export function nodeAt(
  view: CubeView,
  [dimension, hierarchy, key]: readonly (string | undefined)[],
): Node | undefined {
  if (dimension === undefined || key === undefined) return undefined;
  const selection = { dimension, hierarchy, keys: [key] };
  return selectFrom(view, emptyCoordinate(view), selection).find((node) => node.key === key);
}

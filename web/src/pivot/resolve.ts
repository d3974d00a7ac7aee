import { MEASURE } from '../../../src/model/dataset.js';
import { KuutioError, required } from '../../../src/model/errors.js';
import type { Selector } from '../../../src/model/pivot-params.js';
import { quote } from '../../../src/model/suggest.js';
import { codeOf } from '../api/client.js';
import { dimensionOf, isTime, membersOf } from './cube.js';
import type { Cube, Dimension } from './cube.js';
import { layerOf, type Layer } from './layer.js';
import { choiceAt, type Choice, type Request, type View, type Zone } from './view.js';

/** Finds the nodes that a URL names. */
export async function viewOf(cube: Cube, request: Request): Promise<View> {
  const find = (selectors: readonly Selector[]): Promise<Choice[]> =>
    Promise.all(selectors.map((selector) => findChoice(cube, request, selector)));
  const [rows, columns, filters] = await Promise.all([
    find(request.rows),
    find(request.columns),
    find(request.filters),
  ]);
  const twice = rows.find((row) => columns.some(({ dimension }) => dimension === row.dimension));
  if (twice) {
    const message = `Dimension ${quote(twice.dimension)} is in both the rows and the columns.`;
    throw new KuutioError('BAD_SELECTION', message);
  }
  return { ...request, rows, columns, filters };
}

async function findChoice(cube: Cube, request: Request, selector: Selector): Promise<Choice> {
  const { kind, ids } = selector;
  const pick = request.byKey ? { keys: ids } : { sids: ids.map(Number) };
  // As in tiku, the ids decide, whatever the name. Only a star schema's keys need their dimension.
  const named = cube.dimensions.filter(({ key }) => key === selector.dimension);
  const needsName = request.byKey && !cube.features.includes('PRECALCULATED');
  const dimensions =
    selector.dimension !== null && needsName
      ? [dimensionOf(cube, selector.dimension)]
      : [...new Set([...named, ...cube.dimensions])];
  const places = dimensions.flatMap(({ key: dimension, hierarchies }) => {
    const asked = request.hierarchies.get(dimension);
    const keys = asked ? [asked] : hierarchies.map(({ key }, at) => (at === 0 ? null : key));
    return keys.map((hierarchy) => ({ dimension, hierarchy }));
  });
  const failures: unknown[] = [];
  for (const place of places) {
    try {
      return { ...place, kind, picked: await membersOf(cube, { ...place, ...pick }) };
    } catch (error) {
      if (codeOf(error) !== 'NOT_FOUND') throw error;
      failures.push(error);
    }
  }
  if (named.length > 0) throw failures[0];
  throw new KuutioError('NOT_FOUND', `No dimension has the node ${quote(ids.join(', '))}.`);
}

/** Looks up the nodes of every choice, and gives each dimension that is left over a filter. */
export async function layersOf(cube: Cube, view: View): Promise<View<Layer>> {
  const shown = new Set([...view.rows, ...view.columns].map(({ dimension }) => dimension));
  const filters = await Promise.all(
    cube.dimensions.map(async (dimension): Promise<Choice[]> => {
      const given = view.filters.filter((choice) => choice.dimension === dimension.key);
      if (given.length > 0) return joined(given);
      return shown.has(dimension.key) ? [] : [await defaultFilter(cube, dimension)];
    }),
  );
  const expandAll = (choices: readonly Choice[], zone: Zone): Promise<Layer[]> =>
    Promise.all(choices.map((choice) => layerOf(cube, choice, zone)));
  const [rows, columns, held] = await Promise.all([
    expandAll(view.rows, 'rows'),
    expandAll(view.columns, 'columns'),
    expandAll(filters.flat(), 'filters'),
  ]);
  return { ...view, rows, columns, filters: held };
}

/** Several filters on one dimension are one list. */
function joined(filters: Choice[]): Choice[] {
  const [first, second] = filters;
  if (!first || !second) return filters;
  return [{ ...first, kind: 'list', picked: filters.flatMap(({ picked }) => picked) }];
}

/** The default node. Without one, the latest period or the first category, named in the URL. */
async function defaultFilter(cube: Cube, dimension: Dimension): Promise<Choice> {
  const { key, defaultNode } = dimension;
  if (defaultNode) return { ...choiceAt(key, defaultNode), isImplied: true };
  const end = isTime(dimension) ? { last: 1 } : { first: 1 };
  const [node] = await membersOf(cube, { dimension: key, ...end });
  return choiceAt(key, node ?? required(dimension.hierarchies[0]).root);
}

/** Whether a filter may hold several nodes, which the cube then adds up. */
export function takesSets(cube: Cube, dimension: string): boolean {
  return dimension !== MEASURE && cube.features.includes('SET_FILTERS');
}

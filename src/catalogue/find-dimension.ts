import type { Dimension } from '../model/dataset.js';
import { dimensionsNamed } from '../model/dimension-names.js';
import { KuutioError } from '../model/errors.js';
import { comparable } from '../model/language.js';
import type { Selection } from '../model/selection.js';
import { badSelection, notFound, quote } from '../model/suggest.js';
import { readRoles, type CubeView } from './view.js';

/** The dimensions of a cube that a name stands for. */
export function matchDimensions(view: CubeView, name: string): Dimension[] {
  const { dimensions, widened } = view;
  if (view.live && comparable(name) === 'time' && !dimensions.some(({ key }) => key === name))
    readRoles(view);
  const shared = widened?.shared.get(name);
  return shared ? [shared] : dimensionsNamed(dimensions, name);
}

export function findDimension(view: CubeView, name: string): Dimension {
  const broken = view.broken?.find((part) => part.kind === 'dimension' && part.key === name);
  if (broken) throw broken.error;
  const matches = matchDimensions(view, name);
  const [dimension, rival] = matches;
  if (dimension && !rival) return dimension;

  const cube = view.computed?.cubes
    ? 'A formula over several cubes goes by the dimensions in `by` and `where`, so it'
    : `Cube ${quote(view.path)}`;
  if (!dimension)
    throw notFound(
      `${cube} has no dimension`,
      name,
      view.dimensions.map(({ key }) => key),
    );
  const keys = matches.map(({ key }) => quote(key)).join(' or ');
  throw new KuutioError(
    'AMBIGUOUS',
    `${cube} has several dimensions that ${quote(name)} may mean. Name ${keys}.`,
  );
}

/** The selection on each dimension, by whatever name. Two on one dimension are an error. */
export function selectionsOn(
  view: CubeView,
  selections: readonly Selection[],
): Map<Dimension, Selection> {
  const found = new Map<Dimension, Selection>();
  for (const selection of selections) {
    const dimension = findDimension(view, selection.dimension);
    if (found.has(dimension)) throw badSelection(dimension.key, 'is given twice. Join the two.');
    found.set(dimension, selection);
  }
  return found;
}

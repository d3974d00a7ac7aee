import type { Dimension } from '../model/dataset.js';
import { KuutioError } from '../model/errors.js';
import { comparable } from '../model/language.js';
import type { Selection } from '../model/selection.js';
import { notFound, quote } from '../model/suggest.js';
import type { CubeView } from './view.js';

/**
 * The dimensions that a name stands for: the one with that key; else, for `time`, those of time;
 * else those with that label, in any language or letter case.
 */
export function matchDimensions({ dimensions }: CubeView, name: string): Dimension[] {
  const keyed = dimensions.find(({ key }) => key === name);
  if (keyed) return [keyed];
  const wanted = comparable(name);
  const times = wanted === 'time' ? dimensions.filter(({ role }) => role === 'time') : [];
  if (times.length === 1) return times;
  const labelled = dimensions.filter(({ about }) =>
    about.some(({ predicate, value }) => predicate === 'name' && comparable(value) === wanted),
  );
  return labelled.length > 0 ? labelled : times;
}

export function findDimension(view: CubeView, name: string): Dimension {
  const broken = view.broken?.find((part) => part.kind === 'dimension' && part.key === name);
  if (broken) throw broken.error;
  const matches = matchDimensions(view, name);
  const [dimension, rival] = matches;
  if (dimension && !rival) return dimension;

  const cube = `Cube ${quote(view.path)}`;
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

/** Selections that name their dimensions by key, so that two on one dimension can be told. */
export function withDimensionKeys(view: CubeView, selections: readonly Selection[]): Selection[] {
  return selections.map((selection) => {
    const { key } = findDimension(view, selection.dimension);
    return key === selection.dimension ? selection : { ...selection, dimension: key };
  });
}

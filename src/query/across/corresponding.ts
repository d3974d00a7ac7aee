// Which dimension of each cube a name stands for.
import { findDimension, matchDimensions } from '../../catalogue/find-dimension.js';
import { mainTree, readRoles, type CubeView, type DimensionView } from '../../catalogue/view.js';
import { MEASURE, type Dimension } from '../../model/dataset.js';
import { KuutioError } from '../../model/errors.js';
import { getOrCreate } from '../../model/maps.js';
import { didYouMean, quote } from '../../model/suggest.js';
import { timeDimensions } from '../../model/time/main-time.js';
import type { Tree } from '../../model/tree.js';

/**
 * For each cube, its dimension of that name. A cube without one gives the dimension that is like
 * another cube's of that name: it has the same key, both are time, or both use one classification.
 */
export function correspondingDimensions(views: readonly CubeView[], name: string): DimensionView[] {
  const isNamed = (view: CubeView): boolean =>
    matchDimensions(view, name).length > 0 ||
    !!view.broken?.some(({ kind, key }) => kind === 'dimension' && key === name);
  const named = views
    .filter(isNamed)
    .map((view) => ({ view, dimension: findDimension(view, name) }));
  return views.map((view) => {
    const own = named.find((one) => one.view === view);
    if (own) return own;
    const [dimension, ...rivals] = new Set(named.flatMap((other) => dimensionsLike(view, other)));
    if (!dimension) throw notShared(views, view, name, named[0]?.view);
    if (rivals.length === 0) return { view, dimension };
    const keys = [dimension, ...rivals].map(({ key }) => quote(key)).join(' or ');
    const problem = `Cube ${quote(view.path)} has several dimensions like ${quote(name)}.`;
    throw new KuutioError('AMBIGUOUS', `${problem} Name ${keys}.`);
  });
}

function dimensionsLike(view: CubeView, other: DimensionView): Dimension[] {
  const { key } = other.dimension;
  const keyed = view.dimensions.filter((one) => one.key === key);
  if (keyed.length > 0) return keyed;
  readRoles(view);
  readRoles(other.view);
  if (timeDimensions(other.view.dimensions).includes(other.dimension))
    return timeDimensions(view.dimensions);
  const schemes = schemesOf(mainTree(other.view, other.dimension));
  return view.dimensions.filter(
    (one) => one.key !== MEASURE && [...schemesOf(mainTree(view, one))].some((s) => schemes.has(s)),
  );
}

const schemesByTree = new WeakMap<Tree, ReadonlySet<string>>();

/** With the concepts themselves, since they need not name a scheme. */
function schemesOf(tree: Tree): ReadonlySet<string> {
  return getOrCreate(schemesByTree, tree, () => {
    const concepts = tree.listed.flatMap(({ concept }) => concept ?? []);
    return new Set(concepts.flatMap(({ key, schemes }) => [key, ...schemes]));
  });
}

function notShared(
  views: readonly CubeView[],
  lacking: CubeView,
  name: string,
  having: CubeView | undefined,
): KuutioError {
  const isShared = (dimension: Dimension): boolean =>
    views.every((view) => dimensionsLike(view, { view: lacking, dimension }).length > 0);
  const shared = lacking.dimensions
    .slice(0, -1)
    .filter(isShared)
    .map(({ key }) => key);
  const lacks = `Cube ${quote(lacking.path)} has no dimension ${quote(name)}`;
  const offer = ` The cubes share ${shared.map(quote).join(', ') || 'no dimension'}.`;
  return having
    ? new KuutioError('BAD_SELECTION', `${lacks}, which ${quote(having.path)} has.${offer}`)
    : new KuutioError('NOT_FOUND', `${lacks}.${didYouMean(name, shared) || offer}`);
}

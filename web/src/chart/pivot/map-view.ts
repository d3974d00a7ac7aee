// A map needs places that have shapes, which need not be the nodes that the table has.
import { required } from '../../../../src/model/errors.js';
import { getOrCreate } from '../../../../src/model/maps.js';
import {
  PlacesDocument,
  type PlacesQuery,
  type Selection,
} from '../../api/operations.generated.js';
import { dimensionOf, hierarchyOf } from '../../pivot/cube.js';
import type { Cube, Dimension, Hierarchy } from '../../pivot/cube.js';
import type { Layer } from '../../pivot/layer.js';
import type { View } from '../../pivot/view.js';

type Found = NonNullable<NonNullable<PlacesQuery['cube']>['nodes']>[number];

function isMapped({ levels }: Hierarchy): boolean {
  return levels.some((level) => level.hasShapes);
}

export function hasShapes({ hierarchies }: Dimension): boolean {
  return hierarchies.some(isMapped);
}

/**
 * For a map: the view with its places on an axis, and their shapes, by one request. A node that has
 * been drilled to stands for the places under it, and a filter or a list without shapes for all.
 */
export async function withPlaces(cube: Cube, view: View<Layer>): Promise<View<Layer>> {
  if (view.chart !== 'map') return view;
  const isOfPlaces = ({ dimension }: Layer): boolean => hasShapes(dimensionOf(cube, dimension));
  const onAxis = [...view.rows, ...view.columns].findLast(isOfPlaces);
  const old = onAxis ?? view.filters.find(isOfPlaces);
  // A link may have been made for a run that had shapes.
  if (!old) return { ...view, chart: null };
  const dimension = dimensionOf(cube, old.dimension);
  const own = hierarchyOf(dimension, old.hierarchy);
  const mapped = new Set(own.levels.filter((one) => one.hasShapes).map(({ key }) => key));
  const ask = async (select: Selection, isUnder: boolean): Promise<readonly Found[]> =>
    (await cube.api.ask(PlacesDocument, { ...cube.at, select, isUnder })).cube?.nodes ?? [];

  const isDrilled = onAxis?.kind === 'node' && old.anchor.childCount > 0;
  if (onAxis && !isDrilled && old.nodes.some(({ level }) => mapped.has(level.key))) {
    const isWhole = old.kind === 'level' && !view.filters.some(isOfPlaces);
    const shapes = collectionOf(await ask(old.selection, false));
    return { ...view, places: { dimension: dimension.key, shapes, isWhole } };
  }

  const hierarchy = required([own, ...dimension.hierarchies].find(isMapped));
  const place = {
    dimension: dimension.key,
    hierarchy: hierarchy === dimension.hierarchies[0] ? null : hierarchy.key,
  };
  const top = isDrilled && hierarchy === own ? old.anchor : hierarchy.root;
  const anchor = required((await ask({ ...place, keys: [top.key] }, true))[0]);
  const nodes = anchor.places?.length ? anchor.places : [anchor];
  const [level, another] = new Set(nodes.map((node) => node.level.key));
  const keys = nodes.map(({ key }) => key);
  const selection = another ? { ...place, keys } : { ...place, keys: [top.key], level };
  const layer: Layer = {
    ...old,
    ...place,
    kind: 'node',
    picked: [anchor],
    isImplied: false,
    isLatest: false,
    size: nodes.length,
    anchor,
    nodes,
    selection,
  };
  const others = (layers: readonly Layer[]): Layer[] =>
    layers.flatMap((one) => (one === onAxis ? layer : one.dimension === dimension.key ? [] : one));
  return {
    ...view,
    rows: [...(onAxis ? [] : [layer]), ...others(view.rows)],
    columns: others(view.columns),
    filters: others(view.filters),
    places: {
      dimension: dimension.key,
      shapes: collectionOf(nodes),
      isWhole: top.key === hierarchy.root.key,
    },
  };
}

/** While the API's answer is remembered, a step of the slider need not project the shapes again. */
const collections = new WeakMap<object, object>();

function collectionOf(nodes: readonly Pick<Found, 'key' | 'shape'>[]): object {
  return getOrCreate(collections, nodes, () => ({
    features: nodes.map(({ key, shape }) => ({ properties: { key }, geometry: shape })),
  }));
}

import { measureTree, type CubeView } from '../catalogue/view.js';
import type { Triple } from '../model/dataset.js';
import { required } from '../model/errors.js';
import { matchNodes } from '../model/find-nodes.js';
import { nameOf, plainValue } from '../model/language.js';
import { valueOf } from '../model/number.js';
import { measureNodeOf, storedIn } from '../query/cell.js';
import { classOf, declaredClasses, quantileClasses, type ValueClass } from './classes.js';
import { figuresOf, seriesOf, type DisplayedTable } from './figures.js';
import { layerFor, shapeOf } from './shapes.js';

/** What a map needs besides its figures. */
export interface MapView {
  readonly shown: DisplayedTable;
  readonly geometry: string | undefined;
}

export interface MapClass extends ValueClass {
  readonly keys: readonly string[];
}

/** A GeoJSON feature for each category that has a shape. Nothing else of the file is served. */
export function shapesOf({ shown, geometry }: MapView): object | null {
  const { owner, language } = shown.grid.view;
  const nodes = shown.columns.map(({ line }) => required(line[0]).node);
  const layer = layerFor(owner.dataset.documents, nodes, geometry);
  if (!layer) return null;
  const features = nodes.map((node) => ({
    type: 'Feature',
    id: node.code ?? node.key,
    properties: { key: node.key, name: nameOf(node, language) },
    geometry: shapeOf(layer, node),
  }));
  return { type: 'FeatureCollection', features: features.filter((one) => one.geometry) };
}

/** The classes of the first series, each with the keys of the categories that fall in it. */
export async function classesOf({ shown }: MapView): Promise<MapClass[]> {
  await shown.read();
  const { language } = shown.grid.view;
  const figures = seriesOf(shown).slice(0, 1).flatMap(figuresOf);
  const areas = figures.flatMap(({ cell, column }) => {
    const value = valueOf(storedIn(cell).raw);
    return value === null ? [] : [{ key: required(column.line[0]).node.key, value }];
  });
  const values = areas.map(({ value }) => value);

  const ref = figures[0] && plainValue(measureNodeOf(figures[0].cell).about, 'meta:limits');
  const limits = limitsAt(shown.grid.view, ref?.trim() ?? '');
  const declared = declaredClasses(limits, values, language);
  const classes = declared.length > 0 ? declared : quantileClasses(values);
  return classes.map((one, index) => ({
    ...one,
    keys: areas.filter(({ value }) => classOf(classes, value) === index).map(({ key }) => key),
  }));
}

/**
 * The triples that declare class bounds. Their ref may be a measure's, or one that is no node's.
 */
function limitsAt(view: CubeView, ref: string): readonly Triple[] {
  const [measure] = matchNodes(measureTree(view), 'ref', ref);
  return measure?.about ?? view.owner.dataset.otherRefs.get(ref) ?? [];
}

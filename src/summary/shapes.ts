import { feature } from 'topojson-client';
import { z } from 'zod';
import type { Document, Node } from '../model/dataset.js';
import { messageOf } from '../model/errors.js';
import { getOrCreate } from '../model/maps.js';
import { attempt, SummaryFault } from './fault.js';
import { caseless } from './grammar.js';

/** The shapes of one GeoJSON file, or of one object in a TopoJSON file. */
export interface ShapeLayer {
  /** The file's key, and the object's name. */
  readonly names: readonly string[];
  /** GeoJSON geometries by node code. */
  readonly shapes: ReadonlyMap<string, unknown>;
}

const Id = z.union([z.string(), z.number()]).transform(String).optional().catch(undefined);
const Coordinates: z.ZodType = z.lazy(() => z.union([z.array(z.number()), z.array(Coordinates)]));
const Geometry = z.looseObject({ type: z.string(), coordinates: Coordinates.optional() });
const Feature = z.object({
  id: Id,
  properties: z.object({ id: Id, code: Id }).optional().catch(undefined),
  geometry: Geometry.nullish(),
});
const Collection = z.object({ features: z.array(Feature) });

type Topology = Parameters<typeof feature>[0];
const TopologyForm = z.object({
  arcs: z.array(z.unknown()),
  objects: z.record(z.string(), z.unknown()),
});

function isTopology(json: unknown): json is Topology {
  return TopologyForm.safeParse(json).success;
}

function layerOf(names: readonly string[], json: unknown): ShapeLayer {
  const shapes = new Map<string, unknown>();
  for (const { id, properties, geometry } of Collection.parse(json).features) {
    for (const code of [properties?.code, properties?.id]) {
      if (geometry && code !== undefined && !shapes.has(code)) shapes.set(code, geometry);
    }
    if (geometry && id !== undefined) shapes.set(id, geometry);
  }
  return { names: names.map(caseless), shapes };
}

function readLayers({ key, text }: Document): ShapeLayer[] {
  try {
    const json: unknown = JSON.parse(text);
    if (!isTopology(json)) return [layerOf([key], json)];
    return Object.entries(json.objects).map(([name, object]) => {
      const found = feature(json, object);
      return layerOf([key, name], 'features' in found ? found : { features: [found] });
    });
  } catch (error) {
    const [issue] = error instanceof z.ZodError ? error.issues : [];
    const reason = issue ? `${issue.message} at ${issue.path.join('.')}` : messageOf(error);
    throw new SummaryFault({ line: 1 }, `The shapes cannot be read: ${reason}.`);
  }
}

const layers = new WeakMap<Document, ShapeLayer[] | SummaryFault>();

export function shapeLayersOf(document: Document): ShapeLayer[] | SummaryFault {
  return getOrCreate(layers, document, () => attempt(() => readLayers(document)));
}

export function layersIn(documents: readonly Document[]): ShapeLayer[] {
  return documents
    .filter(({ kind }) => kind === 'shapes')
    .map(shapeLayersOf)
    .flatMap((found) => (found instanceof SummaryFault ? [] : found));
}

export function shapeOf({ shapes }: ShapeLayer, node: Node): unknown {
  return shapes.get(node.code ?? node.key);
}

/**
 * The layer that has shapes for most of the nodes. Levels may share codes, so one that `geometry`
 * names goes first, and then one named after the nodes' level.
 */
export function layerFor(
  documents: readonly Document[],
  nodes: readonly Node[],
  geometry: string | undefined,
): ShapeLayer | undefined {
  const useful = layersIn(documents)
    .map((layer) => ({ layer, count: nodes.filter((node) => shapeOf(layer, node)).length }))
    .filter(({ count }) => count > 0)
    .sort((a, b) => b.count - a.count)
    .map(({ layer }) => layer);
  const called = (among: ShapeLayer[], name: string | undefined): ShapeLayer[] => {
    const found = among.filter(({ names }) => name !== undefined && names.includes(caseless(name)));
    return found.length > 0 ? found : among;
  };
  return called(called(useful, geometry), nodes[0]?.level.key)[0];
}

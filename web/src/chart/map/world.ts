// Natural Earth's countries. They are no dataset's, so they tell nothing of what a dataset has closed.
import { feature } from 'topojson-client';
import atlas from 'world-atlas/countries-110m.json?raw';
import { required } from '../../../../src/model/errors.js';
import { boxOf, polygonsOf, type Polygon } from './geometry.js';

type Topology = Parameters<typeof feature>[0];

function isTopology(json: unknown): json is Topology {
  return typeof json === 'object' && json !== null && 'arcs' in json;
}

/** A ring that crosses the 180th meridian would draw a line across the world. */
function unwrapped(polygon: Polygon): Polygon {
  const { left, right } = boxOf([polygon]);
  if (right - left < 350) return polygon;
  return polygon.map((ring) => ring.map(([x, y]) => [x < 0 ? x + 360 : x, y]));
}

/** Without Antarctica. */
export function countries(): Polygon[][] {
  const json: unknown = JSON.parse(atlas);
  const found = isTopology(json) ? feature(json, required(json.objects.countries)) : null;
  return (found && 'features' in found ? found.features : [])
    .map(({ geometry }) => polygonsOf(geometry).map(unwrapped))
    .filter((polygons) => boxOf(polygons).high > -60);
}

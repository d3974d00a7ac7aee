import { registerMap } from 'echarts/core';
import { INK, NO_DATA, ramp } from '../colours.js';
import { isEmphasized } from '../plot.js';
import { cursorAt, type Option, type Scene } from './scene.js';
import { tooltipOf } from './tooltip.js';

type Ring = number[][];
interface Feature {
  readonly type: 'Feature';
  readonly properties: { key: string };
  readonly geometry:
    { type: 'Polygon'; coordinates: Ring[] } | { type: 'MultiPolygon'; coordinates: Ring[][] };
}

/** The API types `shapes` as JSON, and promises a GeoJSON collection. */
function isCollection(shapes: unknown): shapes is { features: Feature[] } {
  return typeof shapes === 'object' && shapes !== null && 'features' in shapes;
}

export function mapOption(scene: Scene): Option {
  const { map, palette, table } = scene.plot;
  const features = isCollection(map?.shapes) ? map.shapes.features : [];
  // ECharts reads a map as the option is set, so one name serves every map of the page.
  registerMap('shapes', { type: 'FeatureCollection', features });

  const classes = map?.classes ?? [];
  const colours = ramp(palette, classes.length);
  const colourOf = new Map(
    classes.flatMap(({ keys }, at) => keys.map((key) => [key, colours[at]])),
  );
  const points = features.flatMap(({ geometry }) =>
    geometry.type === 'Polygon' ? geometry.coordinates.flat() : geometry.coordinates.flat(2),
  );
  const outline = { borderColor: INK, borderWidth: 1.5 };
  return {
    tooltip: tooltipOf(scene),
    series: {
      type: 'map',
      map: 'shapes',
      nameProperty: 'key',
      aspectScale: narrowingOf(points),
      left: 2,
      right: 2,
      top: 2,
      bottom: 2,
      preserveAspect: true,
      selectedMode: false,
      itemStyle: { borderColor: '#7d8996', borderWidth: 0.4 },
      data: table.columns.map((line, column) => {
        const name = line[0]?.node.key ?? '';
        const areaColor = colourOf.get(name) ?? NO_DATA;
        return {
          name,
          value: column,
          cursor: cursorAt(scene, 0, column),
          itemStyle: { areaColor, ...(isEmphasized(line) && outline) },
          emphasis: { label: { show: false }, itemStyle: { areaColor, ...outline } },
        };
      }),
    },
  };
}

/** Degrees of longitude shorten towards the poles. Shapes that are in metres are left alone. */
function narrowingOf(points: readonly number[][]): number {
  let [south, north] = [Infinity, -Infinity];
  for (const [, y = 0] of points) [south, north] = [Math.min(south, y), Math.max(north, y)];
  const isInDegrees = south >= -90 && north <= 90;
  return isInDegrees ? Math.min(0.85, Math.cos(((south + north) / 360) * Math.PI)) : 1;
}

// The places are a custom series, which spares the script ECharts' maps and their panning and zooming.
import type { CustomSeriesOption } from 'echarts';
import { required } from '../../../../src/model/errors.js';
import { figureAt } from '../../table/table.js';
import { coloursOfClasses, INK, NO_DATA } from '../colours.js';
import { isFlagged } from '../flags.js';
import { boxOf, largestOf, moved, signedArea, type Point, type Polygon } from '../map/geometry.js';
import { isEmphasized } from '../plot.js';
import { cursorAt, hatching, type Option, type Scene } from './scene.js';
import { tooltipOf } from './tooltip.js';

const MARGIN = 6;
/** In pixels. A place that would be smaller than this is drawn as a dot. */
const DOT = 3;

export function mapOption(scene: Scene): Option {
  const { plot, width, height } = scene;
  const { map, table } = plot;
  const { places, backdrop, frame } = required(plot.atlas);
  const { left, right, low, high } = frame;
  const fit = Math.min((width - 2 * MARGIN) / (right - left), (height - 2 * MARGIN) / (high - low));
  const scale = Number.isFinite(fit) ? fit : 1;
  const toPixels = ([x, y]: Point): Point => [
    width / 2 + (x - (left + right) / 2) * scale,
    height / 2 - (y - (low + high) / 2) * scale,
  ];
  const colours = coloursOfClasses(plot);
  const classOf = new Map(map?.classes.flatMap(({ keys }, at) => keys.map((key) => [key, at])));
  const outline = { stroke: INK, lineWidth: 1.5 };

  const shapes: CustomSeriesOption = {
    type: 'custom',
    coordinateSystem: 'none',
    data: [...table.columns.keys()],
    renderItem({ dataIndex: column }) {
      const line = table.columns[column] ?? [];
      const key = line[0]?.node.key ?? '';
      const place = places.get(key);
      if (!place) return undefined;
      const polygons = moved(place, toPixels);
      const box = boxOf(largestOf(polygons, 1));
      const size = Math.max(box.right - box.left, box.high - box.low);
      const fill = colours[classOf.get(key) ?? -1] ?? NO_DATA;
      // Thin, so that the colour can still be matched with the legend.
      const stripes = { decal: hatching(isDark(fill) ? '#fff' : '#525e6c', 1) };
      const [cx, cy] = [(box.left + box.right) / 2, (box.low + box.high) / 2];
      return {
        ...(size < DOT
          ? ({ type: 'circle', shape: { cx, cy, r: width < 500 ? 2 : DOT } } as const)
          : ({ type: 'path', shape: { pathData: pathOf(polygons) } } as const)),
        // The small are drawn over the large, which may surround them.
        z2: isEmphasized(line) ? 0 : -size,
        cursor: cursorAt(scene, 0, column),
        style: {
          fill,
          stroke: '#6b7785',
          lineWidth: 0.4,
          ...(isEmphasized(line) && outline),
          ...(isFlagged(figureAt(table, 0, column)) && stripes),
        },
        emphasis: { style: { fill, ...outline } },
      };
    },
  };
  const around: CustomSeriesOption = {
    type: 'custom',
    coordinateSystem: 'none',
    silent: true,
    z: 1,
    data: backdrop.length > 0 ? [0] : [],
    renderItem: () => ({
      type: 'path',
      shape: { pathData: pathOf(moved(backdrop, toPixels)) },
      style: { fill: NO_DATA, stroke: '#fff', lineWidth: 0.5 },
    }),
  };
  return { tooltip: tooltipOf(scene), series: [shapes, around] };
}

/** A hole is left empty only if it runs against its outline, which not all files see to. */
function pathOf(polygons: readonly Polygon[]): string {
  const rings = polygons.flatMap((polygon) =>
    polygon.map((ring, at) => (signedArea(ring) > 0 === (at === 0) ? ring : ring.toReversed())),
  );
  const written = ([x, y]: Point): string => `${x.toFixed(1)} ${y.toFixed(1)}`;
  return rings.map((ring) => `M${ring.map(written).join('L')}Z`).join('');
}

/** By its green, which is most of a colour's lightness. */
function isDark(colour: string): boolean {
  return parseInt(colour.slice(3, 5), 16) < 170;
}

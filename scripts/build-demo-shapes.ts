// Writes the map of examples/gapminder from Natural Earth's shapes in the world-atlas package:
//
//   npx tsx scripts/build-demo-shapes.ts
import { readFileSync, writeFileSync } from 'node:fs';
import { feature } from 'topojson-client';

type Ring = number[][];

const read = (path: string): string => readFileSync(new URL(path, import.meta.url), 'utf8');

/** Each country's polygons by its ISO alpha-2 code, for which CLDR knows the atlas's numeric one. */
function countriesAt(scale: string): Map<string, Ring[][]> {
  const atlas = JSON.parse(read(`../node_modules/world-atlas/countries-${scale}.json`));
  const found = feature(atlas, atlas.objects.countries);
  const countries = new Map<string, Ring[][]>();
  for (const { id, geometry } of 'features' in found ? found.features : []) {
    const code = id === undefined ? undefined : new Intl.Locale(`und-${id}`).region;
    if (code === undefined || countries.has(code)) continue;
    if (geometry.type === 'Polygon') countries.set(code, [geometry.coordinates]);
    if (geometry.type === 'MultiPolygon') countries.set(code, geometry.coordinates);
  }
  return countries;
}

function rounded(polygons: Ring[][], decimals: number): Ring[][] {
  const round = (ring: Ring): Ring =>
    ring
      .map((point) => point.map((degrees) => Number(degrees.toFixed(decimals))))
      .filter((point, index, points) => String(point) !== String(points[index - 1]));
  return polygons.map((rings) => rings.map(round).filter((ring) => ring.length > 3));
}

const [coarse, fine] = [countriesAt('110m'), countriesAt('50m')];
const features = read('../examples/gapminder/tree.csv')
  .split(/\r?\n/)
  .map((line) => line.split(';'))
  .filter(([, , , level]) => level === 'country')
  .map(([id = '']) => {
    // The smallest countries are only in the finer atlas.
    const polygons = coarse.get(id) ?? fine.get(id);
    if (!polygons) throw new Error(`The atlas has no shape for ${id}.`);
    const coordinates = rounded(polygons, coarse.has(id) ? 1 : 2);
    return { type: 'Feature', id, properties: {}, geometry: { type: 'MultiPolygon', coordinates } };
  });

writeFileSync(
  new URL('../examples/gapminder/countries.geojson', import.meta.url),
  `{"type":"FeatureCollection","features":[\n${features.map((one) => JSON.stringify(one)).join(',\n')}\n]}\n`,
);

// Writes the map of examples/gapminder from Natural Earth's shapes in the world-atlas package:
//
//   npx tsx scripts/build-demo-shapes.ts
import { readFileSync, writeFileSync } from 'node:fs';
import { countriesAt, type Ring } from '../src/import/classify/country-shapes.js';

function rounded(polygons: Ring[][], decimals: number): Ring[][] {
  const round = (ring: Ring): Ring =>
    ring
      .map((point) => point.map((degrees) => Number(degrees.toFixed(decimals))))
      .filter((point, index, points) => String(point) !== String(points[index - 1]));
  return polygons.map((rings) => rings.map(round).filter((ring) => ring.length > 3));
}

const [coarse, fine] = await Promise.all([countriesAt('110m'), countriesAt('50m')]);
const features = readFileSync(new URL('../examples/gapminder/tree.csv', import.meta.url), 'utf8')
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

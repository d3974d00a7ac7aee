// Natural Earth's outlines of countries, from the world-atlas package.
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import iso from 'i18n-iso-countries';
import { feature } from 'topojson-client';
import { z } from 'zod';
import { required } from '../../model/errors.js';

export type Ring = number[][];

const Atlas = z.custom<Parameters<typeof feature>[0]>();

/** Each country's polygons by its code of two letters. */
export async function countriesAt(scale: string): Promise<Map<string, Ring[][]>> {
  const file = createRequire(import.meta.url).resolve(`world-atlas/countries-${scale}.json`);
  const atlas = Atlas.parse(JSON.parse(await readFile(file, 'utf8')));
  const found = feature(atlas, required(atlas.objects.countries));
  const countries = new Map<string, Ring[][]>();
  for (const { id, properties, geometry } of 'features' in found ? found.features : []) {
    const code = properties?.name === 'Kosovo' ? 'XK' : iso.numericToAlpha2(id ?? '');
    // A territory may come after its country under the same number.
    if (code === undefined || countries.has(code)) continue;
    if (geometry.type === 'Polygon') countries.set(code, [geometry.coordinates]);
    if (geometry.type === 'MultiPolygon') countries.set(code, geometry.coordinates);
  }
  return countries;
}

/** A flat map would draw a line across the world where a ring crosses the 180th meridian. */
function unwrapped(ring: Ring): Ring {
  const crossings = ring.filter(([x = 0], at) => Math.abs(x - (ring[at - 1]?.[0] ?? x)) > 180);
  const isAroundPole = ring.some(([, y = 0]) => y < -60);
  return crossings.length === 0 || isAroundPole
    ? ring
    : ring.map(([x = 0, y = 0]) => [x < 0 ? x + 360 : x, y]);
}

function rounded(ring: Ring): Ring {
  return ring.map((point) => point.map((degrees) => Number(degrees.toFixed(2))));
}

/** GeoJSON for the countries that are given as a feature's id and a code of two letters. */
export async function countryShapes(codes: ReadonlyMap<string, string>): Promise<string> {
  const [coarse, fine] = await Promise.all([countriesAt('110m'), countriesAt('50m')]);
  const features = [...codes].flatMap(([id, code]) => {
    // The smallest countries are only in the finer atlas.
    const polygons = coarse.get(code) ?? fine.get(code);
    const coordinates = polygons?.map((rings) => rings.map(unwrapped).map(rounded));
    const geometry = { type: 'MultiPolygon', coordinates };
    return coordinates ? [{ type: 'Feature', id, properties: {}, geometry }] : [];
  });
  return JSON.stringify({ type: 'FeatureCollection', features });
}

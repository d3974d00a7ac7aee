import { areaOfBox, boxOf, largestOf, moved, placesIn } from './geometry.js';
import type { Box, Point, Polygon } from './geometry.js';
import { azimuthal, equalEarth } from './projection.js';

/** A map's shapes on a plane. */
export interface Atlas {
  /** By node key. */
  readonly places: ReadonlyMap<string, readonly Polygon[]>;
  /** Where the places are countries: the other countries around them. */
  readonly backdrop: readonly Polygon[];
  /** What must be in sight. */
  readonly frame: Box;
}

type Place = readonly Polygon[];

/** In degrees. A wider map is one of the world. */
const MAX_REGION = 170;

export async function atlasOf(shapes: unknown): Promise<Atlas> {
  const places = placesIn(shapes);
  const all = [...places.values()];
  const whole = boxOf(all.flat());
  // Shapes that are in metres have been projected already.
  const isInDegrees = whole.low >= -90 && whole.high <= 90 && whole.right - whole.left <= 400;
  if (!isInDegrees) return { places, backdrop: [], frame: whole };

  const others = await otherCountries(all);
  const framed = others ? heartOf(all) : all.flat();
  const eastward = ([x, y]: Point): Point => [x < 0 ? x + 360 : x, y];
  const region = [boxOf(framed), boxOf(moved(framed, eastward))].find(
    ({ left, right }) => right - left <= MAX_REGION,
  );
  const project = region ? azimuthal(region) : equalEarth;
  // The azimuthal projection wraps the far side of the globe round the edge of the map.
  const backdrop = moved(others ?? [], project).filter(
    ([outline = []]) => !region || outline.every(([x, y]) => Math.hypot(x, y) < 1.9),
  );
  const projected = new Map([...places].map(([key, place]) => [key, moved(place, project)]));
  const frame = boxOf(region ? moved(framed, project) : [...projected.values(), backdrop].flat());
  return { places: projected, backdrop, frame };
}

/** The countries that are not among some places. Null unless most of the places are countries. */
async function otherCountries(places: readonly Place[]): Promise<Polygon[] | null> {
  const mainland = (place: Place): Box => boxOf(largestOf(place, 1));
  const boxes = places.map(mainland).filter(({ left, right }) => right - left > 2);
  // A map of towns need not fetch the world to find that out.
  if (boxes.length * 3 < places.length) return null;
  const world = (await import('./world.js')).countries();
  const others = world.filter((country) => {
    const box = mainland(country);
    return !boxes.some((one) => isAlike(one, box));
  });
  return (world.length - others.length) * 2 > boxes.length ? others.flat() : null;
}

function isAlike(a: Box, b: Box): boolean {
  const sides = ['left', 'right', 'low', 'high'] as const;
  return sides.every((side) => Math.abs(a[side] - b[side]) < 0.5);
}

/**
 * What a map of countries must show: not their overseas parts, nor all of one that would dwarf the
 * others, as Russia does in a map of Europe.
 */
function heartOf(countries: readonly Place[]): Polygon[] {
  const mainlands = countries
    .map((country) => largestOf(country, 0.3))
    .sort((a, b) => areaOfBox(boxOf(b)) - areaOfBox(boxOf(a)));
  const [[largest = []], rest] = [mainlands, mainlands.slice(1).flat()];
  const box = boxOf(rest);
  const staysInSight = largest
    .flat(2)
    .some(([x, y]) => x > box.left && x < box.right && y > box.low && y < box.high);
  const dwarfs = countries.length > 8 && areaOfBox(boxOf(mainlands.flat())) > 2 * areaOfBox(box);
  return dwarfs && staysInSight ? rest : mainlands.flat();
}

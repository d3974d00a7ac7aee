// GeoJSON, which the API types as JSON, as rings of points.

export type Point = readonly [x: number, y: number];
export type Ring = readonly Point[];
/** Its outline, then its holes. */
export type Polygon = readonly Ring[];

export interface Box {
  readonly left: number;
  readonly right: number;
  readonly low: number;
  readonly high: number;
}

function field(value: unknown, name: string): unknown {
  return typeof value === 'object' && value !== null ? Reflect.get(value, name) : undefined;
}

function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

function polygonOf(rings: unknown): Polygon {
  return listOf(rings).map((ring) =>
    listOf(ring).map((point) => [Number(listOf(point)[0]), Number(listOf(point)[1])]),
  );
}

/** A point is a polygon with no extent. Lines are left out. */
export function polygonsOf(geometry: unknown): Polygon[] {
  const [type, coordinates] = [field(geometry, 'type'), field(geometry, 'coordinates')];
  if (type === 'GeometryCollection')
    return listOf(field(geometry, 'geometries')).flatMap(polygonsOf);
  const polygons = new Map<unknown, unknown[]>([
    ['Point', [[[coordinates]]]],
    ['Polygon', [coordinates]],
    ['MultiPolygon', listOf(coordinates)],
  ]).get(type);
  return (polygons ?? []).map(polygonOf).filter(([outline]) => outline?.length);
}

/** The shapes of a feature collection, by their property `key`. */
export function placesIn(collection: unknown): Map<string, Polygon[]> {
  const places = listOf(field(collection, 'features')).map((feature) => {
    const key = String(field(field(feature, 'properties'), 'key'));
    return [key, polygonsOf(field(feature, 'geometry'))] as const;
  });
  return new Map(places.filter(([, polygons]) => polygons.length > 0));
}

export function boxOf(polygons: readonly Polygon[]): Box {
  let [left, right, low, high] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const [outline = []] of polygons) {
    for (const [x, y] of outline) {
      [left, right] = [Math.min(left, x), Math.max(right, x)];
      [low, high] = [Math.min(low, y), Math.max(high, y)];
    }
  }
  return { left, right, low, high };
}

export function areaOfBox({ left, right, low, high }: Box): number {
  return (right - left) * (high - low);
}

/** Positive if the ring runs anticlockwise. */
export function signedArea(ring: Ring): number {
  return ring.reduce((sum, [x, y], at) => {
    const [fromX = x, fromY = y] = ring.at(at - 1) ?? [];
    return sum + (fromX * y - x * fromY) / 2;
  }, 0);
}

/** A place's polygons that have at least some part of the area of its largest, that one first. */
export function largestOf(polygons: readonly Polygon[], part: number): Polygon[] {
  const sized = polygons
    .map((polygon) => ({ polygon, area: Math.abs(signedArea(polygon[0] ?? [])) }))
    .sort((a, b) => b.area - a.area);
  const least = (sized[0]?.area ?? 0) * part;
  return sized.filter(({ area }) => area >= least).map(({ polygon }) => polygon);
}

export function moved(polygons: readonly Polygon[], move: (point: Point) => Point): Polygon[] {
  return polygons.map((polygon) => polygon.map((ring) => ring.map(move)));
}

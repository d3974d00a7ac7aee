// Both projections keep areas, so that a colour takes the room that its place has on the globe.
import type { Box, Point } from './geometry.js';

type Projection = (point: Point) => Point;

const RADIAN = Math.PI / 180;

/** Equal Earth, by Šavrič, Patterson and Jenny, for the world. */
export const equalEarth: Projection = ([longitude, latitude]) => {
  const [a1, a2, a3, a4] = [1.340264, -0.081106, 0.000893, 0.003796];
  const m = Math.sqrt(3) / 2;
  const t = Math.asin(m * Math.sin(latitude * RADIAN));
  const slope = a1 + 3 * a2 * t ** 2 + 7 * a3 * t ** 6 + 9 * a4 * t ** 8;
  return [
    (longitude * RADIAN * Math.cos(t)) / (m * slope),
    a1 * t + a2 * t ** 3 + a3 * t ** 7 + a4 * t ** 9,
  ];
};

/** Lambert's azimuthal projection about the middle of a box, for a country or a continent. */
export function azimuthal({ left, right, low, high }: Box): Projection {
  const middle = ((low + high) / 2) * RADIAN;
  const [sin, cos] = [Math.sin(middle), Math.cos(middle)];
  return ([longitude, latitude]) => {
    const [east, north] = [(longitude - (left + right) / 2) * RADIAN, latitude * RADIAN];
    const k = Math.sqrt(2 / (1 + sin * Math.sin(north) + cos * Math.cos(north) * Math.cos(east)));
    return [
      k * Math.cos(north) * Math.sin(east),
      k * (cos * Math.sin(north) - sin * Math.cos(north) * Math.cos(east)),
    ];
  };
}

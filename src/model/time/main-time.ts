import type { Dimension } from '../dataset.js';
import { plainValue } from '../language.js';

/**
 * The dimensions that may tell when a cube's figures are from. Others may hold periods too, such as
 * the year that a course was started in, so those whose role is declared win over those inferred.
 */
export function timeDimensions(dimensions: readonly Dimension[]): Dimension[] {
  const times = dimensions.filter(({ role }) => role === 'time');
  const declared = times.filter(({ about }) => plainValue(about, 'role') !== null);
  return declared.length > 0 ? declared : times;
}

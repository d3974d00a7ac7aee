import type { Dimension } from './dataset.js';
import { comparable } from './language.js';
import { timeDimensions } from './time/main-time.js';

/**
 * The dimensions that a name stands for: the one with that key; else, for `time`, those of time;
 * else those with that label, in any language or letter case.
 */
export function dimensionsNamed(dimensions: readonly Dimension[], name: string): Dimension[] {
  const keyed = dimensions.find(({ key }) => key === name);
  if (keyed) return [keyed];
  const wanted = comparable(name);
  const times = wanted === 'time' ? timeDimensions(dimensions) : [];
  if (times.length === 1) return times;
  const labelled = dimensions.filter(({ about }) =>
    about.some(({ predicate, value }) => predicate === 'name' && comparable(value) === wanted),
  );
  return labelled.length > 0 ? labelled : times;
}

import type { ExpandedCube } from './expand-cube.js';

/** The view that a cube is read from in place of its tables, if its options ask for one. */
export function denormalizedView({
  head,
  options,
}: ExpandedCube): { name: string; schema: string | undefined } | undefined {
  const { denormalized_view: named, denormalized_view_prefix: prefix = '' } = options;
  if (!(options.use_denormalization ?? named)) return undefined;
  return { name: named || prefix + head.name, schema: options.denormalized_view_schema };
}

import { matchDimensions } from '../catalogue/find-dimension.js';
import type { DimensionView, NodeView } from '../catalogue/view.js';
import { notFound } from '../model/suggest.js';

export interface Axis extends DimensionView {
  readonly nodes: readonly NodeView[];
  /** Where cubes stand side by side: what else the dimension is called. */
  readonly aliases?: readonly string[];
}

/** Whether a name stands for an axis, as it would for its dimension in a selection. */
export function isAxisNamed({ view, dimension, aliases }: Axis, name: string): boolean {
  return (
    aliases?.includes(name) || matchDimensions(view, name).some(({ key }) => key === dimension.key)
  );
}

export function findAxis({ axes }: { readonly axes: readonly Axis[] }, name: string): Axis {
  const axis =
    axes.find(({ dimension }) => dimension.key === name) ??
    axes.find((one) => isAxisNamed(one, name));
  if (axis) return axis;
  const keys = axes.map(({ dimension }) => dimension.key);
  throw notFound('The slice has no axis', name, keys);
}

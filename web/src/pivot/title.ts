import { MEASURE } from '../../../src/model/dataset.js';
import { nameAndUnit } from '../table/table.js';
import { dimensionOf, type Cube } from './cube.js';
import type { Layer } from './layer.js';
import type { Pivot } from './load.js';

/** What every figure is of: the measure and what is calculated from it, and the other filters. */
export function titleOf(cube: Cube, { view, calculated }: Pivot): [what: string, where: string] {
  const { filters } = calculated?.view ?? view;
  const namesOf = ({ nodes }: Layer): string => nodes.map(nameAndUnit).join(', ');
  const measure = filters.find(({ dimension }) => dimension === MEASURE);
  const where = filters
    .filter((layer) => layer !== measure)
    .map((layer) => `${dimensionOf(cube, layer.dimension).name}: ${namesOf(layer)}`)
    .join(' · ');
  if (!calculated) return [measure ? namesOf(measure) : '', where];
  const [node, second] = measure?.nodes ?? [];
  const { label } = calculated;
  return [
    node && !second ? nameAndUnit({ ...node, name: `${node.name}: ${label}` }) : label,
    where,
  ];
}

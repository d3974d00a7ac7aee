import { quote } from '../../model/suggest.js';
import { checkDepth, depthOfLevel, findHierarchy } from './cube.js';
import type { ServedCube, ServedHierarchy } from './cube.js';
import { NAME } from './cut-string.js';
import type { ResolvedCut } from './cuts.js';
import { badHierarchy, badQuery } from './errors.js';

export interface Drilldown extends ServedHierarchy {
  readonly depth: number;
}

/** As in Cubes, whatever follows a valid start is passed over. */
const DRILLDOWN = new RegExp(`^(${NAME})(?:@(${NAME}))?(?::(${NAME}))?`, 'u');

/** A hierarchy that is named twice is drilled once, to the deeper level. */
export function resolveDrilldowns(
  cube: ServedCube,
  texts: readonly string[],
  cuts: readonly ResolvedCut[],
): Drilldown[] {
  const drilldowns = new Map<object, Drilldown>();
  for (const text of texts) {
    const [, dimension, hierarchy, level] = DRILLDOWN.exec(text) ?? [];
    if (dimension === undefined)
      throw badQuery(`The drilldown ${quote(text)} should be like "dimension@hierarchy:level".`);
    const served = findHierarchy(cube, dimension, hierarchy);
    const own = level === undefined ? nextDepth(served, cuts) : depthOfLevel(served, level);
    const depth = Math.max(own, drilldowns.get(served.hierarchy)?.depth ?? 0);
    drilldowns.set(served.hierarchy, { ...served, depth });
  }
  return [...drilldowns.values()];
}

/** The level below the dimension's first point cut. */
function nextDepth(served: ServedHierarchy, cuts: readonly ResolvedCut[]): number {
  const { dimension, hierarchy } = served;
  const point = cuts.find(
    ({ written }) => written.type === 'point' && written.dimension === dimension.name,
  );
  if (!point || dimension.is_flat) return 1;
  if (point.hierarchy !== hierarchy) {
    throw badHierarchy(
      `The cut on ${quote(dimension.name)} uses hierarchy ${quote(point.hierarchy.key)}, and the ` +
        `drilldown ${quote(hierarchy.key)}. Name the level to drill down to.`,
    );
  }
  const depth = Math.max(1, point.depth + (point.written.invert ? 0 : 1));
  checkDepth(served, depth);
  return depth;
}

/** Refuses a level of high cardinality, unless a point or a set cut reaches it. */
export function checkCardinality(drilldown: Drilldown, cuts: readonly ResolvedCut[]): void {
  const { hierarchy, dimension, levels, depth } = drilldown;
  const reached = cuts
    .filter((cut) => cut.hierarchy === hierarchy && cut.written.type !== 'range')
    .reduce((most, cut) => Math.max(most, cut.depth), 0);
  const high = levels.slice(reached, depth).find(({ cardinality }) => cardinality === 'high');
  if (!high) return;
  throw badQuery(
    `Level ${quote(high.name)} of dimension ${quote(dimension.name)} has a high cardinality. ` +
      'Give "page" and "pagesize", or a cut on that level.',
  );
}
